import { KEPT_BIT } from '../../../base/bits.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Test } from '../../../circuit/test.ts';
import { asWritten, visibleState } from '../../../circuit/written.ts';
import { splicedView, type View } from '../../../document/document.ts';
import { splicedExpected } from '../../../document/expected.ts';
import { hasState, type Sequence, type Stimulus, stimulusOf, widened, withEntry } from '../../../document/stimulus.ts';
import { writeRow } from '../../../formats/patterns/patterns.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { frameOf, sequenceIndexOf, sequenceOf } from '../derived/scene.ts';
import { notify } from '../notices.ts';
import { ownStimulus } from '../recording/recorded.ts';
import { useStore } from '../store.ts';
import { edit, setView, undo } from './history.ts';

export function showFrame(frame: number): void {
  setView({ frame: Math.max(0, Math.min(frame, sequenceOf(useStore.getState()).frames.length - 1)) });
}

export const stepFrame = (by: number): void => showFrame(frameOf(useStore.getState()) + by);

/** Shows a frame of one of the tests that `useTests` gives. */
export function showTest(test: number, frame = 0): void {
  const { netlist, document } = useStore.getState();
  let view = { sequence: test, frame };
  if (netlist && !hasState(netlist)) {
    const { sequences } = document.stimulus;
    view = { sequence: 0, frame: test };
    while (view.sequence + 1 < sequences.length && view.frame >= sequences[view.sequence].frames.length)
      view.frame -= sequences[view.sequence++].frames.length;
  }
  setView(view);
}

/** Selects a net, or none. A cone is redrawn around it, unless it was `drawn` already. */
export function selectNet(net: number | undefined, frame?: number, drawn = false): void {
  const state = useStore.getState();
  const selected = net === undefined ? undefined : state.netlist?.names[net];
  const roots = selected === undefined || drawn ? state.document.view.roots : [selected];
  setView({ selected, roots, storyStep: undefined, frame: frame ?? frameOf(state) });
}

export const openPanel = (panel: string): void => setView({ panel });

/** Replaces the document's tests, undoably, and shows the first frame unless `view` says otherwise. */
export function loadTests(tests: readonly Test[], view: Partial<View> = {}): void {
  const { netlist } = useStore.getState();
  if (!netlist || tests.length === 0) return;
  edit((current) => ({
    stimulus: stimulusOf(netlist, tests),
    view: { ...current.view, sequence: 0, frame: 0, pins: [], ...view },
  }));
}

/** Changes the circuit, undoably. Patterns and selection carry over by name. */
export function editCircuit(change: Partial<CircuitSource>, burst?: string): void {
  edit((current) => ({ circuit: { ...current.circuit, ...change } }), burst);
}

export function toggleXSource(name: string): void {
  edit(({ xSources }) => ({
    xSources: xSources.includes(name) ? xSources.filter((other) => other !== name) : [...xSources, name],
  }));
}

/** `follow` brings the view along, in the same step to undo. */
function editSequence(
  change: (sequence: Sequence, netlist: Netlist, columns: Stimulus) => Partial<Sequence>,
  follow = (view: View): View => view,
): void {
  const state = useStore.getState();
  const netlist = state.guest?.netlist ?? state.netlist;
  if (!netlist) return;
  const before = widened(netlist, state.guest?.stimulus ?? ownStimulus(state));
  const index = sequenceIndexOf(state);
  const sequence = { ...before.sequences[index], ...change(before.sequences[index], netlist, before) };
  const stimulus = { ...before, sequences: before.sequences.with(index, sequence) };
  if (state.guest) {
    useStore.setState({ guest: { ...state.guest, stimulus } });
    setView(follow(state.document.view));
  } else edit(({ view }) => ({ stimulus, view: follow(view) }));
}

const nextValue = (text: string): string => (text === '0' ? '1' : text === '1' ? 'X' : '0');

/** The flip-flop whose initial value shows on `net`, or -1. A cell that holds several has none to single out. */
export function flipFlopOfNet(lowered: Netlist, net: number): number {
  const netlist = asWritten(lowered);
  const own = flipFlopOfNode(netlist)[net];
  if (own >= 0 || netlist.cellOf[net] < 0 || netlist.cells[netlist.cellOf[net]].symbol === 'memory') return own;
  return netlist.flipFlops.state.findIndex(
    (state, index) => index < netlist.flipFlops.names.length && netlist.cellOf[state] === netlist.cellOf[net],
  );
}

function withValue(
  sequence: Sequence,
  netlist: Netlist,
  { inputs, flipFlops }: Stimulus,
  net: number,
  frame: number,
  change: (text: string) => string,
): Sequence {
  const { init, frames } = sequence;
  const input = netlist.inputs.indexOf(net);
  if (input >= 0)
    return { ...sequence, frames: frames.with(frame, withEntry(frames[frame], inputs.length, input, change)) };
  const flipFlop = flipFlopOfNet(netlist, net);
  if (flipFlop < 0) return sequence;
  const own = writeRow(visibleState(netlist), []).padEnd(flipFlops.length, 'X');
  return { ...sequence, init: withEntry(init ?? own, flipFlops.length, flipFlop, change) };
}

/** A row whose inputs are changed keeps its expected values, and may then fail through no fault of the circuit. */
function warnOfExpected(net: number, frame: number): void {
  const state = useStore.getState();
  if (state.guest || !state.netlist?.inputs.includes(net) || !sequenceOf(state).expected?.frames[frame]) return;
  const text = 'You have changed a row of the test. It still expects the same outputs.';
  notify({ text, action: { label: 'Undo', run: undo }, isOfDocument: true });
}

/** Changes an input in one frame, or a flip-flop's initial value. By default it cycles through 0, 1 and X. */
export function changeValue(net: number, frame: number, change = nextValue): void {
  editSequence((sequence, netlist, columns) => withValue(sequence, netlist, columns, net, frame, change));
  warnOfExpected(net, frame);
}

/** The same for a bus, as one step to undo. `bits` has a character for each net, as `bitsOfValue` gives them. */
export function changeValues(nets: readonly number[], frame: number, bits: string): void {
  if (!/[01X]/.test(bits)) return;
  editSequence((sequence, netlist, columns) =>
    nets.reduce(
      (changed, net, i) =>
        withValue(changed, netlist, columns, net, frame, (old) => (bits[i] === KEPT_BIT ? old : bits[i])),
      sequence,
    ),
  );
  warnOfExpected(nets[0], frame);
}

/** Repeats the frame on show, and moves on to the copy. */
export function addFrame(): void {
  const frame = frameOf(useStore.getState());
  editSequence(
    ({ frames, expected }) => ({
      frames: frames.toSpliced(frame, 0, frames[frame]),
      expected: splicedExpected(expected, frame + 1, 0),
    }),
    (view) => ({ ...splicedView(view, frame + 1, 0), frame: frame + 1 }),
  );
}

export function removeFrame(): void {
  const state = useStore.getState();
  const [frame, { length }] = [frameOf(state), sequenceOf(state).frames];
  if (length === 1) return;
  editSequence(
    ({ frames, expected }) => ({ frames: frames.toSpliced(frame, 1), expected: splicedExpected(expected, frame, 1) }),
    (view) => ({ ...splicedView(view, frame, 1), frame: Math.min(frame, length - 2) }),
  );
}
