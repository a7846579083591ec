import type { Chance } from '../../../../analyses/probability/probability.ts';
import { groupOf } from '../../../../analyses/probability/summary.ts';

/** Certainty has a bin at each end, and so has exactly a half: it is the customary guess, and a common peak. */
export const BIN_LABELS: readonly string[] = [
  'never',
  '0–10',
  '10–25',
  '25–50',
  '50%',
  '50–75',
  '75–90',
  '90+',
  'always',
];

export function binOf(chance: Chance): number {
  const group = groupOf(chance);
  if (group === 'never') return 0;
  if (group === 'always') return BIN_LABELS.length - 1;
  if (chance.probability === '1/2') return 4;
  if (chance.value < 0.5) return 1 + [0.1, 0.25].filter((edge) => chance.value >= edge).length;
  return 5 + [0.75, 0.9].filter((edge) => chance.value >= edge).length;
}
