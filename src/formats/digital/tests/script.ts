import { InputError, quoted } from '../../../base/errors.ts';
import { Random } from '../../../base/random.ts';
import { times } from '../../../base/times.ts';
import { counted } from '../../../base/wording.ts';
import type { DrawnTest } from '../../../circuit/drawing.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import { atLine } from '../../patterns/patterns.ts';
import { type Formula, numberOf, readFormula, Tokens, type Variables } from './expressions.ts';

/** A value, a pulse of a clock, "any value", or "not driven". */
export type Entry = bigint | 'C' | 'X' | 'Z';

export interface Row {
  readonly entries: readonly Entry[];
  readonly line: number;
}

/** A register's value before the test or, with an address, a word of a memory. */
export interface Preset {
  readonly name: string;
  readonly address?: bigint;
  readonly value: bigint;
  readonly line: number;
}

type Statement = (scope: Scope) => Iterable<Row>;

const MOST_STEPS = 2 ** 24;

/** A loop's variables hide those outside it, and end with it. */
class Scope implements Variables {
  readonly own = new Map<string, bigint>();

  constructor(
    readonly run: { random: Random; steps: number; readonly signals: readonly string[] },
    private readonly outer?: Scope,
  ) {}

  get(name: string): bigint {
    const value = this.own.get(name) ?? this.outer?.get(name);
    if (value !== undefined) return value;
    throw new InputError(
      this.run.signals.includes(name)
        ? `This test computes with the value of ${quoted(name)}. xlens cannot run it, because that value may be X.`
        : `There is no variable ${quoted(name)}.`,
    );
  }

  random(bound: bigint): bigint {
    if (bound < 1n) throw new InputError('random(n) needs an n of at least 1.');
    const word = (): bigint => BigInt.asUintN(32, BigInt(this.run.random.word()));
    return ((word() << 32n) | word()) % bound;
  }

  step(): void {
    if (++this.run.steps > MOST_STEPS) throw new InputError(pastLimit('The test is longer', MOST_STEPS, 'steps'));
  }
}

/** A test in Digital's language: a line of names, and then rows of values and the statements that make more of them. */
export class Script {
  readonly columns: readonly string[];
  readonly headerLine: number;
  readonly presets: Preset[] = [];
  private readonly tokens: Tokens;
  private readonly body: Statement;

  constructor(
    private readonly file: string,
    { text, line }: DrawnTest,
  ) {
    const lines = text.split('\n');
    const header = lines.findIndex((one) => /^\s*[^\s#]/.test(one));
    this.columns = lines[header]?.split('#', 1)[0].trim().split(/\s+/) ?? [];
    this.headerLine = line + Math.max(header, 0);
    this.tokens = new Tokens(lines.slice(header + 1).join('\n'), this.headerLine + 1);
    try {
      this.body = this.block('', 0);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.problem.reason, file, this.tokens.line) : error;
    }
  }

  /** `signals` are the circuit's, to tell them from misspelt variables. */
  rows(signals: readonly string[]): Iterable<Row> {
    return this.body(new Scope({ random: new Random(1), steps: 0, signals }));
  }

  private block(kind: string, depth: number): Statement {
    const { tokens } = this;
    if (depth > LIMITS.nesting / 10) throw new InputError(pastLimit('The loops are deeper', depth - 1, 'levels'));
    const statements: Statement[] = [];
    while (kind ? !tokens.takes('end') : tokens.next !== '') {
      if (tokens.next === '') tokens.refuse(`"end ${kind}"`);
      if (!tokens.takes('\n')) statements.push(this.statement(depth));
    }
    if (kind) tokens.expect(kind);
    return function* (scope) {
      for (const statement of statements) yield* statement(scope);
    };
  }

  private statement(depth: number): Statement {
    const { tokens } = this;
    const { line } = tokens;
    const here = <T>(work: () => T): T => atLine(this.file, line, work);
    const closed = <T>(value: T, end: string): T => {
      tokens.expect(end);
      return value;
    };
    const counting = (name: string, count: Formula, body: Statement): Statement =>
      function* (outer) {
        const scope = new Scope(outer.run, outer);
        for (let index = 0n, end = here(() => count(outer)); index < end; index++) {
          here(() => scope.step());
          scope.own.set(name, index);
          yield* body(scope);
        }
      };
    if (tokens.takes('let')) {
      const [name, value] = [closed(tokens.name(), '='), closed(readFormula(tokens), ';')];
      return (scope) => {
        here(() => scope.own.set(name, value(scope)));
        return [];
      };
    }
    if (tokens.takes('resetRandom'))
      return closed((scope: Scope) => {
        scope.run.random = new Random(1);
        return [];
      }, ';');
    if (opens(tokens, 'repeat')) return counting('n', closed(readFormula(tokens), ')'), this.row());
    if (opens(tokens, 'loop'))
      return counting(closed(tokens.name(), ','), closed(readFormula(tokens), ')'), this.block('loop', depth + 1));
    if (opens(tokens, 'while')) {
      const [holds, body] = [closed(readFormula(tokens), ')'), this.block('while', depth + 1)];
      return function* (scope) {
        for (; here(() => holds(scope)); here(() => scope.step())) yield* body(scope);
      };
    }
    if (tokens.next === 'init' || tokens.next === 'memory') return this.preset();
    if (tokens.next === 'declare' || tokens.next === 'program')
      throw new InputError(`xlens cannot run a test with a ${quoted(tokens.next)} statement.`);
    return this.row();
  }

  private preset(): Statement {
    const { tokens } = this;
    const [isMemory, name] = [tokens.take() === 'memory', tokens.name()];
    const numberBefore = (end: string): bigint => {
      const value = (tokens.takes('-') ? -1n : 1n) * numberOf(tokens.take());
      tokens.expect(end);
      return value;
    };
    if (isMemory) tokens.expect('(');
    const address = isMemory ? numberBefore(')') : undefined;
    tokens.expect('=');
    this.presets.push({ name, address, line: tokens.line, value: numberBefore(';') });
    return () => [];
  }

  private row(): Statement {
    const { tokens, columns, file } = this;
    const { line } = tokens;
    const cells: ((scope: Scope) => Entry | Entry[])[] = [];
    while (tokens.next !== '' && tokens.next !== '\n') cells.push(this.cell());
    return (scope) =>
      atLine(file, line, () => {
        const entries = cells.flatMap((cell) => cell(scope));
        if (entries.length === columns.length) return [{ entries, line }];
        throw new InputError(
          `The row has ${counted(entries.length, 'value')}, but the test has ${counted(columns.length, 'column')}.`,
        );
      });
  }

  private cell(): (scope: Scope) => Entry | Entry[] {
    const { tokens } = this;
    if (opens(tokens, 'bits')) {
      const count = readFormula(tokens);
      tokens.expect(',');
      const formula = readFormula(tokens);
      tokens.expect(')');
      return (scope) => {
        const [width, value] = [Math.min(Number(count(scope)), 64), formula(scope)];
        return times(width, (i) => (value >> BigInt(width - 1 - i)) & 1n);
      };
    }
    if (tokens.takes('(')) {
      const formula = readFormula(tokens);
      tokens.expect(')');
      return formula;
    }
    if (!/^(\d|[cxz]$)/i.test(tokens.next)) tokens.refuse('a number, C, X, Z or an expression in brackets');
    const text = tokens.take();
    const entry = /^\d/.test(text) ? numberOf(text) : (text.toUpperCase() as Entry);
    return () => entry;
  }
}

/** Takes a keyword and the bracket after it. */
function opens(tokens: Tokens, keyword: string): boolean {
  if (!tokens.takes(keyword)) return false;
  tokens.expect('(');
  return true;
}

/** Looking further than this for a Z would make a drawing slow to open. */
const MOST_ROWS_SEARCHED = 10_000;

/** The columns in which a test has a Z. A test with an error has none: that is reported when it is run. */
export function columnsWithZ(file: string, test: DrawnTest): string[] {
  const found = new Set<string>();
  try {
    const script = /\bz\b/i.test(test.text) ? new Script(file, test) : undefined;
    let count = 0;
    for (const { entries } of script?.rows([]) ?? []) {
      for (const [at, entry] of entries.entries()) if (entry === 'Z') found.add(script?.columns[at] as string);
      if (++count === MOST_ROWS_SEARCHED) break;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return [...found];
}
