import * as v from 'valibot';
import { counted } from '../base/wording.ts';
import { flipFlopNamer, namesOf } from '../circuit/lookup.ts';
import { fillName } from '../circuit/memories.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { entryText, type Test } from '../circuit/test.ts';
import { givenNames, visibleState } from '../circuit/written.ts';
import { type NameTable, readEntry, readRow, writeRow } from '../formats/patterns/patterns.ts';
import { expectedSchema, joinedExpected } from './expected.ts';
import { mention, mentions } from './names.ts';

const sequenceSchema = v.object({
  init: v.optional(v.string()),
  frames: v.pipe(v.array(v.string()), v.minLength(1)),
  expected: v.optional(expectedSchema),
});

/**
 * A document's tests, as rows of a pattern file. Columns go by name, so the values outlive edits of the circuit: an
 * input without a column is 0, and a flip-flop without one starts as the netlist says.
 */
export const stimulusSchema = v.pipe(
  v.object({
    inputs: mentions('input column', 'the patterns'),
    flipFlops: mentions('state column', 'the initial state'),
    sequences: v.optional(v.pipe(v.array(sequenceSchema), v.minLength(1)), [{ frames: ['-'] }]),
    /** The dump that the rows came from, which the browser keeps under `id`. If `partial`, they are only its first. */
    recording: v.optional(
      v.object({
        id: v.string(),
        name: v.string(),
        partial: v.optional(v.boolean()),
        /** Why the dump itself gave less than the whole run. */
        cut: v.optional(v.string()),
        /** The dump's columns, once they are no longer `inputs`. */
        inputs: v.optional(v.array(mention('input column'))),
      }),
    ),
    /** Where xlens made the patterns up: what they are, in words. */
    invented: v.optional(mention('prose')),
  }),
  v.check(
    ({ inputs, flipFlops, sequences }) =>
      sequences.every(
        ({ init, frames }) =>
          (init === undefined || fits(init, flipFlops.length)) && frames.every((row) => fits(row, inputs.length)),
      ),
    'a pattern does not fit its columns',
  ),
);

export type Stimulus = v.InferOutput<typeof stimulusSchema>;

/** What the timeline shows at one time. In a circuit without state, each of its frames is a test of its own. */
export type Sequence = v.InferOutput<typeof sequenceSchema>;

function fits(row: string, width: number): boolean {
  try {
    return readRow(row, width, new Map()).length === width;
  } catch {
    return false;
  }
}

/** Why a result on these tests covers less than what was recorded, if it does. The browser may have the rest `atHand`. */
export function shortfallOf({ recording, sequences }: Stimulus, atHand = false): string | undefined {
  if (!recording?.partial || atHand) return recording?.cut;
  const frames = sequences.reduce((sum, sequence) => sum + sequence.frames.length, 0);
  return `This covers only the first ${counted(frames, 'frame')} of ${recording.name}, for the document holds no more.`;
}

export const hasState = (netlist: Netlist): boolean => netlist.flipFlops.state.length > 0;

function expecting(sequence: Sequence, tests: readonly Test[]): Sequence {
  const expected = joinedExpected(tests);
  return expected ? { ...sequence, expected } : sequence;
}

export function stimulusOf(netlist: Netlist, tests: readonly Test[]): Stimulus {
  const sequences = tests.map(
    ({ init, frames, names }): Sequence => ({
      init: init && writeRow(visibleState(netlist, init), names),
      frames: frames.map((frame) => writeRow(frame, names)),
    }),
  );
  return {
    inputs: namesOf(netlist, netlist.inputs),
    flipFlops: tests.some((test) => test.init) ? [...givenNames(netlist)] : [],
    sequences: hasState(netlist)
      ? sequences.map((sequence, test) => expecting(sequence, [tests[test]]))
      : [expecting({ frames: sequences.flatMap((sequence) => sequence.frames) }, tests)],
  };
}

/** Makes a function that reads a row with the columns `given` as one with the columns `wanted`. */
function rowReader(
  given: readonly string[],
  wanted: readonly string[],
  fallback?: Uint8Array,
): (row: string, names: NameTable) => Int32Array {
  const position = new Map(given.map((name, column) => [name, column]));
  // A bit of a large memory that has no column starts as those that the file gives the same value.
  const columns = Int32Array.from(
    wanted,
    (name, i) => position.get(name) ?? position.get(fillName(name, fallback?.[i] ?? 0)) ?? -1,
  );
  return (row, names) => {
    const entries = readRow(row, given.length, names);
    return columns.map((column, i) => (column < 0 ? (fallback?.[i] ?? 0) : entries[column]));
  };
}

/** The columns of the initial state, under the flip-flops' own names. */
function stateColumns(netlist: Netlist, { flipFlops }: Stimulus): string[] {
  const columns = new Set(flipFlops);
  return flipFlops.map(flipFlopNamer(netlist)).map((name, at) => (columns.has(name) ? flipFlops[at] : name));
}

/** Makes a function that turns one of the stimulus's sequences, or a part of it, into a test of `netlist`. */
export function sequenceReader(netlist: Netlist, stimulus: Stimulus): (sequence: Sequence) => Test {
  const readFrame = rowReader(stimulus.inputs, namesOf(netlist, netlist.inputs));
  const readInit = rowReader(stateColumns(netlist, stimulus), netlist.flipFlops.names, netlist.flipFlops.initial);
  return (sequence) => {
    const names: NameTable = new Map();
    const init = sequence.init === undefined ? undefined : readInit(sequence.init, names);
    const frames = sequence.frames.map((row) => readFrame(row, names));
    const { expected } = sequence;
    return { init, frames, names: [...names.keys()], ...(expected && { expected }) };
  };
}

export function testsOf(netlist: Netlist, stimulus: Stimulus): Test[] {
  const read = sequenceReader(netlist, stimulus);
  if (hasState(netlist)) return stimulus.sequences.map(read);
  return stimulus.sequences.flatMap(({ frames, expected }) =>
    frames.map((row, at) =>
      read({ frames: [row], expected: expected && { ...expected, frames: [expected.frames[at] ?? ''] } }),
    ),
  );
}

const sameNames = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i]);

/** The same rows under other columns. A new input is 0, and a new flip-flop starts as `initial` says. */
function withColumns(stimulus: Stimulus, inputs: string[], flipFlops: string[], initial?: Uint8Array): Stimulus {
  const [readFrame, readInit] = [rowReader(stimulus.inputs, inputs), rowReader(stimulus.flipFlops, flipFlops, initial)];
  const sequences = stimulus.sequences.map(({ init, frames, expected }): Sequence => {
    const rewritten = (row: string, read: typeof readFrame): string => {
      const names: NameTable = new Map();
      return writeRow(read(row, names), [...names.keys()]);
    };
    return {
      init: init && rewritten(init, readInit),
      frames: Array.from(frames, (row) => rewritten(row, readFrame)),
      ...(expected && { expected }),
    };
  });
  return { inputs, flipFlops, sequences };
}

/** The same stimulus with exactly the netlist's columns. It is about to be edited, so it is no recording any more. */
export function aligned(netlist: Netlist, stimulus: Stimulus, keepsLost = false): Stimulus {
  const given = { ...stimulus, flipFlops: stateColumns(netlist, stimulus) };
  const columns = (own: readonly string[], old: readonly string[]): string[] => [
    ...new Set([...own, ...(keepsLost ? old : [])]),
  ];
  const inputs = columns(namesOf(netlist, netlist.inputs), given.inputs);
  // Version 1 gave each bit of a large memory a column, even without an initial state.
  const isUnused = netlist.memories && !stimulus.sequences.some(({ init }) => init);
  const flipFlops = columns(givenNames(netlist), isUnused ? [] : given.flipFlops);
  if (!stimulus.recording && sameNames(inputs, stimulus.inputs) && sameNames(flipFlops, stimulus.flipFlops))
    return stimulus.invented ? { ...stimulus, invented: undefined } : stimulus;
  return withColumns(given, inputs, flipFlops, netlist.flipFlops.initial);
}

/** The same, but the columns of nets that the circuit has lost follow the others, so that an edit loses nothing. */
export const widened = (netlist: Netlist, stimulus: Stimulus): Stimulus => aligned(netlist, stimulus, true);

export function withoutColumn(stimulus: Stimulus, name: string): Stimulus {
  const others = (columns: readonly string[]): string[] => columns.filter((column) => column !== name);
  const { inputs, flipFlops } = stimulus;
  if (!inputs.includes(name) && !flipFlops.includes(name)) return stimulus;
  const recording = stimulus.recording && { inputs, ...stimulus.recording };
  return { ...stimulus, ...withColumns(stimulus, others(inputs), others(flipFlops)), ...(recording && { recording }) };
}

/** `row` with one entry replaced by what `change` makes of its text. */
export function withEntry(row: string, width: number, column: number, change: (text: string) => string): string {
  const names: NameTable = new Map();
  const entries = readRow(row, width, names);
  entries[column] = readEntry(change(entryText(entries[column], [...names.keys()])), names);
  return writeRow(entries, [...names.keys()]);
}
