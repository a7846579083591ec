import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_BUDGET } from '../../analyses/probability/detection.ts';
import {
  chancePercent,
  DEFAULT_THRESHOLD,
  estimateText,
  percentText,
  shortFraction,
} from '../../analyses/probability/summary.ts';
import {
  findProbabilities,
  type ProbabilityJob,
  type ProbabilityOptions,
  type ProbabilityResult,
  probabilityJob,
} from '../../api/probability.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { integer, repeated, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { onlyFault, printSteps, type StepFlags, testNumbered, withStepOptions } from '../print/steps.ts';
import { INTERRUPTED, type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { type ShardFlags, stampShard, withShardOption } from '../shard.ts';
import { withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, ProbabilityOptions, RunFlags, ShardFlags, StepFlags {
  readonly test?: number;
  readonly export?: string;
  readonly exportTest?: number;
}

function share(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) > 1)
    throw new InvalidArgumentError('Expected a number from 0 to 1, such as 0.9.');
  return Number(text);
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'probability', 'the exact detection probability of possibly detected faults');
  withScanOption(withTestOptions(command));
  withBudgetOption(command, 'decisions and conflicts for each fault and test', DEFAULT_BUDGET)
    .addOption(
      new Option('--compare <observations>', 'count all observations, or those whose good value is known')
        .choices(['all', 'known'])
        .default('all'),
    )
    .option('--threshold <p>', 'the probability from which a fault counts as covered', share, DEFAULT_THRESHOLD)
    .option('--uncollapsed', 'take all faults, not one of each equivalence class')
    .option('--fault <name>', 'take only this fault, such as G8/0 (repeatable)', repeated)
    .addOption(new Option('--export <file>', 'write the miter of the one --fault in DIMACS').conflicts('shard'))
    .option('--export-test <n>', "with --export: the test, from 1 (default: the fault's best)", integer(1));
  withStepOptions(command, 'the probability of one --fault', ['shard', 'export']).addOption(
    new Option('--test <n>', 'with --steps: under this test (default: the first)').argParser(integer(1)),
  );
  withWorkersOption(withShardOption(command)).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const environment = terminal(flags);
  const job = probabilityJob(netlist, flags, environment);
  checkExportFlags(flags, job);
  if (flags.steps) {
    const { tests, scan, compare, budget } = job;
    const question = {
      scan,
      compare,
      budget,
      test: testNumbered(tests, flags.test),
      fault: onlyFault(netlist, flags.fault),
    };
    return printSteps(netlist, environment.run('methods.counting', netlist, question), flags);
  }
  if (flags.test) throw new InputError('--test needs --steps.');
  const { result, partial } = await findProbabilities(netlist, job, environment, flags.shard);
  if (partial) {
    console.error('Stopped: these results are partial.');
    process.exitCode = INTERRUPTED;
  } else if (flags.export !== undefined) {
    const { tests, faults, scan, compare, budget } = job;
    const test = tests[exportedTest(flags, job, result) - 1];
    writeOutputFile(
      flags.export,
      await environment.run('probability.dimacs', netlist, { scan, compare, budget, fault: faults[0], test }),
    );
  }
  if (flags.json) printJson({ ...result, partial, shard: stampShard('probability', netlist, job, flags.shard) });
  else print(result);
}

function checkExportFlags({ export: path, exportTest, fault }: Flags, { faults, tests }: ProbabilityJob): void {
  if (path !== undefined && (!fault || faults.length !== 1))
    throw new InputError('--export needs exactly one --fault.');
  if (exportTest === undefined) return;
  if (path === undefined) throw new InputError('--export-test needs --export.');
  if (exportTest > tests.length)
    throw new InputError(`--export-test ${exportTest} is beyond the ${counted(tests.length, 'test')}.`);
}

/** It counts from 1. */
function exportedTest({ exportTest }: Flags, { tests }: ProbabilityJob, { faults }: ProbabilityResult): number {
  const test = exportTest ?? (tests.length === 1 ? 1 : Object.values(faults).at(0)?.test);
  if (test !== undefined) return test;
  throw new InputError(
    'The fault is not left possibly detected, so it has no best test: choose one with --export-test.',
  );
}

function print({ summary, faults }: ProbabilityResult): void {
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

export { mergeProbabilities as merge } from '../../api/probability.ts';
