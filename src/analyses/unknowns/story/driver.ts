// What drives a net, as the user wrote it. Loops of gates and clocks are evaluated through nodes that nobody wrote.
// A story takes a loop as one part.
import { counted, listed } from '../../../base/wording.ts';
import { shortType } from '../../../circuit/cells/short-type.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../../circuit/op.ts';
import { asWritten, loopOf } from '../../../circuit/written.ts';

const GATE_NOUNS: Readonly<Partial<Record<number, string>>> = {
  [Op.State]: 'flip-flop',
  [Op.Buf]: 'buffer',
  [Op.Not]: 'inverter',
  [Op.Mux]: 'multiplexer',
  [Op.Hold]: 'multiplexer',
  [Op.Read]: 'multiplexer',
};

/** The nets on the input pins of what drives `net`. */
export function netsOnPins(lowered: Netlist, net: number): readonly number[] {
  const loop = loopOf(lowered, net);
  if (loop) return loop.inputs;
  const netlist = asWritten(lowered);
  const cell = netlist.cells[netlist.cellOf[net]];
  if (cell) return cell.inputs.map((pin) => pin.net);
  return [
    ...faninOf(netlist, netlist.op[net] === Op.State ? netlist.flipFlops.next[flipFlopOfNode(netlist)[net]] : net),
  ];
}

/** The operation of a net's driver, or -1 where that is more than one gate. */
export function plainOp(netlist: Netlist, net: number): number {
  const cell = netlist.cells[netlist.cellOf[net]];
  const isGate = (!cell || cell.symbol === 'gate') && !loopOf(netlist, net);
  return isGate ? asWritten(netlist).op[net] : -1;
}

/** Such as "AND gate", "latch" or "a21oi cell". */
export function driverNoun(netlist: Netlist, net: number): string {
  if (loopOf(netlist, net)) return 'loop of gates';
  const op = plainOp(netlist, net);
  if (op >= 0) return GATE_NOUNS[op] ?? `${OP_NAMES[op]} gate`;
  const { symbol, type } = netlist.cells[netlist.cellOf[net]];
  if (symbol === 'tristate') return 'three-state buffer';
  return symbol === 'box' ? `${shortType(type)} cell` : symbol.replace('black-', 'black ');
}

/** "3 buffers", or "1 buffer and 2 inverters". */
export function chainWords(netlist: Netlist, nets: readonly number[]): string {
  const inverters = nets.filter((net) => plainOp(netlist, net) === Op.Not).length;
  const buffers = nets.length - inverters;
  return listed(
    [buffers > 0 ? counted(buffers, 'buffer') : [], inverters > 0 ? counted(inverters, 'inverter') : []].flat(),
  );
}
