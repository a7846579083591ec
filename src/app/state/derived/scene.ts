import { withXSourcesNamed } from '../../../circuit/graph.ts';
import { flipFlopNamer, netsByName } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Run, runOf } from '../../../circuit/run.ts';
import { bindTest, type Test, type Unknown } from '../../../circuit/test.ts';
import { stateName } from '../../../circuit/written.ts';
import { hasState, type Sequence, type Stimulus, sequenceReader, testsOf } from '../../../document/stimulus.ts';
import { foldsSmall } from '../../../schematic/blocks/tree.ts';
import { isLarge, outgrowsCone } from '../../../schematic/cone.ts';
import { ownStimulus, recordedNetlist, recordingOf } from '../recording/recorded.ts';
import { type State, useStore } from '../store.ts';
import type { LongTest, PlacedTest, Scene } from '../types.ts';
import { memoLast } from './memo.ts';
import { triedResets, triedRun, triedStimulus } from './tried.ts';

const pageLength = (netlist: Netlist): number => Math.max(1, Math.min(64, Math.floor(2e6 / netlist.size)));

/** Up to here a page is simulated from the start of its test, which keeps the names of all its unknowns. */
const nearFrames = (netlist: Netlist): number => Math.min(256, 4e6 / netlist.size);

/** Why keeps every net in every frame before the one that it explains. */
export const isBeyondWhy = (netlist: Netlist, frame: number): boolean =>
  hasState(netlist) && frame > Math.max(nearFrames(netlist), Math.min(20_000, 5e7 / netlist.size));

/** The nets of these names, passing over those that the circuit no longer has. */
export function netsNamed(netlist: Netlist, names: readonly string[]): number[] {
  return names.flatMap((name) => netsByName(netlist).get(name) ?? []);
}

/** What the timeline shows. */
export function shownStimulus(state: State): Stimulus {
  if (state.guest) return state.guest.stimulus;
  const resets = triedResets(state);
  return resets ? triedStimulus(state.netlist as Netlist, ownStimulus(state), resets) : ownStimulus(state);
}

/** The recording of what the timeline shows, if it has one. */
function shownRun(state: State): Run | undefined {
  const run = state.guest ? undefined : recordingOf(state)?.run;
  const resets = triedResets(state);
  return run && resets ? triedRun(state.netlist as Netlist, run, resets) : run;
}

export const sequenceIndexOf = (state: State): number =>
  Math.min(state.document.view.sequence, shownStimulus(state).sequences.length - 1);

export const sequenceOf = (state: State): Sequence => shownStimulus(state).sequences[sequenceIndexOf(state)];

/** The frame on show, from 0. */
export const frameOf = (state: State): number =>
  Math.min(state.document.view.frame, sequenceOf(state).frames.length - 1);

export function selectedOf({ netlist, document: { view } }: State): number | undefined {
  return netlist && view.selected !== undefined ? netsByName(netlist).get(view.selected) : undefined;
}

const marked = memoLast(withXSourcesNamed);

/** The netlist that analyses work on: the file's, with the marked nets made X sources. */
export const netlistOf = ({ netlist, document }: State): Netlist | undefined =>
  netlist && marked(netlist, document.xSources);

const recorded = memoLast(recordedNetlist);

/** The same as the document's tests are simulated on it: what a dump recorded of its surroundings are further inputs. */
export function runNetlistOf(state: State): Netlist | undefined {
  const netlist = netlistOf(state);
  return netlist && recorded(netlist, state.document.stimulus);
}

function place(netlist: Netlist, stimulus: Stimulus, sequence: Sequence, offset: number, end: number): PlacedTest {
  const test = sequenceReader(netlist, stimulus)({ ...sequence, frames: sequence.frames.slice(offset, end) });
  return { netlist, test, offset, unknowns: bindTest(netlist, test).unknowns };
}

const longTest = memoLast(
  (netlist: Netlist, stimulus: Stimulus, index: number, recorded?: Run): LongTest | undefined => {
    const sequence = stimulus.sequences[index];
    const { length } = sequence.frames;
    if (!hasState(netlist) || length <= nearFrames(netlist)) return undefined;
    const run = recorded ?? runOf(netlist.inputs.length, [sequenceReader(netlist, stimulus)(sequence)]);
    return { run, test: recorded ? index : 0, length, pageLength: pageLength(netlist) };
  },
);

const scene = memoLast(
  (
    netlist: Netlist,
    stimulus: Stimulus,
    sequence: Sequence,
    first: number,
    long?: LongTest,
    pinned?: boolean,
  ): Scene => {
    const count = Math.min(pageLength(netlist), sequence.frames.length - first);
    // Pins need the list of all unknowns, which only a page that starts with the test has.
    if (long && first > nearFrames(netlist) && (!pinned || isBeyondWhy(netlist, first)))
      return {
        first,
        count,
        long,
        ...place(netlist, stimulus, { frames: sequence.frames }, first, first + count),
        unknowns: [],
      };
    return { first, count, long, ...place(netlist, stimulus, sequence, hasState(netlist) ? 0 : first, first + count) };
  },
);

export function sceneOf(state: State): Scene | undefined {
  const netlist = state.guest?.netlist ?? runNetlistOf(state);
  const frame = frameOf(state);
  if (!netlist) return undefined;
  const stimulus = shownStimulus(state);
  const long = longTest(netlist, stimulus, sequenceIndexOf(state), shownRun(state));
  return scene(
    netlist,
    stimulus,
    sequenceOf(state),
    frame - (frame % pageLength(netlist)),
    long,
    state.document.view.pins.length > 0,
  );
}

const [placeOwn, placeGuest, placeStart] = [memoLast(place), memoLast(place), memoLast(place)];

function testOnShow(state: State, netlist: Netlist, placed: typeof place): PlacedTest {
  const [offset, end] = hasState(netlist) ? [0, Infinity] : [frameOf(state), frameOf(state) + 1];
  return placed(netlist, shownStimulus(state), sequenceOf(state), offset, end);
}

/** The document's test that holds the frame on show: the whole sequence or, without state, that one pattern. */
export function currentTestOf(state: State): PlacedTest | undefined {
  const netlist = netlistOf(state);
  return netlist && testOnShow({ ...state, guest: undefined }, netlist, placeOwn);
}

/** The same, or the guest's test while there is one. Of a long test it has only what Why can use. */
export function shownTestOf(state: State): PlacedTest | undefined {
  const shown = sceneOf(state);
  if (!shown?.long)
    return (
      shown &&
      testOnShow(state, shown.netlist, shown.netlist === netlistOf(state) && !state.guest ? placeOwn : placeGuest)
    );
  if (isBeyondWhy(shown.netlist, frameOf(state))) return shown;
  const end = 2 ** Math.ceil(Math.log2(shown.first + shown.count));
  return placeStart(shown.netlist, shownStimulus(state), sequenceOf(state), 0, end);
}

const allTests = memoLast(testsOf);

/** Names an unknown in a way that outlives edits of the circuit and the patterns. */
export function unknownKey(netlist: Netlist, { name, kind, node, frame }: Unknown, offset: number): string {
  if (name !== undefined) return `~${name}`;
  const index = kind === 'state' ? netlist.flipFlops.state.indexOf(node) : -1;
  return index < 0 ? `${frame + offset + 1}:${netlist.names[node]}` : `0:${stateName(netlist, index)}`;
}

/** A document's pins by `unknownKey`. It may call a flip-flop by a net that copies it. */
export function pinsByKey(netlist: Netlist, pins: State['document']['view']['pins']): Map<string, 0 | 1> {
  const nameOf = flipFlopNamer(netlist);
  return new Map(pins.map(([key, value]) => [key.startsWith('0:') ? `0:${nameOf(key.slice(2))}` : key, value]));
}

// These hooks are for what is mounted only while there is a netlist: panels, the canvas, the timeline.

export const useNetlist = (): Netlist => useStore(netlistOf) as Netlist;

export const useCurrentTest = (): PlacedTest => useStore(currentTestOf) as PlacedTest;

/** All of the document's tests. */
export function useTests(): Test[] {
  return useStore((state) => state.netlist && allTests(state.netlist, ownStimulus(state))) as Test[];
}

export const useFrame = (): number => useStore(frameOf);

export const useSelectedNet = (): number | undefined => useStore(selectedOf);

export const drawsByHand = ({ drawing, presenting }: State): boolean => drawing && !presenting;

/** Whether the user may choose between the whole circuit and a cone. Drawing by hand needs the whole. */
export const offersCone = (state: State): boolean =>
  state.netlist !== undefined &&
  outgrowsCone(state.netlist) &&
  (!isLarge(state.netlist) || foldsSmall(state.netlist)) &&
  !drawsByHand(state);

/** A large circuit with blocks opens as those, and turns to cones when a net is asked for, unless the user has chosen. */
export function drawsCone(state: State): boolean {
  const { cone, roots } = state.document.view;
  const large = state.netlist !== undefined && isLarge(state.netlist);
  return offersCone(state) ? (cone ?? (large && roots.length > 0)) : large;
}
