import { quoted } from '../../../base/errors.ts';
import { type Lexer, words } from './lexer.ts';
import { integerTerm, numberOf } from './numbers.ts';
import { parseDimension, parseTerm, skipDelay } from './terms.ts';
import type {
  Declaration,
  Dimension,
  Direction,
  Fields,
  Import,
  Lifetime,
  Names,
  SignalDeclaration,
  Strengths,
  Term,
  TypeSyntax,
} from './tree.ts';

export const DIRECTIONS: Set<string> = words('input output inout');
export const NET_TYPES: Set<string> = words('wire tri tri0 tri1 wand wor triand trior trireg uwire supply0 supply1');
const QUALIFIERS = words('var const static automatic scalared vectored');
const STRENGTHS: Readonly<Record<string, number>> = { supply: 7, strong: 6, pull: 5, weak: 3, highz: 0 };
const STRENGTH = /^(supply|strong|pull|weak|highz)([01])$/;

const NO_DIMENSIONS: readonly Dimension[] = [];
export const IMPLICIT: TypeSyntax = { packed: NO_DIMENSIONS };
const INT: TypeSyntax = { base: 'int', packed: NO_DIMENSIONS };

/** Whether the token names a type, and not the thing being declared: another name comes after it. */
export function startsType(lexer: Lexer): boolean {
  if (lexer.is('reg')) return true;
  if (!lexer.isName || lexer.touches(',;)')) return false;
  return lexer.peek(() => {
    const word = lexer.next();
    if (word === 'enum' && (lexer.is('{') || lexer.is('reg'))) return true;
    if ((word === 'struct' || word === 'union') && lexer.is('{')) return true;
    if (lexer.accept('::')) lexer.next();
    while (lexer.is('[')) lexer.skipBrackets('[', ']');
    return lexer.isName;
  });
}

export function parseDimensions(lexer: Lexer): readonly Dimension[] {
  if (!lexer.is('[')) return NO_DIMENSIONS;
  const dimensions: Dimension[] = [];
  while (lexer.is('[')) {
    lexer.descend(dimensions.length, 'The array is');
    dimensions.push(parseDimension(lexer));
  }
  return dimensions;
}

const isSigning = (lexer: Lexer): boolean => lexer.is('signed') || lexer.is('unsigned');

/** A type, which may be left out. The names of an `enum` go into `names`. */
export function parseType(
  lexer: Lexer,
  names: Names,
  depth = 0,
  isNamed = !isSigning(lexer) && startsType(lexer),
): TypeSyntax {
  let base: TypeSyntax['base'];
  let isSigned: boolean | undefined;
  if (isNamed) {
    const deeper = lexer.descend(depth, 'The type is');
    const word = lexer.next();
    if (word === 'enum') {
      const type = parseEnumeration(lexer, names, deeper);
      const outer = parseDimensions(lexer);
      return outer.length > 0 ? { ...type, packed: [...outer, ...type.packed], members: undefined } : type;
    }
    if (word === 'struct' || word === 'union') {
      const isPacked = lexer.accept('packed');
      if (isSigning(lexer)) isSigned = lexer.next() === 'signed';
      base = { kind: word, isPacked, fields: parseFields(lexer, names, deeper) };
    } else base = lexer.accept('::') ? { kind: 'scoped', package: word, name: lexer.name() } : word;
    if (base === word) lexer.uses.note(word);
  }
  if (isSigning(lexer)) isSigned = lexer.next() === 'signed';
  const packed = parseDimensions(lexer);
  return base === undefined && isSigned === undefined && packed.length === 0 ? IMPLICIT : { base, isSigned, packed };
}

function parseEnumeration(lexer: Lexer, names: Names, depth: number): TypeSyntax {
  const type = lexer.is('{') ? INT : parseType(lexer, names, depth, !lexer.is('['));
  lexer.expect('{');
  const members: string[] = [];
  let [start, count]: [Term, number] = [integerTerm(0), 0];
  do {
    const { line } = lexer;
    const name = lexer.name();
    if (lexer.accept('=')) [start, count] = [parseTerm(lexer), 0];
    const value: Term = count === 0 ? start : { kind: 'operator', line, sign: '+', of: [start, integerTerm(count)] };
    names.declarations.set(name, { kind: 'parameter', line, isLocal: true, type, value });
    members.push(name);
    count++;
  } while (lexer.accept(','));
  lexer.expect('}');
  return { ...type, members };
}

function parseFields(lexer: Lexer, names: Names, depth: number): Fields['fields'] {
  const fields: Fields['fields'][number][] = [];
  lexer.expect('{');
  do {
    const type = parseType(lexer, names, depth, true);
    do fields.push({ name: lexer.name(), type, unpacked: parseDimensions(lexer) });
    while (lexer.accept(','));
    lexer.expect(';');
  } while (!lexer.accept('}'));
  return fields;
}

/** `(strong0, weak1)`, if that is what comes. */
export function parseStrengths(lexer: Lexer): Strengths | undefined {
  if (!lexer.is('(') || !lexer.peek(() => lexer.next() && STRENGTH.test(lexer.token))) return undefined;
  const strengths: [number, number] = [STRENGTHS.pull, STRENGTHS.pull];
  do {
    lexer.next();
    const [, word, level] = STRENGTH.exec(lexer.token) ?? lexer.expected('a strength');
    strengths[Number(level)] = STRENGTHS[word];
    lexer.next();
  } while (lexer.is(','));
  lexer.expect(')');
  return strengths;
}

export const startsSignal = (lexer: Lexer): boolean =>
  (lexer.kind === 'word' && (DIRECTIONS.has(lexer.token) || NET_TYPES.has(lexer.token))) || startsVariable(lexer);

export const startsVariable = (lexer: Lexer): boolean =>
  startsType(lexer) || (QUALIFIERS.has(lexer.token) && lexer.peek(() => lexer.next() !== '' && lexer.is('reg')));

/** All that stands before the first name of a declaration. `inherited` is the direction of the port before. */
export function parseSignalHead(
  lexer: Lexer,
  names: Names,
  inherited?: Direction,
): { head: SignalDeclaration; strengths?: Strengths } {
  const { line } = lexer;
  const attribute = /\binit\s*=\s*(\d+'[bhd][\da-fx_]+|\d+)/i.exec(lexer.attributes);
  let [direction, netType, isVariable] = [inherited, undefined as string | undefined, false];
  let lifetime: Lifetime | undefined;
  for (; lexer.kind === 'word'; lexer.next()) {
    const word = lexer.token;
    if (DIRECTIONS.has(word)) direction = word as Direction;
    else if (NET_TYPES.has(word)) netType ??= word;
    else if (!QUALIFIERS.has(word) || lexer.touches(',;)')) break;
    isVariable ||= word === 'var';
    if (word === 'automatic' || word === 'static') lifetime = word;
  }
  const strengths = parseStrengths(lexer);
  if (netType === 'trireg' && lexer.is('(')) lexer.skipBrackets();
  const type = parseType(lexer, names);
  skipDelay(lexer);
  isVariable ||= type.base !== undefined && netType === undefined;
  const init = attribute ? numberOf(lexer, attribute[1]) : undefined;
  return { head: { kind: 'signal', line, direction, netType, isVariable, lifetime, type, init }, strengths };
}

/** One name of a declaration. What follows `=` is returned, and is the declaration's too unless it drives a net. */
export function parseDeclarator(lexer: Lexer, names: Names, head: SignalDeclaration): { name: string; drives?: Term } {
  const name = lexer.name("a signal's name");
  const unpacked = lexer.is('[') ? parseDimensions(lexer) : undefined;
  const given = lexer.accept('=') ? parseTerm(lexer) : undefined;
  const before = names.declarations.get(name);
  if (before && before.kind !== 'signal')
    throw lexer.places.error(`${quoted(name)} is declared twice.`, head.line, {
      note: { reason: 'Also declared here.', line: before.line },
    });
  const value = head.isVariable || head.direction === 'input' ? given : undefined;
  const own = unpacked || value !== undefined ? { ...head, unpacked, value } : head;
  names.declarations.set(name, before?.kind === 'signal' ? merged(before, own) : own);
  return { name, drives: value === undefined ? given : undefined };
}

/** A port may be declared again, as a `wire` or a `reg`. */
function merged(first: SignalDeclaration, second: SignalDeclaration): SignalDeclaration {
  const [hadRange, hasRange] = [first, second].map(({ type }) => type.packed.length > 0);
  const base = second.type.base ?? first.type.base;
  const packed = hasRange || base === 'integer' ? second.type.packed : first.type.packed;
  return {
    ...second,
    direction: second.direction ?? first.direction,
    netType: second.netType ?? first.netType,
    isVariable: second.isVariable || first.isVariable,
    type: { base, packed, isSigned: second.type.isSigned ?? first.type.isSigned },
    unpacked: second.unpacked ?? first.unpacked,
    value: second.value ?? first.value,
    init: second.init ?? first.init,
    repeats: hadRange && hasRange ? first.type : undefined,
  };
}

/** A list of parameters, in a header or after its keyword. In a header each may have a keyword and a type of its own. */
export function parseParameters(lexer: Lexer, names: Names, areLocal: boolean): void {
  let [isLocal, isType, type] = [areLocal, false, IMPLICIT];
  do {
    if (lexer.is(')')) return;
    const { line } = lexer;
    const hasKeyword = /^(parameter|localparam|specparam)$/.test(lexer.token);
    if (hasKeyword) isLocal = lexer.next() !== 'parameter' || areLocal;
    if (hasKeyword || startsType(lexer) || lexer.is('[')) {
      isType = startsType(lexer) && lexer.accept('type');
      type = isType ? IMPLICIT : parseType(lexer, names);
    }
    const name = lexer.name("a parameter's name");
    const unpacked = parseDimensions(lexer);
    const hasValue = lexer.accept('=');
    const declaration: Declaration = isType
      ? { kind: 'type', line, isLocal, type: hasValue ? parseType(lexer, names, 0, true) : IMPLICIT }
      : { kind: 'parameter', line, isLocal, type, unpacked, value: hasValue ? parseTerm(lexer) : undefined };
    names.declarations.set(name, declaration);
  } while (lexer.accept(','));
}

export function parseImports(lexer: Lexer): Import[] {
  const imports: Import[] = [];
  do {
    const from = lexer.is('*') ? lexer.next() : lexer.name("a package's name");
    lexer.expect('::');
    imports.push({ package: from, name: lexer.next() });
  } while (lexer.accept(','));
  return imports;
}

export const parseLifetime = (lexer: Lexer): Lifetime | undefined =>
  lexer.is('automatic') || lexer.is('static') ? (lexer.next() as Lifetime) : undefined;

/** Reads what any scope may declare besides signals: parameters, types and imports. Returns whether there was one. */
export function parseConstants(lexer: Lexer, names: Names, areLocal = true): boolean {
  const { line } = lexer;
  if (lexer.is('parameter') || lexer.is('localparam')) parseParameters(lexer, names, areLocal);
  else if (lexer.accept('typedef')) {
    const type = parseType(lexer, names, 0, true);
    names.declarations.set(lexer.name(), { kind: 'type', line, isLocal: true, type, unpacked: parseDimensions(lexer) });
  } else if (lexer.is('import') && lexer.peek(() => lexer.next() && lexer.isName)) {
    lexer.next();
    names.imports.push(...parseImports(lexer));
  } else return false;
  if (!lexer.accept(';')) lexer.expected('"," or ";"');
  return true;
}
