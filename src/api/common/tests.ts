import { describeProblem, InputError, type Problem, problemOf } from '../../base/errors.ts';
import { variableOf } from '../../base/literal.ts';
import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { withRecordedSources } from '../../circuit/outside.ts';
import { type RandomTestOptions, randomTests } from '../../circuit/random-tests.ts';
import type { Run } from '../../circuit/run.ts';
import type { Test } from '../../circuit/test.ts';
import { savedDocumentIn } from '../../document/saved-circuit.ts';
import { shortfallOf, testsOf } from '../../document/stimulus.ts';
import { TestCollector } from '../../formats/patterns/patterns.ts';
import { readTests } from '../../formats/patterns/read.ts';
import type { SourceFile } from '../../formats/source.ts';
import { type Dump, dumpOf } from '../../formats/vcd/dump.ts';
import { type DumpOptions, type ReadOptions, readDumpTests } from '../../formats/vcd/read.ts';
import type { Content, Environment } from './environment.ts';
import { content, type Rules, type Several, severalOf, text, texts, whole } from './options.ts';

export const MOST_RANDOM_VECTORS = 10_000_000;

/** The ways to give tests. Use one of `patterns`, `pattern` and `random`. */
export interface TestOptions extends DumpOptions {
  /** A pattern file, or a dump in VCD or FST. Give a large dump by its `file:` URL, and it is read as a stream. */
  readonly patterns?: Content | URL;
  /** A vector for each frame, such as `10X` or `1 a ~a`. */
  readonly pattern?: Several;
  /** The initial state of tests that give none: a value for each flip-flop, or one for all. */
  readonly init?: string;
  /** This many seeded random vectors. */
  readonly random?: number;
  /** With `random`: this many inputs of each vector are X. */
  readonly randomX?: number;
  /** With `random`: each vector is a test, from a random state with this many X bits. */
  readonly randomStateX?: number;
  /** The seed of all random choices; by default 1. */
  readonly seed?: number;
}

export const TEST_RULES: Rules<TestOptions> = {
  patterns: (value) => (value instanceof URL ? undefined : content(value)),
  scope: text,
  clock: text,
  pattern: texts,
  init: text,
  random: whole(1, MOST_RANDOM_VECTORS),
  randomX: whole(0),
  randomStateX: whole(0),
  seed: whole(0),
};

/** For a drawing, `--init 0` is the other tool's view, in which a flip-flop starts at 1 if its author says so. */
function startingRow({ drawing, flipFlops: { names, initial } }: Netlist, init: string): string {
  const isOwnView = drawing !== undefined && init.trim() === '0' && names.length > 0;
  return isOwnView ? names.map((_, index) => (initial[index] === 1 ? '1' : '0')).join('') : init.trim();
}

export const hasTests = (options: TestOptions): boolean =>
  (options.patterns ?? options.pattern ?? options.random) !== undefined;

/** The file of `patterns`, if that is how the tests are given. */
export const openedTests = (
  { patterns, pattern, random }: TestOptions,
  environment: Environment,
  isReadTwice = false,
): Dump | SourceFile | undefined =>
  patterns === undefined || (pattern ?? random) !== undefined
    ? undefined
    : environment.openPatterns(patterns, isReadTwice);

export interface LoadedRun {
  /** What the tests are of. It may have further inputs, for the sources that a dump records. */
  readonly netlist: Netlist;
  readonly tests: Test[];
  /** They came from a dump, directly or by way of a document. */
  readonly isRecorded?: boolean;
  /** Of a dump itself. */
  readonly run?: Run;
  /** Why they are only the start of what was recorded. */
  readonly shortfall?: string;
}

/**
 * The tests, with the world around the design left unknown: a faulty circuit would not get the recorded answers from
 * it. `opened` is the file of `patterns`, where the caller has opened it already.
 */
export const loadTests = (
  netlist: Netlist,
  options: TestOptions,
  environment: Environment,
  opened?: Dump | SourceFile,
): Test[] => loadRun(netlist, options, environment, opened, false).tests;

/** The tests, in which black boxes and released inout ports have the values that a dump records. */
export function loadRun(
  netlist: Netlist,
  options: TestOptions,
  environment: Environment,
  opened?: Dump | SourceFile,
  withOutside = true,
): LoadedRun {
  if (!hasTests(options)) throw new InputError('No tests given: use --patterns FILE, --pattern VECTOR or --random N.');
  if ([options.patterns, options.pattern, options.random].filter((way) => way !== undefined).length > 1)
    throw new InputError('Give the tests in one way only: patterns, pattern or random.');
  const collector = new TestCollector(netlist);
  const { init } = options;
  if (init !== undefined) blaming(`--init ${init}`, () => collector.init(startingRow(netlist, init)));
  for (const row of severalOf(options.pattern)) blaming(`--pattern ${row}`, () => collector.row(row.trim()));
  if (options.pattern !== undefined) return { netlist, tests: collector.finish() };
  const loaded =
    options.patterns !== undefined
      ? runIn(opened ?? environment.openPatterns(options.patterns), netlist, { ...options, withOutside }, environment)
      : { netlist, tests: generate(netlist, options, environment) };
  if (loaded.shortfall) environment.notePartial?.(loaded.shortfall);
  const [start] = collector.finish();
  return start
    ? { ...loaded, tests: loaded.tests.map((test) => (test.init ? test : startingFrom(start, test))) }
    : loaded;
}

function runIn(opened: Dump | SourceFile, design: Netlist, options: ReadOptions, environment: Environment): LoadedRun {
  const warn = (warning: Problem): void => environment.warn(describeProblem(warning));
  const dump = dumpOf(opened);
  if (dump) {
    const { tests, run, recorded, warnings } = readDumpTests(dump, design, options, warn);
    const shortfall = warnings.find(({ partial }) => partial)?.reason;
    return { netlist: withRecordedSources(design, recorded), tests, isRecorded: true, run, shortfall };
  }
  const file = opened as SourceFile;
  const stimulus = savedDocumentIn(file)?.stimulus;
  if (!stimulus) return { netlist: design, tests: readTests(file, design, warn) };
  const isRecorded = stimulus.recording !== undefined;
  const netlist = isRecorded && options.withOutside ? withRecordedSources(design, stimulus.inputs) : design;
  const shortfall = shortfallOf(stimulus);
  if (shortfall) warn({ file: file.name, reason: shortfall });
  const columns = new Set(stimulus.inputs);
  const unset = namesOf(netlist, netlist.inputs).filter((name) => !columns.has(name));
  if (unset.length > 0)
    environment.warn(`${file.name}: The document has no column for ${listedNames(unset)}, so each is 0.`);
  return { netlist, tests: testsOf(netlist, stimulus), isRecorded, shortfall };
}

export function randomOptions(
  netlist: Netlist,
  { random = 1, randomX = 0, randomStateX, seed = 1 }: TestOptions,
): RandomTestOptions {
  const separate = netlist.flipFlops.state.length === 0 || randomStateX !== undefined;
  const [tests, frames] = separate ? [random, 1] : [1, random];
  return { tests, frames, xInputs: randomX, xFlipFlops: randomStateX, seed };
}

/** What a vector takes of the heap, with the copies that an analysis makes of it, and an entry outside the heap. */
const BYTES_PER_VECTOR = 800;
const BYTES_PER_ENTRY = 4;

function generate(netlist: Netlist, options: TestOptions, { memory = Infinity }: Environment): Test[] {
  const most = Math.floor(memory / (BYTES_PER_VECTOR + BYTES_PER_ENTRY * netlist.inputs.length));
  if ((options.random ?? 1) > most)
    throw new InputError(
      `That is more than the limit of ${counted(most, 'random vector')} that fit in ${Math.round(memory / 2 ** 20)} MB of memory. ` +
        'Only "sim --summary" needs none; for more memory, set NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
    );
  return randomTests(netlist, randomOptions(netlist, options));
}

/** `test` with the initial state of `start`, a name in both being one unknown. */
export function startingFrom(start: Test, test: Test): Test {
  const names = [...new Set([...test.names, ...start.names])];
  const shift = start.names.map((name, index) => 2 * (names.indexOf(name) - index));
  return { ...test, names, init: start.init?.map((entry) => entry + (shift[variableOf(entry) - 2] ?? 0)) };
}

/** Puts the flag in place of a file in the error that `read` throws. */
export function blaming(flag: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    throw new InputError(problemOf(error).reason, flag.slice(0, 80));
  }
}

/** Tests that were made for one scan set detect less under another. */
export function warnOfScan(
  netlist: Netlist,
  tests: readonly Test[],
  scan: readonly number[],
  { warn }: Pick<Environment, 'warn'>,
): void {
  const given = new Set(scan.map((index) => netlist.flipFlops.names[index]));
  const missing = tests[0]?.scan?.filter((name) => !given.has(name)) ?? [];
  if (missing.length > 0) warn(`These tests were made to scan ${listedNames(missing)}, which --scan leaves out.`);
}
