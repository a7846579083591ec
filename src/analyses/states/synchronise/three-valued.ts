import { DualRail } from '../../../logic/encode/pairs.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { checkSafety } from '../../../solvers/safety/check.ts';
import { aigWithLeaves, INPUT } from '../../../solvers/safety/machine.ts';
import { powerUp, tick } from '../register.ts';
import { type Method, MOST_FRAMES, offer, ruleOutBelow, type Search, vectorsOf } from './search.ts';

/**
 * A three-valued simulator is itself a machine with a known start, all X. So the model checker can find its shortest
 * way to a state without X, or prove that it has none.
 */
export function* searchThreeValued(search: Search): Method {
  const { netlist, register, budget } = search;
  const first = 1 + netlist.inputs.length;
  const next = new Int32Array(first + 2 * register.held.length).fill(INPUT);
  const aig = aigWithLeaves(next.length - 1);
  const rails = new DualRail(aig, () => rails.of(0, 1));
  // Latches start at 0, so each holds how its bit or its doubt differs from the start.
  const starts = register.held.map((bit) => powerUp(netlist, bit));
  const state = new Int32Array(netlist.flipFlops.state.length);
  for (const [i, bit] of register.held.entries())
    state[bit] = rails.of((2 * (first + 2 * i)) ^ (starts[i] & 1), (2 * (first + 2 * i + 1)) ^ (starts[i] >> 1));
  const isKnown = aig.andAll(register.bits.map((bit) => rails.doubt(state[bit]) ^ 1));
  const input = (position: number): number => rails.of(2 * (1 + position), 0);
  tick(new Evaluator(netlist, rails), register, state, input, rails.unknown);
  for (const [i, bit] of register.held.entries()) {
    next[first + 2 * i] = rails.bit(state[bit]) ^ (starts[i] & 1);
    next[first + 2 * i + 1] = rails.doubt(state[bit]) ^ (starts[i] >> 1);
  }
  const effort = { budget, depth: MOST_FRAMES, shortest: true };
  const [{ proved, clean, run }] = yield* checkSafety({ aig, next, bad: [isKnown] }, effort);
  ruleOutBelow(search, proved ? Infinity : clean);
  if (run) offer(search, vectorsOf(netlist, run));
}
