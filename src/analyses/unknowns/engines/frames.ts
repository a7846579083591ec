import type { Netlist } from '../../../circuit/netlist.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import { NetClass, type Summary } from '../../../logic/values/classes.ts';

/** What an engine says of one frame. */
export interface FrameResult {
  /** Counted from 0. */
  readonly frame: number;
  /** By node, a `NetClass`. */
  readonly classes: Uint8Array;
  /** By node, under the symbolic engines; `symbolName` spells them. */
  readonly symbols?: Int32Array;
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

/** Runs one test, giving its frames in order. A bare `yield` offers a pause. */
export type Simulation = (test: BoundTest) => Generator<FrameResult | undefined, void>;

/** An engine. What it sets up serves test after test, and no result depends on an earlier test. */
export type Simulator = (netlist: Netlist, options: Effort & Extras) => Simulation;

export const emptySummary = (): Summary => ({ pex: 0, rex: 0, fex: 0, undecided: 0 });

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
