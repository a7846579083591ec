import { type Bit, isLevel, level, ONE, type Word } from './gates.ts';

export const isConstant = (word: Word): boolean => word.every(isLevel);

/** The value of a word of zeros and ones. */
export function integerOf(word: Word, isSigned = false): bigint {
  let value: bigint;
  if (word.length <= 52) {
    let small = 0;
    for (let index = word.length - 1; index >= 0; index--) small = small * 2 + (word[index] === ONE ? 1 : 0);
    value = BigInt(small);
  } else
    value = BigInt(
      `0b${word
        .map((bit) => (bit === ONE ? 1 : 0))
        .reverse()
        .join('')}`,
    );
  return isSigned ? BigInt.asIntN(word.length, value) : value;
}

/** The lowest `width` bits of `value`, in two's complement. */
export function constantWord(value: bigint | number, width: number): Bit[] {
  const digits = BigInt.asUintN(width, BigInt(value)).toString(2);
  const bits = new Array<Bit>(width);
  for (let index = 0; index < width; index++) bits[index] = level(digits[digits.length - 1 - index] === '1');
  return bits;
}
