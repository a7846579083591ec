import { type Command, Option } from 'commander';
import { type Isolation, isolate } from '../../analyses/verify/advice/isolate.ts';
import { SOURCE_SEARCHES, type SourceSearch } from '../../analyses/verify/blame/sources.ts';
import { problemAsAiger } from '../../analyses/verify/export.ts';
import { MEANINGS, type Meaning } from '../../analyses/verify/meanings.ts';
import { type Conditions, problemFor, readConstraint } from '../../analyses/verify/problem.ts';
import { reportOf, summaryOf } from '../../analyses/verify/report.ts';
import { type Verification, withChunk } from '../../analyses/verify/results.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH, type VerifyOptions } from '../../analyses/verify/verify.ts';
import { InputError, problemOf } from '../../base/errors.ts';
import { withXSources } from '../../circuit/graph.ts';
import { findNet, namesOf, positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { TestCollector } from '../../formats/patterns/patterns.ts';
import { CIRCUIT_WRITERS, type CircuitWriter, lossOf } from '../../formats/write.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, scanSet, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files.ts';
import { integer, list, repeated } from '../options.ts';
import { printJson } from '../print.ts';
import { isInterruption, type RunFlags, runJob, withWorkersOption } from '../run.ts';
import { addSummaries, type ShardFlags, stampShard, withShardOption } from '../shard.ts';
import { loadTests } from '../tests.ts';
import { printVerification, type VerifyDocument } from '../verify-print.ts';

interface Flags extends CircuitFlags, RunFlags, ShardFlags {
  readonly engine?: Meaning;
  readonly xInputs?: string[];
  readonly scan?: string[];
  readonly init?: string;
  readonly setup?: string;
  readonly setupFrame?: string[];
  readonly constrain?: string[];
  readonly waive?: string[];
  readonly isolate?: string[];
  readonly initialise?: string[];
  readonly suggest?: boolean;
  readonly trace?: string[];
  readonly sources?: SourceSearch;
  readonly budget: number;
  readonly depth: number;
  readonly aiger?: string;
  readonly output?: string;
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'verify', 'prove that no X reaches an output or a scan flip-flop');
  withScanOption(command)
    .addOption(new Option('--engine <meaning>', 'check only this meaning (default: both)').choices(MEANINGS))
    .option('--x-inputs <list>', 'inputs that give a new X in every frame', list)
    .option('--init <state>', 'the initial state: a value for each flip-flop, or one for all')
    .addOption(new Option('--setup <file>', 'a pattern file to run before checking starts').conflicts('setupFrame'))
    .option('--setup-frame <vector>', 'one frame to run before checking starts (repeatable)', repeated)
    .option('--constrain <list>', 'tie inputs or flip-flops to constants, such as reset=0', list)
    .option('--waive <list>', 'X sources that take any known value instead', list)
    .option('--isolate <list>', 'put a test-mode multiplexer behind these sources, such as adc=0', list)
    .option('--initialise <list>', 'give these flip-flops or memories an initial value, such as q=0', list)
    .addOption(new Option('--suggest', 'find a small set of isolations under which all points pass').conflicts('shard'))
    .option(
      '-o, --output <file>',
      'write the netlist with the given and suggested isolations; its suffix gives the format',
    )
    .option('--trace <list>', 'show the counterexamples of these points, or of "all"', list)
    .addOption(
      new Option(
        '--sources <which>',
        'the dangerous sources to find (default: all, or in a large problem those seen)',
      ).choices(SOURCE_SEARCHES),
    )
    .option('--budget <n>', 'conflicts and SAT calls for each point', integer(0), DEFAULT_BUDGET)
    .option('--depth <frames>', 'look this far for a counterexample', integer(1, 1_000_000), DEFAULT_DEPTH)
    .addOption(
      new Option('--aiger <file>', 'write the problem as AIGER (.aig or .aag), and do not check it').conflicts([
        'shard',
        'suggest',
        'trace',
      ]),
    );
  withWorkersOption(withShardOption(command)).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { original } = await loadCircuit(file, flags);
  const writer = flags.output === undefined ? undefined : writerFor(flags.output);
  const { xInputs = [], xNets = [] } = flags;
  positionsOf(xInputs, namesOf(original, original.inputs), 'input');
  const marked = (plain: Netlist): Netlist =>
    withXSources(
      plain,
      [...xInputs, ...xNets].map((name) => findNet(plain, name)),
    );
  const given: Conditions = {
    scan: scanSet(original, flags.scan),
    setUp: setUpOf(original, flags),
    constraints: flags.constrain?.map(readConstraint),
    waived: flags.waive,
  };
  const isolations = [...isolationsOf('mux', flags.isolate), ...isolationsOf('init', flags.initialise)];
  let { netlist: plain, conditions } = isolate(marked(original), given, isolations, original);
  const netlist = marked(plain);

  if (flags.aiger === undefined) {
    const { engine: meaning, budget, depth, sources } = flags;
    const { suggestion } = await check(netlist, { ...conditions, meaning, budget, depth, sources }, flags);
    if (suggestion) plain = isolate(netlist, conditions, suggestion, plain).netlist;
  } else {
    const form = /\.aag$/i.test(flags.aiger) ? 'ascii' : 'binary';
    writeOutputFile(flags.aiger, problemAsAiger(netlist, conditions, flags.engine ?? 'exact', form));
    if (flags.json) printJson({ aiger: flags.aiger });
  }
  if (!flags.output || !writer || process.exitCode === 130) return;
  const loss = lossOf(writer, plain);
  if (loss) console.error(`warning: ${loss}`);
  writeOutputFile(flags.output, await writer.write(plain));
}

/** Verifies and prints. After Ctrl-C it prints what is known so far. */
async function check(netlist: Netlist, options: VerifyOptions, flags: Flags): Promise<VerifyDocument> {
  const { shard, trace = [] } = flags;
  const problem = problemFor(netlist, options);
  const names = problem.points.map(({ name }) => name);
  const traced = new Set(trace.join() === 'all' && !names.includes('all') ? names : trace);
  positionsOf([...traced], names, 'observation point');
  if (names.length === 0) throw new InputError('There is nothing to observe: no outputs and no scan flip-flops.');

  let found: Verification | undefined;
  let suggestion: Isolation[] | undefined;
  let partial: true | undefined;
  try {
    found = await runJob('verify.verify', netlist, { ...options, shard }, flags, (chunk) => {
      found = withChunk(found, chunk);
    });
    if (flags.suggest) suggestion = await runJob('verify.suggest', netlist, options, flags);
  } catch (error) {
    if (!isInterruption(error) || !found) throw error;
    console.error('Stopped: these results are partial.');
    partial = true;
  }
  const { points } = found;
  const document: VerifyDocument = {
    summary: summaryOf(points, options.meaning === undefined),
    sources: Object.fromEntries(problem.sources.map(({ name, kind, waived }) => [name, { kind, waived }])),
    points: Object.fromEntries(points.map((point) => [point.name, reportOf(problem, point, traced.has(point.name))])),
    suggestion,
  };
  const stamp = stampShard('verify', netlist, [options, trace], shard);
  if (flags.json) printJson({ ...document, order: shard && names, partial, shard: stamp });
  else printVerification(document, options.meaning);
  process.exitCode = partial ? 130 : exitStatus(document);
  return document;
}

function writerFor(path: string): CircuitWriter {
  const suffixes = Object.keys(CIRCUIT_WRITERS);
  const suffix = suffixes.find((one) => path.toLowerCase().endsWith(`.${one}`));
  if (!suffix) throw new InputError(`The suffix gives no format. Use one of .${suffixes.join(', .')}.`, path);
  return CIRCUIT_WRITERS[suffix];
}

function isolationsOf(by: Isolation['by'], items: readonly string[] = []): Isolation[] {
  return items.map((item) => {
    const { name, value } = readConstraint(item.includes('=') ? item : `${item}=0`);
    return { source: name, by, value };
  });
}

function setUpOf(netlist: Netlist, { init, setup, setupFrame = [] }: Flags): Test | undefined {
  const collector = new TestCollector(netlist);
  let flag = `--init ${init}`;
  try {
    if (init !== undefined) collector.init(init.trim());
    for (const row of setupFrame) {
      flag = `--setup-frame ${row}`;
      collector.frame(row.trim());
    }
  } catch (error) {
    throw new InputError(problemOf(error).reason, flag.slice(0, 80));
  }
  const tests = setup === undefined ? collector.finish() : loadTests(netlist, { patterns: setup, init });
  if (tests.length < 2) return tests[0];
  if (netlist.flipFlops.state.length === 0) throw new InputError('A circuit without flip-flops needs no set-up.');
  throw new InputError(`A set-up sequence is one test, but this file has ${tests.length}.`, setup);
}

export const exitStatus = ({ summary }: VerifyDocument): number => (summary.pass === summary.points ? 0 : 1);

export function merge(parts: readonly VerifyDocument[]): VerifyDocument {
  const found = new Map(parts.flatMap((part) => Object.entries(part.points)));
  const entries = (parts[0].order as string[]).map((name) => {
    if (!found.has(name)) throw new TypeError(`no shard has point ${name}`);
    return [name, found.get(name)];
  });
  const summary = addSummaries(parts.map((part) => part.summary));
  return { summary, sources: parts[0].sources, points: Object.fromEntries(entries) };
}
