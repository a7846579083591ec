// What drives a net, as the user wrote it. Loops of gates and clocks are evaluated through nodes that nobody wrote.
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Loop, type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../../circuit/op.ts';
import { asWritten } from '../../../circuit/written.ts';

const GATE_NOUNS: Readonly<Partial<Record<number, string>>> = {
  [Op.State]: 'flip-flop',
  [Op.Buf]: 'buffer',
  [Op.Not]: 'inverter',
  [Op.Mux]: 'multiplexer',
  [Op.Hold]: 'multiplexer',
  [Op.Read]: 'multiplexer',
};

/** By net, the loop of gates that it lies on. A story takes a loop as one part. */
export const loopsByNet: (netlist: Netlist) => ReadonlyMap<number, Loop> = perNetlist(
  ({ lowering }) => new Map(lowering?.loops.flatMap((loop) => loop.nets.map((net) => [net, loop] as const))),
);

/** The nets on the input pins of what drives `net`. */
export function netsOnPins(lowered: Netlist, net: number): readonly number[] {
  const loop = loopsByNet(lowered).get(net);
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
  const isGate = (!cell || cell.symbol === 'gate') && !loopsByNet(netlist).has(net);
  return isGate ? asWritten(netlist).op[net] : -1;
}

/** Such as "AND gate", "latch" or "a21oi cell". */
export function driverNoun(netlist: Netlist, net: number): string {
  if (loopsByNet(netlist).has(net)) return 'loop of gates';
  const op = plainOp(netlist, net);
  if (op >= 0) return GATE_NOUNS[op] ?? `${OP_NAMES[op]} gate`;
  const { symbol, type } = netlist.cells[netlist.cellOf[net]];
  if (symbol === 'tristate') return 'three-state buffer';
  return symbol === 'box' ? `${type.replace(/^.*__(.+?)(_\d+)?$/, '$1')} cell` : symbol.replace('black-', 'black ');
}
