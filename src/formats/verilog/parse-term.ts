import { quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { Lexer } from './lexer.ts';
import { NeedsSynthesis, type Term } from './syntax.ts';

const PRECEDENCE = new Map(
  Object.entries({ '||': 1, '&&': 2, '|': 3, '^': 4, '~^': 4, '^~': 4, '&': 5, '==': 6, '!=': 6, '===': 6, '!==': 6 }),
);
const PREFIX = /^(?:[~!&|^]|~[&|^]|\^~)$/;
const ARITHMETIC = /^(?:[-+*/%<>`']|<<<?|>>>?|>=|[-+]:)$/;

export const tooWide = (): string => pastLimit('The bus is wider', LIMITS.busWidth, 'bits');

export function parseTerm(lexer: Lexer, depth = 0): Term {
  const condition = parseBinary(lexer, 1, depth);
  if (lexer.kind !== 'sign' || lexer.token === ')' || lexer.token === ',') return condition;
  if (ARITHMETIC.test(lexer.token) || lexer.token === '<=') throw new NeedsSynthesis();
  if (!lexer.accept('?')) return condition;
  const yes = parseTerm(lexer, depth + 1);
  lexer.expect(':');
  return { kind: 'operator', sign: '?', of: [condition, yes, parseTerm(lexer, depth + 1)] };
}

function parseBinary(lexer: Lexer, weakest: number, depth: number): Term {
  let term = parsePrimary(lexer, depth);
  for (let deeper = depth + 1; lexer.kind === 'sign' && (PRECEDENCE.get(lexer.token) ?? 0) >= weakest; deeper++) {
    const sign = lexer.next();
    const operand = (): Term => parseBinary(lexer, (PRECEDENCE.get(sign) as number) + 1, deeper);
    const of = [term, operand()];
    while (/^[&|^]$|&&|\|\|/.test(sign) && lexer.accept(sign)) of.push(operand());
    // On 0 and 1, === is ==. Comparing with x or z has a meaning only in simulation.
    if (
      sign.length === 3 &&
      of.some((part) => typeof part === 'object' && part.kind === 'number' && /[xz]/.test(part.bits))
    )
      throw new NeedsSynthesis();
    term = { kind: 'operator', sign: sign.slice(0, 2), of };
  }
  return term;
}

/** A name, a select, a number, a concatenation, or anything in brackets or after a prefix operator. */
export function parsePrimary(lexer: Lexer, depth = 0): Term {
  if (depth > LIMITS.nesting) lexer.fail(pastLimit('The expression is nested deeper', LIMITS.nesting, 'levels'));
  if (lexer.isName) {
    const name = lexer.next();
    if (lexer.is('(') || lexer.is('.')) throw new NeedsSynthesis();
    if (!lexer.is('[')) return name;
    const [left, right] = parseRange(lexer);
    if (lexer.is('[')) throw new NeedsSynthesis();
    return { kind: 'select', name, left, right };
  }
  if (lexer.kind === 'number') return parseNumber(lexer);
  if (lexer.accept('(')) {
    const term = parseTerm(lexer, depth + 1);
    lexer.expect(')');
    return term;
  }
  if (lexer.accept('{')) return parseConcatenation(lexer, depth + 1);
  if (PREFIX.test(lexer.token)) return { kind: 'operator', sign: lexer.next(), of: [parsePrimary(lexer, depth + 1)] };
  if (ARITHMETIC.test(lexer.token) || lexer.kind === 'string') throw new NeedsSynthesis();
  return lexer.expected('a signal or an expression');
}

function parseConcatenation(lexer: Lexer, depth: number): Term {
  const first = lexer.token;
  const of = [parseTerm(lexer, depth)];
  let times = 1;
  if (lexer.is('{')) {
    if (!/^\d+$/.test(first) || typeof of[0] === 'string' || of[0].kind !== 'number') throw new NeedsSynthesis();
    times = Number(first);
    of[0] = parsePrimary(lexer, depth);
  } else while (lexer.accept(',')) of.push(parseTerm(lexer, depth));
  lexer.expect('}');
  return { kind: 'concatenation', of, times };
}

/** `[left:right]` or `[index]`. */
export function parseRange(lexer: Lexer): [number, number] {
  const bound = (): number => {
    const sign = lexer.accept('-') ? -1 : 1;
    if (lexer.is(']') || lexer.is(':') || lexer.kind === 'end') lexer.expected('an index');
    if (!/^\d+$/.test(lexer.token) || lexer.kind !== 'number') throw new NeedsSynthesis();
    if (lexer.token.length > 15) lexer.fail(tooWide());
    return sign * Number(lexer.next());
  };
  lexer.expect('[');
  const left = bound();
  const right = lexer.accept(':') ? bound() : left;
  if (ARITHMETIC.test(lexer.token)) throw new NeedsSynthesis();
  if (Math.abs(left - right) >= LIMITS.busWidth) lexer.fail(tooWide());
  lexer.expect(']');
  return [left, right];
}

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

export function parseNumber(lexer: Lexer, token = lexer.token, moves = true): Term {
  const text = token.toLowerCase().replace(/[\s_]/g, '').replaceAll('?', 'z');
  const match = /^(?:(\d*)'(s?)([bodh]?))?([\da-fxz]+)$/.exec(text);
  if (!match) throw new NeedsSynthesis();
  const [, size, signed, base = 'd', digits] = match;
  const width = size ? Number(size) : Math.max(32, digits.length * (BITS_PER_DIGIT[base] ?? 0));
  if (width > LIMITS.busWidth || digits.length > LIMITS.busWidth) lexer.fail(tooWide());
  if (width === 0 || !{ b: /^[01xz]+$/, o: /^[0-7xz]+$/, d: /^(\d+|[xz])$/, h: /^/, '': /^/ }[base]?.test(digits))
    lexer.fail(`${quoted(token)} is no valid number.`);
  if (moves) lexer.next();
  if (base === '') return { kind: 'number', bits: digits, fill: digits };
  const each = BITS_PER_DIGIT[base];
  const digitBits = (digit: string): string =>
    /[xz]/.test(digit) ? digit.repeat(each ?? 1) : Number.parseInt(digit, 16).toString(2).padStart(each, '0');
  const written = each || /[xz]/.test(digits) ? [...digits].map(digitBits).join('') : BigInt(digits).toString(2);
  const fill = /[xz]/.test(written[0]) ? written[0] : '0';
  const bits = [...written].reverse().join('').padEnd(width, fill).slice(0, width);
  if (signed && bits.at(-1) !== '0') throw new NeedsSynthesis();
  return { kind: 'number', bits, fill: size ? '0' : fill };
}
