import { IntList } from '../../base/int-list.ts';
import { X } from '../../circuit/test.ts';
import type { Header } from './header.ts';
import type { DumpBit } from './names.ts';

/** A VCD or an FST file whose declarations have been read. */
export interface Dump {
  readonly name: string;
  readonly header: Header;
  /** Reads the rest, once, yielding the share of the file that is done. If it is cut off, it says where. */
  changes(listener: Listener): Generator<number, { readonly line?: number } | undefined>;
}

/** What the changes of a dump are reported to. */
export interface Listener {
  readonly signals: Signals;
  /** Nothing that follows can be used. */
  readonly ended: boolean;
  /** All changes at `time` have been set, or only some of them if the dump `isCut` there. */
  endTime(time: number, isCut?: boolean): void;
  /** `$dumpoff` or `$dumpon`. */
  record(on: boolean, time: number): void;
}

/** A dumped bit is 0, 1, `X` or this. */
export const Z = 3;

/** The characters of 0, 1, `X` and `Z`. VHDL's nine values are read as these four. */
export const SPELLINGS = ['0lL', '1hH', 'xXuUwW-', 'zZ'];

/** By the code of a character, its value. */
export const VALUES = new Uint8Array(256).fill(X);
for (const [value, characters] of SPELLINGS.entries())
  for (const character of characters) VALUES[character.charCodeAt(0)] = value;

/** What `variableAt` gives for a variable that nobody follows, and for a code that was never declared. */
export const IGNORED = -1;
export const UNDECLARED = -2;

/** Codes of up to three characters, which cover 800,000 signals, are looked up in a plain table. */
const SHORT_CODE = 3;
const FIRST_CHARACTER = 33;
const RADIX = 95;

const latin1 = new TextDecoder('latin1');

/** The values of the variables that are followed. Each of their bits has a slot, the leftmost bit first. */
export class Signals {
  /** By slot, the value after the changes read so far, and the value when the last time ended. */
  now = new Uint8Array(0);
  before = new Uint8Array(0);
  /** The slots that have been set since the last time ended. One may be there twice. */
  readonly changed = new IntList();
  /** The slots of `before` that have been set since `forgetStirred`, each once. */
  readonly stirred = new IntList();
  private isStirred = new Uint8Array(0);
  /** By followed variable, its first slot; and one more entry for the end. */
  readonly firstSlot = [0];
  private readonly short = new Int32Array(RADIX ** SHORT_CODE).fill(UNDECLARED);
  private readonly long = new Map<string, number>();

  constructor(header: Header) {
    for (const scope of header.scopes) for (const { code } of scope.variables) this.variableCalled(code, IGNORED);
  }

  /** Follows a bit, and gives its slot. Call `start` after the last. */
  follow({ variable: { code, width }, position }: DumpBit): number {
    const { firstSlot } = this;
    let index = this.variableCalled(code);
    if (index < 0) {
      index = this.variableCalled(code, firstSlot.length - 1);
      firstSlot.push(firstSlot[index] + width);
    }
    return Math.min(firstSlot[index] + position, firstSlot[index + 1] - 1);
  }

  /** A slot that no change ever sets. */
  blank(): number {
    const slot = this.firstSlot[this.firstSlot.length - 1];
    this.firstSlot.push(slot + 1);
    return slot;
  }

  start(value: number): void {
    this.now = new Uint8Array(this.firstSlot[this.firstSlot.length - 1]).fill(value);
    this.before = this.now.slice();
    this.isStirred = new Uint8Array(this.now.length);
  }

  /** The followed variable whose code is `bytes[from .. to]`. With `index`, it first makes it that one. */
  variableAt(bytes: Uint8Array, from: number, to: number, index?: number): number {
    let key = to - from > SHORT_CODE ? -1 : 0;
    for (let at = from; at < to && key >= 0; at++)
      key = bytes[at] < FIRST_CHARACTER + RADIX - 1 ? key * RADIX + bytes[at] - FIRST_CHARACTER + 1 : -1;
    if (key >= 0) {
      if (index !== undefined) this.short[key] = index;
      return this.short[key];
    }
    const code = latin1.decode(bytes.subarray(from, to));
    if (index !== undefined) this.long.set(code, index);
    return this.long.get(code) ?? UNDECLARED;
  }

  set(slot: number, value: number): void {
    if (this.now[slot] === value) return;
    this.now[slot] = value;
    this.changed.push(slot);
  }

  /** Ends a time. */
  commit(): void {
    const { changed, now, before, stirred, isStirred } = this;
    for (let i = 0; i < changed.length; i++) {
      const slot = changed.data[i];
      if (before[slot] === now[slot]) continue;
      before[slot] = now[slot];
      if (!isStirred[slot]) stirred.push(slot);
      isStirred[slot] = 1;
    }
    changed.length = 0;
  }

  forgetStirred(): void {
    while (this.stirred.length > 0) this.isStirred[this.stirred.pop()] = 0;
  }

  /** As `variableAt`. */
  variableCalled(code: string, index?: number): number {
    const bytes = new TextEncoder().encode(code);
    return this.variableAt(bytes, 0, bytes.length, index);
  }
}
