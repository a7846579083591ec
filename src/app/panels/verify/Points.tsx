import { type ReactNode, useMemo } from 'react';
import type { PointVerdict } from '../../../analyses/verify/check-points.ts';
import { verdictText } from '../../../analyses/verify/report.ts';
import { isFalseAlarm, type PointResult } from '../../../analyses/verify/results.ts';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { meaningOf } from './actions.ts';

interface Props {
  readonly points: readonly PointResult[];
  readonly picked?: string;
  readonly onPick: (point: PointResult) => void;
}

const TONES = { pass: 'good', fail: 'bad', explored: 'pex' };

function verdictColumn(title: string, of: (point: PointResult) => PointVerdict | undefined): Column<PointResult> {
  const text = (point: PointResult): string => verdictText(of(point) as PointVerdict);
  const tone = (point: PointResult): string => {
    const { verdict } = of(point) as PointVerdict;
    return verdict === 'fail' && isFalseAlarm(point) ? 'fex0' : TONES[verdict];
  };
  return {
    title,
    value: text,
    render: (point) => <span className={`badge ${tone(point)}`}>{text(point)}</span>,
    width: '22%',
  };
}

function blame(point: PointResult): string {
  const { sources = [], undecidedSources } = point[meaningOf(point)] as PointVerdict;
  const names = [...sources, ...(undecidedSources ? [`${undecidedSources.length} undecided`] : [])].join(', ');
  return isFalseAlarm(point) ? `false alarm: ${names}` : names;
}

const COLUMNS: readonly Column<PointResult>[] = [
  {
    title: 'Point',
    value: ({ name }) => name,
    render: ({ name, when }) => (
      <>
        <code>{name}</code>
        {when && <span className="soft"> if…</span>}
      </>
    ),
    width: '22%',
  },
  verdictColumn('3-valued', ({ ternary }) => ternary),
  verdictColumn('Exact', ({ exact }) => exact),
  { title: 'Sources', value: blame },
];

const urgency = ({ exact, ternary }: PointResult): number =>
  exact?.verdict === 'fail' ? 0 : exact?.verdict === 'explored' ? 1 : ternary?.verdict === 'pass' ? 3 : 2;

export function Points({ points, picked, onPick }: Props): ReactNode {
  const rows = useMemo(() => points.toSorted((a, b) => urgency(a) - urgency(b)), [points]);
  return (
    <>
      <DataTable name="points" rows={rows} columns={COLUMNS} onPick={onPick} isPicked={({ name }) => name === picked} />
      <p className="soft">fail(3): first in frame 3. explored(20): clean up to frame 20.</p>
    </>
  );
}
