/**
 * Reads the `.dig` files of Digital, by Helmut Neemann. A file is one sheet, and a sub-circuit is another file. The
 * tables of parts give each kind its pins and its logic, `shapes` those of boxes and sub-circuits, and tests/ reads the
 * test language. formats/drawings does the rest.
 */

import { InputError, quoted } from '../../base/errors.ts';
import type { DrawnTest } from '../../circuit/drawing.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { baseName, fileNamed, isChipFile, MISSING_CHIP, MISSING_FILE, WORDS_HEADER } from '../drawings/files.ts';
import { contentsOf } from '../drawings/parts/memory.ts';
import { netlistOfSheet } from '../drawings/read.ts';
import {
  type GridPoint,
  movedPins,
  type PartKind,
  passive,
  placedPins,
  type Sheet,
  type SheetPart,
  turned,
} from '../drawings/sheet.ts';
import { childOf, childrenOf, type Element, XmlFile } from '../drawings/xml.ts';
import type { CircuitSource, SourceFile } from '../source.ts';
import { Attributes } from './attributes.ts';
import { LOGIC_PARTS } from './logic-parts.ts';
import { type Port, portPoints } from './shapes.ts';
import { loadedRom, STATE_PARTS } from './state-parts.ts';
import { columnsWithZ } from './tests/script.ts';
import { IDLE_PARTS, WIRING_PARTS } from './wiring-parts.ts';

const PARTS = new Map(Object.entries({ ...WIRING_PARTS, ...LOGIC_PARTS, ...STATE_PARTS }));

const SCRIPTED = 'xlens does not run the scripts of generic circuits';

interface Circuit {
  readonly sheet: Sheet;
  readonly attributes: Attributes;
  /** The inputs, and then the outputs. */
  readonly ports: readonly Port[];
  readonly tests: readonly DrawnTest[];
}

export function readDigital(source: CircuitSource): Netlist {
  const reader = new Reader([source, ...(source.sources ?? []), ...(source.libraries ?? [])]);
  const { sheet, tests } = reader.circuitOf(source);
  return netlistOfSheet(source, sheet, { tool: 'Digital', tests, missing: [...reader.missing] });
}

const withoutSuffix = (path: string): string => baseName(path).replace(/\.dig$/i, '');

/** Lets an input let go of its wire if a test sets it to Z, whether or not its author allowed for that. */
function floatTestedInputs(file: string, parts: SheetPart[], tests: readonly DrawnTest[]): void {
  const names = new Set(tests.flatMap((test) => columnsWithZ(file, test)));
  for (const [index, { terminal, label }] of parts.entries())
    if (terminal?.isInput && names.has(label))
      parts[index] = { ...parts[index], terminal: { ...terminal, canFloat: true } };
}

class Reader {
  readonly missing = new Set<string>();
  private readonly circuits = new Map<SourceFile, Circuit>();
  private readonly open = new Set<SourceFile>();
  /** Whether the top circuit fills ROMs by their labels. */
  private fillsRoms?: boolean;

  constructor(private readonly files: readonly SourceFile[]) {}

  circuitOf(source: SourceFile): Circuit {
    if (!this.circuits.has(source)) {
      this.open.add(source);
      this.circuits.set(source, this.read(new XmlFile(source, 'circuit', 'Digital')));
      this.open.delete(source);
    }
    return this.circuits.get(source) as Circuit;
  }

  private read(file: XmlFile): Circuit {
    const { root } = file;
    const circuit = new Attributes(file, childOf(root, 'attributes'));
    this.fillsRoms ??= (circuit.element('romContent')?.text.trim() ?? '') !== '';
    // The first files had a grid of half the size.
    const scale = (childOf(root, 'version')?.text.trim() ?? '0') === '0' ? 2 : 1;
    const pointOf = (parent: Element, name: string): GridPoint => {
      const { x, y } = childOf(parent, name)?.attributes ?? {};
      return { x: scale * file.whole(x, 'The x here', parent), y: scale * file.whole(y, 'The y here', parent) };
    };
    const parts: SheetPart[] = [];
    const ports: Port[] = [];
    const tests: DrawnTest[] = [];
    for (const element of childrenOf(childOf(root, 'visualElements'))) {
      const name = childOf(element, 'elementName')?.text ?? file.fail('This part has no name.', element);
      const attributes = new Attributes(file, childOf(element, 'elementAttributes'));
      const label = name === 'Tunnel' ? attributes.text('NetName') : attributes.text('Label').replace(/^\*$/, '');
      const data = childOf(attributes.element('Testdata'), 'dataString');
      if (data && attributes.flag('enabled', true))
        tests.push({ name: label, text: data.text, line: file.lineOf(data) });
      if (IDLE_PARTS.has(name)) continue;
      const anchor = pointOf(element, 'pos');
      const kind = this.kindOf(name, attributes, circuit, (reason) => file.fail(reason, element));
      const { rotation } = attributes;
      const flip = attributes.flag('mirror') ? -1 : 1;
      const pins = movedPins(kind.pins, ({ x, y }) => turned({ x, y: flip * y }, rotation));
      const type = withoutSuffix(name);
      const part = { ...kind, type, label, anchor, line: file.lineOf(element), pins: placedPins(pins, anchor) };
      parts.push(part);
      if (name === 'In' || name === 'Clock' || name === 'Out') ports.push({ part, attributes });
    }
    if (this.open.size === 1) floatTestedInputs(file.name, parts, tests);
    const wires = childrenOf(childOf(root, 'wires')).map((wire) => [pointOf(wire, 'p1'), pointOf(wire, 'p2')] as const);
    ports.sort((a, b) => Number(b.part.terminal?.isInput) - Number(a.part.terminal?.isInput));
    return {
      sheet: { name: withoutSuffix(file.name), file: file.name, parts, wires },
      attributes: circuit,
      ports,
      tests,
    };
  }

  private kindOf(name: string, attributes: Attributes, circuit: Attributes, fail: (why: string) => never): PartKind {
    const isScripted = circuit.flag('isGeneric') && attributes.text('generic') !== '';
    // A script may change any setting of its part, and with that where its pins are.
    if (isScripted && name !== 'In' && name !== 'Out') return { pins: [], unknown: SCRIPTED };
    const kind = /\.dig$/i.test(name) ? this.subCircuit(name, attributes, fail) : PARTS.get(name)?.(attributes);
    if (!kind)
      return { pins: [], unknown: name === 'GenericCode' ? SCRIPTED : 'xlens does not know that kind of part' };
    if (this.fillsRoms && name.includes('ROM') && attributes.text('Label') !== '')
      return { pins: kind.pins, unknown: 'the top circuit sets its contents, which xlens does not read' };
    if (/^ROM(DualPort)?$/.test(name) && attributes.flag('autoReload')) return this.reloadedRom(name, attributes, kind);
    return isScripted ? { ...kind, pins: [passive('Y', 0)] } : kind;
  }

  /** Digital reads such a ROM's file at every start, so the words inside the drawing do not count. */
  private reloadedRom(name: string, attributes: Attributes, blackBox: PartKind): PartKind {
    const path = attributes.text('lastDataFile');
    const file = path === '' ? undefined : fileNamed(this.files, path);
    if (!file || !WORDS_HEADER.test(file.text)) {
      if (path !== '' && !file) this.missing.add(baseName(path));
      const unknown = `its words are in ${baseName(path)}. Put that file, in the format "v2.0 raw", beside this one, or drop it on the page`;
      return path === '' ? blackBox : { ...blackBox, unknown };
    }
    const items = file.text
      .replace(WORDS_HEADER, '')
      .replace(/#.*|\b0x/gi, '')
      .split(/\s+/);
    const words = contentsOf(items.filter(Boolean), 2 ** 24);
    if (!words) throw new InputError('The contents of this memory are not words in hexadecimal.', file.name);
    return loadedRom(name, attributes, words);
  }

  private subCircuit(name: string, attributes: Attributes, fail: (why: string) => never): PartKind {
    const source = fileNamed(this.files, name);
    if (!source) {
      this.missing.add(baseName(name));
      return { pins: [], unknown: isChipFile(name) ? MISSING_CHIP : MISSING_FILE };
    }
    if (this.open.has(source)) fail(`${quoted(baseName(name))} contains itself.`);
    if (this.open.size > LIMITS.hierarchyDepth)
      fail(pastLimit('The hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'));
    const { sheet, ports, attributes: circuit } = this.circuitOf(source);
    const points = portPoints(ports, circuit, attributes);
    if (!points) return { pins: [], unknown: 'xlens does not know its shape' };
    const pins = ports.map(({ part }, i) => passive(part.label, part.pins[0].width, points[i].x, points[i].y));
    if (!circuit.flag('isGeneric')) return { pins, inside: { sheet, ports: ports.map(({ part }) => part) } };
    const roleOf = (index: number): 'input' | 'output' => (ports[index].part.terminal?.isInput ? 'input' : 'output');
    return { pins: pins.map((pin, index) => ({ ...pin, width: 0, role: roleOf(index) })), unknown: SCRIPTED };
  }
}
