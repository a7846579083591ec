/**
 * Reads the `.circ` files of Logisim, by Carl Burch, and of Logisim-evolution. A file holds several circuits, and may
 * use those of other files. The tables of parts give each kind its pins and its logic, and `appearance` the pins of a
 * sub-circuit. A file leaves out the settings that have their default, and the versions differ in those, so where that
 * leaves a shape in doubt the reader takes the one whose pins meet the most wires. formats/drawings does the rest.
 */
import { InputError, type Problem, quoted, suggestion } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { baseName, fileNamed, MISSING_FILE } from '../drawings/files.ts';
import { netlistOfSheet } from '../drawings/read.ts';
import {
  type GridPoint,
  keyOf,
  type PartKind,
  passive,
  placedPins,
  type Sheet,
  type SheetPart,
  turned,
  type Wire,
} from '../drawings/sheet.ts';
import { childOf, childrenOf, type Element, XmlFile } from '../drawings/xml.ts';
import type { CircuitSource, SourceFile } from '../source.ts';
import { type Appearance, appearancesOf, type Port } from './appearance.ts';
import { Attributes, DIRECTIONS, type Dialect, dialectOf } from './attributes.ts';
import { CHIP_PARTS } from './chips.ts';
import { LOGIC_PARTS } from './logic-parts.ts';
import { MEMORY_PARTS } from './memory-parts.ts';
import { STATE_PARTS } from './state-parts.ts';
import { IDLE_PARTS, SWITCH_LEVER, WIRING_PARTS } from './wiring-parts.ts';

const PARTS = new Map(
  Object.entries({ ...WIRING_PARTS, ...LOGIC_PARTS, ...STATE_PARTS, ...MEMORY_PARTS, ...CHIP_PARTS }),
);

const UNKNOWN_PART: PartKind = { pins: [], unknown: 'xlens does not know that kind of part' };

interface Project {
  readonly file: XmlFile;
  readonly dialect: Dialect;
  readonly circuits: ReadonlyMap<string, Element>;
  /** What each library is, such as `#Gates` or `file#alu.circ`, by the number that parts give. */
  readonly libraries: ReadonlyMap<string, string>;
}

interface Circuit {
  readonly sheet: Sheet;
  readonly appearances: readonly Appearance[];
}

export function readLogisim(source: CircuitSource): Netlist {
  const reader = new Reader([source, ...(source.sources ?? []), ...(source.libraries ?? [])]);
  const project = reader.projectOf(source);
  const tops = [...project.circuits.keys()];
  const main = childOf(project.file.root, 'main')?.attributes.name ?? '';
  const top = source.top ?? (project.circuits.has(main) ? main : tops[0]);
  if (top === undefined) throw new InputError('The file holds no circuit.', source.name, 1);
  const element = project.circuits.get(top);
  if (!element) throw new InputError(`There is no circuit ${quoted(top)}.${suggestion(top, tops)}`, source.name);
  const { sheet } = reader.circuitOf(project, element);
  const netlist = netlistOfSheet(source, sheet, { tool: 'Logisim', tests: [], missing: [...reader.missing] });
  return { ...netlist, tops, warnings: [...reader.unknownSettings(), ...netlist.warnings] };
}

/** The defaults that a part of this name may have had, the likeliest first. */
function possibleDefaults(name: string, dialect: Dialect): Record<string, string>[] {
  if (dialect.isOriginal) return [{}];
  const isOld = dialect.isUpTo(2, 99);
  if (/^(N?AND|X?N?OR) Gate$|Parity$/.test(name))
    return (isOld ? ['2', '5'] : ['2']).flatMap((inputs) => ['50', '30'].map((size) => ({ inputs, size })));
  if (!dialect.isEvolution || !(name in STATE_PARTS || name in MEMORY_PARTS)) return [{}];
  const looks = ['logisim_evolution', 'classic'];
  return (isOld ? ['bidir', 'bibus'] : ['bibus']).flatMap((databus) =>
    (dialect.isHolyCross ? looks.toReversed() : looks).map((appearance) => ({ appearance, databus })),
  );
}

/** In Logisim a wire connects to whatever ends on it, so each is cut at those points. */
function cutWires(wires: readonly Wire[], points: readonly GridPoint[]): Wire[] {
  const lines = new Map<string, GridPoint[]>();
  for (const point of points)
    for (const key of [`x${point.x}`, `y${point.y}`]) if (!lines.get(key)?.push(point)) lines.set(key, [point]);
  return wires.flatMap(([from, to]): Wire[] => {
    const axis = from.x === to.x ? 'y' : 'x';
    const [low, high] = [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])];
    const inLine = lines.get(axis === 'y' ? `x${from.x}` : `y${from.y}`) ?? [];
    const stops = [from, ...inLine.filter((point) => point[axis] > low && point[axis] < high), to];
    return stops.slice(1).map((stop, index) => [stops[index], stop]);
  });
}

class Reader {
  readonly missing = new Set<string>();
  private readonly placed: { attributes: Attributes; type: string; file: string; line: number }[] = [];
  private readonly projects = new Map<SourceFile, Project>();
  private readonly circuits = new Map<Element, Circuit>();
  private readonly open = new Set<Element>();

  constructor(private readonly files: readonly SourceFile[]) {}

  /** Call it once the parts have been built, for some settings are read only then. */
  unknownSettings(): Problem[] {
    const problems = this.placed.flatMap(({ attributes, type, file, line }) =>
      attributes.unknown.map((key) => ({
        reason: `xlens does not know the setting ${quoted(key)} of a ${type}, and may have its pins or its function wrong. Any other warning about that part may be no fault of the drawing.`,
        file,
        line,
      })),
    );
    return [...new Map(problems.toReversed().map((problem) => [problem.reason, problem])).values()];
  }

  projectOf(source: SourceFile): Project {
    if (!this.projects.has(source)) {
      const file = new XmlFile(source, 'project', 'Logisim');
      const named = (tag: string): [string, Element][] =>
        childrenOf(file.root, tag).map((one) => [one.attributes.name ?? file.fail('This has no name.', one), one]);
      const libraries = new Map(named('lib').map(([name, { attributes }]) => [name, attributes.desc ?? '']));
      this.projects.set(source, {
        file,
        dialect: dialectOf(file.root),
        circuits: new Map(named('circuit')),
        libraries,
      });
    }
    return this.projects.get(source) as Project;
  }

  circuitOf(project: Project, element: Element): Circuit {
    if (!this.circuits.has(element)) {
      this.open.add(element);
      this.circuits.set(element, this.read(project, element));
      this.open.delete(element);
    }
    return this.circuits.get(element) as Circuit;
  }

  private read(project: Project, circuit: Element): Circuit {
    const { file, dialect } = project;
    const pointOf = (element: Element, key: string): GridPoint => {
      const [x, y] = (element.attributes[key] ?? '').replace(/[()]/g, '').split(',');
      return { x: file.whole(x, 'The x here', element), y: file.whole(y, 'The y here', element) };
    };
    const wires = childrenOf(circuit, 'wire').map((wire) => [pointOf(wire, 'from'), pointOf(wire, 'to')] as const);
    const elements = childrenOf(circuit, 'comp');
    const touching = new Map<string, number>();
    for (const point of [...wires.flat(), ...elements.map((element) => pointOf(element, 'loc'))])
      touching.set(keyOf(point), (touching.get(keyOf(point)) ?? 0) + 1);
    const ports: Port[] = [];
    const parts = elements.flatMap((element) => {
      const [attributes, anchor] = [new Attributes(file, element, dialect), pointOf(element, 'loc')];
      const kinds = this.kindsOf(project, element, attributes).map((kind) => ({
        ...kind,
        pins: placedPins(kind.pins, anchor),
      }));
      if (kinds.length === 0) return [];
      const fits = kinds.map(
        ({ pins }) =>
          pins.map(keyOf).filter((key) => (touching.get(key) ?? 0) > (key === keyOf(anchor) ? 1 : 0)).length,
      );
      const type = element.attributes.name.replace(/ Gate$/, '');
      const about = { type, label: attributes.text('label').trim(), anchor, line: file.lineOf(element) };
      const part: SheetPart = { ...kinds[fits.indexOf(Math.max(...fits))], ...about };
      if (type === 'Pin' && part.terminal) ports.push({ part, facing: attributes.facing });
      if (!part.inside && !part.unknown) this.placed.push({ attributes, type, file: file.name, line: part.line });
      if (type !== 'Switch' || part.unknown) return part;
      const lever = placedPins([passive('Y', 1, SWITCH_LEVER.x, SWITCH_LEVER.y)], anchor);
      return [
        { ...about, pins: lever, terminal: { isInput: true, anywhere: true } },
        { ...part, label: '' },
      ];
    });
    const cut = cutWires(wires, [...wires.flat(), ...parts.flatMap(({ pins }) => pins)]);
    return {
      sheet: { name: circuit.attributes.name, file: file.name, parts, wires: cut, isOneWay: true },
      appearances: appearancesOf(circuit, new Attributes(file, circuit, dialect), ports),
    };
  }

  /** What a part may be, the likeliest first. Nothing, for one that does not matter. */
  private kindsOf(project: Project, element: Element, attributes: Attributes): PartKind[] {
    const { lib, name = attributes.fail('This part has no name.') } = element.attributes;
    const library = lib ? (project.libraries.get(lib) ?? '') : undefined;
    if (library?.startsWith('#')) {
      const make = PARTS.get(name);
      if (!make) return IDLE_PARTS.has(name) ? [] : [UNKNOWN_PART];
      return possibleDefaults(name, project.dialect).map((defaults) => make(attributes.assuming(defaults)));
    }
    let home = project;
    if (library?.startsWith('file#')) {
      const source = fileNamed(this.files, library.slice('file#'.length));
      if (!source) {
        this.missing.add(baseName(library.slice('file#'.length)));
        return [{ pins: [], unknown: MISSING_FILE }];
      }
      home = this.projectOf(source);
    } else if (library !== undefined) return [UNKNOWN_PART];
    const inner = home.circuits.get(name);
    if (!inner) return [UNKNOWN_PART];
    if (this.open.has(inner)) attributes.fail(`${quoted(name)} contains itself.`);
    if (this.open.size > LIMITS.hierarchyDepth)
      attributes.fail(pastLimit('The hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'));
    const { sheet, appearances } = this.circuitOf(home, inner);
    const { facing } = attributes.assuming({ facing: DIRECTIONS[appearances[0].facing] });
    return appearances.map(({ points }) => ({
      pins: [...points].map(([{ label, pins }, point]) => ({
        ...passive(label, pins[0].width),
        ...turned(point, facing),
      })),
      inside: { sheet, ports: [...points.keys()] },
    }));
  }
}
