import type { CheckSummary } from '../analyses/check/outcomes.ts';
import { SIMULATORS, type SimEngine } from '../analyses/unknowns/engines/simulators.ts';
import { InputError } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { forOwnTests } from '../formats/drawings/files.ts';
import { TAKEN_AS_OUTPUT } from '../formats/patterns/csv/read.ts';
import { type ListedTests, readListing } from '../formats/patterns/memory-states.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import type { CircuitSource } from '../formats/source.ts';
import type { Environment } from './common/environment.ts';
import { fitTests, listRun } from './common/memories.ts';
import { type BudgetOptions, oneOf, type Rules, whole } from './common/options.ts';
import { blaming, hasTests, startingFrom, TEST_RULES, type TestOptions } from './common/tests.ts';

/** Without `patterns` or `pattern`, the tests are those inside the drawing. */
export interface CheckOptions extends Pick<TestOptions, 'patterns' | 'pattern' | 'init'>, BudgetOptions {
  /** By default `exact`. A row is unknown where it meets an X that this engine leaves. */
  readonly engine?: SimEngine;
}

export const CHECK_RULES: Rules<CheckOptions> = {
  patterns: TEST_RULES.patterns,
  pattern: TEST_RULES.pattern,
  init: TEST_RULES.init,
  engine: oneOf(Object.keys(SIMULATORS)),
  budget: whole(0),
};

/** A row that does not surely pass. All numbers count from 1. */
export interface CheckedRow {
  readonly row: number;
  readonly test: number;
  readonly frame: number;
  /** The line of the file that has the row. */
  readonly line?: number;
  readonly outcome: 'failed' | 'unknown';
  readonly message: string;
  /** By net, each expected value that is not surely met. */
  readonly nets: Readonly<Record<string, { readonly expected: string; readonly found: string }>>;
}

export interface CheckResult {
  readonly summary: CheckSummary;
  readonly rows: readonly CheckedRow[];
}

/** How to read a circuit for `check`. */
export const sourceToCheck = (source: CircuitSource, options: CheckOptions): CircuitSource =>
  hasTests(options) ? source : forOwnTests(source);

async function ownTests(stub: Netlist, init?: string): Promise<ListedTests> {
  if (!stub.drawing?.tests.length)
    throw new InputError('The circuit has no tests of its own. Give rows with expected values by --patterns FILE.');
  const { readDrawnTests } = await import('../formats/digital/tests/read.ts');
  return readListing(stub, (netlist) => {
    if (init === undefined) return readDrawnTests(netlist).tests;
    if (init.trim() === '0') return readDrawnTests(netlist, { start: 0 }).tests;
    const collector = new TestCollector(netlist);
    blaming(`--init ${init}`, () => collector.init(init.trim()));
    const [start] = collector.finish();
    return readDrawnTests(netlist).tests.map((test) => (test.init ? test : startingFrom(start, test)));
  });
}

export async function runCheck(stub: Netlist, options: CheckOptions, environment: Environment): Promise<CheckResult> {
  const warn = (text: string): void => (text.includes(TAKEN_AS_OUTPUT) ? undefined : environment.warn(text));
  const read = hasTests(options)
    ? listRun(stub, options, { ...environment, warn }, undefined, false)
    : await ownTests(stub, options.init);
  const { netlist, tests } = fitTests(stub, read);
  const problem = tests.find(({ expected }) => expected?.problem)?.expected?.problem;
  if (problem) throw new InputError(problem.reason, problem.file, problem.line);
  if (!tests.some(({ expected }) => expected?.frames.some(Boolean)))
    throw new InputError(
      'The tests expect nothing. Give a CSV a column for an output, or end the rows of a pattern file like "10 | 1".',
    );
  const { engine, budget: conflicts } = options;
  const { summary, open } = await environment.run('check.check', netlist, { tests, engine, conflicts });
  const rows = open.map(({ row, test, frame, outcome, misses, reason }) => ({
    row: row + 1,
    test: test + 1,
    frame: frame + 1,
    line: tests[test].expected?.lines?.[frame],
    outcome,
    message: `Row ${row + 1} ${reason}.`,
    nets: Object.fromEntries(misses.map(({ net, ...values }) => [netlist.names[net], values])),
  }));
  return { summary, rows };
}
