import { type Command, Option } from 'commander';
import { STRATEGIES } from '../../analyses/faults/findings.ts';
import { DEFAULT_TOTAL_NODES } from '../../analyses/faults/simulate.ts';
import { scanSet } from '../../api/common/names.ts';
import { loadTests } from '../../api/common/tests.ts';
import { type FaultsOptions, type FaultsSummary, findDetections } from '../../api/faults.ts';
import { InputError } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { DEFAULT_NODE_LIMIT, ENGINES, type Engine } from '../../logic/values/classes.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, withScanOption } from '../circuit.ts';
import { integer, repeated, withBudgetOption } from '../options.ts';
import { covered, printTable } from '../print/print.ts';
import { onlyFault, printSteps, type StepFlags, testNumbered, withStepOptions } from '../print/steps.ts';
import { INTERRUPTED, type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { type ShardFlags, stampShard, withShardOption } from '../shard.ts';
import { withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, FaultsOptions, RunFlags, ShardFlags, StepFlags {
  readonly test?: number;
  readonly engine: Engine;
  readonly list?: boolean;
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'faults', 'find the stuck-at faults that tests detect');
  withShardOption(withWorkersOption(withScanOption(withTestOptions(command))));
  withStepOptions(command, 'the verdict on one --fault (without one, the list of X-redundant faults)', [
    'shard',
    'list',
  ]);
  withBudgetOption(command, "the exact engine's conflicts for one SAT query", DEFAULT_CONFLICTS)
    .addOption(new Option('--engine <engine>', 'how to reason about X').choices(ENGINES).default('exact'))
    .addOption(new Option('--strategy <strategy>', 'what counts as detection').choices(STRATEGIES).default('sot'))
    .option(
      '--node-limit <n>',
      `with --engine bdd: cut any larger BDD (default: ${DEFAULT_NODE_LIMIT}); with --engine exact: use BDDs for ` +
        `every test, and fall back to three values beyond n nodes (default for long tests: ${DEFAULT_TOTAL_NODES})`,
      integer(1, 50_000_000),
    )
    .option('--uncollapsed', 'take every fault, not one of each class of equivalent faults')
    .addOption(
      new Option('--fault <name>', 'take only this fault, such as G8/0 (repeatable)')
        .argParser(repeated)
        .conflicts('uncollapsed'),
    )
    .option('--list', 'print every fault, not only the counts')
    .addOption(new Option('--test <n>', 'with --steps: under this test (default: the first)').argParser(integer(1)))
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  if (flags.steps) return steps(netlist, flags);
  if (flags.test) throw new InputError('--test needs --steps.');
  const { summary, entries, partial, settings } = await findDetections(netlist, flags, terminal(flags), flags.shard);
  if (partial) process.exitCode = INTERRUPTED;
  if (flags.json) {
    // Written as text, because an object with a key for each fault is slow to build.
    const faults = entries().map(
      ([name, { status, test }]) => `${JSON.stringify(name)}:{"status":"${status}"${test ? `,"test":${test}` : ''}}`,
    );
    const shard = stampShard('faults', netlist, settings, flags.shard);
    const rest = JSON.stringify(covered({ partial: partial || undefined, shard })).slice(1, -1);
    return console.log(`{"summary":${JSON.stringify(summary)},"faults":{${faults.join()}}${rest && `,${rest}`}}`);
  }
  if (flags.list || flags.fault) {
    printTable(entries().map(([name, { status, test }]) => [name, status, test ? `by test ${test}` : '']));
    console.log();
  }
  printSummary(summary, flags.engine);
  if (partial) console.log('Stopped early: these results are partial, and unfinished faults count as undecided.');
  else if (summary.undecided > 0) {
    if (summary.lowerBound) console.log('A budget ran out, so the coverage is a lower bound.');
    console.log('A larger --node-limit (BDDs) or --budget (SAT) may settle the undecided faults.');
  }
}

function steps(netlist: Netlist, flags: Flags): Promise<void> {
  const environment = terminal(flags);
  const [tests, scan] = [loadTests(netlist, flags, environment), scanSet(netlist, flags.scan)];
  const work = flags.fault
    ? environment.run('methods.strategies', netlist, {
        scan,
        test: testNumbered(tests, flags.test),
        fault: onlyFault(netlist, flags.fault),
      })
    : environment.run('methods.xRedundant', netlist, { scan, tests, uncollapsed: flags.uncollapsed });
  return printSteps(netlist, work, flags);
}

function printSummary(summary: FaultsSummary, engine: Engine): void {
  const { faults, detected, possiblyDetected, undecided, detectedTernary, xRedundant } = summary;
  const row = (label: string, count: number): [string, number, string] => [
    label,
    count,
    faults > 0 ? `${((100 * count) / faults).toFixed(2)}%`.padStart(7) : '',
  ];
  printTable([
    ['faults', faults, ''],
    row('detected', detected),
    ...(engine === 'ternary' ? [] : [row('  beyond three-valued simulation', detected - detectedTernary)]),
    row('possibly detected', possiblyDetected),
    row('undetected', faults - detected - possiblyDetected - undecided),
    row('undecided', undecided),
    row('X-redundant (skipped in three values)', xRedundant),
  ]);
}

export { mergeFaults as merge } from '../../api/faults.ts';
