// Arithmetic and selection over words, as gates. A word has its lowest bit first, and words that meet are equally wide.

import { times } from '../../../base/times.ts';
import { and, constant, type Expression, mux, not, ONE, or, xor, ZERO } from '../../../circuit/cells/expression.ts';
import { barrelShifter, type Parts, restoringDivider, rippleAdder } from '../../../elaborate/words/structures.ts';

export type Signal = Expression<number>;
export type Word = readonly Signal[];

export const bitOfValue = (value: bigint, bit: number): number => Number((value >> BigInt(bit)) & 1n);

export const constantWord = (value: bigint, width: number): Word =>
  times(width, (bit) => constant(bitOfValue(value, bit)));

export const inverse = (word: Word): Word => word.map((bit) => not(bit));

export const masked = (word: Word, pass: Signal): Word => word.map((bit) => and([bit, pass]));

export const resized = (word: Word, width: number, fill: Signal = ZERO): Word =>
  times(width, (bit) => word[bit] ?? fill);

export const signOf = (word: Word): Signal => word[word.length - 1];

export const extended = (word: Word, width: number, signed: boolean): Word =>
  resized(word, width, signed ? signOf(word) : ZERO);

export const chosen = (select: Signal, low: Word, high: Word): Word =>
  low.map((bit, index) => mux(select, bit, high[index]));

/** `choices[select]`, as a tree of multiplexers. There is a choice for each value of `select`. */
export function selected(select: Word, choices: readonly Word[]): Word {
  let level = choices;
  for (const line of select) {
    const below = level;
    level = times(below.length / 2, (pair) => chosen(line, below[2 * pair], below[2 * pair + 1]));
  }
  return level[0];
}

export const hasValue = (word: Word, value: bigint): Signal =>
  and(word.map((bit, index) => (bitOfValue(value, index) ? bit : not(bit))));

export const equal = (a: Word, b: Word): Signal => and(a.map((bit, index) => not(xor([bit, b[index]]))));

const PARTS: Parts<Signal> = {
  zero: ZERO,
  one: ONE,
  word: times,
  mux,
  // The carry is a majority, so that two known bits that agree decide it.
  fullAdder: (x, y, carry) => [xor([x, y, carry]), or([and([x, y]), and([carry, or([x, y])])])],
  narrowsRemainder: false,
};

/** One bit wider than `a` and `b`. */
export function sum(a: Word, b: Word, carryIn: Signal = ZERO): Word {
  const added = rippleAdder(PARTS, a, b, carryIn);
  return [...added.sum, added.carries.at(-1) ?? carryIn];
}

/** One bit wider than `a` and `b`: the last is the borrow. */
export function difference(a: Word, b: Word, borrowIn: Signal = ZERO): Word {
  const total = sum(a, inverse(b), not(borrowIn));
  return total.with(-1, not(signOf(total)));
}

export function less(a: Word, b: Word, signed = false): Signal {
  const biased = (word: Word): Word => (signed ? word.with(-1, not(signOf(word))) : word);
  return signOf(difference(biased(a), biased(b)));
}

/** `word` plus one or, while `down` is 1, minus one. It wraps around. */
export function stepped(word: Word, down: Signal = ZERO): Word {
  let carry: Signal = ONE;
  return word.map((bit) => {
    const next = xor([bit, carry]);
    carry = and([carry, xor([bit, down])]);
    return next;
  });
}

export const negative = (word: Word): Word => stepped(inverse(word));

/** As wide as `a` and `b`. */
export function product(a: Word, b: Word): Word {
  const row = (shift: number): Word => times(a.length, (bit) => and([a[bit - shift] ?? ZERO, b[shift]]));
  return times(b.length, row).reduce((total, next) => sum(total, next).slice(0, -1));
}

/** Restoring division without signs. `keep` makes each row's gates at once, for the whole is too deep to make later. */
export function divided(a: Word, b: Word, keep: (value: Signal) => Signal): { quotient: Word; remainder: Word } {
  // A quotient bit is a gate apart from the carry that it copies. The names of the nets, which users store, count on that.
  const keepCopy = (fits: Signal): Signal => keep(not(not(fits)));
  return restoringDivider(PARTS, a, b.length, () => inverse([...b, ZERO]), keepCopy);
}

export type Shift = 'logical' | 'arithmetic' | 'rotate';

export function shifted(word: Word, distance: Word, left: boolean, how: Shift): Word {
  const width = word.length;
  const fill = how === 'arithmetic' && !left ? signOf(word) : ZERO;
  const step = left ? -1 : 1;
  return barrelShifter(PARTS, word, distance, (before, bit, by) =>
    how === 'rotate' ? before[(bit + step * (by % width) + width) % width] : (before[bit + step * by] ?? fill),
  );
}

export const onesIn = (bits: Word, width: number): Word =>
  bits.reduce((count: Word, bit) => sum(count, resized([], width), bit).slice(0, -1), resized([], width));

/** The index of the last line that is 1, or 0. */
export const highestOf = (lines: Word, width: number): Word =>
  lines.reduce(
    (index: Word, line, at) => chosen(line, index, constantWord(BigInt(at), width)),
    constantWord(0n, width),
  );

/** How many bits it takes to write `value`, and at least one. */
export const bitsFor = (value: number): number => Math.max(1, 32 - Math.clz32(value));
