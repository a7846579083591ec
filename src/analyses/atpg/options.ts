import type { Fault } from '../../circuit/faults.ts';
import type { Access, Logic } from '../../logic/encode/access.ts';

export const DEFAULT_CONFLICTS = 100_000;
export const MOST_FRAMES = 64;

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
  /** Leave X in every bit that a test does not need. */
  readonly cubes?: boolean;
}
