/**
 * Waveforms for other programs. A run is recorded as the class of each net in each frame, and a writer turns that into
 * VCD or WaveDrom.
 */
/** A net's class in one frame, as `sim` prints it. */
export type WaveValue = '0' | '1' | 'pex' | 'rex' | 'fex0' | 'fex1';

export interface Wave {
  readonly name: string;
  /** For a bus, the gravest class among its bits. */
  readonly values: readonly WaveValue[];
  /** A bus's value in each frame, for a timing diagram. */
  readonly words?: readonly string[];
}

export interface Waves {
  readonly title: string;
  /** The frame of each wave's first value, from 0. */
  readonly first: number;
  /** For a dump, the waves may have one value more: what the last clock edge leaves. */
  readonly count: number;
  readonly waves: readonly Wave[];
  /** The buses whose indices rise from left to right, as in `[0:3]`. */
  readonly ascending?: readonly string[];
  /** Clock inputs, which rise once between each frame and the next. */
  readonly clocks?: readonly string[];
}

export const isFalseX = (value: WaveValue): boolean => value === 'fex0' || value === 'fex1';
