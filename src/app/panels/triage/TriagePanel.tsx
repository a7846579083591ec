/**
 * The X report triages the run on show. It lists the causes in order, opens the story of each, and offers the resets
 * that would help.
 */
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef } from 'react';
import type { TriageReport } from '../../../analyses/triage/report.ts';
import { adviceOf, asideOf, extentOf, verdictRows } from '../../../analyses/triage/summary.ts';
import type { TriageOptions } from '../../../analyses/triage/triage.ts';
import { problemOf } from '../../../base/errors.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { findNet } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Run, runOf } from '../../../circuit/run.ts';
import { testsOf } from '../../../document/stimulus.ts';
import { Folded, NumberField, TextField } from '../../kit/controls.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { FileButton } from '../../kit/FileButton.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Linked } from '../../kit/Linked.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { Listed, Shortened } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { showRunFrame, useOverview } from '../../state/derived/overview.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { selectNet } from '../../state/document/actions.ts';
import { openFiles } from '../../state/document/files.ts';
import { fingerprintOf } from '../../state/recording/load.ts';
import { recordingOf } from '../../state/recording/recorded.ts';
import { useStore } from '../../state/store.ts';
import { Causes } from './Causes.tsx';
import { Doubt } from './Doubt.tsx';
import { HiddenXs } from './HiddenXs.tsx';
import { optionsOf, type Settings, settingsSchema } from './settings.ts';
import './triage.css';

type Row = ReturnType<typeof verdictRows>[number];

const COLUMNS: readonly Column<Row>[] = [
  { title: 'Net', value: ({ name }) => name },
  { title: 'Verdict', value: ({ verdict }) => verdict },
  { title: 'From frame', value: ({ frame }) => frame ?? '' },
];

/** The recording, or else the document's tests. What a dump said of another version of the circuit is left out. */
function useRecording(netlist: Netlist): TriageOptions['recording'] {
  const kept = useStore(recordingOf);
  const stimulus = useStore((state) => state.document.stimulus);
  return useMemo(() => {
    if (!kept) return { run: runOf(netlist.inputs.length, testsOf(netlist, stimulus)) };
    const { run, scope, clock, compared, disagreement, fingerprint } = kept;
    return fingerprint === fingerprintOf(netlist)
      ? { run, scope, clock, compared, disagreement }
      : { run, scope, clock };
  }, [netlist, kept, stimulus]);
}

function goTo(netlist: Netlist, run: Run, net: string, frame?: number): void {
  if (frame !== undefined) showRunFrame(run, frame - 1);
  selectNet(findNet(netlist, net));
}

/** A dump that was just dropped opens where its first cause shows, unless the user has gone somewhere meanwhile. */
function useFirstCause(netlist: Netlist, { run, scope }: TriageOptions['recording'], report?: TriageReport): void {
  const shown = useRef<Run>(undefined);
  useEffect(() => {
    if (!report || shown.current === run) return;
    shown.current = run;
    const { frame, sequence, selected } = useStore.getState().document.view;
    const place = report.causes[0] ?? report.laterMismatch ?? report.mismatch;
    if (place && scope !== undefined && frame + sequence === 0 && selected === undefined)
      goTo(netlist, run, place.net, place.frame);
  }, [netlist, run, scope, report]);
}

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
      <NumberField label="From frame (0: after reset)" value={settings.from} onChange={(from) => change({ from })} />
    </Folded>
  );
}

function Report(): ReactNode {
  const netlist = useNetlist();
  const recording = useRecording(netlist);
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
  const report = job.result ?? job.chunks[0]?.report;
  const seen = job.chunks.at(-1)?.overview;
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
  const mismatches = [report?.mismatch, report?.laterMismatch].filter((one) => one !== undefined);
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
        <Linked text={report?.sentence ?? ''} />
      </p>
      {complaint && (
        <p className="bad" role="alert">
          {complaint}
        </p>
      )}
      <JobStatus job={job} />
      {mismatches.map((mismatch) => (
        <p key={mismatch.kind} className="triage-note" data-mismatch={mismatch.kind}>
          <Linked text={mismatch.sentence} />{' '}
          <button type="button" className="link" onClick={() => goTo(netlist, run, mismatch.net, mismatch.frame)}>
            Go there
          </button>
        </p>
      ))}
      <Causes title="Causes of real X's" causes={having('real')} {...listing} />
      {report && <HiddenXs report={report} onPick={(net, frame) => goTo(netlist, run, net, frame)} />}
      <Causes title="Causes of false X's" causes={having('false')} {...listing} />
      {job.result && <Advice report={job.result} onTry={onTry} />}
      {report && (
        <>
          <p className="soft">
            {extentOf(report)} <Shortened text={asideOf(report) ?? ''} whole={() => asideOf(report, Infinity) ?? ''} />
          </p>
          <Folded title="Verdicts">
            <DataTable
              name="verdicts"
              rows={rows}
              columns={COLUMNS}
              onPick={({ net, frame }) => goTo(netlist, run, net, frame)}
            />
          </Folded>
        </>
      )}
      <Choices settings={settings} change={change} />
      {recording.scope === undefined && (
        <div className="row">
          <FileButton onFiles={openFiles}>Open a VCD…</FileButton>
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
