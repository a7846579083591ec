import { create } from 'zustand';
import { type Run, testAt, timeOf } from '../../../circuit/run.ts';
import { hasState } from '../../../document/stimulus.ts';
import { showTest } from '../document/actions.ts';
import { dismissGuest } from '../document/guest.ts';
import { recordingOf } from '../recording/recorded.ts';
import { type State, useStore } from '../store.ts';
import { frameOf, sequenceIndexOf, shownStimulus } from './scene.ts';

/** What the X report saw on the watched nets: by frame of the run, a sum of `Seen`. */
export interface Overview {
  readonly run: Run;
  readonly seen: Uint8Array;
}

export const useOverview = create<Overview | undefined>(() => undefined);

/** A frame of the timeline, as a run counts: straight through all the tests. */
export function runFrameOf(state: State, frame = frameOf(state)): number {
  const earlier = shownStimulus(state).sequences.slice(0, sequenceIndexOf(state));
  return earlier.reduce((sum, { frames }) => sum + frames.length, frame);
}

export function showRunFrame(run: Run, frame: number): void {
  const { netlist } = useStore.getState();
  const test = testAt(run, frame);
  dismissGuest();
  if (netlist && hasState(netlist)) showTest(test, frame - run.starts[test].frame);
  else showTest(frame);
}

/** The dump's own time of a frame of the timeline. */
export function frameTimeOf(state: State, frame = frameOf(state)): string | undefined {
  const recording = state.guest ? undefined : recordingOf(state);
  return recording && timeOf(recording.run, runFrameOf(state, frame));
}
