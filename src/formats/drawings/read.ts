/**
 * Circuits that were drawn in another tool. The readers in digital/ and logisim/ know their tool's file and the shapes
 * of its parts, and make a `Sheet` of each circuit: wires, and parts with pins at points. All else is here. `wiring`
 * finds what touches, `flat` unfolds the sub-circuits and joins their bits, `names` gives each bit a net, and each part
 * then builds its logic from those in parts/, through a `PartMaker`.
 */
import { counted, listed } from '../../base/wording.ts';
import { unknown } from '../../circuit/cells/expression.ts';
import type { AuthorsDrawing, PartPlace } from '../../circuit/drawing.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Scope, ScopePort } from '../../circuit/structure.ts';
import { buildNetlist } from '../../elaborate/build.ts';
import { WIRE } from '../../elaborate/cell-type.ts';
import { Design } from '../../elaborate/design.ts';
import type { CircuitSource } from '../source.ts';
import { delayNotice } from './delays.ts';
import { type Bit, FlatDrawing, type Instance } from './flat.ts';
import { bitName, lineName, nameBits } from './names.ts';
import { type GridPoint, keyOf, type Pin, type Sheet, type SheetPart } from './sheet.ts';
import { Terminals } from './terminals.ts';
import { WiredPart } from './wired-part.ts';

export function netlistOfSheet(
  source: CircuitSource,
  top: Sheet,
  about: Pick<AuthorsDrawing, 'tool' | 'tests' | 'missing'>,
): Netlist {
  const design = new Design(source.name);
  design.sparse = source.sparse;
  const flat = new FlatDrawing(top);
  const terminals = new Terminals(design, flat);
  nameBits(design, flat);
  const builder = new SheetBuilder(design, flat, terminals);
  builder.addSheets();
  const notice = delayNotice(design, builder.timed.gate, builder.timed.delay);
  if (notice) design.warn(notice.reason, notice.line);
  const { names } = design;
  const netlist = buildNetlist(design, top.name, source.clocks);
  const places = builder.places.flatMap((place) => {
    const id = place.kind === 'block' ? place.id : netsByName(netlist).get(names[place.id]);
    return id === undefined ? [] : { ...place, id };
  });
  const signals = terminals.signals();
  return { ...netlist, drawing: { ...about, file: source.name, places, signals, delayNotice: notice?.reason } };
}

function middleOf({ pins, anchor }: SheetPart): GridPoint {
  const middle = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;
  return pins.length === 0 ? anchor : { x: middle(pins.map(({ x }) => x)), y: middle(pins.map(({ y }) => y)) };
}

const DIRECTIONS: Record<Pin['role'], ScopePort['direction']> = {
  input: 'input',
  output: 'output',
  'tri-state': 'output',
  passive: 'inout',
  guessed: 'inout',
};

class SheetBuilder {
  readonly places: PartPlace[] = [];
  /** The nets that the author's gates and delay parts drive. */
  readonly timed = { gate: new Set<number>(), delay: new Set<number>() };
  /** The bits that a black box drives by a guessed pin. Any other reads them. */
  private readonly guessed = new Set<Bit>();
  private readonly scopes = new Map<Instance, number>();
  /** Only the top file's lines mean anything to a netlist, so a part in another file takes its instance's. */
  private readonly lines = new Map<Instance, number>();
  /** By why they are black boxes, and then by type. */
  private readonly boxes = new Map<string, { line: number; counts: Map<string, number> }>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly design: Design,
    private readonly flat: FlatDrawing,
    private readonly terminals: Terminals,
  ) {}

  addSheets(): void {
    const { design, flat } = this;
    for (const instance of flat.instances) this.countGuessedDrivers(instance);
    for (const instance of flat.instances) {
      design.scope = this.scopes.get(instance) ?? 0;
      this.addLines(instance);
      for (const part of instance.parts) this.addPart(instance, part);
    }
    for (const { from, to, into } of flat.oneWayPorts) {
      design.scope = this.scopes.get(into) ?? 0;
      design.line = this.lines.get(into) ?? 0;
      design.instance(WIRE, [from.net as number], [to.net as number]);
    }
    design.scope = 0;
    for (const [why, { line, counts }] of this.boxes) {
      const types = [...counts].map(([type, count]) => (count > 1 ? `${type} (${count})` : type));
      const verb = types.length === 1 ? 'is a black box' : 'are black boxes';
      design.warn(`${listed(types, 20)} ${verb}, whose outputs are X: ${why}.`, line);
    }
  }

  /** Before any part asks whether its pins are driven. */
  private countGuessedDrivers(instance: Instance): void {
    for (const pin of instance.parts.flatMap(({ pins }) => pins))
      if (pin.role === 'guessed') for (const bit of this.flat.bitsOf(instance, pin)) if (bit.firm === 0) bit.weak++;
  }

  private lineOf(instance: Instance, part: SheetPart): number {
    return instance.sheet.file === this.design.file ? part.line : (this.lines.get(instance) ?? 0);
  }

  private netsOf(instance: Instance, pin: Pin): number[] {
    return this.flat.bitsOf(instance, pin).map(({ net }) => net as number);
  }

  private warnOnce(reason: string): void {
    if (!this.warned.has(reason)) this.design.warn(reason);
    this.warned.add(reason);
  }

  private addLines(instance: Instance): void {
    const { design, flat } = this;
    for (const line of instance.lines) {
      const bits = flat.bitsOf(instance, line);
      const name = line.width > 1 ? lineName(instance, line) : undefined;
      const nets = bits.map(({ net }) => net as number).reverse();
      if (name && !this.terminals.isBus(name))
        design.buses.push({ name, nets, left: line.width - 1, right: 0, scope: design.scope });
      for (const { net, pull } of bits) if (pull !== undefined) design.netKinds.set(net as number, `pull${pull}`);
      const narrow = line.ends.find(({ pin }) => pin.width > 0 && pin.width < line.width);
      if (!narrow) continue;
      design.line = this.lineOf(instance, narrow.part);
      this.warnOnce(
        `A pin of ${counted(narrow.pin.width, 'bit')} meets one of ${line.width} at (${keyOf(narrow.pin)}) in ${instance.sheet.name}, so their wire is X.`,
      );
      for (const net of nets) design.assign(net, unknown('contention'));
    }
  }

  private addPart(instance: Instance, part: SheetPart): void {
    const { design } = this;
    const { scope } = design;
    design.line = this.lineOf(instance, part);
    const place = (kind: PartPlace['kind'], ids: readonly number[]): void => {
      const middle = middleOf(part);
      for (const id of ids) this.places.push({ scope, kind, id, ...middle });
    };
    const terminal = this.flat.terminalOf(instance, part);
    if (terminal) place(terminal.isInput ? 'input' : 'output', this.terminals.connect(instance, part));
    else if (part.terminal && part.pins.length === 1)
      place(part.terminal.isInput ? 'input' : 'output', this.netsOf(instance, part.pins[0]));
    const child = instance.children.get(part);
    if (child || part.sign) {
      design.scope = design.scopes.push(this.blockOf(instance, part)) - 1;
      place('block', [design.scope]);
    }
    if (child) {
      this.scopes.set(child, design.scope);
      this.lines.set(child, design.line);
    }
    const first = design.components.length;
    if (part.unknown) this.addBlackBox(instance, part, part.unknown);
    else part.build?.(new WiredPart(design, this.flat, instance, part, (reason) => this.warnOnce(reason)));
    const driven = design.components.slice(first).flatMap(({ outputs }) => outputs);
    if (!part.sign) place('gate', driven);
    if (part.timing) for (const net of driven) this.timed[part.timing].add(net);
    design.scope = scope;
  }

  private blockOf(instance: Instance, part: SheetPart): Scope {
    const ports = part.pins.map((pin, index): ScopePort => {
      const port = part.inside?.ports[index].terminal;
      const direction = port ? (port.isInput ? 'input' : 'output') : DIRECTIONS[pin.role];
      return { name: pin.name, direction, nets: this.netsOf(instance, pin).reverse() };
    });
    return {
      name: instance.names.get(part) as string,
      type: part.sign ?? part.type,
      kind: part.inside ? 'module' : 'operator',
      parent: this.design.scope,
      ports,
    };
  }

  private addBlackBox(instance: Instance, part: SheetPart, why: string): void {
    const { design } = this;
    const [inputs, outputs] = [new Map<number, string>(), new Map<number, string>()];
    for (const pin of part.pins)
      for (const [index, bit] of this.flat.bitsOf(instance, pin).entries()) {
        const reads = pin.role === 'input' || (pin.role === 'guessed' && (bit.firm > 0 || this.guessed.has(bit)));
        if (pin.role === 'guessed') this.guessed.add(bit);
        const width = pin.width || (instance.lineOf.get(pin)?.width ?? 1);
        if (!outputs.has(bit.net as number))
          (reads ? inputs : outputs).set(bit.net as number, bitName(pin.name, index, width));
      }
    const pins = { inputs: [...inputs.values()], outputs: [...outputs.values()].map((name) => ({ name })) };
    const type = { type: part.type, ...pins, storage: [], isBlackBox: true };
    design.instance(type, [...inputs.keys()], [...outputs.keys()], instance.path + instance.names.get(part));
    const group = this.boxes.get(why) ?? { line: design.line, counts: new Map() };
    group.counts.set(part.type, (group.counts.get(part.type) ?? 0) + 1);
    this.boxes.set(why, group);
  }
}
