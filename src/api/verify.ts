import { type Isolation, isolate } from '../analyses/verify/advice/isolate.ts';
import { SOURCE_SEARCHES, type SourceSearch } from '../analyses/verify/blame/sources.ts';
import { MEANINGS, type Meaning } from '../analyses/verify/meanings.ts';
import { type Conditions, problemFor, readConstraint } from '../analyses/verify/problem.ts';
import {
  type AssertionsReport,
  assertionsReportOf,
  type PointReport,
  reportOf,
  type SourceReport,
  sourceReportOf,
  summaryOf,
  type VerifySummary,
} from '../analyses/verify/report.ts';
import { type Verification, withChunk } from '../analyses/verify/results.ts';
import { isNamedFrame, rowOfNamedFrame } from '../analyses/verify/set-up.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH } from '../analyses/verify/verify.ts';
import { InputError } from '../base/errors.ts';
import { positionsOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import { type Content, type Environment, isInterruption } from './common/environment.ts';
import { inputsNamed, type MarkOptions, markedNetlist, type ScanOptions, scanSet } from './common/names.ts';
import {
  type BudgetOptions,
  content,
  flag,
  type List,
  listOf,
  oneOf,
  type Rules,
  type Several,
  severalOf,
  text,
  texts,
  whole,
} from './common/options.ts';
import { addSummaries, type Shard } from './common/shards.ts';
import { blaming, loadTests } from './common/tests.ts';

export interface VerifyOptions extends MarkOptions, ScanOptions, BudgetOptions {
  /** Check only this meaning of X; by default both are checked. */
  readonly engine?: Meaning;
  /** Inputs that give a new X in every frame. */
  readonly xInputs?: List;
  /** The initial state: a value for each flip-flop, or one for all. */
  readonly init?: string;
  /** A pattern file to run before checking starts. */
  readonly setup?: Content;
  /** The points, such as `outputs, data if valid`. By default the outputs, and what the design asserts. */
  readonly watch?: List;
  /** Frames to run before checking starts, in place of `setup`: vectors, or some inputs by name, such as `rst=1`. */
  readonly setupFrame?: Several;
  /** Inputs or flip-flops to tie to constants, such as `reset=0`. */
  readonly constrain?: List;
  /** X sources that take any known value instead. */
  readonly waive?: List;
  /** Sources to put a test-mode multiplexer behind, such as `adc=0`. */
  readonly isolate?: List;
  /** Flip-flops, latches or memories to isolate the inputs of, so that they keep their values in test mode. */
  readonly isolateInputs?: List;
  /** Flip-flops or memories to give an initial value, such as `q=0`. */
  readonly initialise?: List;
  /** Find a small set of isolations under which all points pass. */
  readonly suggest?: boolean;
  /** The points whose counterexamples to give, or `all`. */
  readonly trace?: List;
  /** Which dangerous sources to find. */
  readonly sources?: SourceSearch;
  /** How many frames to search for a counterexample. */
  readonly depth?: number;
}

export const VERIFY_RULES: Rules<VerifyOptions> = {
  xNets: texts,
  scan: texts,
  budget: whole(0),
  engine: oneOf(MEANINGS),
  xInputs: texts,
  init: text,
  setup: content,
  setupFrame: texts,
  watch: texts,
  constrain: texts,
  waive: texts,
  isolate: texts,
  isolateInputs: texts,
  initialise: texts,
  suggest: flag,
  trace: texts,
  sources: oneOf(SOURCE_SEARCHES),
  depth: whole(1, 1_000_000),
};

export interface VerifyResult {
  readonly summary: VerifySummary;
  readonly sources: Readonly<Record<string, SourceReport>>;
  readonly points: Readonly<Record<string, PointReport>>;
  readonly suggestion?: readonly Isolation[];
  readonly assertions?: AssertionsReport;
}

interface Prepared {
  /** The circuit with the given isolations, as it would be written. */
  readonly plain: Netlist;
  /** The same, with the unknown inputs and the marked nets made X sources. */
  readonly netlist: Netlist;
  readonly conditions: Conditions;
}

/** `original` is the circuit as its file has it, without `xNets` marked. */
export function prepare(original: Netlist, options: VerifyOptions, environment: Environment): Prepared {
  const xInputs = inputsNamed(original, options.xInputs).map((position) => original.names[original.inputs[position]]);
  const marked = (plain: Netlist): Netlist => markedNetlist(plain, [...xInputs, ...listOf(options.xNets)]);
  const given: Conditions = {
    scan: scanSet(original, options.scan),
    setUp: setUpOf(original, options, environment),
    anyKnown: [...severalOf(options.setupFrame).entries()].flatMap(([frame, text]) =>
      isNamedFrame(text) ? frame : [],
    ),
    watch: listOf(options.watch),
    constraints: listOf(options.constrain).map(readConstraint),
    waived: listOf(options.waive),
  };
  const isolations = [
    ...isolationsOf('mux', options.isolate),
    ...listOf(options.isolateInputs).map((source) => ({ source, by: 'hold' as const })),
    ...isolationsOf('init', options.initialise),
  ];
  const { netlist: plain, conditions } = isolate(marked(original), given, isolations, original);
  return { plain, netlist: marked(plain), conditions };
}

interface Checked {
  readonly result: VerifyResult;
  /** The names of all points, those of other shards too. */
  readonly order: readonly string[];
  /** The run was interrupted, and the result is what was known by then. */
  readonly partial?: true;
  /** All that the verdicts depend on besides the netlist. */
  readonly settings: unknown;
}

export async function checkPoints(
  { netlist, conditions }: Prepared,
  options: VerifyOptions,
  { run }: Environment,
  shard?: Shard,
): Promise<Checked> {
  const { engine: meaning, budget = DEFAULT_BUDGET, depth = DEFAULT_DEPTH, sources } = options;
  const job = { ...conditions, meaning, budget, depth, sources };
  const problem = problemFor(netlist, job);
  const order = problem.points.map(({ name }) => name);
  const trace = listOf(options.trace);
  const traced = new Set(trace.join() === 'all' && !order.includes('all') ? order : trace);
  positionsOf([...traced], order, 'observation point');
  if (order.length === 0) throw new InputError('There is nothing to observe: no outputs and no scan flip-flops.');

  let found: Verification | undefined;
  let suggestion: Isolation[] | undefined;
  let partial: true | undefined;
  try {
    found = await run('verify.verify', netlist, { ...job, shard }, (chunk) => {
      found = withChunk(found, chunk);
    });
    if (options.suggest) suggestion = await run('verify.suggest', netlist, job);
  } catch (error) {
    if (!isInterruption(error) || !found) throw error;
    partial = true;
  }
  const { points } = found;
  const result = {
    summary: summaryOf(points, meaning === undefined),
    sources: Object.fromEntries(problem.sources.map((source) => [source.name, sourceReportOf(source)])),
    points: Object.fromEntries(points.map((point) => [point.name, reportOf(problem, point, traced.has(point.name))])),
    suggestion,
    assertions: assertionsReportOf(netlist, listOf(options.watch).length > 0),
  };
  return { result, order, partial, settings: [job, trace] };
}

export async function runVerify(
  original: Netlist,
  options: VerifyOptions,
  environment: Environment,
): Promise<VerifyResult> {
  return (await checkPoints(prepare(original, options, environment), options, environment)).result;
}

function isolationsOf(by: Isolation['by'], items?: List): Isolation[] {
  return listOf(items).map((item) => {
    const { name, value } = readConstraint(item.includes('=') ? item : `${item}=0`);
    return { source: name, by, value };
  });
}

function setUpOf(
  netlist: Netlist,
  { init, setup, setupFrame }: VerifyOptions,
  environment: Environment,
): Test | undefined {
  const collector = new TestCollector(netlist);
  if (init !== undefined) blaming(`--init ${init}`, () => collector.init(init.trim()));
  for (const row of severalOf(setupFrame))
    blaming(`--setup-frame ${row}`, () =>
      collector.frame(isNamedFrame(row) ? rowOfNamedFrame(netlist, row) : row.trim()),
    );
  const tests = setup === undefined ? collector.finish() : loadTests(netlist, { patterns: setup, init }, environment);
  if (tests.length < 2) return tests[0];
  if (netlist.flipFlops.state.length === 0) throw new InputError('A circuit without flip-flops needs no set-up.');
  const file = setup === undefined ? undefined : environment.open(setup, 'setup').name;
  throw new InputError(`A set-up sequence is one test, but this file has ${tests.length}.`, file);
}

export function mergeVerifications(shards: readonly (VerifyResult & Pick<Checked, 'order'>)[]): VerifyResult {
  const found = new Map(shards.flatMap((shard) => Object.entries(shard.points)));
  const entries = shards[0].order.map((name) => {
    if (!found.has(name)) throw new TypeError(`no shard has point ${name}`);
    return [name, found.get(name)];
  });
  const summary = addSummaries(shards.map((shard) => shard.summary));
  return { summary, sources: shards[0].sources, points: Object.fromEntries(entries), assertions: shards[0].assertions };
}
