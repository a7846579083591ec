import { type ReactNode, useMemo } from 'react';
import { type AnyIsolation, holdsState, type Isolation } from '../../../analyses/verify/advice/isolate.ts';
import type { Source } from '../../../analyses/verify/problem.ts';
import { sourceLabel, sourceReportOf } from '../../../analyses/verify/report.ts';
import type { Verification } from '../../../analyses/verify/results.ts';
import { counted } from '../../../base/wording.ts';
import { Checkbox } from '../../kit/controls.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import { selectNet } from '../../state/document/actions.ts';

interface Props {
  readonly found: Verification;
  readonly picked?: string;
  readonly onPick: (name: string) => void;
  readonly onIsolate: (isolations: readonly AnyIsolation[]) => void;
  readonly onWaive: (names: string[]) => void;
}

export function Sources({ found: { sources, points }, picked, onPick, onIsolate, onWaive }: Props): ReactNode {
  const netlist = useNetlist();
  const [rows, columns] = useMemo((): [Source[], Column<Source>[]] => {
    const counts = new Map<string, number>();
    for (const { exact } of points)
      for (const name of exact?.sources ?? []) counts.set(name, (counts.get(name) ?? 0) + 1);
    const doubtful = new Set(points.flatMap(({ exact }) => exact?.undecidedSources ?? []));
    const open = points.some(
      ({ exact }) => exact?.verdict === 'explored' || (exact?.verdict === 'fail' && !exact.sources),
    );
    const rank = ({ name }: Source): number => counts.get(name) ?? 0;
    const effect = (source: Source): string => {
      if (source.waived) return 'waived';
      if (rank(source) > 0) return `${doubtful.has(source.name) ? '≥ ' : ''}${counted(rank(source), 'point')}`;
      return open || doubtful.has(source.name) ? 'undecided' : 'nothing';
    };
    const render = (source: Source): ReactNode =>
      rank(source) ? <b className="bad">{effect(source)}</b> : effect(source);
    return [
      sources.toSorted((a, b) => rank(b) - rank(a)),
      [
        { title: 'Source', value: ({ name }) => name, render: ({ name }) => <code>{name}</code> },
        { title: 'Kind', value: (source) => sourceLabel(sourceReportOf(source)), width: '43%' },
        { title: 'Corrupts', value: effect, rank, render, width: '27%' },
      ],
    ];
  }, [sources, points]);
  const chosen = rows.find(({ name }) => name === picked) ?? rows.at(0);
  const cures = (source: Source, by: Isolation['by'], label: string): ReactNode =>
    [0, 1].map((value) => (
      <button key={value} type="button" onClick={() => onIsolate([{ source: source.name, by, value }])}>
        {label} at {value}
      </button>
    ));
  const waive = ({ name }: Source, wanted: boolean): void => {
    onPick(name);
    onWaive(sources.filter((other) => (other.name === name ? wanted : other.waived)).map((other) => other.name));
  };
  return (
    <>
      {chosen && (
        <div className="row card">
          <code className="clipped">{chosen.name}</code>
          {cures(chosen, 'mux', 'Isolate')}
          {holdsState(chosen) && cures(chosen, 'init', 'Start')}
          {holdsState(chosen) && (
            <button
              type="button"
              title="Keeps its value in test mode, whatever the test does"
              onClick={() => onIsolate([{ source: chosen.name, by: 'hold' }])}
            >
              Isolate inputs
            </button>
          )}
          <Checkbox label="Waive" value={chosen.waived} onChange={(wanted) => waive(chosen, wanted)} />
        </div>
      )}
      <DataTable
        name="sources"
        rows={rows}
        columns={columns}
        isPicked={(source) => source === chosen}
        onPick={({ name, nodes }) => {
          onPick(name);
          selectNet(netlist.owner[nodes[0]]);
        }}
      />
    </>
  );
}
