// The run that the X report is about, and where the page first shows it.
import { useEffect, useMemo, useRef } from 'react';
import type { TriageReport } from '../../../analyses/triage/report.ts';
import { shownMismatches, verdictRows } from '../../../analyses/triage/summary.ts';
import type { GivenRun } from '../../../analyses/triage/triage.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { netsMatching } from '../../../circuit/groups.ts';
import { findNet, namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Run, runOf } from '../../../circuit/run.ts';
import type { WaveChoice } from '../../../document/document.ts';
import { testsOf } from '../../../document/stimulus.ts';
import { wavesFor } from '../../../schematic/blocks/wave-rows.ts';
import { showRunFrame } from '../../state/derived/overview.ts';
import { selectNet } from '../../state/document/actions.ts';
import { setView } from '../../state/document/history.ts';
import { fingerprintOf } from '../../state/recording/load.ts';
import { recordingOf, shortfallIn } from '../../state/recording/recorded.ts';
import { useStore } from '../../state/store.ts';

/** The recording, or else the document's tests. `changes` says what edits of the circuit have done to a recording. */
export function useRecording(netlist: Netlist): { recording: GivenRun; changes?: string } {
  const kept = useStore(recordingOf);
  const stimulus = useStore((state) => state.document.stimulus);
  const shortfall = useStore(shortfallIn);
  return useMemo(() => {
    const isRecorded = stimulus.recording !== undefined;
    const warnings = shortfall ? [{ reason: shortfall, partial: true } as const] : [];
    const columns = new Set(stimulus.recording?.inputs ?? stimulus.inputs);
    const added = isRecorded ? namesOf(netlist, netlist.inputs).filter((name) => !columns.has(name)) : [];
    const unset = added.length > 0 ? `The dump has no values for ${listedNames(added)}, so the report takes 0. ` : '';
    if (!kept) {
      const run = runOf(netlist.inputs.length, testsOf(netlist, stimulus));
      return { recording: { run, isRecorded, warnings }, changes: unset || undefined };
    }
    const { run, scope, clock, open, missing, compared, disagreements, fingerprint } = kept;
    const recording = { run, scope, clock, open, missing, warnings };
    if (fingerprint === fingerprintOf(netlist)) return { recording: { ...recording, compared, disagreements } };
    return {
      recording,
      changes: `${unset}The circuit has changed since the dump was read, so only the dump's inputs are used.`,
    };
  }, [netlist, kept, stimulus, shortfall]);
}

export function goTo(netlist: Netlist, run: Run, net: string, frame?: number): void {
  if (frame !== undefined) showRunFrame(run, frame - 1);
  selectNet(findNet(netlist, net));
}

/** The first cause with the net that shows it, the watched nets with the gravest first, and then the inputs. */
function firstWaves(netlist: Netlist, report: TriageReport): WaveChoice[] {
  const [cause] = report.causes;
  const whole = (name: string): number[] => netsMatching(netlist, name.replace(/\[-?\d+\]$/, ''));
  const names = [...(cause ? [cause.net] : []), ...verdictRows(report).map(({ net }) => net)];
  const groups = names.map(whole);
  if (cause) groups.splice(1, 0, netsMatching(netlist, cause.register ?? cause.name));
  const waves = [...groups, netlist.inputs].flatMap((nets) => wavesFor(netlist, nets));
  return [...new Map(waves.map((wave) => [wave.name, wave])).values()];
}

/** A dump that was just dropped opens where its first cause shows, unless the user has gone somewhere meanwhile. */
export function useFirstCause(netlist: Netlist, { run, scope }: GivenRun, report?: TriageReport): void {
  const shown = useRef<Run>(undefined);
  useEffect(() => {
    if (!report || scope === undefined || shown.current === run) return;
    shown.current = run;
    const { frame, sequence, selected, waves } = useStore.getState().document.view;
    if (frame + sequence > 0 || selected !== undefined) return;
    const place = report.causes[0] ?? shownMismatches(report).find(({ fails }) => fails);
    if (!waves) setView({ waves: firstWaves(netlist, report) });
    if (place) goTo(netlist, run, place.net, place.frame);
  }, [netlist, run, scope, report]);
}
