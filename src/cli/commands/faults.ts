import { type Command, Option } from 'commander';
import { STATUS_NAMES, STRATEGIES, Status, type Strategy } from '../../analyses/faults/findings.ts';
import { faultsOf } from '../../analyses/faults/list.ts';
import { blockSizeFor } from '../../analyses/faults/scheduler.ts';
import { DEFAULT_TOTAL_NODES, type FaultReport, type Verdicts } from '../../analyses/faults/simulate.ts';
import { faultName, findFaults } from '../../circuit/faults.ts';
import { DEFAULT_NODE_LIMIT, ENGINES, type Engine } from '../../logic/values/classes.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, scanSet, withScanOption } from '../circuit.ts';
import { integer, repeated } from '../options.ts';
import { printTable } from '../print.ts';
import { isInterruption, type RunFlags, runJob, withWorkersOption, workerCount } from '../run.ts';
import { addSummaries, itemsOfShard, type ShardFlags, stampShard, withShardOption } from '../shard.ts';
import { loadTests, type TestFlags, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TestFlags, RunFlags, ShardFlags {
  readonly engine: Engine;
  readonly strategy: Strategy;
  readonly scan?: string[];
  readonly nodeLimit?: number;
  readonly conflicts: number;
  readonly uncollapsed?: boolean;
  readonly fault?: string[];
  readonly list?: boolean;
}

interface FaultsDocument {
  readonly summary: {
    readonly faults: number;
    readonly detected: number;
    readonly possiblyDetected: number;
    readonly undecided: number;
    readonly detectedTernary: number;
    readonly xRedundant: number;
    readonly lowerBound: boolean;
  };
  /** `test` counts from 1. */
  readonly faults: Record<string, { readonly status: string; readonly test?: number }>;
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'faults', 'find the stuck-at faults that tests detect');
  withShardOption(withWorkersOption(withScanOption(withTestOptions(command))))
    .addOption(new Option('--engine <engine>', 'how to reason about X').choices(ENGINES).default('exact'))
    .addOption(new Option('--strategy <strategy>', 'what counts as detection').choices(STRATEGIES).default('sot'))
    .option(
      '--node-limit <n>',
      `with --engine bdd: cut any larger BDD (default: ${DEFAULT_NODE_LIMIT}); with --engine exact: use BDDs for ` +
        `every test, and fall back to three values beyond n nodes (default for long tests: ${DEFAULT_TOTAL_NODES})`,
      integer(1, 50_000_000),
    )
    .option('--conflicts <n>', "the exact engine's budget for one SAT query", integer(1), DEFAULT_CONFLICTS)
    .option('--uncollapsed', 'take every fault, not one of each class of equivalent faults')
    .addOption(
      new Option('--fault <name>', 'take only this fault, such as G8/0 (repeatable)')
        .argParser(repeated)
        .conflicts('uncollapsed'),
    )
    .option('--list', 'print every fault, not only the counts')
    .action(run);
}

function inBlocks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

async function run(file: string, flags: Flags): Promise<void> {
  const { engine, strategy, nodeLimit, conflicts } = flags;
  const { netlist } = await loadCircuit(file, flags);
  const scan = scanSet(netlist, flags.scan);
  const all = flags.fault ? findFaults(netlist, [...new Set(flags.fault)]) : faultsOf(netlist, flags.uncollapsed);
  const tests = loadTests(netlist, flags);
  const blockSize = blockSizeFor(all.length);
  const faults = flags.shard ? itemsOfShard(inBlocks(all, blockSize), flags.shard).flat() : all;
  const onlySot = engine !== 'exact' && strategy !== 'sot';
  if (onlySot) console.error(`warning: Only --engine exact sees more under ${strategy} than under sot.`);
  const rungs = engine === 'ternary' ? [] : [{ engine, strategy: onlySot ? 'sot' : strategy, nodeLimit } as const];

  const status = new Uint8Array(faults.length).fill(Status.Undecided);
  const test = new Int32Array(faults.length).fill(-1);
  let detectedTernary = 0;
  const gather = (verdicts: Verdicts): void => {
    for (const [at, fault] of verdicts.faults.entries()) {
      const detected = verdicts.status[at] === Status.Detected;
      if (detected && verdicts.rung === 0) detectedTernary++;
      if (!detected && verdicts.rung < rungs.length) continue;
      status[fault] = verdicts.status[at];
      test[fault] = verdicts.test[at];
    }
  };
  const options = {
    tests,
    faults,
    scan,
    rungs,
    conflicts,
    blockSize,
    workers: workerCount(flags),
  };
  let report: FaultReport | undefined;
  try {
    report = await runJob('faults.simulateFaults', netlist, options, flags, gather);
  } catch (error) {
    if (!isInterruption(error)) throw error;
    process.exitCode = 130;
  }

  const count = (wanted: Status): number => status.reduce((sum, each) => sum + Number(each === wanted), 0);
  const summary = {
    faults: faults.length,
    detected: count(Status.Detected),
    possiblyDetected: count(Status.Possibly),
    undecided: count(Status.Undecided),
    detectedTernary,
    xRedundant: report?.xRedundant ?? 0,
    lowerBound: onlySot || (report?.lowerBound[rungs.length] ?? true),
  };
  if (flags.json) {
    const shard = stampShard(
      'faults',
      netlist,
      { tests, scan, all, engine, strategy, nodeLimit, conflicts },
      flags.shard,
    );
    // Written as text, because an object with a key for each fault is slow to build.
    const entries = faults.map((fault, at) => {
      const by = test[at] < 0 ? '' : `,"test":${test[at] + 1}`;
      return `${JSON.stringify(faultName(netlist, fault))}:{"status":"${STATUS_NAMES[status[at]]}"${by}}`;
    });
    const rest = `${report ? '' : ',"partial":true'}${shard ? `,"shard":${JSON.stringify(shard)}` : ''}`;
    return console.log(`{"summary":${JSON.stringify(summary)},"faults":{${entries.join()}}${rest}}`);
  }
  if (flags.list || flags.fault) {
    const by = (at: number): string => (test[at] < 0 ? '' : `by test ${test[at] + 1}`);
    printTable(faults.map((fault, at) => [faultName(netlist, fault), STATUS_NAMES[status[at]], by(at)]));
    console.log();
  }
  printSummary(summary, engine);
  if (!report) console.log('Stopped early: these results are partial, and unfinished faults count as undecided.');
  else if (summary.undecided > 0) {
    if (summary.lowerBound) console.log('A budget ran out, so the coverage is a lower bound.');
    console.log('A larger --node-limit (BDDs) or --conflicts (SAT) may settle the undecided faults.');
  }
}

function printSummary(summary: FaultsDocument['summary'], engine: Engine): void {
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

export function merge(parts: readonly FaultsDocument[]): FaultsDocument {
  const summary = addSummaries(parts.map((part) => part.summary));
  const blocks = parts
    .flatMap((part) => [...inBlocks(Object.entries(part.faults), blockSizeFor(summary.faults)).entries()])
    .sort(([a], [b]) => a - b);
  return {
    summary: { ...summary, lowerBound: parts.some((part) => part.summary.lowerBound) },
    faults: Object.fromEntries(blocks.flatMap(([, entries]) => entries)),
  };
}
