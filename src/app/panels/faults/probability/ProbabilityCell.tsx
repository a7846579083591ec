import type { ReactNode } from 'react';
import type { Chance } from '../../../../analyses/probability/probability.ts';
import { chancePercent, estimateText } from '../../../../analyses/probability/summary.ts';
import './probability.css';

/** A probability for a table: a percentage over a bar, marked ≈ where it is only an estimate. */
export function ProbabilityCell({ result }: { readonly result?: Chance }): ReactNode {
  if (!result) return null;
  const { estimate, probability, value } = result;
  return (
    <span
      className="chance"
      data-probability={probability ?? 'undecided'}
      title={estimate ? estimateText(estimate) : `Exactly ${probability}`}
      style={{ backgroundSize: `${100 * value}% 100%` }}
    >
      {estimate && '≈ '}
      {chancePercent(result)}
    </span>
  );
}
