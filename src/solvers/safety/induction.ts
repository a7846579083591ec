import { Random } from '../../base/random.ts';
import { wordOf } from '../aig.ts';
import { AigSolver } from '../aig-solver.ts';
import { solvePausing } from '../sat.ts';
import { aigWithLeaves, type Machine, type Support, withZeroLatches } from './machine.ts';

const CONFLICTS_PER_LATCH = 200;
const RANDOM_ROUNDS = 4;

/**
 * The latches among `candidates` that are 0 for ever, by induction on all of them together: assume that they are 0,
 * drop each that can then become 1, and repeat until none is dropped (van Eijk, "Sequential Equivalence Checking
 * Based on Structural Similarities"). The assumption is built into the graph, where hashing proves most of them.
 */
export function* zeroLatches(
  machine: Machine,
  support: Support,
  candidates: Iterable<number>,
): Generator<undefined, ReadonlySet<number>> {
  const zeros = new Set(candidates);
  const aig = aigWithLeaves(machine.next.length - 1);
  const solver = new AigSolver(aig);
  const provedZero = new Set([0]);
  const random = new Random(2);
  for (let before = -1; zeros.size > 0 && zeros.size !== before; ) {
    before = zeros.size;
    const { next } = withZeroLatches(machine, support, zeros, aig);
    const doubtful = [...zeros].filter((latch) => !provedZero.has(next[latch]));
    const cone = aig.cone(doubtful.map((latch) => next[latch]));
    const leaves = cone.filter((node) => node < next.length);
    const words = new Int32Array(aig.size);
    const dropWhereSet = (wordOfLeaf: (leaf: number) => number): void => {
      for (const leaf of leaves) words[leaf] = wordOfLeaf(leaf);
      aig.simulate(words, cone);
      for (const latch of doubtful) if (wordOf(words, next[latch]) !== 0) zeros.delete(latch);
    };
    for (let round = 0; round < RANDOM_ROUNDS; round++) dropWhereSet(() => random.word());
    yield;
    if (zeros.size < before) continue;
    for (const latch of doubtful) {
      if (!zeros.has(latch)) continue;
      const result = yield* solvePausing((budget) => solver.solveCone([next[latch]], budget), CONFLICTS_PER_LATCH);
      if (result === 'unsat') provedZero.add(next[latch]);
      else zeros.delete(latch);
      if (result === 'sat')
        dropWhereSet((leaf) => {
          const value = solver.assignedValue(2 * leaf);
          return value < 0 ? random.word() : -value;
        });
      yield;
    }
  }
  return zeros;
}
