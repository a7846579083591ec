import { faninOf, fanoutOf, type Netlist } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';
import type { Timing } from './circuit.ts';

/** A circuit as it was written. Without `timing` that is its netlist, and the page need not load the lowering. */
export interface Draft {
  readonly file: string;
  /** With `timing`, it may have loops, and its nodes may be in any order. */
  readonly written: Netlist;
  readonly timing?: Timing;
  /** It is a twin (circuit/twin.ts), whose processes see edges as a simulator does. */
  readonly isTwin?: boolean;
}

const [FROM_INPUTS, FROM_FLIP_FLOPS, MIXED] = [1, 2, 3];

/**
 * Whether a netlist without loops or clock pins can act on the moment after the tick, when the flip-flops are new and
 * the inputs still old. An open latch can, and so can a set or reset that takes a flip-flop and an input together.
 */
export function actsAfterTick(netlist: Netlist, { shown, latches }: Timing): boolean {
  if (shown.size === 0 || latches.size === netlist.flipFlops.state.length) return false;
  const { size, op, faninStart, fanin } = netlist;
  const flipFlops = new Set(netlist.flipFlops.state.filter((state) => !latches.has(state)));
  for (const [state, node] of shown) if (!latches.has(state)) flipFlops.add(node);
  const feeds = new Uint8Array(size);
  // By node, bit v is set where a flip-flop and an input must work together to make it v.
  const needsBoth = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    let inherited = 0;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) {
      feeds[node] |= feeds[fanin[edge]];
      inherited |= needsBoth[fanin[edge]];
    }
    if (flipFlops.has(node)) feeds[node] = FROM_FLIP_FLOPS;
    else if (op[node] === Op.Input || op[node] === Op.Unknown) feeds[node] = FROM_INPUTS;
    if (feeds[node] !== MIXED) continue;
    const joins =
      faninStart[node + 1] - faninStart[node] === 1 ? 0 : op[node] <= Op.Nand ? 0b10 : op[node] <= Op.Nor ? 0b01 : 0b11;
    const plain = inherited | joins;
    needsBoth[node] = isInverting(op[node]) && plain !== 0b11 && plain !== 0 ? 0b11 - plain : plain;
  }
  return [...shown].some(([state, node]) => {
    if (latches.has(state)) return (feeds[node] & FROM_FLIP_FLOPS) !== 0;
    const gates = [node, ...fanoutOf(netlist, state)];
    const carries = (read: number): boolean => read === state || gates.includes(read);
    return gates.some((gate) =>
      faninOf(netlist, gate).some((read) => !carries(read) && needsBoth[read] & (op[gate] === Op.And ? 0b01 : 0b10)),
    );
  });
}
