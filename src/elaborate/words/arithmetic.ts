// The operators of words, as the circuits of a textbook. Operands have the width of the result unless it says otherwise.
import { constantWord, integerOf, isConstant } from './constants.ts';
import { type Bit, type Gates, isLevel, level, ONE, type Word, ZERO } from './gates.ts';
import { barrelShifter, type Parts, restoringDivider, rippleAdder } from './structures.ts';

const signOf = (word: Word): Bit => word[word.length - 1];

/** Without the upper bits that extending it would put back. */
export function trimmed(word: Word, isSigned = false): Word {
  let width = word.length;
  while (width > 1 && word[width - 1] === (isSigned ? word[width - 2] : ZERO)) width--;
  return word.slice(0, width);
}

export const inverted = (gates: Gates, word: Word): Word => gates.word(word.length, (index) => gates.not(word[index]));

const partsOf = (gates: Gates): Parts<Bit> => ({
  zero: ZERO,
  one: ONE,
  word: (width, bitAt) => gates.word(width, bitAt),
  mux: (select, low, high) => gates.mux(select, low, high),
  fullAdder(x, y, z) {
    const half = gates.xor([x, y]);
    const [fixed, p, q] = isLevel(x) ? [x, y, z] : isLevel(y) ? [y, x, z] : [z, x, y];
    let carry: Bit;
    if (isLevel(fixed)) carry = fixed === ONE ? gates.or([p, q]) : gates.and([p, q]);
    else carry = gates.or([gates.and([x, y]), gates.and([half, z])]);
    return [gates.xor([half, z]), carry];
  },
  narrowsRemainder: true,
});

export const addWithCarries = (gates: Gates, a: Word, b: Word, carryIn: Bit): { sum: Word; carries: Word } =>
  rippleAdder(partsOf(gates), a, b, carryIn);

export function add(gates: Gates, a: Word, b: Word): Word {
  if (isConstant(a) && isConstant(b)) return constantWord(integerOf(a) + integerOf(b), a.length);
  return addWithCarries(gates, a, b, ZERO).sum;
}

export function subtract(gates: Gates, a: Word, b: Word): Word {
  if (isConstant(a) && isConstant(b)) return constantWord(integerOf(a) - integerOf(b), a.length);
  return addWithCarries(gates, a, inverted(gates, b), ONE).sum;
}

/** `-word` where `when` holds: each bit above the lowest 1 flips. */
export function negated(gates: Gates, word: Word, when: Bit = ONE): Word {
  let below: Bit = ZERO;
  return gates.word(word.length, (index) => {
    const bit = gates.xor([word[index], gates.and([when, below])]);
    below = gates.or([below, word[index]]);
    return bit;
  });
}

export function multiply(gates: Gates, a: Word, b: Word): Word {
  const width = a.length;
  if (isConstant(a) && isConstant(b)) {
    gates.budget.spend(width * Math.ceil(width / 4096));
    return constantWord(integerOf(a) * integerOf(b), width);
  }
  const [row, factor] = isConstant(a) ? [b, a] : [a, b];
  let product: Word = gates.word(width, () => ZERO);
  for (const [shift, bit] of factor.entries()) {
    if (bit === ZERO) continue;
    const partial = gates.word(width, (index) => (index < shift ? ZERO : gates.and([row[index - shift], bit])));
    product = add(gates, product, partial);
  }
  return product;
}

/** Restoring division of unsigned words of any widths. The results are as wide as `a` and as `b`. */
function divideUnsigned(gates: Gates, a: Word, b: Word): { quotient: Word; remainder: Word } {
  const divisor = inverted(gates, [...b, ZERO]);
  return restoringDivider(partsOf(gates), a, b.length, () => divisor);
}

/** The quotient, rounded towards zero, or the remainder, which has the sign of `a`. All bits are X where `b` is 0. */
export function divide(gates: Gates, a: Word, b: Word, isSigned: boolean, wants: 'quotient' | 'remainder'): Word {
  const width = a.length;
  const isDefined = gates.or(trimmed(b, isSigned));
  let result: Word;
  if (isDefined === ZERO) result = a;
  else if (isConstant(a) && isConstant(b)) {
    gates.budget.spend(width * Math.ceil(width / 4096));
    const [x, y] = [integerOf(a, isSigned), integerOf(b, isSigned)];
    result = constantWord(wants === 'quotient' ? x / y : x % y, width);
  } else {
    const [signA, signB] = isSigned ? [signOf(a), signOf(b)] : [ZERO, ZERO];
    const magnitude = (word: Word, sign: Bit): Word => trimmed(negated(gates, trimmed(word, isSigned), sign));
    const [x, y] = [magnitude(a, signA), magnitude(b, signB)];
    const isPowerOfTwo = y.every((bit, index) => bit === level(index === y.length - 1));
    const unsigned = isPowerOfTwo
      ? { quotient: x.slice(y.length - 1), remainder: x.slice(0, y.length - 1) }
      : divideUnsigned(gates, x, y);
    const isNegative = wants === 'quotient' ? gates.xor([signA, signB]) : signA;
    result = negated(gates, gates.resized(unsigned[wants], width), isNegative);
  }
  if (isDefined === ONE) return result;
  return gates.word(width, (index) => gates.mux(isDefined, gates.unknown('division by zero'), result[index]));
}

/** `exponent` has any width. A negative one gives what IEEE 1364-2005, table 5-6, says. */
export function power(
  gates: Gates,
  base: Word,
  exponent: Word,
  isBaseSigned: boolean,
  isExponentSigned: boolean,
): Word {
  const width = base.length;
  const one = constantWord(1, width);
  const isNegative = isExponentSigned ? signOf(exponent) : ZERO;
  const digits = trimmed(isExponentSigned ? [...exponent.slice(0, -1), ZERO] : exponent);
  let [result, square]: Word[] = [one, base];
  for (const [index, digit] of isNegative === ONE ? [] : digits.entries()) {
    if (index > 0) square = multiply(gates, square, square);
    if (digit !== ZERO) result = gates.choose(digit, result, multiply(gates, result, square));
  }
  if (isNegative === ZERO) return result;
  const isMinusOne = isBaseSigned ? gates.and(base) : ZERO;
  const staysNegative = gates.and([isMinusOne, exponent[0]]);
  const isUnit = gates.or([isMinusOne, equal(gates, base, one)]);
  const isDefined = gates.or(base);
  const reciprocal = gates.word(width, (index) =>
    gates.mux(isDefined, gates.unknown('zero to a negative power'), index === 0 ? isUnit : staysNegative),
  );
  return gates.choose(isNegative, result, reciprocal);
}

export function equal(gates: Gates, a: Word, b: Word): Bit {
  return gates.not(gates.or(gates.word(a.length, (index) => gates.xor([a[index], b[index]]))));
}

/** Whether `a < b`. The highest position at which they differ decides. */
export function less(gates: Gates, a: Word, b: Word, isSigned: boolean): Bit {
  const width = Math.max(trimmed(a, isSigned).length, trimmed(b, isSigned).length);
  let result: Bit = ZERO;
  for (let index = 0; index < width; index++) {
    const [x, y] = isSigned && index === width - 1 ? [b[index], a[index]] : [a[index], b[index]];
    if (isLevel(y)) result = y === ONE ? gates.or([gates.not(x), result]) : gates.and([gates.not(x), result]);
    else if (isLevel(x)) result = x === ZERO ? gates.or([y, result]) : gates.and([y, result]);
    else if (result === ZERO) result = gates.and([gates.not(x), y]);
    else result = gates.mux(gates.xor([x, y]), result, y);
  }
  return result;
}

/** A barrel shifter. `amount` is unsigned and has any width. */
export function shift(gates: Gates, word: Word, amount: Word, toward: 'left' | 'right', fill: Bit = ZERO): Word {
  const width = word.length;
  const stages = Math.ceil(Math.log2(width));
  const step = toward === 'left' ? -1 : 1;
  const moved = (before: Word, index: number, distance: number): Bit => before[index + step * distance] ?? fill;
  const result = barrelShifter(partsOf(gates), word, amount.slice(0, stages), moved);
  const isTooFar = gates.or(amount.slice(stages));
  return gates.word(width, (index) => gates.mux(isTooFar, result[index], fill));
}
