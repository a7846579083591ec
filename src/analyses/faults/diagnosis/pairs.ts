import { X } from '../../../circuit/test.ts';

/** A good value and a faulty one, each 0, 1 or X. Where both are X, `opposite` says that they always differ. */
export interface Pair {
  readonly good: number;
  readonly faulty: number;
  readonly opposite: boolean;
}

export interface Sighting extends Pair {
  /** From 0. */
  readonly frame: number;
  readonly observation: string;
}

/** Where a fault makes a difference in one frame. */
export interface InjectedFrame {
  readonly frame: number;
  readonly nets: ReadonlyMap<number, Pair>;
  readonly sightings: readonly Sighting[];
}

export const isDetection = ({ good, faulty }: Pair): boolean => good !== X && faulty !== X;

export const isPossibleDetection = ({ good, faulty }: Pair): boolean => good !== X && faulty === X;

/** `1/0`, `1/X`, or `X/¬X`. */
export const pairText = ({ good, faulty, opposite }: Pair): string =>
  `${'01X'[good]}/${opposite && faulty === X ? '¬' : ''}${'01X'[faulty]}`;
