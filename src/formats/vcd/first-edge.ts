// A clock that starts at its active level goes there from X, and to a Verilog simulator that is an edge. Whether the
// flip-flops see it depends on the order in which the processes start, so only the values that they have at time 0 can tell.
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { ternary } from '../../logic/values/ternary.ts';
import type { Header } from './header.ts';

/** In these a signal has its first value from the start, or has no X to come from. */
const WITHOUT_FIRST_EDGE = /verilat|fstWriter|ghdl|nvc/i;

/** Makes a function that says whether a dump's values at time 0 are closer to those after an edge than to those before. */
export function firstEdgeFinder(
  { version }: Header,
  netlist: Netlist,
  inputSlots: Int32Array,
  follow: (name: string) => number,
): (dumped: Uint8Array) => boolean {
  const { flipFlops, inputs, outputs } = netlist;
  if (WITHOUT_FIRST_EDGE.test(version)) return () => false;
  const shown = [...outputs, ...flipFlops.names.map((_, i) => netlist.owner[flipFlops.state[i]])];
  const slots = namesOf(netlist, shown).map(follow);
  return (dumped) => {
    const evaluator = new Evaluator(netlist, ternary);
    const values = new Int32Array(netlist.size).fill(X);
    const state = Int32Array.from(flipFlops.initial);
    const [before, after] = [0, 1].map(() => {
      for (const [i, node] of flipFlops.state.entries()) values[node] = state[i];
      for (const [i, node] of inputs.entries()) values[node] = Math.min(dumped[inputSlots[i]], X);
      evaluator.settle(values);
      evaluator.capture(values, state);
      return shown.filter((net, i) => slots[i] >= 0 && Math.min(dumped[slots[i]], X) !== Math.min(values[net], X))
        .length;
    });
    return after < before;
  };
}
