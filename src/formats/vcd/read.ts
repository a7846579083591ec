/**
 * Value change dumps (IEEE Std 1364) as pattern files. A dump is read once, as a stream, and only the inputs of each
 * frame are kept. dump.ts opens and unpacks the file, scanner.ts reads its words, header.ts its declarations, and
 * binding.ts finds the design and its clock among them. This file cuts the changes into frames, and pulses.ts notices
 * the resets that fall between two.
 */

import { InputError, type Problem } from '../../base/errors.ts';
import type { IntList } from '../../base/int-list.ts';
import { listed } from '../../base/wording.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { framesOf, type Run, RunBuilder, timeText } from '../../circuit/run.ts';
import { type Test, X } from '../../circuit/test.ts';
import { bitsUnder, DoubtError, type DumpBits, findClocks, findScope, widerInput } from './binding.ts';
import type { Dump } from './dump.ts';
import type { Header } from './header.ts';
import { PulseFinder } from './pulses.ts';
import { type Listener, Scanner } from './scanner.ts';
import { Signals } from './signals.ts';

export interface DumpOptions {
  /** In a VCD, the scope that is the design, such as `bench.dut`. By default it is found from the ports. */
  readonly scope?: string;
  /** In a VCD, the signal whose edges end the frames. By default it is the circuit's clock. */
  readonly clock?: string;
}

/** A run, and how it was found in its dump. */
export interface Recording {
  readonly run: Run;
  readonly scope: string;
  /** Absent where each change of an input is a frame. */
  readonly clock?: string;
  readonly warnings: readonly Problem[];
}

/** What an onlooker may ask for before the first frame. */
export interface DumpContents {
  /** The program that wrote the dump. */
  readonly version: string;
  /** The slot that will hold the bit of this name, or -1 if the dump lacks it. */
  follow(name: string): number;
}

export interface DumpFrame {
  /** By slot: 0, 1, `X` or `Z`. */
  readonly values: Uint8Array;
  /** The slots that may differ from the frame before. */
  readonly stirred: IntList;
  readonly inputs: Int32Array;
  /** Set in the first frame of a test. */
  readonly start?: { readonly init?: Int32Array };
  /** The first asynchronous reset that came and went between two frames, if one has by now. */
  readonly lostReset?: string;
}

/** Sees each frame with all that the dump holds of it. */
export type Onlooker = (contents: DumpContents) => (frame: DumpFrame) => void;

interface Clock {
  readonly name: string;
  readonly slot: number;
  /** The level that the active edge goes to. */
  readonly active: number;
}

class Framer implements Listener {
  readonly signals: Signals;
  readonly builder: RunBuilder;
  readonly warnings: Problem[] = [];
  readonly scope: string;
  readonly clocks: readonly Clock[];
  /** Nothing that follows can be used. */
  ended = false;
  private readonly inputSlots: Int32Array;
  private readonly stateSlots: Int32Array;
  private readonly row: Int32Array;
  private readonly show?: (frame: DumpFrame) => void;
  private readonly pulses: PulseFinder;
  private readonly inputs: readonly string[];
  private lostReset?: string;
  private recording = true;
  /** The values that are being read are the first after a time without any. */
  private fresh = true;
  /** Since when, and until when, nothing was recorded, if no frame has come since. */
  private gap?: { readonly from: number; to: number };
  private lastTime = Number.NaN;
  private period = Number.NaN;

  constructor(
    private readonly header: Header,
    netlist: Netlist,
    private readonly file: string,
    options: DumpOptions,
    onlooker?: Onlooker,
  ) {
    const signals = new Signals(header);
    const scope = findScope(header, netlist, file, options.scope);
    const bits: DumpBits = bitsUnder(netlist, scope);
    const follow = (name: string): number => {
      const bit = bits.get(name);
      return bit ? signals.follow(bit) : -1;
    };
    const clocks = netlist.clocking?.mode === 'edges' ? [] : [...findClocks(netlist, scope, file, options.clock)];
    this.clocks = clocks.map(([name, bit]) => ({
      name,
      slot: signals.follow(bit),
      active: netlist.clocking?.falling.includes(name) ? 0 : 1,
    }));
    this.inputs = namesOf(netlist, netlist.inputs);
    this.inputSlots = Int32Array.from(this.inputs, follow);
    this.pulses = new PulseFinder(netlist, this.inputSlots);
    const wider = widerInput(netlist, bits);
    if (wider) this.warn(wider);
    this.stateSlots = Int32Array.from(netlist.flipFlops.names, follow);
    this.show = onlooker?.({ version: header.version, follow });
    signals.start(X);
    this.signals = signals;
    this.scope = scope.path;
    this.row = new Int32Array(netlist.inputs.length);
    this.builder = new RunBuilder(netlist.inputs.length);
  }

  record(on: boolean, time: number): void {
    if (on === this.recording) return;
    // Changes that come before `$dumpoff` in the same time still count.
    if (!on) this.endTime(time);
    this.recording = on;
    this.fresh = true;
    this.gap = { from: this.gap?.from ?? time, to: time };
  }

  endTime(time: number): void {
    const { signals } = this;
    if (this.recording && !this.ended && (signals.changed.length > 0 || this.fresh)) {
      if (this.fresh && time > 0) this.gap ??= { from: 0, to: time };
      if (this.clocks.length > 0) {
        this.atClock(time);
        this.pulses.see(signals.now, time);
      } else if (this.fresh || this.inputsChanged()) {
        signals.commit();
        this.addFrame(time);
      }
      this.fresh = false;
    }
    signals.commit();
  }

  private inputsChanged(): boolean {
    const { before, now } = this.signals;
    return this.inputSlots.some((slot) => Math.min(before[slot], X) !== Math.min(now[slot], X));
  }

  private atClock(time: number): void {
    if (this.fresh) return;
    const { before, now } = this.signals;
    let ticking = 0;
    for (const { name, slot, active } of this.clocks) {
      if (now[slot] === active && before[slot] !== active) ticking++;
      if (now[slot] >= X && before[slot] < X && this.builder.length > 0)
        this.end(`The clock ${name} is unknown at ${this.timeText(time)}, so the run ends there.`);
    }
    if (this.ended) return;
    if (ticking === this.clocks.length) this.addFrame(time);
    else if (ticking > 0) {
      const names = listed(this.clocks.map(({ name }) => name));
      const advice = 'Use --clocks edges, which follows each clock by itself.';
      const reason = `The clocks ${names} do not tick together at ${this.timeText(time)}.`;
      throw new DoubtError({ reason, option: 'clocks', candidates: ['edges'] }, advice, this.file);
    }
  }

  private addFrame(time: number): void {
    const { row, inputSlots, builder } = this;
    const { before: values, stirred } = this.signals;
    const start = this.startBefore(values, time);
    if (this.ended) return;
    if (start) builder.start(start.init);
    for (let input = 0; input < row.length; input++) row[input] = Math.min(values[inputSlots[input]], X);
    builder.add(row, time);
    this.noteLostReset(values);
    this.show?.({ values, stirred, inputs: row, start, lostReset: this.lostReset });
    this.signals.forgetStirred();
    this.period = start ? Number.NaN : time - this.lastTime;
    this.lastTime = time;
  }

  private noteLostReset(values: Uint8Array): void {
    const pulse = this.pulses.endFrame(values);
    if (!pulse || this.lostReset) return;
    this.lostReset = this.inputs[pulse.input];
    this.warn(
      `The asynchronous reset ${this.lostReset} comes at ${this.timeText(pulse.time)} and is gone before the next clock edge, so no frame has it. Use --clocks edges, which follows every change.`,
    );
  }

  /** After a gap the flip-flops hold what the dump says, for the frames that brought them there are lost. */
  private startBefore(values: Uint8Array, time: number): DumpFrame['start'] {
    const { gap, stateSlots } = this;
    const first = this.builder.length === 0;
    this.gap = undefined;
    const noEdgeLost = this.clocks.length > 0 && time - this.lastTime <= this.period;
    if (!gap || gap.to === gap.from || stateSlots.length === 0 || noEdgeLost) return first ? {} : undefined;
    const span = first
      ? `before ${this.timeText(gap.to)}`
      : `from ${this.timeText(gap.from)} to ${this.timeText(gap.to)}`;
    const lacking = stateSlots.filter((slot) => slot < 0).length;
    if (lacking > 0 && !first) {
      this.end(`Nothing is recorded ${span}, and the dump lacks ${lacking} of the flip-flops, so the run ends there.`);
      return undefined;
    }
    const state = "from the dump's flip-flops, with a new unknown for each that is X or missing";
    this.warn(`Nothing is recorded ${span}, so ${first ? 'the run' : 'a new test'} starts there, ${state}.`);
    return { init: stateSlots.map((slot) => (slot < 0 ? X : Math.min(values[slot], X))) };
  }

  private end(reason: string): void {
    this.ended = true;
    this.warnings.push({ reason, file: this.file });
  }

  private warn(reason: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push({ reason, file: this.file });
  }

  private timeText(time: number): string {
    return timeText(time, this.header.exponent);
  }
}

const MOST_WARNINGS = 10;

/** Reads a dump, yielding the share of it that has been read. */
export function* readDump(
  { name, pieces }: Dump,
  netlist: Netlist,
  options: DumpOptions = {},
  onlooker?: Onlooker,
): Generator<number, Recording> {
  const bound: Framer[] = [];
  const scanner = new Scanner(
    name,
    (header) => bound[bound.push(new Framer(header, netlist, name, options, onlooker)) - 1],
  );
  for (const { bytes, progress } of pieces) {
    scanner.push(bytes);
    if (bound[0]?.ended) break;
    yield progress;
  }
  const whole = bound[0]?.ended || scanner.finish();
  const [{ builder, scope, clocks, warnings }] = bound;
  const run = builder.finish(scanner.header.exponent);
  if (run.length === 0) {
    const why = clocks.length > 0 ? `the clock ${clocks[0].name} never ticks` : 'nothing is recorded';
    throw new InputError(`The dump holds no frame, because ${why}.`, name);
  }
  const reason = `The dump is cut off in the middle of this line. The frames before it, ${run.length} in all, are used.`;
  if (!whole) warnings.push({ reason, file: name, line: scanner.line });
  return { run, scope, clock: clocks[0]?.name, warnings };
}

/** A dump's frames as tests. Without state, each frame is a test of its own. */
export function readDumpTests(
  dump: Dump,
  netlist: Netlist,
  options: DumpOptions,
  warn: (warning: Problem) => void,
): Test[] {
  const reading = readDump(dump, netlist, options);
  let step = reading.next();
  while (!step.done) step = reading.next();
  const { run, warnings } = step.value;
  for (const warning of warnings) warn(warning);
  if (netlist.flipFlops.state.length === 0)
    return framesOf(run, 0, run.length).map((row) => ({ frames: [row], names: [] }));
  return run.starts.map(({ frame, init }, index) => ({
    init,
    frames: framesOf(run, frame, run.starts[index + 1]?.frame ?? run.length),
    names: [],
  }));
}
