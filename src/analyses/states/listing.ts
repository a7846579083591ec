// Sets of states without BDDs: random assignments find most members, and SAT finds the rest or shows that there are none.
import { Random } from '../../base/random.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { BoundTest } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../logic/values/functions.ts';
import { Aig, type AigLiteral, wordOf } from '../../solvers/aig/aig.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { solvePausing } from '../../solvers/sat/sat.ts';
import type { Register } from './register.ts';
import { MOST_LISTED, type StateSet } from './sets.ts';

const MOST_NODES = 500_000;
const RANDOM_WORDS = 16;

/** The literal that is 1 where `literals` do not spell `state`. */
export const differsFrom = (aig: Aig, literals: readonly AigLiteral[], state: string): AigLiteral =>
  aig.orAll(literals.map((literal, i) => literal ^ Number(state[i])));

/** The sets from frame `first` on. `undefined` only offers a pause. `budget` is for all frames together. */
export function* listedSets(
  netlist: Netlist,
  { bits, shown, cone }: Register,
  bound: BoundTest,
  first: number,
  budget: number,
): Generator<StateSet | undefined> {
  const aig = new Aig();
  const solver = new AigSolver(aig);
  const made: AigLiteral[] = [];
  const evaluator = new Evaluator(
    netlist,
    functionSystem(
      aig,
      remembered(() => aig.input(), made),
    ),
  );
  const values = new Int32Array(netlist.size);
  let state = evaluator.initialState(bound);
  let left = budget;
  /** False once the past has been forgotten. The graph then allows too much, so only a set of one state is sure. */
  let isExact = true;

  function* list(literals: readonly AigLiteral[]): Generator<undefined, StateSet> {
    const seen = sampled(aig, literals);
    let other = seen.size > MOST_LISTED ? 1 : aig.andAll([...seen].map((member) => differsFrom(aig, literals, member)));
    while (other !== 0 && left > 0 && seen.size <= (isExact ? MOST_LISTED : 1)) {
      const before = solver.sat.conflicts;
      const result = yield* solvePausing((slice) => solver.solveCone([other], slice), left);
      left -= 1 + solver.sat.conflicts - before;
      if (result === 'unsat') other = 0;
      if (result !== 'sat') break;
      const member = literals.map((literal) => solver.value(literal)).join('');
      seen.add(member);
      other = aig.and(other, differsFrom(aig, literals, member));
      yield;
    }
    if (!isExact && seen.size > 1) return { atLeast: 1 };
    if (other !== 0) return { atLeast: Math.min(seen.size, MOST_LISTED + 1) };
    return seen.size > MOST_LISTED ? { count: seen.size } : { count: seen.size, states: [...seen].sort() };
  }

  for (const [frame, entries] of bound.frames.entries()) {
    if (aig.size > MOST_NODES) {
      aig.reset();
      solver.reset();
      made.length = 0;
      state = state.map((literal) => (literal < 2 ? literal : aig.input()));
      isExact = false;
    }
    evaluator.load(values, state, entries);
    evaluator.settleNodes(values, cone);
    evaluator.capture(values, state);
    yield frame < first ? undefined : yield* list(shown.map((node) => values[node]));
  }
  yield yield* list(bits.map((bit) => state[bit]));
}

/** What `literals` spell under random assignments. It stops once there are too many to list. */
function sampled(aig: Aig, literals: readonly AigLiteral[]): Set<string> {
  const random = new Random(1);
  const cone = aig.cone(literals);
  const words = new Int32Array(aig.size);
  const seen = new Set<string>();
  for (let round = 0, before = -1; round < RANDOM_WORDS && seen.size > before && seen.size <= MOST_LISTED; round++) {
    before = seen.size;
    for (const node of cone) if (aig.isInput(node)) words[node] = random.word();
    aig.simulate(words, cone);
    for (let lane = 0; lane < 32; lane++)
      seen.add(literals.map((literal) => (wordOf(words, literal) >>> lane) & 1).join(''));
  }
  return seen;
}
