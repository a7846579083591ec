import { type ReactNode, useMemo } from 'react';
import type { CheckResult, FaultVerdict } from '../../../analyses/self-check/check.ts';
import { coreOf } from '../../../analyses/self-check/core.ts';
import { describeCheck, type Status, statusOf, tally } from '../../../analyses/self-check/wording.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { faultName } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { StackedBar } from '../../kit/data/charts.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import type { Job } from '../../kit/useJob.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { HowFound } from '../../story/HowFound.tsx';
import { Outcome } from './Outcome.tsx';
import { useSettings } from './settings.ts';
import { showInput, useShownFaults } from './show.ts';

/** Worst first, each with its badge's class and its colour. */
const LOOKS: Readonly<Record<Status, readonly [string, string]>> = {
  insecure: ['bad', 'var(--bad)'],
  undecided: ['', 'var(--wire-0)'],
  latent: ['pex', 'var(--pex)'],
  caught: ['good', 'var(--good)'],
};
const STATUSES = Object.keys(LOOKS) as Status[];
const rankOf = (verdict: FaultVerdict): number => STATUSES.indexOf(statusOf(verdict));

function wrongOutputs(netlist: Netlist, { corruption, alarm }: FaultVerdict): string {
  return listedNames((corruption ?? alarm)?.wrong.map((output) => coreOf(netlist).outputNames[output]) ?? [], 4);
}

function explain(netlist: Netlist, verdict: FaultVerdict): string {
  const { corruption, alarm, secure } = verdict;
  const wrong = wrongOutputs(netlist, verdict);
  if (corruption)
    return `can flip ${wrong} with no alarm.${corruption.wrong.length > 1 ? ' The logic that they share is tinted.' : ''}`;
  if (statusOf(verdict) === 'undecided')
    return `is undecided: the budget ran out${secure ? ' on whether it shows' : ''}.`;
  if (!alarm) return 'never changes the data, and never raises the alarm.';
  return `${wrong ? `can flip ${wrong}, which raises` : 'can raise'} the alarm. It never corrupts data silently.`;
}

export function Verdicts({ job }: { readonly job: Job<never, CheckResult> }): ReactNode {
  const netlist = useNetlist();
  const { result } = job;
  if (!result) return <JobStatus job={job} run="Check" />;
  const { violation, faults } = result;
  return (
    <>
      <Outcome holds={result.faultSecure} statement={describeCheck(result)} />
      {violation !== undefined && (
        <div className="row">
          <button type="button" onClick={() => showInput(netlist, violation)}>
            Show an input that does it
          </button>
          <span className="soft">No code yet? Try protect.</span>
        </div>
      )}
      {faults.length > 0 && <FaultList faults={faults} />}
    </>
  );
}

function FaultList({ faults }: Pick<CheckResult, 'faults'>): ReactNode {
  const netlist = useNetlist();
  const [settings, change] = useSettings();
  const [shown] = settings.faults;
  const rows = useMemo(() => faults.toSorted((a, b) => rankOf(a) - rankOf(b)), [faults]);
  const counts = useMemo(() => tally(faults), [faults]);
  const picked = useMemo(
    () => (shown ? rows.find(({ fault }) => faultName(netlist, fault) === shown) : undefined),
    [netlist, rows, shown],
  );
  useShownFaults(picked?.corruption?.wrong);
  const columns = useMemo((): Column<FaultVerdict>[] => {
    const name = ({ fault }: FaultVerdict): string => faultName(netlist, fault);
    const badge = (row: FaultVerdict): ReactNode => (
      <span className={`badge ${LOOKS[statusOf(row)][0]}`}>{statusOf(row)}</span>
    );
    return [
      { title: 'Fault', value: name, render: (row) => <code>{name(row)}</code> },
      { title: 'Status', value: statusOf, rank: rankOf, render: badge, width: '6.2rem' },
      { title: 'Flips', value: (row) => wrongOutputs(netlist, row), width: '7.5rem' },
    ];
  }, [netlist]);
  const pick = (row: FaultVerdict): void => {
    const witness = row.corruption ?? row.alarm;
    if (row !== picked && witness) showInput(netlist, witness.input, row.fault.node);
    change({ faults: row === picked ? [] : [faultName(netlist, row.fault)] });
  };
  const parts = STATUSES.map((label) => ({ label, value: counts[label], colour: LOOKS[label][1] }));
  return (
    <>
      <StackedBar total={faults.length} parts={parts.filter(({ value }) => value > 0)} />
      {picked ? (
        <p className="card">
          <code>{shown}</code> {explain(netlist, picked)} <HowFound method="self-check" />
        </p>
      ) : (
        <p className="soft">
          <HowFound method="self-check" /> Click a fault to see it on the schematic.
        </p>
      )}
      <DataTable name="faults" rows={rows} columns={columns} onPick={pick} isPicked={(row) => row === picked} />
    </>
  );
}
