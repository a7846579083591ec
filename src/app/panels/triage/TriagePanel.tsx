/**
 * The X report triages the run on show. It lists the causes in order, opens the story of each, and offers the resets
 * that would help.
 */
import { type ReactNode, useDeferredValue, useEffect, useMemo } from 'react';
import { asPartial, type Mismatch, type TriageReport } from '../../../analyses/triage/report.ts';
import {
  adviceOf,
  asideOf,
  extentOf,
  harmlessOf,
  shownMismatches,
  verdictRows,
} from '../../../analyses/triage/summary.ts';
import type { TriageOptions } from '../../../analyses/triage/triage.ts';
import { problemOf } from '../../../base/errors.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Folded, TextField } from '../../kit/controls.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { FileButton } from '../../kit/FileButton.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { Listed, Shortened } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useOverview } from '../../state/derived/overview.ts';
import { runNetlistOf } from '../../state/derived/scene.ts';
import { openFiles } from '../../state/document/files.ts';
import { useStore } from '../../state/store.ts';
import { Ask, Bench } from './Bench.tsx';
import { Causes } from './Causes.tsx';
import { Doubt } from './Doubt.tsx';
import { HiddenXs } from './HiddenXs.tsx';
import { goTo, useFirstCause, useRecording } from './recording.ts';
import { optionsOf, type Settings, settingsSchema } from './settings.ts';
import './triage.css';

type Row = ReturnType<typeof verdictRows>[number];

const COLUMNS: readonly Column<Row>[] = [
  { title: 'Net', value: ({ name }) => name, render: ({ name }) => <Shortened text={name} /> },
  { title: 'Verdict', value: ({ verdict }) => verdict },
  { title: 'From frame', value: ({ frame }) => frame ?? '' },
];

const MISMATCH_COLUMNS: readonly Column<Mismatch>[] = [
  { title: 'Net', value: ({ nets }) => nets.join(', ') },
  { title: 'Likely cause', value: ({ kind }) => kind },
  { title: 'Fails', value: ({ fails }) => (fails ? 'yes' : 'no') },
  { title: 'From frame', value: ({ frame }) => frame },
];

const MOST_MISMATCHES = 2;

function Advice({
  report,
  onTry,
}: {
  readonly report: TriageReport;
  readonly onTry: (names: readonly string[]) => void;
}): ReactNode {
  const { resets = [], simulatorResets = [] } = report;
  const [hardware, simulator] = adviceOf(report);
  if (hardware === undefined) return null;
  const line = (text: string, names: readonly string[], label: string, wanted: boolean): ReactNode => (
    <p>
      <Shortened text={text} whole={() => adviceOf(report, 'exact', Infinity)[text === hardware ? 0 : 1]} />{' '}
      {wanted && (
        <button type="button" className="link" onClick={() => onTry(names)}>
          {label}
        </button>
      )}
    </p>
  );
  return (
    <section className="stack" aria-label="What to reset">
      <h3>What to reset</h3>
      {line(hardware, resets, 'Try it', resets.length > 0)}
      {simulator &&
        line(
          simulator,
          [...resets, ...simulatorResets],
          resets.length > 0 ? 'Try both' : 'Try it',
          simulatorResets.length > 0,
        )}
    </section>
  );
}

function Choices({
  settings,
  change,
}: {
  readonly settings: Settings;
  readonly change: (change: Partial<Settings>) => void;
}): ReactNode {
  return (
    <Folded title="What is watched">
      <TextField
        label="Watch"
        placeholder="outputs, data if valid, core.*"
        value={settings.watch}
        onChange={(watch) => change({ watch })}
      />
      <TextField
        label="Ignore"
        placeholder="trace_*"
        value={settings.ignore}
        onChange={(ignore) => change({ ignore })}
      />
      <TextField
        label="From frame or time"
        placeholder="the end of reset"
        value={`${settings.from || ''}`}
        onChange={(from) => change({ from })}
      />
      <TextField
        label="To frame or time"
        placeholder="the end of the run"
        value={`${settings.to || ''}`}
        onChange={(to) => change({ to })}
      />
    </Folded>
  );
}

function Report(): ReactNode {
  const netlist = useStore(runNetlistOf) as Netlist;
  const { recording, changes } = useRecording(netlist);
  const { run } = recording;
  const [settings, change] = usePanelSettings('triage', settingsSchema);
  const chosen = useDeferredValue(settings);
  const { options, complaint } = useMemo((): { options?: TriageOptions; complaint?: string } => {
    try {
      return { options: { ...optionsOf(netlist, recording, chosen), overview: true } };
    } catch (error) {
      return { complaint: problemOf(error).reason };
    }
  }, [netlist, recording, chosen]);
  const job = useJob('triage.triage', netlist, options);
  const latest = job.chunks.at(-1);
  const report = useMemo(() => {
    if (job.status === 'stopped')
      return latest && asPartial(latest.report, 'Stopped, so this is only what was known by then.');
    return job.result ?? (latest?.isEarly ? undefined : latest?.report);
  }, [job.status, job.result, latest]);
  const seen = latest?.overview;
  useEffect(() => {
    useOverview.setState(seen ? { run, seen } : undefined, true);
    return () => useOverview.setState(undefined, true);
  }, [run, seen]);
  useFirstCause(netlist, recording, report);
  const rows = useMemo(() => (report ? verdictRows(report) : []), [report]);
  const onTry = (names: readonly string[]): void =>
    change({ resets: [...new Set([...settings.resets, ...names])] }, true);
  const listing = { context: { netlist, run, resets: options?.resets }, headline: report?.sentence, onTry };
  const having = (verdict: string): TriageReport['causes'] =>
    report?.causes.filter((cause) => cause.verdict === verdict) ?? [];
  const mismatches = report ? shownMismatches(report).slice(0, MOST_MISMATCHES) : [];
  return (
    <>
      {settings.resets.length > 0 && (
        <p className="triage-note">
          Trying a reset on <Listed items={groupedNames(settings.resets)} most={4} />.{' '}
          <button type="button" className="link" onClick={() => change({ resets: [] }, true)}>
            Stop trying
          </button>
        </p>
      )}
      <p className="triage-headline" role="status" data-triage="">
        <Shortened text={report?.sentence ?? ''} />
      </p>
      {changes && (
        <p className="triage-note" data-changes="">
          <Shortened text={changes} />
        </p>
      )}
      {complaint && (
        <p className="bad" role="alert">
          {complaint}
        </p>
      )}
      <JobStatus job={job} />
      {mismatches.map((mismatch) => (
        <p key={mismatch.net} className="triage-note" data-mismatch={mismatch.kind}>
          <Shortened text={mismatch.sentence} />{' '}
          <button type="button" className="link" onClick={() => goTo(netlist, run, mismatch.net, mismatch.frame)}>
            Go there
          </button>
        </p>
      ))}
      <Causes title="Causes of real X's" causes={having('real')} {...listing} />
      {report && <HiddenXs report={report} onPick={(net, frame) => goTo(netlist, run, net, frame)} />}
      <Causes title="Causes of false X's" causes={having('false')} {...listing} />
      {report && <Bench report={report} netlist={netlist} run={run} resets={options?.resets} />}
      {job.result && <Advice report={job.result} onTry={onTry} />}
      {report && (
        <>
          <p className="soft">
            {extentOf(report)} <Shortened text={asideOf(report) ?? ''} /> <Shortened text={harmlessOf(report) ?? ''} />
          </p>
          <Folded title="Verdicts">
            <DataTable
              name="verdicts"
              rows={rows}
              columns={COLUMNS}
              onPick={({ net, frame }) => goTo(netlist, run, net, frame)}
            />
          </Folded>
          {report.mismatches && (
            <Folded title="Where the dump differs">
              <DataTable
                name="mismatches"
                rows={report.mismatches}
                columns={MISMATCH_COLUMNS}
                onPick={({ net, frame }) => goTo(netlist, run, net, frame)}
              />
            </Folded>
          )}
        </>
      )}
      {run.times && <Ask netlist={netlist} run={run} />}
      <Choices settings={settings} change={change} />
      {recording.scope === undefined && (
        <div className="row">
          <FileButton onFiles={openFiles}>Open a VCD or FST…</FileButton>
          <span className="soft">to report on a run that you recorded.</span>
        </div>
      )}
    </>
  );
}

export default function TriagePanel(): ReactNode {
  const doubt = useStore(({ doubt, netlist }) => (doubt?.netlist === netlist ? doubt : undefined));
  return doubt ? <Doubt doubt={doubt} /> : <Report />;
}
