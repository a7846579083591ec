import { X } from '../../circuit/test.ts';
import { DualRail } from '../../logic/encode/pairs.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { type Cone, evaluatorOf, type Outcome, type Purse, Search, unknownsIn, type Witness } from './search.ts';

/** What a round costs, in conflicts, besides its SAT calls. */
const ROUND = 20;
const NODES_PER_CONFLICT = 10;

/**
 * Searches a cone with X sources, which no vector can make known, so that there may be no pivot. One solver proposes a
 * vector and a true value. Another looks for values of the X's that refute it, and later proposals must survive those too.
 */
export function* byRefinement(cone: Cone, purse: Purse): Generator<undefined, Outcome> {
  const [proposer, checker] = [new Search(purse), new Search(purse)];
  const { aig, solver } = proposer;
  const [bits, doubts] = [cone.free.map(() => aig.input()), cone.free.map(() => aig.input())];
  const truth = aig.input();
  const rails = new DualRail(aig, Number);
  const shown = evaluatorOf(cone, rails)(
    bits.map((bit, at) => rails.of(bit, doubts[at])),
    () => rails.of(0, 1),
  );
  const completed = evaluatorOf(cone, functionSystem(aig, Number));

  const checked = cone.free.map(() => checker.aig.input());
  const sources = new Map(Array.from(cone.fixed.keys(), (node) => [node, checker.aig.input()]));
  const sourceOf = (node: number): number => sources.get(node) as number;
  const net = evaluatorOf(cone, functionSystem(checker.aig, Number))(checked, sourceOf);

  let witness: Witness | undefined;
  for (;;) {
    const bound = witness ? proposer.fewerThan(unknownsIn(witness), doubts) : 1;
    const proposal = yield* proposer.solve([rails.doubt(shown), bound]);
    if (proposal !== 'sat') return { witness, isComplete: proposal === 'unsat' };
    const [vector, value] = [proposer.vectorOf(bits, doubts), solver.value(truth)];
    const known = checked.flatMap((literal, at) => (vector[at] < X ? literal ^ vector[at] ^ 1 : []));
    const refuted = yield* checker.solve([...known, net ^ value]);
    if (refuted === 'undecided') return { witness, isComplete: false };
    if (refuted === 'unsat') witness = { vector, value };
    else {
      const filled = bits.map((bit, at) => aig.mux(doubts[at], bit, checker.solver.value(checked[at])));
      const there = completed(filled, (node) => checker.solver.value(sourceOf(node)));
      solver.addClause([aig.xor(there, truth) ^ 1]);
    }
    purse.left -= ROUND + cone.nodes.length / NODES_PER_CONFLICT;
    yield;
  }
}
