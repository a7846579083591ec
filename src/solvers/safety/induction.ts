import { ConstantFinder, UNDECIDED } from '../aig/constants.ts';
import { aigWithLeaves, type Machine, type Support, withZeroLatches } from './machine.ts';

const CONFLICTS_PER_LITERAL = 100;

interface Induction {
  /** Latches that are 0 for ever. */
  readonly zeros: ReadonlySet<number>;
  /** The properties that hold in every state in which those latches are 0. */
  readonly proved: readonly number[];
}

/**
 * Induction on many latches together: assume that all `candidates` are 0, drop each that can then become 1, and repeat
 * until none is dropped (van Eijk, "Sequential Equivalence Checking Based on Structural Similarities"). The assumption
 * is built into the graph, where hashing proves most of them.
 */
export function* proveByInduction(
  machine: Machine,
  support: Support,
  candidates: Iterable<number>,
  properties: readonly number[],
): Generator<undefined, Induction> {
  const zeros = new Set(candidates);
  const finder = new ConstantFinder(aigWithLeaves(machine.next.length - 1), CONFLICTS_PER_LITERAL);
  for (;;) {
    const { next, bad } = withZeroLatches(machine, support, zeros, finder.aig);
    const before = zeros.size;
    const dropWhere = (fails: (verdict: number) => boolean): boolean => {
      for (const latch of zeros) if (fails(finder.verdict(next[latch]))) zeros.delete(latch);
      return zeros.size < before;
    };
    // Settling nothing only simulates. Proofs wait until that drops no more, for each drop changes their cones.
    yield* finder.settle([]);
    yield;
    if (dropWhere((verdict) => verdict !== 0 && verdict !== UNDECIDED)) continue;
    yield* finder.settle(Array.from(zeros, (latch) => next[latch]));
    if (dropWhere((verdict) => verdict !== 0)) continue;
    yield* finder.settle(properties.map((property) => bad[property]));
    return { zeros, proved: properties.filter((property) => finder.verdict(bad[property]) === 0) };
  }
}
