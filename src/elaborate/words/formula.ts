import { isLevel, ONE, type Operator, unbuffered, type Word } from './gates.ts';

/** Larger numbers are easier to read in hexadecimal. */
const MOST_DECIMAL = 999n;

/** The operators that read a leading 1 as a minus where their operands are signed. */
const HEEDS_SIGN = /^([<>]=?|[/%]|\*\*|>>>)$/;

function constantText(word: Word, sign: string): string | undefined {
  const bits = word.map(unbuffered);
  if (bits.length === 0 || !bits.every(isLevel)) return undefined;
  const value = bits.reduceRight<bigint>((sum, bit) => 2n * sum + (bit === ONE ? 1n : 0n), 0n);
  const mayBeNegative = bits.at(-1) === ONE && HEEDS_SIGN.test(sign);
  return value > MOST_DECIMAL || mayBeNegative ? `0x${value.toString(16).toUpperCase()}` : `${value}`;
}

/** The sign of an operator of two operands, with a constant one on its own side: `== 5`, or `7 -`. */
export function formulaOf({ sign, inputs }: Operator): string | undefined {
  const { A, B, ...others } = inputs;
  if (!A || !B || Object.values(others).some((word) => word.length > 0)) return undefined;
  const [left, right] = [constantText(A, sign), constantText(B, sign)];
  return left || right ? [left, sign, right].filter(Boolean).join(' ') : undefined;
}
