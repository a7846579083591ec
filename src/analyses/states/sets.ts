// What the analyses of states give. The page imports this without the solvers.

export const DEFAULT_STATES_BUDGET = 100_000;

/** A larger set is only counted. */
export const MOST_LISTED = 256;

/** A diagram has at most this many states. */
export const MOST_DRAWN = 32;

export interface StateSet {
  /** Absent where the budget ran out. `atLeast` then says how many states were seen. */
  readonly count?: number;
  readonly atLeast?: number;
  /** The count in full, where it is too large for a number to hold exactly. */
  readonly digits?: string;
  /** Sorted. Absent above `MOST_LISTED`, and where there is no count. */
  readonly states?: readonly string[];
}

export interface FrameStates extends StateSet {
  /** What three-valued simulation shows on the same flip-flops, such as `0XX`. */
  readonly ternary: string;
}

export const SYNCHRONISING_ENGINES = ['ternary', 'exact'] as const;
export type SynchronisingEngine = (typeof SYNCHRONISING_ENGINES)[number];

export interface Sequence {
  readonly frames: number;
  /** For each frame, a bit for each input. */
  readonly vectors: readonly string[];
  /** Where it ends. */
  readonly state: string;
}

export interface Synchronising extends Partial<Sequence> {
  readonly verdict: 'found' | 'none' | 'undecided';
  /** When undecided: no sequence has fewer frames than this. */
  readonly atLeast?: number;
  /** When undecided: a sequence that works, but may not be the shortest. */
  readonly best?: Sequence;
}

/** Whether three-valued simulation, which shows `ternary`, allows this state. */
export const allows = (ternary: string, state: string): boolean =>
  [...ternary].every((shown, i) => shown === 'X' || shown === state[i]);

export const unknownBits = (ternary: string): number => ternary.split('X').length - 1;

/** How many states three-valued simulation allows. */
export const allowedBy = (ternary: string): number => 2 ** unknownBits(ternary);
