import { withXSources } from '../../../circuit/graph.ts';
import { netsByName } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { bindTest, type Test, type Unknown } from '../../../circuit/test.ts';
import { stateName } from '../../../circuit/written.ts';
import { hasState, type Sequence, type Stimulus, sequenceReader, testsOf } from '../../../document/stimulus.ts';
import { foldsSmall } from '../../../schematic/blocks/tree.ts';
import { isLarge, outgrowsCone } from '../../../schematic/cone.ts';
import { type State, useStore } from '../store.ts';
import type { PlacedTest, Scene } from '../types.ts';
import { memoLast } from './memo.ts';

const pageLength = (netlist: Netlist): number => Math.max(1, Math.min(64, Math.floor(2e6 / netlist.size)));

/** The nets of these names, passing over those that the circuit no longer has. */
export function netsNamed(netlist: Netlist, names: readonly string[]): number[] {
  return names.flatMap((name) => netsByName(netlist).get(name) ?? []);
}

/** What the timeline shows. */
export const shownStimulus = ({ guest, document }: State): Stimulus => guest?.stimulus ?? document.stimulus;

export const sequenceIndexOf = (state: State): number =>
  Math.min(state.document.view.sequence, shownStimulus(state).sequences.length - 1);

export const sequenceOf = (state: State): Sequence => shownStimulus(state).sequences[sequenceIndexOf(state)];

/** The frame on show, from 0. */
export const frameOf = (state: State): number =>
  Math.min(state.document.view.frame, sequenceOf(state).frames.length - 1);

export function selectedOf({ netlist, document: { view } }: State): number | undefined {
  return netlist && view.selected !== undefined ? netsByName(netlist).get(view.selected) : undefined;
}

const marked = memoLast((netlist: Netlist, names: readonly string[]) =>
  withXSources(netlist, netsNamed(netlist, names)),
);

/** The netlist that analyses work on: the file's, with the marked nets made X sources. */
export const netlistOf = ({ netlist, document }: State): Netlist | undefined =>
  netlist && marked(netlist, document.xSources);

function place(netlist: Netlist, stimulus: Stimulus, sequence: Sequence, offset: number, end: number): PlacedTest {
  const test = sequenceReader(netlist, stimulus)({ ...sequence, frames: sequence.frames.slice(offset, end) });
  return { netlist, test, offset, unknowns: bindTest(netlist, test).unknowns };
}

const scene = memoLast((netlist: Netlist, stimulus: Stimulus, sequence: Sequence, first: number): Scene => {
  const count = Math.min(pageLength(netlist), sequence.frames.length - first);
  return { first, count, ...place(netlist, stimulus, sequence, hasState(netlist) ? 0 : first, first + count) };
});

export function sceneOf(state: State): Scene | undefined {
  const netlist = state.guest?.netlist ?? netlistOf(state);
  const frame = frameOf(state);
  return netlist && scene(netlist, shownStimulus(state), sequenceOf(state), frame - (frame % pageLength(netlist)));
}

const [placeOwn, placeGuest] = [memoLast(place), memoLast(place)];

function testOnShow(state: State, netlist: Netlist, placed: typeof place): PlacedTest {
  const [offset, end] = hasState(netlist) ? [0, Infinity] : [frameOf(state), frameOf(state) + 1];
  return placed(netlist, shownStimulus(state), sequenceOf(state), offset, end);
}

/** The document's test that holds the frame on show: the whole sequence or, without state, that one pattern. */
export function currentTestOf(state: State): PlacedTest | undefined {
  const netlist = netlistOf(state);
  return netlist && testOnShow({ ...state, guest: undefined }, netlist, placeOwn);
}

/** The same, or the guest's test while there is one. */
export const shownTestOf = (state: State): PlacedTest | undefined =>
  state.guest ? testOnShow(state, state.guest.netlist, placeGuest) : currentTestOf(state);

const allTests = memoLast(testsOf);

/** Names an unknown in a way that outlives edits of the circuit and the patterns. */
export function unknownKey(netlist: Netlist, { name, kind, node, frame }: Unknown, offset: number): string {
  if (name !== undefined) return `~${name}`;
  const index = kind === 'state' ? netlist.flipFlops.state.indexOf(node) : -1;
  return index < 0 ? `${frame + offset + 1}:${netlist.names[node]}` : `0:${stateName(netlist, index)}`;
}

// These hooks are for what is mounted only while there is a netlist: panels, the canvas, the timeline.

export const useNetlist = (): Netlist => useStore(netlistOf) as Netlist;

export const useCurrentTest = (): PlacedTest => useStore(currentTestOf) as PlacedTest;

/** All of the document's tests. */
export function useTests(): Test[] {
  return useStore((state) => state.netlist && allTests(state.netlist, state.document.stimulus)) as Test[];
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
