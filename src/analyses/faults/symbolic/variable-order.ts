import type { Netlist } from '../../../circuit/netlist.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import type { Bdd } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import { BddFrames } from './bdd-frames.ts';

/** The first frames decide: later ones have mostly forgotten the initial state, or repeat the same pattern. */
const TRIAL_FRAMES = 8;

/**
 * By flip-flop, its place in the order of BDD variables. The size of a BDD can turn on this by orders of magnitude and
 * no one rule suits all circuits, so a few orders race on the good circuit, each within `budget` nodes.
 */
export function* chooseOrder(
  netlist: Netlist,
  whole: BoundTest,
  bdd: Bdd,
  budget: number,
): Analysis<never, Int32Array> {
  const test = { ...whole, frames: whole.frames.slice(0, TRIAL_FRAMES) };
  const reversed = (ranks: Int32Array): Int32Array => ranks.map((rank) => ranks.length - 1 - rank);
  const orders = [deepestFirst(netlist, test), test.init.map((_, flipFlop) => flipFlop)];
  let best = { order: orders[0], frames: 0, nodes: budget };
  for (const order of [...orders, ...orders.map(reversed)]) {
    const good = new BddFrames(netlist, test, bdd, order);
    bdd.budget = bdd.nodes + (best.frames < test.frames.length ? budget : best.nodes);
    let frames = 0;
    for (; frames < test.frames.length && good.trySettle(frames); frames++) {
      good.capture(frames, true);
      yield;
    }
    if (frames > best.frames || (frames === test.frames.length && good.nodes < best.nodes))
      best = { order, frames, nodes: good.nodes };
  }
  return best.order;
}

/**
 * The order in which a depth-first walk of the unrolled test meets the flip-flops, deepest cones first: the rule of
 * Malik et al., applied to only that logic which the test's known values leave alive.
 */
function deepestFirst(netlist: Netlist, test: BoundTest): Int32Array {
  const aig = new Aig();
  const inputs = test.init.map(() => aig.input());
  const evaluator = new Evaluator(
    netlist,
    functionSystem(
      aig,
      remembered(() => aig.input()),
    ),
  );
  const values = new Int32Array(netlist.size);
  const state = inputs.map((input, flipFlop) => (test.init[flipFlop] < 2 ? test.init[flipFlop] : input));
  const roots: number[] = [];
  for (const entries of test.frames) {
    evaluator.load(values, state, entries);
    evaluator.settle(values);
    evaluator.capture(values, state);
    for (const node of [...netlist.outputPins, ...netlist.flipFlops.next]) roots.push(values[node] >> 1);
  }
  const { left, right } = aig;
  const depth = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++)
    if (aig.isAnd(node)) depth[node] = 1 + Math.max(depth[left[node] >> 1], depth[right[node] >> 1]);
  const stack = [...inputs.map((input) => input >> 1).reverse(), ...roots.sort((a, b) => depth[a] - depth[b])];
  const seen = new Uint8Array(aig.size);
  const ranks = new Int32Array(inputs.length);
  let rank = 0;
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen[node]) continue;
    seen[node] = 1;
    if (aig.isAnd(node)) {
      const [a, b] = [left[node] >> 1, right[node] >> 1];
      stack.push(...(depth[a] > depth[b] ? [b, a] : [a, b]));
    } else if (aig.isInput(node) && aig.inputIndex(node) < inputs.length) ranks[aig.inputIndex(node)] = rank++;
  }
  return ranks;
}
