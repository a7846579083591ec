// RTL as a simulator runs it. The netlist of RTL is its hardware, in which an `if` is a multiplexer like any other. Its
// twin is made from the same text by the standard's four-state rules, and only the `verilog` engine reads it.
import type { Netlist } from './netlist.ts';
import type { Op } from './op.ts';

/** The gates that only a twin has. Each reads (select, when 0, when 1), and is a multiplexer while its select is known. */
export const TwinOp = {
  /** It gives 0 for an X or a Z. */
  Test: 32 as Op,
  /** It gives 1 for a Z, and 0 for an X. */
  Floats: 33 as Op,
  /** As `Test`, where the standard decides rightly and nothing is hidden. */
  Sure: 34 as Op,
} as const;

/** How a simulator treats an X otherwise than gates do. The last two make more X's, and the others hide one. */
export type DecisionKind =
  'if' | 'case' | 'loop' | 'comparison' | 'index' | 'two-state' | 'start' | 'edge' | 'operator' | 'asleep';

/** A place in the text at which a simulator can part from the hardware. */
export interface Decision {
  readonly kind: DecisionKind;
  readonly file: string;
  readonly line: number;
}

/** One run of an `if` with its `else if`s, or of a `case`. A loop or a second instance gives another. */
export interface Branching {
  /** An index into the twin's scopes. */
  readonly scope: number;
  /** The node that is 1 when the statement is reached. */
  readonly reached: number;
  /** The first arm whose node is 1 is taken. `line` is that of its body. */
  readonly arms: readonly { readonly node: number; readonly test: Decision; readonly line: number }[];
  /** The line of the `else` or the `default`. */
  readonly otherwise?: number;
}

export interface Twin {
  readonly netlist: Netlist;
  /** The nets that the text declares. The hardware's nets of the same names are the same nets. */
  readonly declared: ReadonlySet<number>;
  /** The nets that are named after expressions which occur once. */
  readonly results: ReadonlySet<number>;
  /** By the net of a `TwinOp.Test`, or of an `Op.Read` that makes an operator's result X. */
  readonly decisions: ReadonlyMap<number, Decision>;
  readonly branchings: readonly Branching[];
  /** The flip-flops that remember whether an `always @*` block has ever run. */
  readonly awake: readonly number[];
}

/** A `Decision` that met an X. */
export interface Hider extends Decision {
  /** When it did, counted from 0. */
  readonly frame: number;
}

/** An arm of an `if` or a `case` that a frame takes. */
export interface TakenArm {
  /** An index into the hardware's scopes. */
  readonly scope: number;
  readonly file: string;
  /** Of its body. Absent where nothing matched and there is no `else` or `default`. */
  readonly line?: number;
  /** It is the `else` or the `default`. */
  readonly isLast: boolean;
  /** Present where it is taken because of an X: the line of the test that met it. */
  readonly onX?: number;
}
