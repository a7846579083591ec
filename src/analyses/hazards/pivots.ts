import { isInverting, Op } from '../../circuit/op.ts';
import { DualRail } from '../../logic/encode/pairs.ts';
import { type Cone, evaluatorOf, type Outcome, type Purse, Search, unknownsIn, type Witness } from './search.ts';

const EVEN = 1;
const ODD = 2;
const BOTH = EVEN | ODD;

/** The positions of the free sources that reach the net both inverted and not. An X on any other is never needed. */
function binateSources({ netlist: { op, fanin, faninStart }, net, nodes, free }: Cone): number[] {
  const parity = new Map([[net, EVEN]]);
  for (const node of nodes.toReversed()) {
    const own = parity.get(node) as number;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) {
      const mixes = op[node] >= Op.Mux ? edge === faninStart[node] : op[node] >= Op.Xor;
      const passed = mixes ? BOTH : own !== BOTH && isInverting(op[node]) ? own ^ BOTH : own;
      parity.set(fanin[edge], (parity.get(fanin[edge]) ?? 0) | passed);
    }
  }
  return [...free.keys()].filter((at) => parity.get(free[at]) === BOTH);
}

/**
 * Searches a cone that has no fixed X. In a hazard with the fewest X's, giving any one of them a value leaves no hazard,
 * so three-valued logic then shows the true value. It is therefore enough to look for a pivot: a source whose X makes the
 * net X, while 0 and 1 on it give the same known value. That is a plain SAT question on three copies of the cone.
 */
export function* byPivots(cone: Cone, purse: Purse): Generator<undefined, Outcome> {
  const candidates = binateSources(cone);
  let witness: Witness | undefined;
  let isComplete = true;
  // One X is by far the most common case, and the cheapest to ask about.
  for (const alone of [true, false])
    for (const [rank, pivot] of candidates.entries()) {
      const others = new Set(alone ? [] : candidates.slice(rank + 1));
      if (!alone && others.size === 0) break;
      if (purse.left <= 0) return { witness, isComplete: false };
      const search = new Search(purse);
      const { aig, solver } = search;
      const rails = new DualRail(aig, Number);
      const evaluate = evaluatorOf(cone, rails);
      const bits = cone.free.map(() => aig.input());
      const doubts = cone.free.map((_, at) => (others.has(at) ? aig.input() : Number(at === pivot)));
      const vector = bits.map((bit, at) => rails.of(bit, doubts[at]));
      const [unknown, low, high] = [vector[pivot], 0, 1].map((value) => evaluate(vector.with(pivot, value)));
      const bothAre = (value: number): number => aig.and(rails.bit(low ^ value ^ 1), rails.bit(high ^ value ^ 1));
      const isHazard = [rails.doubt(unknown), aig.or(bothAre(0), bothAre(1))];
      for (;;) {
        const bound = witness ? search.fewerThan(unknownsIn(witness), doubts) : 1;
        const result = yield* search.solve([...isHazard, bound]);
        isComplete &&= result !== 'undecided';
        if (result !== 'sat') break;
        witness = { vector: search.vectorOf(bits, doubts), value: solver.value(bothAre(1)) };
        if (unknownsIn(witness) === 1) return { witness, isComplete: true };
        if (unknownsIn(witness) === 2 && isComplete) return { witness, isComplete };
      }
      yield;
    }
  return { witness, isComplete };
}
