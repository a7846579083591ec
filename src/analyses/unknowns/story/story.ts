// The story of a value: the few gates that explain one net in one frame, in the order in which things happen, with a
// sentence for each. `explain` finds the evidence, which is paths through the unrolled circuit. hops.ts cuts a path at
// its nets, fold.ts joins the hops in which nothing happens, tell.ts makes steps of them and wording.ts their sentences.
import type { NetClass } from '../../../logic/values/classes.ts';

/** A net in a frame. Frames count from 0. */
export interface NetInFrame {
  readonly net: number;
  readonly frame: number;
}

/** How a net stands to the one before it, under every assignment of the unknowns. `mixed` promises nothing. */
export type Relation = 'same' | 'inverse' | 'mixed';

export type StepKind =
  /** Where the X, or the known value, enters. */
  | 'source'
  /** One gate, cell or flip-flop. */
  | 'gate'
  /** Several buffers or inverters in a row. */
  | 'buffers'
  /** Several flip-flops in a row. */
  | 'shift'
  /** Frames in which a register keeps its value. */
  | 'held'
  /** Frames in which the path goes round through one register, which may change on the way. */
  | 'loop'
  /** The gate at which unknown inputs give a constant. */
  | 'cancel';

export interface StepInput extends NetInFrame {
  /** `Pex` for an X that was not looked into, because the story does not need it. */
  readonly netClass: NetClass;
  /** The index of the step that it comes from. A side input has none. */
  readonly step?: number;
}

/** Its place is the net that the step arrives at. */
export interface Step extends NetInFrame {
  readonly kind: StepKind;
  /** The true class, whichever engine was asked. */
  readonly netClass: NetClass;
  /** The frame in which the step begins. */
  readonly since: number;
  /** A gate's pins in order. A folded step has the net that it starts from, and the side inputs that never change. */
  readonly inputs: readonly StepInput[];
  /** Every net that the step passes, its own being the last. */
  readonly places: readonly NetInFrame[];
  /** To the step that it comes from. */
  readonly relation: Relation;
  /** For a source that is a loop: what happened in it. Power-up is a race. */
  readonly event?: 'race' | 'oscillation';
  /** Between the split of a false X and its cancelling: which of the two paths the step is on. */
  readonly branch?: 0 | 1;
  /** Set where the net is exactly the X that splits, or exactly its inverse. */
  readonly inverted?: boolean;
  /** The sentence in pieces, of which every second one is a name from the user's files. */
  readonly phrases: readonly string[];
}

export interface Story {
  /** Each comes after those that it reads, and the last is the net that was asked about. Never empty. */
  readonly steps: readonly Step[];
  /** The unknown that it starts from, as `bindTest` numbers them. */
  readonly unknown?: number;
}

/** A source by itself makes no picture. */
export const isTrivial = ({ steps }: Story): boolean => steps.length === 1 && steps[0].inputs.length === 0;

export const sentenceOf = ({ phrases }: Step): string => phrases.join('');
