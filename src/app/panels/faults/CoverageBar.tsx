import type { ReactNode } from 'react';
import { Status } from '../../../analyses/faults/findings.ts';
import type { Rung } from '../../../analyses/faults/simulate.ts';
import { StackedBar } from '../../kit/data/charts.tsx';
import { type Coverage, rungName } from './coverage.ts';

function colourOf({ engine, strategy }: Rung): string {
  if (strategy !== 'sot') return strategy === 'mot' ? 'var(--accent)' : 'var(--good)';
  if (engine === 'ternary') return 'var(--wire-1)';
  const strength = { simple: 25, refined: 25, rss: 45, bdd: 70, exact: 100 }[engine];
  return `color-mix(in srgb, var(--fex) ${strength}%, var(--surface))`;
}

/** What each engine and strategy adds to the coverage of those before it. */
export function CoverageBar({ coverage }: { readonly coverage: Coverage }): ReactNode {
  const { rungs, detectedAt, status } = coverage;
  const added = rungs.map(() => 0);
  const left = [0, 0, 0, 0, 0];
  for (let fault = 0; fault < status.length; fault++)
    if (detectedAt[fault] >= 0) added[detectedAt[fault]]++;
    else left[status[fault]]++;
  const rest = [
    { label: 'possibly', value: left[Status.Possibly], colour: 'var(--glow)' },
    { label: 'undecided', value: left[Status.Undecided], colour: 'var(--pex)' },
  ];
  const parts = rungs.map((rung, at) => ({
    label: `${at > 0 ? '+ ' : ''}${rungName(rung)}`,
    value: added[at],
    colour: colourOf(rung),
  }));
  return <StackedBar parts={[...parts, ...rest.filter(({ value }) => value > 0)]} total={status.length} />;
}
