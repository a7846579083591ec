/**
 * Loops and clock edges, lowered to the plain netlist that every engine takes: acyclic gates, and state that changes
 * once a frame. `Frame` walks through the moments of a frame (the inputs change, the clocks rise, the clocks fall, and
 * after each the flip-flops react in rounds) and copies the gates that a change can reach. A loop becomes Eichelberger's
 * ternary algorithms and a choice among its stable states, all as gates. `assemble` keeps the copies that matter, and
 * records the circuit as it was written, for drawing and for naming faults.
 */
import { faninOf, fanoutOf, type Netlist } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';
import { assemble } from './assemble.ts';
import { type Timing, WrittenCircuit } from './circuit.ts';
import { Frame } from './frame.ts';

/** `written` may have loops, and its nodes may be in any order. */
export function lowerTime(written: Netlist, timing: Timing, file: string): Netlist {
  const circuit = new WrittenCircuit(written, timing, file);
  return assemble(circuit, new Frame(circuit));
}

const [FROM_INPUTS, FROM_FLIP_FLOPS, MIXED] = [1, 2, 3];

/**
 * Whether a netlist without loops or clock pins can act on the moment after the tick, when the flip-flops are new and
 * the inputs still old. An open latch can, and so can a set or reset that takes a flip-flop and an input together.
 */
export function actsAfterTick(netlist: Netlist, { shown, latches }: Timing): boolean {
  if (shown.size === 0 || latches.size === netlist.flipFlops.state.length) return false;
  const { size, op } = netlist;
  const flipFlops = new Set(netlist.flipFlops.state.filter((state) => !latches.has(state)));
  for (const [state, node] of shown) if (!latches.has(state)) flipFlops.add(node);
  const feeds = new Uint8Array(size);
  // By node, bit v is set where a flip-flop and an input must work together to make it v.
  const needsBoth = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    let inherited = 0;
    for (const read of faninOf(netlist, node)) {
      feeds[node] |= feeds[read];
      inherited |= needsBoth[read];
    }
    if (flipFlops.has(node)) feeds[node] = FROM_FLIP_FLOPS;
    else if (op[node] === Op.Input || op[node] === Op.Unknown) feeds[node] = FROM_INPUTS;
    if (feeds[node] !== MIXED) continue;
    const joins =
      faninOf(netlist, node).length === 1 ? 0 : op[node] <= Op.Nand ? 0b10 : op[node] <= Op.Nor ? 0b01 : 0b11;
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
