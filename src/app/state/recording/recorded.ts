/**
 * A recorded run is kept beside the document, which holds only its first frames and a reference to it. This file gives
 * the timeline the whole of it; load.ts reads a dump and keeps it in the browser's storage.
 */

import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { withRecordedSources } from '../../../circuit/outside.ts';
import { type Run, readFrame, rewritten } from '../../../circuit/run.ts';
import { givenNames } from '../../../circuit/written.ts';
import { hasState, type Stimulus, shortfallOf } from '../../../document/stimulus.ts';
import { writeRow } from '../../../formats/patterns/patterns.ts';
import { memoLast } from '../derived/memo.ts';
import { notifyError } from '../notices.ts';
import { type State, useStore } from '../store.ts';
import type { KeptRecording } from '../types.ts';

/** The netlist for a document's tests. If they were recorded, black boxes and inout ports may have columns of their own. */
export const recordedNetlist = (netlist: Netlist, { recording, inputs }: Stimulus): Netlist =>
  withRecordedSources(netlist, recording && inputs);

/** What the run's columns are called now. The document has them in the same order, and there they follow each rename. */
const columnsOf = (
  { recording, inputs, flipFlops }: Stimulus,
  kept: KeptRecording,
): Pick<Stimulus, 'inputs' | 'flipFlops'> => ({
  inputs: recording?.inputs ?? inputs,
  flipFlops: flipFlops.length === kept.flipFlops.length ? flipFlops : [...kept.flipFlops],
});

/** Each column is the position of one of the run's, or -1 for an input that is 0. They are text, to compare by value. */
const withInputs = memoLast((run: Run, positions: string): Run => {
  const columns = Int32Array.from(JSON.parse(positions));
  const isSame = columns.length === run.width && columns.every((column, i) => column === i);
  return isSame ? run : rewritten(run, columns.length, (row) => columns.map((column) => row[column] ?? 0));
});

/** The recording with the netlist's own inputs and flip-flops, as the document's first frames are read too. */
const fitted = memoLast((design: Netlist, stimulus: Stimulus, kept: KeptRecording): KeptRecording => {
  const netlist = recordedNetlist(design, stimulus);
  const { initial } = netlist.flipFlops;
  const given = columnsOf(stimulus, kept);
  const positions = (wanted: readonly string[], columns: readonly string[]): number[] => {
    const byName = new Map(columns.map((name, column) => [name, column]));
    return wanted.map((name) => byName.get(name) ?? -1);
  };
  const run = withInputs(kept.run, JSON.stringify(positions(namesOf(netlist, netlist.inputs), given.inputs)));
  if (!run.starts.some(({ init }) => init)) return { ...kept, run };
  const state = positions(givenNames(netlist), given.flipFlops);
  const starts = run.starts.map(({ frame, init }) => ({
    frame,
    init: init && Int32Array.from(state, (at, i) => init[at] ?? initial[i]),
  }));
  return { ...kept, run: { ...run, starts } };
});

const keptOf = ({ recording, document }: State): KeptRecording | undefined =>
  recording?.id === document.stimulus.recording?.id ? recording : undefined;

/** The recording that the document refers to, if it is at hand. */
export function recordingOf(state: State): KeptRecording | undefined {
  const kept = keptOf(state);
  return kept && state.netlist && fitted(state.netlist, state.document.stimulus, kept);
}

/** Why results on the document's tests cover less than was recorded, if they do. */
export const shortfallIn = (state: State): string | undefined =>
  shortfallOf(state.document.stimulus, keptOf(state) !== undefined);

/** Rows as text, each made when it is asked for. */
function rowsOf(run: Run, first: number, length: number): string[] {
  const row = new Int32Array(run.width);
  const isRow = (key: string | symbol): boolean => typeof key === 'string' && /^\d+$/.test(key) && Number(key) < length;
  return new Proxy<string[]>([], {
    has: (empty, key) => isRow(key) || key in empty,
    get: (empty, key) =>
      key === 'length'
        ? length
        : isRow(key)
          ? writeRow(readFrame(run, first + Number(key), row), [])
          : Reflect.get(empty, key),
  });
}

const whole = memoLast((netlist: Netlist, stimulus: Stimulus, kept: KeptRecording): Stimulus => {
  const { run, flipFlops } = kept;
  const starts = hasState(netlist) ? run.starts : run.starts.slice(0, 1);
  const sequences = starts.map(({ frame, init }, i) => ({
    init: init && writeRow(init.subarray(0, flipFlops.length), []),
    frames: rowsOf(run, frame, (starts[i + 1]?.frame ?? run.length) - frame),
  }));
  return { ...stimulus, ...columnsOf(stimulus, kept), sequences };
});

/** The document's tests, with all the frames of its recording. */
export function ownStimulus(state: State): Stimulus {
  const { stimulus } = state.document;
  const kept = keptOf(state);
  return kept && state.netlist && stimulus.recording?.partial ? whole(state.netlist, stimulus, kept) : stimulus;
}

/** Fetches the recording of each document that comes on show. */
export function followRecording(): void {
  useStore.subscribe(({ document: { stimulus }, recording, opened }, before) => {
    const wanted = stimulus.recording;
    const isNew = wanted?.id !== before.document.stimulus.recording?.id || opened !== before.opened;
    if (wanted && isNew && wanted.id !== recording?.id)
      import('./load.ts').then(({ fetchRecording }) => fetchRecording(wanted)).catch(notifyError);
  });
}
