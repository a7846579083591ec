import { variableOf } from '../base/literal.ts';
import { Rows } from '../base/rows.ts';
import type { Netlist } from './netlist.ts';
import { namedEntry, type Test, X } from './test.ts';
import { startingState } from './written.ts';

/**
 * Tests one after the other, packed for length: a bit for each input in each frame, and a second one only near an X.
 * Frames are numbered straight through. It is plain data, so it passes to a worker, and into storage, as it is.
 */
export interface Run {
  /** The number of frames. */
  readonly length: number;
  /** The number of inputs. */
  readonly width: number;
  readonly blocks: readonly RunBlock[];
  /** The entries that are named unknowns, by `frame * width + input`. */
  readonly named: ReadonlyMap<number, number>;
  /** Where each test begins, ascending. The first begins in frame 0. */
  readonly starts: readonly RunStart[];
  /** For a run that a simulator recorded. */
  readonly times?: RunTimes;
}

/** `BLOCK_FRAMES` rows of bits. */
interface RunBlock {
  readonly ones: Uint8Array;
  unknowns?: Uint8Array;
}

export interface RunStart {
  readonly frame: number;
  /** As a test's. */
  readonly init?: Int32Array;
}

export interface RunTimes {
  /** One tick is `10 ** exponent` seconds. A dump may leave that unsaid. */
  readonly exponent?: number;
  /** A frame begins at its time, with a change of the inputs. Otherwise it ends there, with an edge of the clock. */
  readonly begins?: boolean;
  /** Triples of a frame, its time in ticks, and the ticks from each frame to the next until the next triple. */
  readonly stretches: readonly number[];
}

const BLOCK_FRAMES = 1024;

export class RunBuilder {
  length = 0;
  private readonly blocks: RunBlock[] = [];
  private readonly named = new Map<number, number>();
  private readonly starts: RunStart[] = [];
  private readonly stretches: number[] = [];

  constructor(private readonly width: number) {}

  /** The next frame is the first of a test. */
  start(init?: Int32Array): void {
    this.starts.push({ frame: this.length, init });
  }

  add(row: ArrayLike<number>, time?: number): void {
    const { width, blocks, length } = this;
    if (length % BLOCK_FRAMES === 0) blocks.push({ ones: new Uint8Array((BLOCK_FRAMES * width) / 8) });
    const block = blocks[blocks.length - 1];
    for (let input = 0, bit = (length % BLOCK_FRAMES) * width; input < width; input++, bit++) {
      const entry = row[input];
      if (entry < X) block.ones[bit >> 3] |= entry << (bit & 7);
      else {
        block.unknowns ??= new Uint8Array(block.ones.length);
        block.unknowns[bit >> 3] |= 1 << (bit & 7);
        if (entry >= namedEntry(0)) this.named.set(length * width + input, entry);
      }
    }
    if (time !== undefined) this.stamp(time);
    this.length++;
  }

  finish(exponent?: number, begins?: boolean): Run {
    const { length, width, blocks, named, starts, stretches } = this;
    return {
      length,
      width,
      blocks,
      named,
      starts,
      times: stretches.length > 0 ? { exponent, begins, stretches } : undefined,
    };
  }

  private stamp(time: number): void {
    const { stretches, length } = this;
    const last = stretches.length - 3;
    const since = length - stretches[last];
    if (since === 1) stretches[last + 2] = time - stretches[last + 1];
    else if (time !== stretches[last + 1] + since * stretches[last + 2]) stretches.push(length, time, 0);
  }
}

export function runOf(width: number, tests: readonly Test[]): Run {
  const builder = new RunBuilder(width);
  for (const { init, frames } of tests) {
    builder.start(init);
    for (const row of frames) builder.add(row);
  }
  return builder.finish();
}

/** The run in which `resets` start at 0 wherever they were unknown. */
export function withResets(netlist: Netlist, run: Run, resets: readonly number[]): Run {
  const starts = run.starts.map(({ frame, init }) => {
    const changed = Int32Array.from(startingState(netlist, init));
    for (const flipFlop of resets) if (changed[flipFlop] >= X) changed[flipFlop] = 0;
    return { frame, init: changed };
  });
  return { ...run, starts };
}

/** The same frames, each as `change` makes it of the old one. */
export function rewritten(run: Run, width: number, change: (row: Int32Array, frame: number) => Int32Array): Run {
  const builder = new RunBuilder(width);
  const row = new Int32Array(run.width);
  for (let frame = 0; frame < run.length; frame++) builder.add(change(readFrame(run, frame, row), frame));
  return { ...builder.finish(), starts: run.starts, times: run.times };
}

/** The first `length` frames. */
export const shortened = (run: Run, length: number): Run =>
  length < run.length ? { ...run, length, starts: run.starts.filter(({ frame }) => frame < length) } : run;

/** Writes the entries of a frame to `row`. */
export function readFrame({ width, blocks, named }: Run, frame: number, row: Int32Array): Int32Array {
  const { ones, unknowns } = blocks[Math.floor(frame / BLOCK_FRAMES)];
  const first = (frame % BLOCK_FRAMES) * width;
  for (let input = 0, bit = first; input < width; input++, bit++) row[input] = (ones[bit >> 3] >> (bit & 7)) & 1;
  if (unknowns)
    for (let input = 0, bit = first; input < width; input++, bit++)
      if ((unknowns[bit >> 3] >> (bit & 7)) & 1) row[input] = (named.size > 0 && named.get(frame * width + input)) || X;
  return row;
}

/** A frame from which on no input is X. */
export const knownInputsFrom = ({ blocks }: Run): number =>
  BLOCK_FRAMES * (blocks.findLastIndex(({ unknowns }) => unknowns) + 1);

/** A run has lost the names of its named unknowns. These stand in for them. */
export function unknownNamesOf({ named, starts }: Run): string[] {
  let highest = 0;
  for (const entries of [named.values(), ...starts.map(({ init = [] }) => init)])
    for (const entry of entries) highest = Math.max(highest, entry);
  return Array.from({ length: Math.max(0, variableOf(highest) - 1) }, (_, index) => `u${index + 1}`);
}

/** The frames from `first` up to `end`, unpacked. Frames that repeat the one before share its row. */
export function framesOf(run: Run, first: number, end: number): Int32Array[] {
  const rows = new Rows();
  const row = new Int32Array(run.width);
  const frames: Int32Array[] = [];
  for (let frame = first; frame < end; frame++) {
    const last = frames.at(-1);
    readFrame(run, frame, row);
    frames.push(
      last?.every((entry, input) => entry === row[input]) ? last : readFrame(run, frame, rows.take(run.width)),
    );
  }
  return frames;
}

/** The last of `count` ascending frames that is not after `frame`, by its index. */
export function lastUpTo(frame: number, count: number, frameAt: (index: number) => number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (frameAt(middle) <= frame) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The index in `starts` of the test that holds a frame. */
export const testAt = ({ starts }: Run, frame: number): number =>
  lastUpTo(frame, starts.length, (index) => starts[index].frame);

const UNITS = ['fs', 'ps', 'ns', 'µs', 'ms', 's'];
const FEMTO = -15;
const NANO = -9;

/** The time of a frame in the dump's own ticks. */
export function ticksAt({ stretches }: RunTimes, frame: number): number {
  const at = 3 * lastUpTo(frame, stretches.length / 3, (index) => stretches[3 * index]);
  return stretches[at + 1] + (frame - stretches[at]) * stretches[at + 2];
}

/** Such as `1,280 ns`. A finer unit is kept only where the time is no whole number of nanoseconds. */
export function timeText(ticks: number, exponent?: number): string {
  if (exponent === undefined) return `time ${ticks.toLocaleString('en')}`;
  let unit = 3 * Math.floor(exponent / 3);
  let count = ticks * 10 ** (exponent - unit);
  for (; unit < NANO && count % 1000 === 0; unit += 3) count /= 1000;
  return `${count.toLocaleString('en')} ${UNITS[(unit - FEMTO) / 3]}`;
}

export const timeOf = ({ times }: Pick<Run, 'times'>, frame: number): string | undefined =>
  times && timeText(ticksAt(times, frame), times.exponent);
