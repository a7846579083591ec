import type { Command } from 'commander';
import { type CheckResult, DEFAULT_BUDGET } from '../../analyses/self-check/check.ts';
import { coreOf } from '../../analyses/self-check/core.ts';
import { DEFAULT_LIMIT, type Grading } from '../../analyses/self-check/grade.ts';
import { describeCheck, describeCore, describeGrading, statusOf } from '../../analyses/self-check/wording.ts';
import { judge, type SelfcheckOptions, selfcheckResult } from '../../api/selfcheck.ts';
import { InputError } from '../../base/errors.ts';
import { listedNames } from '../../circuit/buses.ts';
import { faultName } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { onlyFault, printSteps, type StepFlags, withStepOptions } from '../print/steps.ts';
import { terminal } from '../run.ts';

type Flags = CircuitFlags & SelfcheckOptions & StepFlags & { readonly code: string; readonly fault?: string };

const MOST_ROWS = 20;

export function register(program: Command): void {
  const command = circuitCommand(
    program,
    'selfcheck',
    'decide whether a circuit with coded outputs is fault secure and self-testing',
  )
    .requiredOption(
      '--code <code>',
      'even-parity, odd-parity, two-rail, berger, 2-of-4 and the like, or checker; ":a,b;c,d" after it names the groups',
    )
    .option('--input-code <code>', 'the code that the inputs keep to (default: none)')
    .option('--uncollapsed', 'list all faults, not one for each class of equivalent ones')
    .option('--multiplicity <n>', 'also grade strong fault secureness, with up to n faults at once', integer(1, 64))
    .option('--limit <n>', 'the most multiple faults to classify', integer(0), DEFAULT_LIMIT);
  withStepOptions(command, 'the verdict on one fault', ['multiplicity']).option(
    '--fault <name>',
    'with --steps: this fault (default: the first that is not secure)',
  );
  withBudgetOption(command, 'conflicts for each proof', DEFAULT_BUDGET).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  if (flags.steps) {
    const { code, inputCode, uncollapsed, budget } = flags;
    const fault = flags.fault === undefined ? undefined : onlyFault(netlist, flags.fault);
    return printSteps(
      netlist,
      terminal().run('methods.testbench', netlist, { code, inputCode, uncollapsed, budget, fault }),
      flags,
    );
  }
  if (flags.fault !== undefined) throw new InputError('--fault needs --steps.');
  const { result, grading } = await judge(netlist, flags, terminal());
  if (!result.faultSecure || !result.selfTesting) process.exitCode = 1;
  if (flags.json) printJson(selfcheckResult(netlist, { result, grading }));
  else print(netlist, result, grading);
}

function printSome(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  if (rows.length === 0) return;
  console.log();
  printTable([header, ...rows.slice(0, MOST_ROWS)]);
  if (rows.length > MOST_ROWS) console.log(`and ${rows.length - MOST_ROWS} more; --json lists all.`);
}

function print(netlist: Netlist, result: CheckResult, grading?: Grading): void {
  const { inputNames, outputNames } = coreOf(netlist);
  const input = inputNames.length > 8 ? 'input' : `input (${inputNames.join(' ')})`;
  console.log([describeCheck(result).join(' '), describeCore(netlist)].filter(Boolean).join('\n'));
  if (result.violation !== undefined) printSome([input], [[result.violation]]);
  const rows = ['insecure', 'undecided', 'latent'].flatMap((status) =>
    result.faults
      .filter((verdict) => statusOf(verdict) === status)
      .map(({ fault, corruption }) => {
        const wrong = corruption?.wrong.map((output) => outputNames[output]) ?? [];
        return [faultName(netlist, fault), status, listedNames(wrong, 4), corruption?.input ?? ''];
      }),
  );
  printSome(['fault', 'status', ...(result.faultSecure === false ? ['wrong outputs', input] : [])], rows);
  if (!grading) return;
  console.log(`\n${describeGrading(grading).join(' ')}\n`);
  const columns = ['multiplicity', 'secure', 'insecure', 'unknown', 'undecided'] as const;
  const bounds = ['pessimistic', 'optimistic'] as const;
  printTable([
    [...columns, ...bounds],
    ...grading.iterations.map((row) => [
      ...columns.map((column) => row[column]),
      ...bounds.map((bound) => `${(100 * row[bound]).toFixed(1)}%`),
    ]),
  ]);
  const critical = grading.faults.flatMap(({ sequence = [], corruption }) => {
    const [first, ...rest] = sequence.map((fault) => faultName(netlist, fault));
    return rest.length > 0 ? [[first, sequence.length, rest.join(', '), corruption?.input ?? '']] : [];
  });
  printSome(['fault', 'critical multiplicity', 'followed by', input], critical);
}
