/**
 * A recorded run is kept beside the document, which holds only its first frames and a reference to it. This file gives
 * the timeline the whole of it; load.ts reads a dump and keeps it in the browser's storage.
 */
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Run, readFrame } from '../../../circuit/run.ts';
import { hasState, type Stimulus } from '../../../document/stimulus.ts';
import { writeRow } from '../../../formats/patterns/patterns.ts';
import { memoLast } from '../derived/memo.ts';
import { notifyError } from '../notices.ts';
import { type State, useStore } from '../store.ts';
import type { KeptRecording } from '../types.ts';

/** A run goes by position, so it fits only a circuit with the same inputs and, if it gives their values, flip-flops. */
const fits = memoLast((netlist: Netlist, { inputs, flipFlops, run }: KeptRecording): boolean => {
  const givesState = run.starts.some(({ init }) => init);
  return (
    `${namesOf(netlist, netlist.inputs)}` === `${inputs}` &&
    (!givesState || `${netlist.flipFlops.names}` === `${flipFlops}`)
  );
});

/** The recording that the document refers to, if it is at hand. */
export function recordingOf({ recording, document, netlist }: State): KeptRecording | undefined {
  const isOurs = recording !== undefined && recording.id === document.stimulus.recording?.id;
  return isOurs && netlist && fits(netlist, recording) ? recording : undefined;
}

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

const whole = memoLast((netlist: Netlist, stimulus: Stimulus, { run, flipFlops }: KeptRecording): Stimulus => {
  const starts = hasState(netlist) ? run.starts : run.starts.slice(0, 1);
  const sequences = starts.map(({ frame, init }, i) => ({
    init: init && writeRow(init.subarray(0, flipFlops.length), []),
    frames: rowsOf(run, frame, (starts[i + 1]?.frame ?? run.length) - frame),
  }));
  return { ...stimulus, sequences };
});

/** The document's tests, with all the frames of its recording. */
export function ownStimulus(state: State): Stimulus {
  const { stimulus } = state.document;
  const recording = recordingOf(state);
  return recording && stimulus.recording?.partial ? whole(state.netlist as Netlist, stimulus, recording) : stimulus;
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
