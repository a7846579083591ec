import type { ReactNode } from 'react';
import { Status } from '../../../analyses/faults/findings.ts';
import type { Rung } from '../../../analyses/faults/simulate.ts';
import { listed } from '../../../base/wording.ts';
import { StackedBar } from '../../kit/data/charts.tsx';
import { type Coverage, countOf, rungName } from './coverage.ts';

function colourOf({ engine, strategy }: Rung): string {
  if (strategy !== 'sot') return strategy === 'mot' ? 'var(--accent)' : 'var(--good)';
  if (engine === 'ternary') return 'var(--wire-1)';
  const strength = { simple: 25, refined: 25, rss: 45, bdd: 70, exact: 100 }[engine];
  return `color-mix(in srgb, var(--fex) ${strength}%, var(--surface))`;
}

/** What each engine and strategy up to the chosen one adds to the coverage, and what those above it would add. */
export function CoverageBar({ coverage }: { readonly coverage: Coverage }): ReactNode {
  const { rungs, chosen, detectedAt, status } = coverage;
  const added = rungs.map(() => 0);
  for (const rung of detectedAt) if (rung >= 0) added[rung]++;
  const parts = [
    ...rungs.slice(0, chosen + 1).map((rung, at) => ({
      label: `${at > 0 ? '+ ' : ''}${rungName(rung)}`,
      value: added[at],
      colour: colourOf(rung),
    })),
    { label: 'possibly', value: countOf(status, Status.Possibly), colour: 'var(--pex)' },
    { label: 'undecided', value: countOf(status, Status.Undecided), colour: 'var(--wire-0)' },
  ];
  const beyond = rungs.flatMap((rung, at) =>
    at > chosen && added[at] > 0 ? `${added[at].toLocaleString('en')} more with ${rungName(rung)}` : [],
  );
  return (
    <>
      <StackedBar parts={parts.filter(({ value }) => value > 0)} total={status.length} />
      {beyond.length > 0 && <p className="soft">The same patterns detect {listed(beyond, Infinity)}.</p>}
    </>
  );
}
