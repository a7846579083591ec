import { quoted } from '../../../base/errors.ts';
import {
  DIRECTIONS,
  IMPLICIT,
  parseConstants,
  parseDeclarator,
  parseLifetime,
  parseSignalHead,
  parseType,
  startsSignal,
  startsVariable,
} from './declarations.ts';
import { type Lexer, words } from './lexer.ts';
import { integerTerm } from './numbers.ts';
import {
  parseCondition,
  parseDelay,
  parseDimension,
  parseMembers,
  parsePrimary,
  parseTerm,
  skipDelay,
} from './terms.ts';
import {
  type Assignment,
  type Block,
  type Case,
  type Event,
  type If,
  type Names,
  noNames,
  type Routine,
  type SignalDeclaration,
  type Statement,
  type Term,
} from './tree.ts';

export const CHECKS: Set<string> = words('assert assume cover restrict');
const UNSUPPORTED = words('fork wait force release assign deassign');
const STATEMENT_WORDS = words(
  'forever repeat while do disable return unique unique0 priority fork wait force release deassign assert assume cover',
);

/** Whether the token is `word`, used as a keyword of SystemVerilog and not as the name that older Verilog may make of it. */
const isKeyword = (lexer: Lexer, word: string): boolean =>
  lexer.is(word) && lexer.peek(() => lexer.next() !== '' && !/^(<?=|\[)$/.test(lexer.token));

export function parseLabel(lexer: Lexer): string | undefined {
  return lexer.accept(':') ? (lexer.isName ? lexer.next() : lexer.expected('a name')) : undefined;
}

/** An `if` with its chain of `else if`, which nests nothing. */
export function parseIf<Body>(lexer: Lexer, parseBody: () => Body): If<Body> {
  const arms: If<Body>['arms'][number][] = [];
  do {
    const { line } = lexer;
    lexer.next();
    arms.push({ line, condition: parseCondition(lexer), body: parseBody() });
    if (!lexer.accept('else')) return { kind: 'if', line: arms[0].line, arms };
  } while (lexer.is('if'));
  return { kind: 'if', line: arms[0].line, arms, otherwise: parseBody() };
}

export function parseCase<Body>(lexer: Lexer, parseBody: () => Body): Case<Body> {
  const { line } = lexer;
  const word = lexer.next();
  const subject = parseCondition(lexer);
  const style = lexer.accept('inside') ? 'inside' : word;
  const arms: Case<Body>['arms'][number][] = [];
  let otherwise: Body | undefined;
  while (!lexer.accept('endcase'))
    if (lexer.accept('default')) {
      lexer.accept(':');
      otherwise = parseBody();
    } else {
      const arm = { line: lexer.line, labels: parseMembers(lexer) };
      lexer.expect(':');
      arms.push({ ...arm, body: parseBody() });
    }
  return { kind: 'case', line, style, subject, arms, otherwise };
}

export function parseStatement(lexer: Lexer, depth = 0): Statement {
  const { line } = lexer;
  const deeper = lexer.descend(depth, 'Blocks are');
  const inner = (): Statement => parseStatement(lexer, deeper);
  if (lexer.accept(';')) return { kind: 'nothing', line };
  if (['unique', 'unique0', 'priority'].some((word) => isKeyword(lexer, word))) lexer.next();
  if (lexer.accept('begin')) {
    const block: Block = { kind: 'block', line, name: parseLabel(lexer), ...noNames(), body: [] };
    lexer.uses.open(block);
    parseContents(lexer, block, 'end', deeper);
    lexer.uses.close();
    return block;
  }
  if (lexer.is('if')) return parseIf(lexer, inner);
  if (lexer.is('case') || lexer.is('casez') || lexer.is('casex')) return parseCase(lexer, inner);
  if (lexer.accept('for')) return parseFor(lexer, line, inner);
  if (isKeyword(lexer, 'foreach')) return parseForeach(lexer, inner);
  if (lexer.accept('while')) return { kind: 'loop', line, condition: parseCondition(lexer), step: [], body: inner() };
  if (lexer.accept('repeat')) return { kind: 'loop', line, count: parseCondition(lexer), step: [], body: inner() };
  if (lexer.accept('forever')) return { kind: 'loop', line, step: [], body: inner() };
  if (lexer.accept('@')) return parseTimed(lexer, line, inner);
  if (lexer.is('#')) return { kind: 'timed', line, delay: parseDelay(lexer), body: inner() };
  if (CHECKS.has(lexer.token) && isKeyword(lexer, lexer.token)) return skipCheck(lexer, deeper);
  if (lexer.kind === 'word' && UNSUPPORTED.has(lexer.token))
    lexer.fail(`The statement ${quoted(lexer.token)} is not supported: it describes no hardware that xlens can build.`);
  if (lexer.isName && !STATEMENT_WORDS.has(lexer.token) && lexer.peek(() => lexer.next() && lexer.is(':'))) {
    const name = lexer.next();
    lexer.next();
    return { kind: 'block', line, name, ...noNames(), body: [inner()] };
  }
  const statement = parseSimple(lexer, inner);
  lexer.expect(';');
  return statement;
}

/** A statement that ends in a semicolon, without it. */
function parseSimple(lexer: Lexer, inner: () => Statement): Statement {
  const { line } = lexer;
  if (isKeyword(lexer, 'do')) {
    lexer.next();
    const body = inner();
    lexer.expect('while');
    return { kind: 'loop', line, condition: parseCondition(lexer), runsOnce: true, step: [], body };
  }
  if (['disable', 'return', 'break', 'continue'].some((word) => isKeyword(lexer, word)))
    return { kind: 'jump', line, word: lexer.next(), value: lexer.is(';') ? undefined : parseTerm(lexer) };
  if (!lexer.isName && !/^[-+{]$/.test(lexer.token)) lexer.expected('a statement');
  if (!lexer.isName) return parseAssignment(lexer);
  const first = parsePrimary(lexer);
  if (typeof first === 'object' && first.kind === 'call') return { ...first, line };
  if (typeof first === 'string' && lexer.is(';')) return { kind: 'call', line, name: first, actuals: [] };
  return parseAssignment(lexer, first, line);
}

/** Also `a += b`, `a++` and `++a`. `first` is the target, if it has been read. */
export function parseAssignment(lexer: Lexer, first?: Term, line = lexer.line): Assignment {
  const updated = (target: Term, sign: string, operand: Term): Assignment => {
    const value: Term = { kind: 'operator', line, sign, of: [target, operand], updates: true };
    return { kind: 'assignment', line, target, value, isBlocking: true };
  };
  if (first === undefined && (lexer.is('+') || lexer.is('-'))) {
    const sign = lexer.next();
    lexer.expect(sign);
    return updated(parsePrimary(lexer), sign, integerTerm(1));
  }
  const target = first ?? parsePrimary(lexer);
  if (lexer.is('++') || lexer.is('--')) return updated(target, lexer.next()[0], integerTerm(1));
  if (/^([-+*/%&|^]|<<<?|>>>?)=$/.test(lexer.token))
    return updated(target, lexer.next().slice(0, -1), parseTerm(lexer));
  if (!lexer.is('=') && !lexer.is('<=')) lexer.expected('"=" or "<="');
  const isBlocking = lexer.next() === '=';
  const delay = parseDelay(lexer);
  if (lexer.is('@')) lexer.fail('A process may wait for an event only at its start.');
  return { kind: 'assignment', line, target, value: parseTerm(lexer), isBlocking, delay };
}

function parseFor(lexer: Lexer, line: number, inner: () => Statement): Statement {
  const block: Block = { kind: 'block', line, ...noNames(), body: [] };
  const assignments = (end: string): Statement[] => {
    const list: Statement[] = [];
    if (!lexer.is(end))
      do list.push(parseAssignment(lexer));
      while (lexer.accept(','));
    return list;
  };
  lexer.expect('(');
  lexer.uses.open(block);
  if (startsVariable(lexer)) {
    let head: SignalDeclaration | undefined;
    do {
      if (!head || startsVariable(lexer)) head = { ...parseSignalHead(lexer, block).head, lifetime: 'automatic' };
      parseDeclarator(lexer, block, head);
    } while (lexer.accept(','));
  } else block.body.push(...assignments(';'));
  lexer.expect(';');
  const condition = lexer.is(';') ? undefined : parseTerm(lexer);
  lexer.expect(';');
  const step = assignments(')');
  lexer.expect(')');
  block.body.push({ kind: 'loop', line, condition, step, body: inner() });
  lexer.uses.close();
  return block;
}

/** `foreach (a[i, j])` is a loop for each variable, from the left bound of its dimension to the right one. */
function parseForeach(lexer: Lexer, inner: () => Statement): Statement {
  const { line } = lexer;
  lexer.next();
  lexer.expect('(');
  let array: Term = lexer.name("an array's name");
  const isLastBracket = (): boolean => {
    lexer.skipBrackets('[', ']');
    return lexer.is(')');
  };
  while (lexer.is('.') || (lexer.is('[') && !lexer.peek(isLastBracket)))
    array = lexer.accept('.')
      ? { kind: 'member', of: array, name: lexer.name() }
      : { kind: 'index', of: array, index: parseDimension(lexer).left };
  lexer.expect('[');
  const variables: (string | undefined)[] = [];
  do variables.push(lexer.isName ? lexer.next() : undefined);
  while (lexer.accept(','));
  lexer.expect(']');
  lexer.expect(')');
  const innermost = inner();
  if (variables.every((variable) => variable === undefined)) return { kind: 'nothing', line };
  return variables.reduceRight((body: Statement, variable, at): Statement => {
    if (variable === undefined) return body;
    const ask = (name: string): Term => ({ kind: 'call', line, name, actuals: [array, integerTerm(at + 1)] });
    const after = (index: Term): Term => ({ kind: 'operator', line, sign: '-', of: [index, ask('$increment')] });
    const condition: Term = { kind: 'operator', line, sign: '!=', of: [variable, after(ask('$right'))] };
    const step: Statement = { kind: 'assignment', line, target: variable, value: after(variable), isBlocking: true };
    const block: Block = {
      kind: 'block',
      line,
      ...noNames(),
      body: [{ kind: 'loop', line, condition, step: [step], body }],
    };
    const type = { base: 'int', packed: [] };
    block.declarations.set(variable, {
      kind: 'signal',
      line,
      type,
      isVariable: true,
      lifetime: 'automatic',
      value: ask('$left'),
    });
    return block;
  }, innermost);
}

/** What follows an `@`. An edge with `iff` guards the body. */
function parseTimed(lexer: Lexer, line: number, inner: () => Statement): Statement {
  const events: Event[] = [];
  let condition: Term | undefined;
  if (lexer.accept('(')) {
    if (!lexer.accept('*'))
      do {
        events.push({ edge: /^(pos|neg)?edge$/.test(lexer.token) ? lexer.next() : undefined, of: parseTerm(lexer) });
        if (lexer.accept('iff')) condition = parseTerm(lexer);
      } while (lexer.accept(',') || lexer.accept('or'));
    if (condition && (events.length > 1 || !events[0].edge))
      lexer.fail('"iff" is supported only on the one edge that a block waits for. Test the condition with an "if".');
    lexer.expect(')');
  } else if (!lexer.accept('*')) events.push({ of: lexer.name() });
  const body = inner();
  return {
    kind: 'timed',
    line,
    events,
    body: condition ? { kind: 'if', line, arms: [{ line, condition, body }] } : body,
  };
}

/** An assertion drives nothing. */
export function skipCheck(lexer: Lexer, depth: number): Statement {
  const { line } = lexer;
  lexer.checks.push({ word: lexer.next(), line });
  skipDelay(lexer);
  if (lexer.isName) lexer.next();
  lexer.skipBrackets();
  // After a bare semicolon, an `else` is that of an `if` around the assertion.
  if (lexer.accept(';')) return { kind: 'nothing', line };
  if (!lexer.is('else')) parseStatement(lexer, depth);
  if (lexer.accept('else')) parseStatement(lexer, depth);
  return { kind: 'nothing', line };
}

/** Declarations and statements, up to and past `end`. */
function parseContents(
  lexer: Lexer,
  into: Names & { body: Statement[]; formals?: string[] },
  end: string,
  depth: number,
): void {
  while (!lexer.accept(end)) {
    if (parseConstants(lexer, into)) continue;
    if (STATEMENT_WORDS.has(lexer.token) || !startsSignal(lexer)) {
      into.body.push(parseStatement(lexer, depth));
      continue;
    }
    const { head } = parseSignalHead(lexer, into);
    do {
      const { name } = parseDeclarator(lexer, into, { ...head, isVariable: true });
      if (head.direction) into.formals?.push(name);
    } while (lexer.accept(','));
    lexer.expect(';');
  }
  parseLabel(lexer);
}

/** A function or a task, which is entered in `outer`. */
export function parseRoutine(lexer: Lexer, outer: Names): void {
  const { line } = lexer;
  const word = lexer.next();
  const lifetime = parseLifetime(lexer);
  const result = word === 'task' || lexer.accept('void') ? undefined : parseType(lexer, outer);
  const name = lexer.name(`the ${word}'s name`);
  const routine: Routine = { kind: 'routine', line, name, result, lifetime, formals: [], body: [], ...noNames() };
  lexer.uses.open(routine);
  if (lexer.accept('(') && !lexer.accept(')')) {
    let head: SignalDeclaration = { kind: 'signal', line, direction: 'input', type: IMPLICIT };
    do {
      if (DIRECTIONS.has(lexer.token) || startsVariable(lexer) || lexer.is('['))
        head = parseSignalHead(lexer, routine, head.direction).head;
      routine.formals.push(parseDeclarator(lexer, routine, { ...head, isVariable: true }).name);
    } while (lexer.accept(','));
    lexer.expect(')');
  }
  lexer.expect(';');
  parseContents(lexer, routine, `end${word}`, 1);
  lexer.uses.close();
  outer.declarations.set(name, routine);
}
