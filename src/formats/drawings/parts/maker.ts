import type { Design } from '../../../elaborate/design.ts';
import type { Signal, Word } from './bit-vectors.ts';

/** A whole pin, or one bit of it. */
export type PinBits = string | readonly [string, number];

/** What one part builds its logic with: its pins by name, and the design. Words have their lowest bit first. */
export interface PartMaker {
  readonly design: Design;
  /** The part's, with its path. */
  readonly name: string;
  readonly isLabelled: boolean;
  has(pin: string): boolean;
  /** Whether anything touches the pin. */
  isWired(pin: string): boolean;
  isDriven(pin: string): boolean;
  /** Whether an input is absent, open or tied to 0. */
  isOff(pin: string): boolean;
  nets(pin: string): number[];
  /** What an input reads, after its bubble and its fallback. */
  word(pin: string): Word;
  /** `absent`, by default 1, stands in where this variant of the part has no such pin. */
  bit(pin: string, absent?: Signal): Signal;
  netOf(value: Signal): number;
  /** As `netOf`, but a constant stays one. */
  readonly keep: (value: Signal) => Signal;
  newNets(suffix: string, width: number): number[];
  /**
   * Drives an output while `enable` is 1, which may differ from bit to bit. An output that nothing touches is left out,
   * unless it is the only one.
   */
  drive(pin: string, value: Word, enable?: Signal | Word): void;
  /** Lets what is on `from` through to `to` while `closed` is 1, unless something always drives `to`. */
  pass(from: PinBits, to: PinBits, closed: Signal): void;
  warn(reason: string): void;
}
