import { STATUS_NAMES, STRATEGIES, Status, type Strategy } from '../analyses/faults/findings.ts';
import { blockSizeFor } from '../analyses/faults/scheduler.ts';
import type { Verdicts } from '../analyses/faults/simulate.ts';
import { faultName } from '../circuit/faults.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { ENGINES, type Engine } from '../logic/values/classes.ts';
import { DEFAULT_CONFLICTS } from '../solvers/aig/constants.ts';
import { type Environment, unlessInterrupted } from './common/environment.ts';
import { chosenFaults, FAULT_LIST_RULES, type FaultListOptions, type ScanOptions, scanSet } from './common/names.ts';
import { type BudgetOptions, oneOf, type Rules, texts, whole } from './common/options.ts';
import { addSummaries, itemsOfShard, type Shard } from './common/shards.ts';
import { loadTests, TEST_RULES, type TestOptions, warnOfScan } from './common/tests.ts';

export interface FaultsOptions extends TestOptions, ScanOptions, FaultListOptions, BudgetOptions {
  /** How to reason about X; by default `exact`. */
  readonly engine?: Engine;
  /** What counts as detection; by default `sot`. */
  readonly strategy?: Strategy;
  /** For `bdd`, cut any larger BDD. For `exact`, use BDDs for every test, up to this many nodes in all. */
  readonly nodeLimit?: number;
}

export const FAULTS_RULES: Rules<FaultsOptions> = {
  ...TEST_RULES,
  ...FAULT_LIST_RULES,
  scan: texts,
  budget: whole(0),
  engine: oneOf(ENGINES),
  strategy: oneOf(STRATEGIES),
  nodeLimit: whole(1, 50_000_000),
};

export interface FaultsSummary {
  readonly faults: number;
  readonly detected: number;
  readonly possiblyDetected: number;
  readonly undecided: number;
  readonly detectedTernary: number;
  readonly xRedundant: number;
  readonly lowerBound: boolean;
}

interface Detection {
  readonly status: (typeof STATUS_NAMES)[number];
  /** A test that detects the fault, or possibly does. It counts from 1. */
  readonly test?: number;
}

export interface FaultsResult {
  readonly summary: FaultsSummary;
  readonly faults: Readonly<Record<string, Detection>>;
}

interface Detections {
  readonly summary: FaultsSummary;
  /** Naming the faults takes time, so it waits until someone asks. */
  entries(): [name: string, detection: Detection][];
  /** The run was interrupted, and unfinished faults count as undecided. */
  readonly partial: boolean;
  /** All that the verdicts depend on besides the netlist. */
  readonly settings: unknown;
}

function inBlocks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

export async function findDetections(
  netlist: Netlist,
  options: FaultsOptions,
  environment: Environment,
  shard?: Shard,
): Promise<Detections> {
  const { engine = 'exact', strategy = 'sot', nodeLimit, budget: conflicts = DEFAULT_CONFLICTS } = options;
  const scan = scanSet(netlist, options.scan);
  const all = chosenFaults(netlist, options);
  const tests = loadTests(netlist, options, environment);
  warnOfScan(netlist, tests, scan, environment);
  const blockSize = blockSizeFor(all.length);
  const faults = shard ? itemsOfShard(inBlocks(all, blockSize), shard).flat() : all;
  const onlySot = engine !== 'exact' && strategy !== 'sot';
  if (onlySot) environment.warn(`Only --engine exact sees more under ${strategy} than under sot.`);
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
  const job = { tests, faults, scan, rungs, conflicts, blockSize, workers: environment.workers };
  const report = await unlessInterrupted(environment.run('faults.simulateFaults', netlist, job, gather));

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
  return {
    summary,
    entries: () =>
      faults.map((fault, at) => [
        faultName(netlist, fault),
        { status: STATUS_NAMES[status[at]], test: test[at] < 0 ? undefined : test[at] + 1 },
      ]),
    partial: !report,
    settings: { tests, scan, all, engine, strategy, nodeLimit, conflicts },
  };
}

export async function runFaults(
  netlist: Netlist,
  options: FaultsOptions,
  environment: Environment,
): Promise<FaultsResult> {
  const { summary, entries } = await findDetections(netlist, options, environment);
  return { summary, faults: Object.fromEntries(entries()) };
}

export function mergeFaults(shards: readonly FaultsResult[]): FaultsResult {
  const summary = addSummaries(shards.map((shard) => shard.summary));
  const blocks = shards
    .flatMap((shard) => [...inBlocks(Object.entries(shard.faults), blockSizeFor(summary.faults)).entries()])
    .sort(([a], [b]) => a - b);
  return {
    summary: { ...summary, lowerBound: shards.some((shard) => shard.summary.lowerBound) },
    faults: Object.fromEntries(blocks.flatMap(([, entries]) => entries)),
  };
}
