// The one reader of the numbers that users type for a bus.
import { InputError, quoted } from './errors.ts';
import { counted } from './wording.ts';

/** In place of a bit that is to stay as it is. */
export const KEPT_BIT = '-';

const BASES: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4, x: 4 };

/** Digits of `size` bits each. A leading X stands for no more bits than are left of the width. */
function bitsOfDigits(digits: string, size: number, width: number): string | undefined {
  const bits = [...digits].map((digit) =>
    /[x?]/i.test(digit)
      ? 'X'.repeat(size)
      : Number.parseInt(digit, 2 ** size)
          .toString(2)
          .padStart(size, '0'),
  );
  if (bits.some((part) => part.includes('NaN'))) return undefined;
  const spare = Math.min(size - 1, Math.max(0, size * digits.length - width));
  return bits.join('').replace(/^X+/, (top) => top.slice(spare));
}

function bitsOfNumber(text: string, width: number): string {
  const number = BigInt(text);
  if (number >= 0n) return number.toString(2);
  return BigInt.asIntN(width, number) === number ? BigInt.asUintN(width, number).toString(2) : '1'.repeat(width + 1);
}

function bitsOf(text: string, width: number): string | undefined {
  if (/^x$/i.test(text)) return 'X'.repeat(width);
  // `0x1` is hexadecimal, and `0X1` binary, as each is shown.
  const hex = /^0x([\da-fA-FxX?]+)$/.exec(text)?.[1];
  const isBinary = /^[01x?]+$/i.test(text);
  if (isBinary && text.length === width && hex?.length !== Math.ceil(width / 4)) return bitsOfDigits(text, 1, width);
  if (hex) return bitsOfDigits(hex, 4, width);
  const decimal = /^(?:\d*'d)?(-?\d+)$/i.exec(text)?.[1];
  if (decimal) return bitsOfNumber(decimal, width);
  const [, quote, base, digits] = /^(?:0|\d*('))([boh])(\w+)$/i.exec(text) ?? [];
  if (!base) return isBinary ? bitsOfDigits(text, 1, width) : undefined;
  const bits = bitsOfDigits(digits, BASES[base.toLowerCase()], width);
  // As in Verilog, a leading x fills the word.
  return quote && bits?.[0] === 'X' ? bits.padStart(width, 'X') : bits;
}

/**
 * A typed value as `width` characters of 0, 1 and X. Digits are binary if there is one for each bit or an X among
 * them, and otherwise decimal; `0x`, `0b` and Verilog's `4'd12` say so outright. One X makes all bits unknown.
 *
 * Where the user has edited the value that was `shown`, an X that they left in its place gives `KEPT_BIT`: it may stand
 * for known bits too, or for a named unknown.
 */
export function bitsOfValue(typed: string, width: number, shown?: string): string {
  const text = typed.replace(/[\s_]/g, '');
  if (text === shown) return KEPT_BIT.repeat(width);
  const bits = bitsOf(text, width);
  if (bits === undefined) throw new InputError(`Expected a value such as 12, 0xC or 1X0X, but found ${quoted(typed)}.`);
  const significant = bits.replace(/^0+/, '');
  if (significant.length > width) throw new InputError(`${quoted(typed)} does not fit in ${counted(width, 'bit')}.`);
  const whole = significant.padStart(width, '0');
  const isEdited = text.length === shown?.length && text.length > 1 && text.startsWith('0x') === shown.startsWith('0x');
  const before = isEdited && bitsOf(shown, width)?.padStart(width, '0').slice(-width);
  return before ? whole.replace(/X/g, (bit, at: number) => (before[at] === 'X' ? KEPT_BIT : bit)) : whole;
}
