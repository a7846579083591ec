import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Compare, DEFAULT_BUDGET } from '../../analyses/probability/detection.ts';
import type {
  FaultCounts,
  FaultProbability,
  Probabilities,
  ProbabilityOptions,
} from '../../analyses/probability/probability.ts';
import {
  chancePercent,
  DEFAULT_THRESHOLD,
  estimateText,
  type ProbabilitySummary,
  percentText,
  shortFraction,
  summarize,
} from '../../analyses/probability/summary.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { allFaults, collapsedFaults, faultName, findFaults } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, scanSet, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files.ts';
import { integer, repeated } from '../options.ts';
import { printJson, printTable } from '../print.ts';
import { isInterruption, type RunFlags, runJob, withWorkersOption } from '../run.ts';
import { addSummaries, itemsOfShard, joinRecords, type ShardFlags, stampShard, withShardOption } from '../shard.ts';
import { loadTests, type TestFlags, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TestFlags, RunFlags, ShardFlags {
  readonly scan?: string[];
  readonly compare: Compare;
  readonly budget: number;
  readonly threshold: number;
  readonly uncollapsed?: boolean;
  readonly fault?: string[];
  readonly export?: string;
  readonly exportTest?: number;
}

interface ProbabilityDocument {
  readonly summary: ProbabilitySummary;
  /** Here `test` counts from 1. */
  readonly faults: Record<string, Omit<FaultProbability, 'fault'>>;
}

function share(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) > 1)
    throw new InvalidArgumentError('Expected a number from 0 to 1, such as 0.9.');
  return Number(text);
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'probability', 'the exact detection probability of possibly detected faults');
  withScanOption(withTestOptions(command))
    .addOption(
      new Option('--compare <observations>', 'count all observations, or those whose good value is known')
        .choices(['all', 'known'])
        .default('all'),
    )
    .option('--threshold <p>', 'the probability from which a fault counts as covered', share, DEFAULT_THRESHOLD)
    .option('--budget <n>', 'decisions and conflicts for each fault and test', integer(0), DEFAULT_BUDGET)
    .option('--uncollapsed', 'take all faults, not one of each equivalence class')
    .option('--fault <name>', 'take only this fault, such as G8/0 (repeatable)', repeated)
    .addOption(new Option('--export <file>', 'write the miter of the one --fault in DIMACS').conflicts('shard'))
    .option('--export-test <n>', "with --export: the test, from 1 (default: the fault's best)", integer(1));
  withWorkersOption(withShardOption(command)).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const { compare, budget, threshold, shard } = flags;
  const listed = flags.uncollapsed ? allFaults : collapsedFaults;
  const faults = flags.fault ? findFaults(netlist, [...new Set(flags.fault)]) : listed(netlist);
  const whole = { tests: loadTests(netlist, flags), scan: scanSet(netlist, flags.scan), compare, budget, faults };
  checkExportFlags(flags, whole);
  const options = { ...whole, faults: itemsOfShard(faults, shard) };
  const { counts, results, partial } = await gather(netlist, options, flags);
  if (flags.export !== undefined && !partial) await writeCnf(flags.export, netlist, options, flags, results[0]);

  const entries = results.map(({ fault, ...result }) => [
    faultName(netlist, options.faults[fault]),
    { ...result, test: result.test + 1 },
  ]);
  const document = { summary: summarize(counts, results, threshold), faults: Object.fromEntries(entries) };
  if (partial) {
    console.error('Stopped: these results are partial.');
    process.exitCode = 130;
  }
  if (!flags.json) return print(document);
  printJson({ ...document, partial, shard: stampShard('probability', netlist, { ...whole, threshold }, shard) });
}

/** After Ctrl-C, the results so far. */
async function gather(
  netlist: Netlist,
  options: ProbabilityOptions,
  flags: Flags,
): Promise<Probabilities & { partial?: true }> {
  let counts: FaultCounts = { faults: options.faults.length, detected: 0, possiblyDetected: 0 };
  const results: FaultProbability[] = [];
  try {
    return await runJob('probability.probabilities', netlist, options, flags, (chunk) => {
      counts = chunk.counts;
      results.push(...chunk.results);
    });
  } catch (error) {
    if (!isInterruption(error)) throw error;
    return { counts, results, partial: true };
  }
}

function checkExportFlags({ export: path, exportTest, fault }: Flags, { faults, tests }: ProbabilityOptions): void {
  if (path !== undefined && (!fault || faults.length !== 1))
    throw new InputError('--export needs exactly one --fault.');
  if (exportTest === undefined) return;
  if (path === undefined) throw new InputError('--export-test needs --export.');
  if (exportTest > tests.length)
    throw new InputError(`--export-test ${exportTest} is beyond the ${counted(tests.length, 'test')}.`);
}

async function writeCnf(
  path: string,
  netlist: Netlist,
  { tests, faults, ...settings }: ProbabilityOptions,
  flags: Flags,
  best?: FaultProbability,
): Promise<void> {
  const index = flags.exportTest ? flags.exportTest - 1 : tests.length === 1 ? 0 : best?.test;
  if (index === undefined)
    throw new InputError(
      'The fault is not left possibly detected, so it has no best test: choose one with --export-test.',
    );
  const options = { ...settings, fault: faults[0], test: tests[index] };
  writeOutputFile(path, await runJob('probability.dimacs', netlist, options, flags));
}

function print({ summary, faults }: ProbabilityDocument): void {
  const rows = Object.entries(faults).map(([name, result]) => {
    const { estimate } = result;
    const detail = estimate ? estimateText(estimate) : (shortFraction(result) ?? 'Exact; --json has the fraction');
    return [name, result.test, chancePercent(result), detail];
  });
  if (rows.length > 0) {
    printTable([['fault', 'test', 'probability', ''], ...rows]);
    console.log();
  }
  printTable([
    ['faults', summary.faults],
    ['detected', summary.detected],
    ['possibly detected', summary.possiblyDetected],
    ['  always', summary.always],
    ['  sometimes', summary.sometimes],
    ['  never', summary.never],
    ['  undecided', summary.undecided],
  ]);
  const { coverage } = summary;
  const percent = (value: number): string => `${(100 * value).toFixed(2)}%`.padStart(7);
  const estimated = Object.values(faults).some((result) => result.estimate);
  console.log('\nCoverage, where a possibly detected fault earns');
  printTable([
    ['  no credit', percent(coverage.noCredit)],
    ['  50% credit', percent(coverage.halfCredit)],
    ['  its probability', percent(coverage.weighted), estimated ? 'with estimates' : ''],
    [`  full credit from ${percentText(summary.threshold)} up`, percent(coverage.aboveThreshold)],
  ]);
}

export function merge(parts: readonly ProbabilityDocument[]): ProbabilityDocument {
  const faults = joinRecords(parts.map((part) => part.faults));
  const counts = addSummaries(parts.map((part) => part.summary));
  return { summary: summarize(counts, Object.values(faults), parts[0].summary.threshold), faults };
}
