import type { Fault } from '../../circuit/faults.ts';

export const DEFAULT_CONFLICTS = 100_000;
export const MOST_FRAMES = 64;

/** In `ternary` logic an X source is X; in `exact` logic it is a variable. */
export type Logic = 'ternary' | 'exact';

/** What the tester controls. */
export interface Access {
  /** Positions of the inputs that give a new unknown in every frame. */
  readonly xInputs: readonly number[];
  /** Indices of the scan flip-flops. All others start unknown. */
  readonly scan: readonly number[];
}

export interface AtpgOptions {
  readonly access: Access;
  readonly engine: Logic;
  /** The most frames that a test may have. */
  readonly frames: number;
  /** The collapsed list by default. */
  readonly faults?: readonly Fault[];
  readonly seed?: number;
  /** What a solver may spend on one question in the second and last try. */
  readonly conflicts?: number;
}
