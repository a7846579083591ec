import { shortType } from '../circuit/cells/short-type.ts';
import { faninOf, type Netlist, Role, type WrittenNetlist } from '../circuit/netlist.ts';
import { type CellSymbol, Op, type XSourceKind } from '../circuit/op.ts';
import type { Scope } from '../circuit/structure.ts';
import { asWritten } from '../circuit/written.ts';
import { clockPin, usualGate } from './cells.ts';
import { netsRead } from './cone.ts';
import type { Point } from './geometry.ts';

export type GateSymbol = 'buf' | 'not' | 'and' | 'nand' | 'or' | 'nor' | 'xor' | 'xnor';

export type PartSymbol =
  | GateSymbol
  | 'mux'
  | Exclude<CellSymbol, 'gate'>
  | `x-${XSourceKind}`
  | 'zero'
  | 'one'
  | 'input'
  | 'output'
  /** A net whose driver lies outside a cone window. */
  | 'stub'
  /** The halves of a flip-flop in an unrolled frame. */
  | 'state'
  | 'next-state'
  | 'block'
  /** Where a wire crosses the edge of an open block, seen from inside. */
  | 'port-in'
  | 'port-out'
  /** Where a net enters the block that fills the drawing. */
  | 'inlet'
  /** Takes some bits off a bus. */
  | 'tap'
  /** Gathers nets into a bus. */
  | 'join';

/** Nets that are drawn as one wire: a bus, a stretch of one, or nets that merely go the same way. */
export interface Bundle {
  /** Such as `data`, or `data[3:0]` for a stretch. */
  readonly name: string;
  readonly label: string;
  /** The highest first. */
  readonly bits: readonly string[];
  /** The name of the bus that it is, or is a stretch of. */
  readonly of?: string;
}

export interface BlockFace extends Pick<Scope, 'name' | 'type' | 'kind'> {
  readonly path: string;
  /** The number of nets in it. */
  readonly size: number;
  /** Only an open block has it. */
  readonly inside?: readonly Part[];
}

export interface Pin {
  /** A net's name, or a name for the bundle that no net has. */
  readonly net: string;
  readonly name?: string;
  readonly bundle?: Bundle;
  /** A gate's input with a bubble. */
  readonly inverted?: boolean;
  /** A flip-flop's clock pin, or the output of a clock input that has no values of its own. */
  readonly clock?: boolean;
}

/** One symbol of a drawing. Nets go by name, so that a drawing outlives the netlist that it was made from. */
export interface Part {
  /** The same for the same part after an edit. */
  readonly id: string;
  readonly symbol: PartSymbol;
  /** A cell's type. */
  readonly title?: string;
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
  /** For `next-state`: the nets that take its value in the next frame. */
  readonly carries?: readonly string[];
  readonly block?: BlockFace;
  /** Where the author of a drawing put it. */
  readonly place?: Point;
}

export const wireCount = (parts: readonly Part[]): number =>
  parts.reduce((sum, { inputs, block }) => sum + inputs.length + wireCount(block?.inside ?? []), 0);

export interface PartOptions {
  /** The nets whose drivers are drawn; all by default. */
  readonly window?: ReadonlySet<number>;
  /** Cuts each flip-flop in two, which makes one frame of an unrolled circuit. */
  readonly unrolled?: boolean;
}

const SYMBOL_OF_OP: Partial<Record<number, PartSymbol>> = {
  [Op.Input]: 'input',
  [Op.State]: 'flip-flop',
  [Op.Zero]: 'zero',
  [Op.One]: 'one',
  [Op.Buf]: 'buf',
  [Op.Not]: 'not',
  [Op.And]: 'and',
  [Op.Nand]: 'nand',
  [Op.Or]: 'or',
  [Op.Nor]: 'nor',
  [Op.Xor]: 'xor',
  [Op.Xnor]: 'xnor',
  [Op.Mux]: 'mux',
  [Op.Hold]: 'mux',
  [Op.Read]: 'mux',
};

/** The symbols that draw a netlist, in file order with the outputs last. */
export function partsToDraw(lowered: Netlist, { window, unrolled }: PartOptions = {}): Part[] {
  const netlist = asWritten(lowered);
  const { names } = netlist;
  const sourceKinds = new Map(netlist.xSources.map(({ node, kind }) => [node, kind]));
  const drawn = new Set(window ?? netlist.nets);
  const parts: Part[] = [];
  const driven = new Set<string>();
  const add = (part: Part): void => {
    for (const pin of part.outputs) driven.add(pin.net);
    parts.push(...(unrolled && part.symbol === 'flip-flop' ? halves(part) : [part]));
  };
  const inFileOrder = netlist.nets.filter((net) => drawn.has(net));
  for (const net of inFileOrder) if (!driven.has(names[net])) add(driverOf(netlist, net, sourceKinds));
  for (const net of window ? inFileOrder : [])
    for (const read of netsRead(netlist, net)) {
      if (driven.has(names[read])) continue;
      const driver = driverOf(netlist, read, sourceKinds);
      add(driver.inputs.length === 0 ? driver : source('stub', names[read]));
    }
  for (const net of netlist.outputs)
    if (driven.has(names[net]))
      parts.push({ id: `out ${names[net]}`, symbol: 'output', inputs: [{ net: names[net] }], outputs: [] });
  return parts;
}

const source = (symbol: PartSymbol, net: string): Part => ({
  id: `net ${net}`,
  symbol,
  inputs: [],
  outputs: [{ net }],
});

function driverOf(netlist: WrittenNetlist, net: number, sourceKinds: ReadonlyMap<number, XSourceKind>): Part {
  const { names, op, role } = netlist;
  const cell = netlist.cells[netlist.cellOf[net]];
  const kind = sourceKinds.get(net);
  if (kind && (!cell || kind === 'marked')) return source(`x-${kind}`, names[net]);
  const symbol = SYMBOL_OF_OP[op[net]];
  const plain = (read: number[]): Part => ({
    ...source(symbol ?? 'box', names[net]),
    inputs: read.map((from) => ({ net: names[from] })),
  });
  if (op[net] === Op.Input && netlist.clocks.includes(names[net]))
    return { ...source('input', names[net]), outputs: [{ net: names[net], clock: true }] };
  if (!cell) return plain(netsRead(netlist, net));
  const title = shortType(cell.type);
  const usual = usualGate(netlist, cell);
  if (usual) return { ...source(usual.symbol, names[net]), inputs: usual.inputs, title };
  const pins = [...faninOf(netlist, net)];
  if (cell.symbol === 'gate' && symbol && pins.every((pin) => role[pin] === Role.Pin))
    return plain(pins.map((pin) => faninOf(netlist, pin)[0]));
  const outputs = cell.outputs.filter((pin) => sourceKinds.get(pin.net) !== 'marked');
  return {
    id: `net ${names[outputs[0].net]}`,
    // A TIEX cell stands in for a flip-flop, but it has no state to set or to carry into the next frame.
    symbol: kind === 'tie-x' ? 'black-box' : cell.symbol === 'gate' ? 'box' : cell.symbol,
    title,
    inputs: cell.inputs.map((pin) => ({ net: names[pin.net], name: pin.name, ...clockPin(cell, pin.name) })),
    outputs: outputs.map((pin) => ({ net: names[pin.net], name: pin.name })),
  };
}

function halves(flipFlop: Part): Part[] {
  const carries = flipFlop.outputs.map((pin) => pin.net);
  const next: Part = { ...flipFlop, id: `next ${carries[0]}`, symbol: 'next-state', outputs: [], carries };
  return [...carries.map((net) => source('state', net)), ...(flipFlop.inputs.length > 0 ? [next] : [])];
}
