import { quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import type { Lexer } from './lexer.ts';
import type { NumberTerm, Term } from './tree.ts';

export const tooWide = (): string => pastLimit('The bus is wider', LIMITS.busWidth, 'bits');

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };
const DIGITS: Readonly<Record<string, RegExp>> = { b: /^[01xz]+$/, o: /^[0-7xz]+$/, d: /^(\d+|[xz])$/, h: /./ };
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  v: '\v',
  f: '\f',
  a: '\x07',
  '\n': '',
  '\r\n': '',
};

const lowestFirst = (digits: string): string => [...digits].reverse().join('');

/** A netlist repeats a few thousand indices millions of times. */
const small: NumberTerm[] = [];

export function integerTerm(value: number): NumberTerm {
  if (small[value]) return small[value];
  const bits = lowestFirst(value.toString(2)).padEnd(32, '0');
  const term: NumberTerm = { kind: 'number', bits, isSigned: true, isSized: false, value };
  if (value < 4096) small[value] = term;
  return term;
}

export function numberOf(lexer: Lexer, token: string): Term {
  if (/^\d{1,9}$/.test(token)) return integerTerm(Number(token));
  const text = token.toLowerCase().replace(/[\s_]/g, '').replaceAll('?', 'z');
  if (/^'[01xz]$/.test(text)) return { kind: 'number', bits: text[1], fill: text[1], isSigned: false, isSized: false };
  const hasBase = text.includes("'");
  if (!hasBase && /[.e]/.test(text)) return { kind: 'real', value: Number(text) };
  const [, size, signed, base = 'd', digits = ''] = /^(?:(\d*)'(s?)([bodh]))?([\da-fxz]+)$/.exec(text) ?? [];
  if (Number(size) > LIMITS.busWidth || digits.length > LIMITS.busWidth) lexer.fail(tooWide());
  if ((size && Number(size) === 0) || !DIGITS[base].test(digits)) lexer.fail(`${quoted(token)} is no valid number.`);
  const each = BITS_PER_DIGIT[base];
  const digitBits = (digit: string): string =>
    /[xz]/.test(digit) ? digit.repeat(each ?? 1) : Number.parseInt(digit, 16).toString(2).padStart(each, '0');
  const written = each || /[xz]/.test(digits) ? [...digits].map(digitBits).join('') : BigInt(digits).toString(2);
  const pad = /[xz]/.test(written[0]) ? written[0] : '0';
  // A plain decimal number is signed, and so needs a bit more to stay positive.
  const width = size ? Number(size) : Math.max(32, written.length + (hasBase ? 0 : 1));
  if (width > LIMITS.busWidth) lexer.fail(tooWide());
  const bits = lowestFirst(written).padEnd(width, pad).slice(0, width);
  const fill = size || pad === '0' ? undefined : pad;
  return { kind: 'number', bits, fill, isSigned: !hasBase || signed === 's', isSized: Boolean(size) };
}

/** A string is a number with eight bits for each byte. */
export function stringOf(token: string): NumberTerm {
  const pieces = token.slice(1, -1).matchAll(/\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(\r?\n|.)|[^\\]+/gsu);
  const codes = [...pieces].flatMap(([plain, octal, hexadecimal, char]) => {
    if (octal ?? hexadecimal) return Number.parseInt(octal ?? hexadecimal, octal ? 8 : 16) & 0xff;
    return [...new TextEncoder().encode(char === undefined ? plain : (ESCAPES[char] ?? char))];
  });
  const bytes = (codes.length > 0 ? codes : [0]).map((byte) => byte.toString(2).padStart(8, '0'));
  return { kind: 'number', bits: lowestFirst(bytes.join('')), isSigned: false, isSized: true };
}
