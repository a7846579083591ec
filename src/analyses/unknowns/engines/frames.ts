import type { Netlist } from '../../../circuit/netlist.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import type { TakenArm } from '../../../circuit/twin.ts';
import { NetClass, type Summary } from '../../../logic/values/classes.ts';

/** What an engine says of one frame. */
export interface FrameResult {
  /** Counted from 0. */
  readonly frame: number;
  /** By node, a `NetClass`. */
  readonly classes: Uint8Array;
  /** By node, under the symbolic engines; `symbolName` spells them. */
  readonly symbols?: Int32Array;
  /** Under `verilog`, the arms of RTL's branches that the frame takes. */
  readonly taken?: readonly TakenArm[];
  /** False while proofs may still sharpen the frame; it is then given again. */
  readonly done: boolean;
}

export interface Effort {
  /** For `bdd`: a larger BDD is cut. */
  readonly nodeLimit: number;
  /** For `exact`: the conflicts that one net may take in one frame. */
  readonly conflicts?: number;
}

/** What the caller of an engine wants besides the final classes. */
export interface Extras {
  readonly symbols?: boolean;
  /** Frames that are not `done`. */
  readonly drafts?: boolean;
  /** By frame, the only X nodes that matter, ascending and with all that they read. The others may stay `Pex`. */
  readonly focus?: readonly Int32Array[];
}

/** All that an engine carries from one frame to the next. It is plain data, so it passes between threads. */
export interface Checkpoint<Memory = unknown> {
  /** The frame that comes next, counted from 0. */
  readonly frame: number;
  /** By flip-flop, its three-valued value. */
  readonly ternary: Int32Array;
  /** Only the engine that made it can read it, and only with the same netlist and options. */
  readonly memory: Memory;
}

/** One test under one engine, a frame at a time. It keeps nothing of the frames that it has given. */
export interface SteppedRun<Memory = unknown> {
  /** Simulates the next frame from its bound entries, and returns the result. It yields pauses and, if asked, drafts. */
  step(entries: Int32Array): Generator<FrameResult | undefined, FrameResult>;
  /** Between two frames. The run may go on afterwards, and a checkpoint may be resumed many times. */
  checkpoint(): Checkpoint<Memory>;
}

/** How a test begins. A `TestBinder` is one. */
export interface TestStart {
  /** A bound entry for each flip-flop. */
  readonly init: Int32Array;
  /** Whether an unknown that has entered may enter again in a later frame. */
  isNamed(unknown: number): boolean;
}

/**
 * An engine, set up for a netlist. It serves run after run, but one at a time, and no result depends on an earlier
 * run. With `from`, the run goes on where that checkpoint of the same test was taken.
 */
export interface Stepper<Memory = unknown> {
  start(test: TestStart, from?: Checkpoint<Memory>): SteppedRun<Memory>;
}

export type StepperFactory<Memory = unknown> = (netlist: Netlist, options: Effort & Extras) => Stepper<Memory>;

export const startOf = ({ init, unknowns }: BoundTest): TestStart => ({
  init,
  isNamed: (unknown) => unknowns[unknown].name !== undefined,
});

/** Runs one whole test, giving its frames in order. A bare `yield` offers a pause. */
export type Simulation = (test: BoundTest) => Generator<FrameResult | undefined, void>;

export type Simulator = (netlist: Netlist, options: Effort & Extras) => Simulation;

export function simulatorOf(factory: StepperFactory): Simulator {
  return (netlist, options) => {
    const stepper = factory(netlist, options);
    return function* (test) {
      const run = stepper.start(startOf(test));
      for (const entries of test.frames) yield yield* run.step(entries);
    };
  };
}

export const emptySummary = (): Summary => ({ pex: 0, rex: 0, fex: 0, undecided: 0 });

/** The counts of a run as far as it has come, over so many frames of all its tests. */
export interface Tally {
  readonly summary: Summary;
  frames: number;
}

export const emptyTally = (): Tally => ({ summary: emptySummary(), frames: 0 });

export const copyOfTally = ({ summary, frames }: Tally): Tally => ({ summary: { ...summary }, frames });

export function addToTally(tally: Tally, summary: Summary, frames = 1): void {
  addSummary(tally.summary, summary);
  tally.frames += frames;
}

export function addSummary(total: Summary, part: Summary): void {
  total.pex += part.pex;
  total.rex += part.rex;
  total.fex += part.fex;
  total.undecided += part.undecided;
}

/** Counts the classes of a frame's nets. */
export function summaryOf({ nets }: Netlist, classes: Uint8Array): Summary {
  const counts = new Int32Array(6);
  for (let i = 0; i < nets.length; i++) counts[classes[nets[i]]]++;
  const rex = counts[NetClass.Rex];
  const fex = counts[NetClass.Fex0] + counts[NetClass.Fex1];
  return { pex: rex + fex + counts[NetClass.Pex], rex, fex, undecided: counts[NetClass.Pex] };
}
