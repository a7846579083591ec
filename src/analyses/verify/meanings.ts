import { DualRail, type PairSystem, TwoCopies } from '../../logic/encode/pairs.ts';
import type { Value } from '../../logic/values/value.ts';
import type { Aig } from '../../solvers/aig/aig.ts';

/** What it means for an X to arrive: three-valued logic shows one, or two runs that differ only in the unknowns do. */
export const MEANINGS = ['ternary', 'exact'] as const;
export type Meaning = (typeof MEANINGS)[number];

export function pairSystem(meaning: Meaning, aig: Aig, unknown: (index: number) => Value): PairSystem {
  return meaning === 'exact' ? new TwoCopies(aig, unknown) : new DualRail(aig, unknown);
}
