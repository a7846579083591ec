/**
 * Value change dumps (IEEE Std 1364) as pattern files. A dump is read once, as a stream, and only the inputs of each
 * frame are kept. dump.ts opens the file, scanner.ts reads its words and header.ts its declarations; ../fst does the same
 * for FST. binding.ts finds the design and its clock, and names.ts its nets. This file cuts the changes into frames,
 * first-edge.ts decides whether there is one at time 0, and pulses.ts notices the resets that fall between two.
 */

import { InputError, type Problem } from '../../base/errors.ts';
import type { IntList } from '../../base/int-list.ts';
import { advice, counted, listed } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { withRecordedSources } from '../../circuit/outside.ts';
import { framesOf, type Run, RunBuilder, timeText } from '../../circuit/run.ts';
import { type Test, X } from '../../circuit/test.ts';
import { DoubtError, findClocks, findScope } from './binding.ts';
import { firstEdgeFinder } from './first-edge.ts';
import type { Header } from './header.ts';
import { DumpBits, recordedSources } from './names.ts';
import { forgottenParameter } from './parameters.ts';
import { PulseFinder } from './pulses.ts';
import { type Dump, type Listener, Signals, Z } from './signals.ts';

export interface DumpOptions {
  /** In a dump, the scope that is the design, such as `bench.dut`. By default it is found from the ports. */
  readonly scope?: string;
  /** In a dump, the signal whose edges end the frames. By default it is the circuit's clock. */
  readonly clock?: string;
}

export interface ReadOptions extends DumpOptions {
  /** Black boxes and released inout ports take their values from the dump. */
  readonly withOutside?: boolean;
}

export interface DumpWarning extends Problem {
  /** It says why the run is shorter than the one that was simulated. */
  readonly partial?: true;
}

/** A run, and how it was found in its dump. */
export interface Recording {
  readonly run: Run;
  readonly scope: string;
  /** Absent where each change of an input is a frame. */
  readonly clock?: string;
  /** The names for `withRecordedSources`. The run is one of the netlist that this gives. */
  readonly recorded?: readonly string[];
  /** The inputs that are Z in every frame, and those that the dump lacks. All are X in the run. */
  readonly open?: readonly string[];
  readonly missing?: readonly string[];
  readonly warnings: readonly DumpWarning[];
}

/** What an onlooker may ask for before the first frame. */
export interface DumpContents {
  /** With the sources that the dump records among its inputs. */
  readonly netlist: Netlist;
  /** The frames so far. */
  run(): Run;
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
  /** The dump has only the values from after this frame's edge, so they are not this frame's. */
  readonly isUnseen: boolean;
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
  readonly warnings: DumpWarning[] = [];
  readonly scope: string;
  readonly clocks: readonly Clock[];
  readonly recorded: readonly string[];
  readonly missing: readonly string[];
  ended = false;
  private readonly inputSlots: Int32Array;
  private readonly stateSlots: Int32Array;
  private readonly row: Int32Array;
  private readonly show?: (frame: DumpFrame) => void;
  private readonly pulses: PulseFinder;
  private readonly inputs: readonly string[];
  /** By input, whether it has been anything but Z. */
  private readonly isDriven: Uint8Array;
  private readonly hasFirstEdge: ReturnType<typeof firstEdgeFinder>;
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
    design: Netlist,
    private readonly file: string,
    options: ReadOptions,
    onlooker?: Onlooker,
  ) {
    const signals = new Signals(header);
    const scope = findScope(header, design, file, options.scope);
    const bits = new DumpBits(header, design, scope, true);
    const follow = (name: string): number => {
      const bit = bits.get(name);
      return bit ? signals.follow(bit) : -1;
    };
    this.clocks = Array.from(findClocks(header, design, scope, file, options.clock), ([name, bit]) => ({
      name,
      slot: signals.follow(bit),
      active: design.clocking?.falling.includes(name) ? 0 : 1,
    }));
    this.recorded = options.withOutside ? recordedSources(design, bits) : [];
    const netlist = withRecordedSources(design, this.recorded);
    this.inputs = namesOf(netlist, netlist.inputs);
    this.missing = this.inputs.filter((name) => !bits.get(name));
    this.inputSlots = Int32Array.from(this.inputs, (name) => (bits.get(name) ? follow(name) : signals.blank()));
    this.isDriven = new Uint8Array(this.inputs.length);
    this.pulses = new PulseFinder(netlist, this.inputSlots);
    if (this.missing.length > 0)
      this.warn(`The dump lacks the input ${listedNames(this.missing)}, which is taken as X.`);
    const forgotten = forgottenParameter(design, scope, bits);
    if (forgotten) this.warn(forgotten);
    this.stateSlots = Int32Array.from(netlist.flipFlops.names, follow);
    this.hasFirstEdge = firstEdgeFinder(header, netlist, this.inputSlots, follow);
    this.row = new Int32Array(netlist.inputs.length);
    this.builder = new RunBuilder(netlist.inputs.length);
    this.show = onlooker?.({ netlist, follow, run: () => this.builder.finish(header.exponent) });
    signals.start(X);
    this.signals = signals;
    this.scope = scope.path;
  }

  get open(): string[] {
    return this.inputs.filter((_, input) => !this.isDriven[input]);
  }

  record(on: boolean, time: number): void {
    if (on === this.recording) return;
    // Changes that come before `$dumpoff` in the same time still count.
    if (!on) this.endTime(time);
    this.recording = on;
    this.fresh = true;
    this.gap = { from: this.gap?.from ?? time, to: time };
  }

  endTime(time: number, isCut = false): void {
    const { signals } = this;
    if (this.recording && !this.ended && (signals.changed.length > 0 || this.fresh)) {
      if (this.fresh && time > 0) this.gap ??= { from: 0, to: time };
      if (this.clocks.length > 0) {
        this.atClock(time);
        this.pulses.see(signals.now, time);
      } else if (!isCut && (this.fresh || this.inputsChanged())) {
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
    const { before, now } = this.signals;
    if (this.fresh) {
      if (time > 0 || this.clocks.some(({ slot, active }) => now[slot] !== active) || !this.hasFirstEdge(now)) return;
      this.signals.commit();
      this.addFrame(time, true);
      return;
    }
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
      const remedy = advice('Use --clocks edges, which follows each clock by itself.', '');
      const reason = `The clocks ${names} do not tick together at ${this.timeText(time)}.`;
      throw new DoubtError({ reason, option: 'clocks', candidates: ['edges'] }, remedy, this.file);
    }
  }

  private addFrame(time: number, isUnseen = false): void {
    const { row, inputSlots, builder } = this;
    const { before: values, stirred } = this.signals;
    const start = this.startBefore(values, time);
    if (this.ended) return;
    if (start) builder.start(start.init);
    for (let input = 0; input < row.length; input++) {
      const value = values[inputSlots[input]];
      row[input] = Math.min(value, X);
      if (value !== Z) this.isDriven[input] = 1;
    }
    builder.add(row, time);
    this.noteLostReset(values);
    this.show?.({ values, stirred, inputs: row, start, isUnseen, lostReset: this.lostReset });
    this.signals.forgetStirred();
    this.period = start ? Number.NaN : time - this.lastTime;
    this.lastTime = time;
  }

  private noteLostReset(values: Uint8Array): void {
    const pulse = this.pulses.endFrame(values);
    if (!pulse || this.lostReset) return;
    this.lostReset = this.inputs[pulse.input];
    this.warn(
      `The asynchronous reset ${this.lostReset} comes at ${this.timeText(pulse.time)} and is gone before the next clock edge, so no frame has it. ${EDGES_ADVICE}`,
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

  end(reason: string, line?: number): void {
    this.ended = true;
    this.warnings.push({ reason, file: this.file, line, partial: true });
  }

  private warn(reason: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push({ reason, file: this.file });
  }

  private timeText(time: number): string {
    return timeText(time, this.header.exponent);
  }
}

const MOST_WARNINGS = 10;

export const EDGES_ADVICE = advice(
  'Use --clocks edges, which follows every change.',
  'To follow every change, open the design alone, choose Clock edges, and then drop the dump.',
);

/** Reads a dump, yielding the share of it that has been read. Resumed with `true`, it stops there. */
export function* readDump(
  dump: Dump,
  netlist: Netlist,
  options: ReadOptions = {},
  onlooker?: Onlooker,
): Generator<number, Recording, boolean | undefined> {
  const { name, header } = dump;
  const framer = new Framer(header, netlist, name, options, onlooker);
  const { builder, scope, clocks, recorded, missing, warnings } = framer;
  const used = (): string => `so only its first ${counted(builder.length, 'frame')} could be used`;
  const changes = dump.changes(framer);
  let step = changes.next();
  for (; !step.done; step = framer.ended ? changes.return(undefined) : changes.next())
    if (yield step.value) framer.end(`Reading the dump was interrupted, ${used()}.`);
  if (step.value && !framer.ended) framer.end(`The dump is cut off, ${used()}.`, step.value.line);
  const run = builder.finish(header.exponent, clocks.length === 0);
  if (run.length === 0) {
    const lack = clocks.length > 0 ? `the clock ${clocks[0].name} never ticks` : 'nothing is recorded';
    throw new InputError(`The dump holds no frame, because ${framer.ended ? 'it ends too early' : lack}.`, name);
  }
  return { run, scope, clock: clocks[0]?.name, recorded, open: framer.open, missing, warnings };
}

/** A dump's frames as tests. Without state, each frame is a test of its own. */
export function readDumpTests(
  dump: Dump,
  netlist: Netlist,
  options: ReadOptions,
  warn: (warning: DumpWarning) => void,
): Recording & { readonly tests: Test[] } {
  const reading = readDump(dump, netlist, options);
  let step = reading.next();
  while (!step.done) step = reading.next();
  const { run, warnings } = step.value;
  for (const warning of warnings) warn(warning);
  const tests =
    netlist.flipFlops.state.length === 0
      ? framesOf(run, 0, run.length).map((row) => ({ frames: [row], names: [] }))
      : run.starts.map(({ frame, init }, index) => ({
          init,
          frames: framesOf(run, frame, run.starts[index + 1]?.frame ?? run.length),
          names: [],
        }));
  return { ...step.value, tests };
}
