import { InputError, quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';

/** What an expression reads. */
export interface Variables {
  get(name: string): bigint;
  /** From 0 up to, but without, `bound`. */
  random(bound: bigint): bigint;
}

/** Its arithmetic is on 64 bits with a sign. */
export type Formula = (variables: Variables) => bigint;

/** The words, numbers, signs and line ends of a test, without its comments. Errors carry no place: `line` has it. */
export class Tokens {
  private readonly pattern = /(?:[^\S\n]|#.*)*(\n|[A-Za-z_]\w*|\d[\w.:]*|<<|>>|[<>!]=|\S|$)/y;
  next = '';

  constructor(
    private readonly text: string,
    public line: number,
  ) {
    this.take();
  }

  take(): string {
    const token = this.next;
    if (token === '\n') this.line++;
    this.next = this.pattern.exec(this.text)?.[1] ?? '';
    return token;
  }

  takes(token: string): boolean {
    return this.next === token && this.take() === token;
  }

  expect(token: string): void {
    if (!this.takes(token)) this.refuse(quoted(token));
  }

  name(): string {
    return /^[A-Za-z_]/.test(this.next) ? this.take() : this.refuse('a name');
  }

  refuse(wanted: string): never {
    const found = { '': 'the end of the test', '\n': 'the end of the line' }[this.next] ?? quoted(this.next);
    throw new InputError(`Expected ${wanted}, but found ${found}.`);
  }
}

const wrapped = (value: bigint): bigint => BigInt.asIntN(64, value);

/** Decimal, or `0x…`, `0b…` or octal with a leading 0; `1.5:4` is fixed-point, and `1.5` and `1.5d` are floating. */
export function numberOf(text: string): bigint {
  if (/^0[0-7]+$/.test(text)) return wrapped(BigInt(`0o${text}`));
  if (/^(0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(text)) return wrapped(BigInt(text));
  const [, real, fraction, double] = /^(\d{1,18}(?:\.\d*)?)(?::(\d\d?)|(d))?$/i.exec(text) ?? [];
  if (fraction) return wrapped(BigInt(Math.round(Number(real) * 2 ** Number(fraction))));
  if (!real?.includes('.')) throw new InputError(`${quoted(text)} is not a number.`);
  return double
    ? new BigInt64Array(Float64Array.of(Number(real)).buffer)[0]
    : BigInt(new Int32Array(Float32Array.of(Number(real)).buffer)[0]);
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new InputError('The test divides by zero.');
  return value;
}

type Operator = (a: bigint, b: bigint) => bigint | boolean;

/** From the loosest to the tightest. */
const OPERATORS: readonly ReadonlyMap<string, Operator>[] = (
  [
    { '|': (a, b) => a | b },
    { '^': (a, b) => a ^ b },
    { '&': (a, b) => a & b },
    { '=': (a, b) => a === b, '!=': (a, b) => a !== b },
    { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
    { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
    { '+': (a, b) => a + b, '-': (a, b) => a - b },
    { '*': (a, b) => a * b, '/': (a, b) => a / divisor(b), '%': (a, b) => a % divisor(b) },
  ] as Record<string, Operator>[]
).map((level) => new Map(Object.entries(level)));

const PREFIXES = new Map<string, (value: bigint) => bigint>([
  ['-', (value) => wrapped(-value)],
  ['~', (value) => ~value],
  ['!', (value) => BigInt(value === 0n)],
]);

/** By name and number of arguments. */
const FUNCTIONS = new Map<string, (of: Formula[]) => Formula>([
  ['ite/3', (of) => (variables) => of[of[0](variables) ? 1 : 2](variables)],
  ['signExt/2', (of) => (variables) => BigInt.asIntN(Number(of[0](variables) & 63n), of[1](variables))],
  ['random/1', (of) => (variables) => variables.random(of[0](variables))],
]);

export function readFormula(tokens: Tokens, depth = 0, level = 0): Formula {
  if (level === OPERATORS.length) return readOperand(tokens, depth + 1);
  const first = readFormula(tokens, depth, level + 1);
  const rest: [Operator, Formula][] = [];
  while (OPERATORS[level].has(tokens.next))
    rest.push([OPERATORS[level].get(tokens.take()) as Operator, readFormula(tokens, depth, level + 1)]);
  if (rest.length === 0) return first;
  return (variables) =>
    rest.reduce((value, [operate, operand]) => wrapped(BigInt(operate(value, operand(variables)))), first(variables));
}

/** Each bracket costs a call for each level of operators. */
const MOST_BRACKETS = LIMITS.nesting / 5;

function readOperand(tokens: Tokens, depth: number): Formula {
  if (depth > MOST_BRACKETS) throw new InputError(pastLimit('The expression is deeper', MOST_BRACKETS, 'brackets'));
  const prefix = PREFIXES.get(tokens.next);
  if (prefix) {
    tokens.take();
    const operand = readOperand(tokens, depth + 1);
    return (variables) => prefix(operand(variables));
  }
  if (tokens.takes('(')) {
    const inner = readFormula(tokens, depth);
    tokens.expect(')');
    return inner;
  }
  if (/^\d/.test(tokens.next)) {
    const value = numberOf(tokens.take());
    return () => value;
  }
  const name = tokens.name();
  if (!tokens.takes('(')) return (variables) => variables.get(name);
  const of = [readFormula(tokens, depth)];
  while (tokens.takes(',')) of.push(readFormula(tokens, depth));
  tokens.expect(')');
  const make = FUNCTIONS.get(`${name}/${of.length}`);
  if (!make)
    throw new InputError(`The functions are ite(c, a, b), signExt(bits, a) and random(n), not ${quoted(name)}.`);
  return make(of);
}
