/** A net's class in one frame, as `sim` prints it. */
export type WaveValue = '0' | '1' | 'pex' | 'rex' | 'fex0' | 'fex1';

export interface Wave {
  readonly name: string;
  readonly values: readonly WaveValue[];
}

export interface Waves {
  readonly title: string;
  /** The frame of each wave's first value, from 0. */
  readonly first: number;
  readonly count: number;
  readonly waves: readonly Wave[];
}

export const isFalseX = (value: WaveValue): boolean => value === 'fex0' || value === 'fex1';
