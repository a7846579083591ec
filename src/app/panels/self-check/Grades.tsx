import { type ReactNode, useMemo } from 'react';
import type { CheckOptions, FaultVerdict } from '../../../analyses/self-check/check.ts';
import type { FaultGrade, Iteration } from '../../../analyses/self-check/grade.ts';
import { describeGrading } from '../../../analyses/self-check/wording.ts';
import { type Fault, faultName } from '../../../circuit/faults.ts';
import { Folded, NumberField } from '../../kit/controls.tsx';
import { Plot, type Series } from '../../kit/data/charts.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { Outcome } from './Outcome.tsx';
import { MOST_MULTIPLICITY, useSettings } from './settings.ts';
import { showInput, useShownFaults } from './show.ts';

interface Props {
  readonly options: CheckOptions;
  readonly singles: readonly FaultVerdict[];
}

type Row = FaultGrade & { readonly fault: Fault };

/** With more faults than this, grading waits to be asked. */
const AUTOMATIC_FAULTS = 300;
const BADGES = { insecure: 'bad', unknown: 'pex', secure: 'good' };
const COUNTS = ['secure', 'insecure', 'unknown', 'undecided'] as const;

const rankOf = ({ grade, sequence }: Row): number =>
  sequence?.length ?? MOST_MULTIPLICITY + (grade === 'unknown' ? 1 : 2);

function Bounds({ iterations }: { readonly iterations: readonly Iteration[] }): ReactNode {
  const points = (bound: 'optimistic' | 'pessimistic'): Series['points'] =>
    iterations.map((each) => [each.multiplicity, Math.round(1000 * each[bound]) / 10]);
  const series: Series[] = [
    { label: 'optimistic', points: points('optimistic'), colour: 'var(--good)' },
    { label: 'pessimistic', points: points('pessimistic'), colour: 'var(--bad)', line: 'dashed' },
  ];
  const least = Math.min(90, 10 * Math.floor(10 * iterations[0].pessimistic));
  return (
    <>
      <div className="self-check-bounds">
        <Plot series={series} xLabel="faults at once" yLabel="secure faults, %" yRange={[least, 100]} />
      </div>
      <Folded title="Multiple faults by class">
        <table className="self-check-table">
          <thead>
            <tr>
              {['at once', ...COUNTS].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {iterations.map((each) => (
              <tr key={each.multiplicity}>
                <th scope="row">{each.multiplicity}</th>
                {COUNTS.map((kind) => (
                  <td key={kind}>{each[kind].toLocaleString('en')}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Folded>
    </>
  );
}

export function Grades({ options, singles }: Props): ReactNode {
  const netlist = useNetlist();
  const [{ multiplicity, faults: shown }, change] = useSettings();
  const graded = useMemo(() => ({ ...options, singles, multiplicity }), [options, singles, multiplicity]);
  const job = useJob('selfcheck.grade', netlist, graded, singles.length <= AUTOMATIC_FAULTS);
  const { result, chunks } = job;
  const rows = useMemo(
    () =>
      result?.faults
        .map((each, i): Row => ({ ...each, fault: singles[i].fault }))
        .sort((a, b) => rankOf(a) - rankOf(b)),
    [result, singles],
  );
  const picked = useMemo(
    () => rows?.find(({ fault }) => faultName(netlist, fault) === shown[0]),
    [netlist, rows, shown],
  );
  useShownFaults(picked?.corruption?.wrong);
  const columns = useMemo((): Column<Row>[] => {
    const name = ({ fault }: Row): string => faultName(netlist, fault);
    const badge = ({ grade }: Row): ReactNode => <span className={`badge ${BADGES[grade]}`}>{grade}</span>;
    return [
      { title: 'First fault', value: name, render: (row) => <code>{name(row)}</code> },
      { title: 'Grade', value: ({ grade }) => grade, rank: rankOf, render: badge, width: '6rem' },
      {
        title: 'Critical at',
        value: (row) => row.sequence?.length ?? '',
        rank: rankOf,
        width: '5.6rem',
        numeric: true,
      },
    ];
  }, [netlist]);
  const pick = (row: Row): void => {
    if (row !== picked && row.corruption) showInput(netlist, row.corruption.input, row.fault.node);
    change({ faults: row === picked ? [] : (row.sequence ?? [row.fault]).map((fault) => faultName(netlist, fault)) });
  };
  return (
    <>
      <NumberField
        label="Most faults at once"
        value={multiplicity}
        min={1}
        max={MOST_MULTIPLICITY}
        onChange={(most) => change({ multiplicity: most })}
      />
      <JobStatus job={job} run="Grade" />
      {result && <Outcome holds={result.stronglyFaultSecure} statement={describeGrading(result)} />}
      {chunks.length > 0 && <Bounds iterations={chunks} />}
      {rows && (
        <DataTable
          name="graded faults"
          rows={rows}
          columns={columns}
          onPick={pick}
          isPicked={(row) => row === picked}
        />
      )}
    </>
  );
}
