import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { AigSolver } from '../../../solvers/aig/solver.ts';
import { checkSafety } from '../../../solvers/safety/check.ts';
import { aigWithLeaves, INPUT, type Machine } from '../../../solvers/safety/machine.ts';
import { solvePausing } from '../../../solvers/sat/sat.ts';
import { differsFrom } from '../listing.ts';
import { powerUp, tick } from '../register.ts';
import { type Method, MOST_FRAMES, offer, ruleOutBelow, type Search, type Vector, vectorsOf } from './search.ts';

const MOST_PAIRS = 200;
const MOST_NODES = 1_000_000;

/**
 * Takes two of the states that are still possible, and has the model checker bring them together, until one is left.
 * The sequence that results is seldom the shortest. But two states that nothing brings together prove that there is none.
 */
export function* mergePairs(search: Search): Method {
  const { netlist, register } = search;
  const { bits, held } = register;
  const aig = new Aig();
  const solver = new AigSolver(aig);
  const unknown = (): number => aig.input();
  const evaluator = new Evaluator(netlist, functionSystem(aig, unknown));
  const state = new Int32Array(netlist.flipFlops.state.length);
  for (const bit of held) state[bit] = powerUp(netlist, bit) < 2 ? powerUp(netlist, bit) : unknown();
  const vectors: Vector[] = [];
  let budget = search.budget;
  for (let pairs = 0; pairs < MOST_PAIRS && budget > 0 && aig.size < MOST_NODES; pairs++) {
    const words = new Int32Array(aig.size);
    aig.simulate(words);
    const one = state.map((literal) => (words[literal >> 1] ^ literal) & 1);
    const literals = bits.map((bit) => state[bit]);
    const differs = differsFrom(aig, literals, bits.map((bit) => one[bit]).join(''));
    const before = solver.sat.conflicts;
    const result = yield* solvePausing((slice) => solver.solveCone([differs], slice), budget);
    budget -= solver.sat.conflicts - before;
    if (result === 'unsat') offer(search, vectors);
    if (result !== 'sat') return;
    const pair = [one, state.map((literal) => solver.value(literal))];
    const [finding] = yield* checkSafety(twoCopies(search, pair), { budget, depth: MOST_FRAMES, shortest: false });
    budget = finding.budget;
    const areStarts = pair.every((start) => held.every((bit) => powerUp(netlist, bit) !== (start[bit] ^ 1)));
    if (areStarts) ruleOutBelow(search, finding.proved ? Infinity : finding.clean);
    if (!finding.run) return;
    for (const vector of vectorsOf(netlist, finding.run)) {
      vectors.push(vector);
      tick(evaluator, register, state, (position) => vector[position], unknown);
    }
    yield;
  }
}

/**
 * The circuit twice under the same inputs, from two starts, until the registers agree. A synchronising sequence works
 * whatever the X sources give, so it must work when they are 0 in one copy and 1 in the other.
 */
function twoCopies({ netlist, register }: Search, starts: readonly Int32Array[]): Machine {
  const { bits, held } = register;
  const leafOf = (copy: number, i: number): number => 1 + netlist.inputs.length + 2 * i + copy;
  const next = new Int32Array(leafOf(0, held.length)).fill(INPUT);
  const aig = aigWithLeaves(next.length - 1);
  const [first, second] = starts.map((start, copy) => {
    const state = start.slice();
    for (const [i, bit] of held.entries()) state[bit] ^= 2 * leafOf(copy, i);
    const now = bits.map((bit) => state[bit]);
    const source = (): number => copy;
    tick(new Evaluator(netlist, functionSystem(aig, source)), register, state, (at) => 2 * (1 + at), source);
    for (const [i, bit] of held.entries()) next[leafOf(copy, i)] = state[bit] ^ start[bit];
    return now;
  });
  return { aig, next, bad: [aig.andAll(first.map((literal, i) => aig.xor(literal, second[i] ^ 1)))] };
}
