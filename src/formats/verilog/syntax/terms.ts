import { quoted } from '../../../base/errors.ts';
import type { Lexer } from './lexer.ts';
import { numberOf, stringOf } from './numbers.ts';
import type { Connections, Dimension, Member, Term } from './tree.ts';

const PRECEDENCE = new Map(
  [
    '||',
    '&&',
    '|',
    '^ ~^ ^~',
    '&',
    '== != === !== ==? !=?',
    '< <= > >= inside',
    '<< >> <<< >>>',
    '+ -',
    '* / %',
    '**',
  ].flatMap((signs, rank) => signs.split(' ').map((sign) => [sign, rank + 1] as const)),
);
const PREFIX = /^(?:[-+~!&|^]|~[&|^]|\^~)$/;
const CHAINS = /^(?:[&|^]|&&|\|\|)$/;
export const METHODS: RegExp = /^(?:first|last|next|prev|num)$/;
const WHAT = 'The expression is';
const STEP_INSIDE = '"++" and "--" are supported only as statements of their own.';

const isDoubled = (lexer: Lexer): boolean => (lexer.is('+') || lexer.is('-')) && lexer.touches(lexer.token);

export function parseTerm(lexer: Lexer, depth = 0): Term {
  const first = parsePrimary(lexer, depth);
  if (lexer.is(')') || lexer.is(',')) return first;
  const condition = parseBinary(lexer, first, 1, depth);
  if (!lexer.is('?')) return condition;
  const { line } = lexer;
  lexer.next();
  const yes = parseTerm(lexer, depth + 1);
  lexer.expect(':');
  return { kind: 'operator', line, sign: '?', of: [condition, yes, parseTerm(lexer, depth + 1)] };
}

function parseBinary(lexer: Lexer, first: Term, weakest: number, depth: number): Term {
  let term = first;
  for (let deeper = depth + 1; ; deeper++) {
    const rank = lexer.kind === 'escaped' ? 0 : (PRECEDENCE.get(lexer.token) ?? 0);
    if (rank < weakest) return term;
    const { line } = lexer;
    // Plain Verilog may write `a--b`, but `a-- - b` is a step.
    if (isDoubled(lexer) && lexer.peek(() => lexer.next() && lexer.next() && PREFIX.test(lexer.token)))
      lexer.fail(STEP_INSIDE);
    const sign = lexer.next();
    if (sign === 'inside') {
      lexer.expect('{');
      term = { kind: 'inside', of: term, set: parseMembers(lexer, deeper) };
      lexer.expect('}');
      continue;
    }
    const of = [term];
    do of.push(parseBinary(lexer, parsePrimary(lexer, deeper), rank + 1, deeper));
    while (CHAINS.test(sign) && lexer.accept(sign));
    term = { kind: 'operator', line, sign, of };
  }
}

/** Values and ranges, with commas between them. */
export function parseMembers(lexer: Lexer, depth = 0): Member[] {
  const members: Member[] = [];
  do
    if (lexer.is('[')) {
      const { left, right = left } = parseDimension(lexer, depth);
      members.push({ kind: 'range', low: left, high: right });
    } else members.push(parseTerm(lexer, depth));
  while (lexer.accept(','));
  return members;
}

/** A name with its selects, a number, a call, a concatenation, or anything in brackets or after a prefix operator. */
export function parsePrimary(lexer: Lexer, depth = 0): Term {
  let deeper = lexer.descend(depth, WHAT);
  if (lexer.kind === 'sign' && PREFIX.test(lexer.token)) {
    if (isDoubled(lexer)) lexer.fail(STEP_INSIDE);
    return { kind: 'operator', line: lexer.line, sign: lexer.next(), of: [parsePrimary(lexer, deeper)] };
  }
  let term = parseAtom(lexer, deeper);
  for (; lexer.kind === 'sign'; deeper = lexer.descend(deeper, WHAT))
    if (lexer.accept('[')) {
      const left = parseTerm(lexer, deeper);
      term = /^[-+]?:$/.test(lexer.token)
        ? { kind: 'slice', of: term, left, sign: lexer.next(), right: parseTerm(lexer, deeper) }
        : { kind: 'index', of: term, index: left };
      lexer.expect(']');
    } else if (lexer.accept('.')) {
      const name = lexer.name();
      noteDotted(lexer, term);
      if (!lexer.is('(')) term = { kind: 'member', of: term, name };
      else if (METHODS.test(name)) term = { kind: 'method', of: term, name, argument: parseBracketed(lexer, deeper) };
      else lexer.fail(`A call through a dot, as of ${quoted(name)}, is not supported.`);
    } else if (lexer.is("'")) {
      if (!lexer.touches('{')) lexer.next();
      term = { kind: 'cast', to: term, of: parseAtom(lexer, deeper) };
    } else break;
  return term;
}

function noteDotted(lexer: Lexer, before: Term): void {
  const last = typeof before === 'object' && before.kind === 'index' ? before.of : before;
  if (typeof last === 'string' || last.kind === 'member')
    lexer.uses.dotted.add(typeof last === 'string' ? last : last.name);
}

function parseAtom(lexer: Lexer, depth: number): Term {
  if (lexer.isName) {
    const isSystem = lexer.kind === 'word' && lexer.token[0] === '$';
    const first = lexer.next();
    const name = lexer.accept('::') ? lexer.name() : undefined;
    if (!name) lexer.uses.note(first);
    if (!lexer.is('(') && (!isSystem || name)) return name ? { kind: 'scoped', package: first, name } : first;
    const { line } = lexer;
    const { pins, actuals } = lexer.is('(') ? parseConnections(lexer, depth) : { pins: undefined, actuals: [] };
    return { kind: 'call', line, name: name ?? first, package: name && first, actuals, names: pins };
  }
  if (lexer.kind === 'number' || lexer.kind === 'string') {
    const term = lexer.kind === 'number' ? numberOf(lexer, lexer.token) : stringOf(lexer.token);
    lexer.next();
    return term;
  }
  if (lexer.accept('(')) {
    let term = parseTerm(lexer, depth);
    // Of `minimum:typical:maximum`, a simulator takes the typical.
    if (lexer.accept(':')) {
      term = parseTerm(lexer, depth);
      lexer.expect(':');
      parseTerm(lexer, depth);
    }
    lexer.expect(')');
    return term;
  }
  if (lexer.accept("'")) return parseBraces(lexer, 'pattern', depth);
  return lexer.is('{') ? parseBraces(lexer, 'concatenation', depth) : lexer.expected('a signal or an expression');
}

function parseBraces(lexer: Lexer, kind: 'pattern' | 'concatenation', depth: number): Term {
  lexer.expect('{');
  if (lexer.is('<<') || lexer.is('>>')) return parseStream(lexer, depth);
  const [of, keys]: Term[][] = [[], []];
  let times: Term | undefined;
  do {
    const isKey = kind === 'pattern' && lexer.kind === 'word' && lexer.peek(() => lexer.next() && lexer.is(':'));
    const term = isKey ? lexer.next() : parseTerm(lexer, depth);
    if (of.length === 0 && lexer.is('{')) {
      const inner = parseBraces(lexer, 'concatenation', depth + 1);
      times = term;
      for (const part of kind === 'pattern' && typeof inner === 'object' && inner.kind === 'concatenation'
        ? inner.of
        : [inner])
        of.push(part);
      break;
    }
    if (kind === 'pattern' && lexer.accept(':')) {
      keys.push(term);
      of.push(parseTerm(lexer, depth));
    } else of.push(term);
  } while (lexer.accept(','));
  if (keys.length > 0 && keys.length < of.length)
    lexer.fail('A pattern must give a key for all its values, or for none.');
  lexer.expect('}');
  return kind === 'pattern' ? { kind, of, times, keys: keys.length > 0 ? keys : undefined } : { kind, of, times };
}

function parseStream(lexer: Lexer, depth: number): Term {
  const deeper = lexer.descend(depth, WHAT);
  const reverses = lexer.next() === '<<';
  const slice = lexer.is('{') ? undefined : parseTerm(lexer, deeper);
  const of = parseBraces(lexer, 'concatenation', deeper);
  lexer.expect('}');
  return { kind: 'stream', of, reverses, slice };
}

/** Ports, parameters or arguments in brackets, by position or by name. `.*` is the pin `*`. */
export function parseConnections(lexer: Lexer, depth = 0): Connections {
  const { line } = lexer;
  lexer.expect('(');
  const pins: string[] = [];
  const actuals: (Term | undefined)[] = [];
  if (!lexer.is(')'))
    do {
      if (lexer.accept('.')) {
        pins.push(lexer.is('*') ? lexer.next() : lexer.name("a port's name"));
        actuals.push(lexer.is('(') ? parseBracketed(lexer, depth) : pins.at(-1));
      } else if (!lexer.is(',') && !lexer.is(')')) actuals.push(parseTerm(lexer, depth));
      else if (pins.length === 0) actuals.push(undefined);
    } while (lexer.accept(','));
  if (!lexer.accept(')')) lexer.expected('"," or ")"');
  if (pins.length > 0 && pins.length !== actuals.length)
    lexer.fail('This connects both by name and by position.', line);
  return { pins: pins.length > 0 ? pins : undefined, actuals: actuals.slice() };
}

export function parseBracketed(lexer: Lexer, depth = 0): Term | undefined {
  lexer.expect('(');
  const term = lexer.is(')') ? undefined : parseTerm(lexer, depth);
  lexer.expect(')');
  return term;
}

export function parseCondition(lexer: Lexer): Term {
  lexer.expect('(');
  const term = parseTerm(lexer);
  lexer.expect(')');
  return term;
}

export function parseDimension(lexer: Lexer, depth = 0): Dimension {
  lexer.expect('[');
  if (lexer.is(']') || lexer.is('$') || lexer.is('*')) lexer.fail('An array must have a fixed size.');
  const left = parseTerm(lexer, depth);
  const right = lexer.accept(':') ? parseTerm(lexer, depth) : undefined;
  lexer.expect(']');
  return { left, right };
}

export function skipDelay(lexer: Lexer): void {
  if (!lexer.accept('#')) return;
  if (lexer.is('(')) lexer.skipBrackets();
  else lexer.next();
  if (/^[munpf]?s$/.test(lexer.token) && lexer.kind === 'word' && lexer.peek(() => followsUnit(lexer))) lexer.next();
}

const NANOSECONDS: Readonly<Record<string, number>> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };

/** The delay in a process, if one comes. A number without a unit counts as nanoseconds. */
export function parseDelay(lexer: Lexer): Term | undefined {
  if (!lexer.is('#')) return undefined;
  const delay = lexer.peek((): Term => {
    lexer.next();
    const isBracketed = lexer.is('(');
    const timed = lexer.peek(() => {
      lexer.accept('(');
      const hasUnit = lexer.kind === 'number' && lexer.touches('munpfs');
      return hasUnit ? Number(lexer.next()) * NANOSECONDS[lexer.token] || 1 : undefined;
    });
    if (timed !== undefined) return { kind: 'real', value: timed };
    if (isBracketed) return lexer.peek(() => hasTimeUnit(lexer)) ? { kind: 'real', value: 1 } : parseAtom(lexer, 0);
    return lexer.kind === 'number' ? numberOf(lexer, lexer.token) : lexer.token;
  });
  skipDelay(lexer);
  return delay;
}

/** As in `(2 * 1ns)`, which is no term. */
function hasTimeUnit(lexer: Lexer): boolean {
  for (; !lexer.is(';') && !lexer.atEnd(); lexer.next())
    if (lexer.kind === 'number' && lexer.touches('munpfs')) return true;
  return false;
}

/** `#1 ns y = 0` has a unit, and `#1 s = 0` has a signal called s. */
function followsUnit(lexer: Lexer): boolean {
  const unit = lexer.next();
  return lexer.kind !== 'sign' || lexer.is('{') || (unit !== 's' && !/^(<?=|\[)$/.test(lexer.token));
}
