import type { SourceRecord } from '../../../circuit/sources/record.ts';
import type { Hider } from '../../../circuit/twin.ts';
import type { Engine, NetClass } from '../../../logic/values/classes.ts';
import type { NetInFrame, Story } from '../story/story.ts';

export type { NetInFrame };

/** One of the test's unknowns, at the place where it first enters. */
export interface Source extends NetInFrame {
  /** As `bindTest` numbers them, and as pins name them. */
  readonly unknown: number;
  /** Its symbol on the wires, such as `a` or `q₁`. */
  readonly name: string;
  readonly record: SourceRecord;
  /** Whether the test gives it its name. It may then enter in other places too. */
  readonly isNamed: boolean;
  /** Such as "the initial value of flip-flop q". */
  readonly description: string;
}

export interface Assignment {
  /** For each of the explanation's sources. */
  readonly values: readonly (0 | 1)[];
  /** What the net then is. */
  readonly result: 0 | 1;
}

/** A BDD without complement edges. The ids 0 and 1 are the terminals, and `nodes[i]` has the id `i + 2`. */
export interface BddDrawing {
  readonly root: number;
  /** `source` indexes the explanation's sources, whose order is that of the levels from the top. */
  readonly nodes: readonly {
    readonly source: number;
    readonly low: number;
    readonly high: number;
    /** Whether it is the inverse of an earlier node, and so takes no room of its own in the engine. */
    readonly twin?: boolean;
  }[];
}

/** Why a net has its class in a frame. */
export interface Explanation extends NetInFrame {
  /** Under the engine that was asked for. */
  readonly engineClass: NetClass;
  /** `Pex` only where even the exact engine ran out of budget. */
  readonly trueClass: NetClass;
  /** Where the engine leaves the net open: the lowest rung that does not. */
  readonly settledBy?: Engine;
  /** Where a Verilog simulator shows a 0 or a 1 that the hardware need not have. */
  readonly hidden?: { readonly shown: number; readonly hider?: Hider };
  /** Where the net is defined, such as `alu.v:14`, in the formats that say so. */
  readonly place?: string;
  /** The whole answer in a few plain sentences. */
  readonly sentence: string;
  /** The same, with a `SEAM` on both sides of each name. */
  readonly marked: string;
  /** A real X: those that it depends on, then any in doubt. A false X: those that reach the gate where it cancels. */
  readonly sources: readonly Source[];
  /** A real X: how many of the last `sources` reach the net but were, within the budget, not shown to matter. */
  readonly doubtful: number;
  /**
   * Each runs forward. A real X: a sensitised path from each source that matters to the net, in the order of `sources`.
   * A false X: the paths that reconverge, each from its stem to `cancelsAt`. A known value: from each deciding input.
   */
  readonly paths: readonly (readonly NetInFrame[])[];
  /** A real X: two assignments that differ in the first source alone, and give different results. */
  readonly assignments?: readonly [Assignment, Assignment];
  /** A false X: the gate at which unknown inputs give a constant. */
  readonly cancelsAt?: NetInFrame;
  /** A false X: how that constant gets from `cancelsAt` to the net, both included. */
  readonly onward?: readonly NetInFrame[];
  /** With few sources, the net's value in each row. The first source is the most significant bit of the row. */
  readonly truthTable?: readonly (0 | 1)[];
  readonly bdd?: BddDrawing;
  /** Absent where the budget ran out before a path was found. */
  readonly story?: Story;
}
