import type { Problem } from '../base/errors.ts';
import { signOf, variableOf } from '../base/literal.ts';
import type { Netlist } from './netlist.ts';
import { Op, type XSourceKind } from './op.ts';
import { startingState } from './written.ts';

/**
 * A test is an initial state and an input vector for each frame. Each entry is 0, 1, `X`, or a named unknown:
 * `namedEntry(k)` stands for `names[k]`, and its lowest bit negates it.
 */
export interface Test {
  /** An entry for each flip-flop. Without it, the netlist's own initial values hold. */
  readonly init?: Int32Array;
  /** For each frame, an entry for each input. */
  readonly frames: readonly Int32Array[];
  readonly names: readonly string[];
  readonly expected?: Expected;
  /** On the first test of a file that says so: the scan flip-flops that its tests were made for. */
  readonly scan?: readonly string[];
}

/** What a test expects of the circuit. Only `check` reads it. */
export interface Expected {
  /** By name. */
  readonly nets: readonly string[];
  /** For each frame, a character for each net: 0, 1, Z, or X for any value. Empty where the frame expects nothing. */
  readonly frames: readonly string[];
  /** For each frame, the line of the file that has its row. */
  readonly lines?: readonly (number | undefined)[];
  /** A value that could not be read, which is no error to an analysis that needs none. */
  readonly problem?: Problem;
}

export const X = 2;

export const namedEntry = (index: number): number => 4 + 2 * index;

/** An entry as a pattern file spells it. */
export function entryText(entry: number, names: readonly string[]): string {
  if (entry < namedEntry(0)) return '01XX'[entry];
  return `${signOf(entry) ? '~' : ''}${names[(variableOf(entry)) - 2]}`;
}

/** One of a test's independent unknowns, and where it first enters the circuit. */
export interface Unknown {
  readonly kind: 'input' | 'state' | XSourceKind;
  readonly node: number;
  /** Counted from 0, as everywhere below the user interface. */
  readonly frame: number;
  /** Set for a named unknown, which may enter in other places too. */
  readonly name?: string;
}

/**
 * A test whose unknowns are numbered, so that all engines, and the good and the faulty circuit, mean the same by
 * "unknown k". Its entries are 0, 1, or `unknownEntry(k)`, whose lowest bit negates it.
 */
export interface BoundTest {
  readonly unknowns: readonly Unknown[];
  /** An entry for each flip-flop. */
  readonly init: Int32Array;
  /** For each frame, an entry for each input and then for each of the netlist's X sources. */
  readonly frames: readonly Int32Array[];
}

export const unknownEntry = (index: number): number => 2 + 2 * index;

export const unknownOfEntry = (entry: number): number => variableOf(entry) - 1;

export interface BinderPosition {
  readonly unknowns: number;
  readonly frames: number;
  readonly entryOfName: readonly (number | undefined)[];
}

/**
 * Numbers a test's unknowns in order of entry, the initial state's and then each frame's, while the frames are read.
 * It remembers only the named ones, so a stream of any length takes the same memory.
 */
export class TestBinder {
  /** An entry for each flip-flop. */
  readonly init: Int32Array;
  /** By index into the test's names, the entry of that unknown once it has entered. */
  private readonly entryOfName: number[] = [];
  private readonly namedUnknowns = new Set<number>();
  private unknowns = 0;
  private frames = 0;

  /** `onUnknown` hears of each unknown as it gets its number. */
  constructor(
    private readonly netlist: Netlist,
    private readonly test: Omit<Test, 'frames'>,
    private readonly onUnknown?: (unknown: Unknown) => void,
  ) {
    const given = startingState(netlist, test.init);
    this.init = netlist.flipFlops.state.map((node, i) => this.bind(given[i], 'state', node));
  }

  readonly isNamed = (unknown: number): boolean => this.namedUnknowns.has(unknown);

  /** The entries of the next frame: one for each input and then for each of the netlist's X sources. */
  frame(vector: Int32Array): Int32Array {
    const { inputs, xSources } = this.netlist;
    const entries = new Int32Array(inputs.length + xSources.length);
    for (let i = 0; i < inputs.length; i++)
      entries[i] = vector[i] < X ? vector[i] : this.bind(vector[i], 'input', inputs[i]);
    for (let i = 0; i < xSources.length; i++)
      entries[inputs.length + i] = this.onUnknown
        ? this.add({ ...xSources[i], frame: this.frames })
        : unknownEntry(this.unknowns++);
    this.frames++;
    return entries;
  }

  position(): BinderPosition {
    return { unknowns: this.unknowns, frames: this.frames, entryOfName: [...this.entryOfName] };
  }

  /** Goes on from where another binder of the same test stood. */
  seek({ unknowns, frames, entryOfName }: BinderPosition): void {
    this.unknowns = unknowns;
    this.frames = frames;
    for (const [index, entry] of entryOfName.entries()) {
      if (entry === undefined) continue;
      this.entryOfName[index] = entry;
      this.namedUnknowns.add(unknownOfEntry(entry));
    }
  }

  private add(unknown: Unknown): number {
    this.onUnknown?.(unknown);
    if (unknown.name !== undefined) this.namedUnknowns.add(this.unknowns);
    return unknownEntry(this.unknowns++);
  }

  private bind(entry: number, kind: 'input' | 'state', node: number): number {
    if (entry < X) return entry;
    // A net that was marked as an X source ignores the test.
    if (this.netlist.op[node] === Op.Unknown) return 0;
    if (entry < namedEntry(0)) return this.add({ kind, node, frame: this.frames });
    const index = variableOf(entry) - 2;
    this.entryOfName[index] ??= this.add({ kind, node, frame: this.frames, name: this.test.names[index] });
    return this.entryOfName[index] ^ (entry & 1);
  }
}

/** Binds a whole test at once. */
export function bindTest(netlist: Netlist, test: Test): BoundTest {
  const unknowns: Unknown[] = [];
  const binder = new TestBinder(netlist, test, (unknown) => unknowns.push(unknown));
  return { unknowns, init: binder.init, frames: test.frames.map((vector) => binder.frame(vector)) };
}
