import { InputError } from '../../base/errors.ts';
import { times } from '../../base/times.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { drives, type Pin, type Sheet, type SheetPart, type Terminal } from './sheet.ts';
import { Joins, type Line, type Wiring, wiringOf } from './wiring.ts';

/** One use of a sheet. */
export interface Instance extends Wiring {
  readonly sheet: Sheet;
  /** The names of the instances down to this one, each followed by a dot. */
  readonly path: string;
  /** Unique on the sheet: a part's label, or its type and a number. */
  readonly names: ReadonlyMap<SheetPart, string>;
  readonly offset: number;
  readonly children: Map<SheetPart, Instance>;
}

/** What is known of a bit once all the sheets are joined. */
export interface Bit {
  /** How many outputs always drive it, and how many can let go. */
  firm: number;
  weak: number;
  pull?: 0 | 1;
  constant?: number;
  /** Pins of different widths meet on it. */
  clashes?: boolean;
  /** A part with a clock reads it, with no gate between. */
  isCaptured?: boolean;
  /** It starts and ends the writes of an EEPROM. */
  isStrobe?: boolean;
  /** Its handle in the design, once it has a name. */
  net?: number;
}

export const isUndriven = ({ firm, weak, pull }: Bit): boolean => firm + weak === 0 && pull === undefined;

/** One bit's way through the port of a sub-circuit. */
interface Crossing<End> {
  readonly from: End;
  readonly to: End;
  readonly into: Instance;
}

const MOST_PARTS = 1_000_000;

/** A drawing with its hierarchy unfolded, and its bits joined through splitters and the ports of sub-circuits. */
export class FlatDrawing {
  /** The top one first, and each before those inside it. */
  readonly instances: Instance[] = [];
  /** The ports that have a bit on each side. */
  readonly oneWayPorts: Crossing<Bit>[] = [];
  private readonly joins = new Joins();
  private readonly bits = new Map<number, Bit>();
  private readonly sheets = new Map<Sheet, Wiring & Pick<Instance, 'names'>>();

  constructor(top: Sheet) {
    if (partCount(top, new Map()) > MOST_PARTS)
      throw new InputError(pastLimit('The drawing is larger', MOST_PARTS, 'parts'), top.file);
    this.unfold(top, '');
    const shared = new Map<string, number>();
    for (const instance of this.instances) for (const part of instance.parts) this.join(instance, part, shared);
    const apart = this.joinPorts();
    for (const instance of this.instances) for (const part of instance.parts) this.countDrivers(instance, part);
    this.keepDriven(apart);
  }

  /** Lowest first. */
  bitsOf(instance: Instance, of: Pin | Line): Bit[] {
    return this.idsOf(instance, of).map((id) => this.bitOf(id));
  }

  /** The part's terminal, if it is one of the whole circuit. */
  terminalOf(instance: Instance, { terminal }: SheetPart): Terminal | undefined {
    return instance === this.instances[0] || terminal?.anywhere ? terminal : undefined;
  }

  private idsOf(instance: Instance, of: Pin | Line): number[] {
    const line = 'ends' in of ? of : (instance.lineOf.get(of) as Line);
    return times(of.width || line.width, (bit) => instance.offset + line.first + bit);
  }

  private unfold(sheet: Sheet, path: string): Instance {
    let wiring = this.sheets.get(sheet);
    if (!wiring) {
      const found = wiringOf(sheet);
      wiring = { ...found, names: partNames(found.parts) };
      this.sheets.set(sheet, wiring);
    }
    if (this.joins.size + wiring.bits > LIMITS.gates)
      throw new InputError(pastLimit('The drawing is larger', LIMITS.gates, 'bits'), sheet.file);
    const instance: Instance = { ...wiring, sheet, path, offset: this.joins.add(wiring.bits), children: new Map() };
    this.instances.push(instance);
    return instance;
  }

  private join(instance: Instance, part: SheetPart, shared: Map<string, number>): void {
    const meet = <Key>(met: Map<Key, number>, key: Key, id: number): void => {
      if (!met.has(key)) met.set(key, id);
      this.joins.join(met.get(key) as number, id);
    };
    const threads = new Map<number, number>();
    for (const pin of part.pins)
      if (pin.threads) for (const [bit, id] of this.idsOf(instance, pin).entries()) meet(threads, pin.threads[bit], id);
    if (part.terminal?.sharedAs) meet(shared, part.terminal.sharedAs, this.idsOf(instance, part.pins[0])[0]);
    if (part.inside)
      instance.children.set(part, this.unfold(part.inside.sheet, `${instance.path}${instance.names.get(part)}.`));
  }

  private crossings(): Crossing<number>[] {
    return this.instances.flatMap((instance) =>
      [...instance.children].flatMap(([part, child]) =>
        (part.inside?.ports ?? []).flatMap((port, index) => {
          const outer = this.idsOf(instance, part.pins[index]);
          return this.idsOf(child, port.pins[0]).map((inner, bit) =>
            port.terminal?.isInput
              ? { from: outer[bit], to: inner, into: child }
              : { from: inner, to: outer[bit], into: instance },
          );
        }),
      ),
    );
  }

  /** Joins the bits on both sides of each port. Gives those that stay apart, lest another driver be felt backward. */
  private joinPorts(): Crossing<number>[] {
    const crossings = this.crossings();
    const drivers = new Int32Array(this.joins.size);
    for (const { to } of crossings) drivers[this.joins.find(to)]++;
    for (const instance of this.instances)
      for (const part of instance.parts)
        for (const pin of part.pins)
          if (drives(pin) || this.terminalOf(instance, part)?.isInput)
            for (const id of this.idsOf(instance, pin)) drivers[this.joins.find(id)]++;
    const apart = new Set(crossings.filter(({ to, into }) => into.sheet.isOneWay && drivers[this.joins.find(to)] > 1));
    for (const crossing of crossings) if (!apart.has(crossing)) this.joins.join(crossing.from, crossing.to);
    return [...apart];
  }

  /** A port passes nothing on unless something drives it, which may be another such port. */
  private keepDriven(crossings: readonly Crossing<number>[]): void {
    const waiting = new Set(crossings);
    for (let before = -1; waiting.size !== before; ) {
      before = waiting.size;
      for (const crossing of waiting) {
        const [from, to] = [this.bitOf(crossing.from), this.bitOf(crossing.to)];
        if (isUndriven(from)) continue;
        waiting.delete(crossing);
        if (from === to) continue;
        to[from.firm > 0 ? 'firm' : 'weak']++;
        this.oneWayPorts.push({ from, to, into: crossing.into });
      }
    }
  }

  private bitOf(id: number): Bit {
    const root = this.joins.find(id);
    if (!this.bits.has(root)) this.bits.set(root, { firm: 0, weak: 0 });
    return this.bits.get(root) as Bit;
  }

  private countDrivers(instance: Instance, part: SheetPart): void {
    const terminal = this.terminalOf(instance, part);
    const isClocked = part.sign === 'RAM' || part.pins.some(({ name }) => name === 'CK');
    for (const pin of part.pins) {
      const line = instance.lineOf.get(pin) as Line;
      if (pin.width > 0 && pin.width < line.width) for (const bit of this.bitsOf(instance, line)) bit.clashes = true;
      for (const [index, bit] of this.bitsOf(instance, pin).entries()) {
        if (pin.role === 'output' || (terminal?.isInput && !terminal.canFloat)) bit.firm++;
        else if (pin.role === 'tri-state' || terminal?.isInput) bit.weak++;
        if (part.constant !== undefined) bit.constant = Number((part.constant >> BigInt(index)) & 1n);
        bit.pull ??= part.pull;
        if (isClocked && pin.role === 'input' && pin.name !== 'CK') bit.isCaptured = true;
        if (part.type === 'EEPROM' && pin.name === 'WE') bit.isStrobe = true;
      }
    }
  }
}

function partCount(sheet: Sheet, known: Map<Sheet, number>): number {
  if (!known.has(sheet))
    known.set(
      sheet,
      sheet.parts.reduce((count, { inside }) => count + 1 + (inside ? partCount(inside.sheet, known) : 0), 0),
    );
  return known.get(sheet) as number;
}

function partNames(parts: readonly SheetPart[]): Map<SheetPart, string> {
  const names = new Map<SheetPart, string>();
  const taken = new Set<string>();
  const give = (part: SheetPart, name: string): void => {
    names.set(part, name);
    taken.add(name);
  };
  // A terminal keeps its label against any other part, because tests and patterns call it so.
  for (const part of [...parts.filter(({ terminal }) => terminal), ...parts.filter(({ terminal }) => !terminal)])
    if (part.naming === 'tunnel' || (part.label !== '' && !taken.has(part.label))) give(part, part.label);
  const counts = new Map<string, number>();
  for (const part of parts) {
    if (names.get(part)) continue;
    const word = part.label || part.type.replace(/[^\p{L}\p{N}_]+/gu, '_').replace(/^_|_$/g, '');
    const stem = /\d$/.test(word) ? `${word}_` : word;
    let count = counts.get(stem) ?? (part.label ? 1 : 0);
    do count++;
    while (taken.has(stem + count));
    counts.set(stem, count);
    give(part, stem + count);
  }
  return names;
}
