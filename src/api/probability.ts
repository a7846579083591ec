import { type Compare, DEFAULT_BUDGET } from '../analyses/probability/detection.ts';
import type { FaultProbability, Probabilities } from '../analyses/probability/probability.ts';
import { DEFAULT_THRESHOLD, type ProbabilitySummary, summarize } from '../analyses/probability/summary.ts';
import { type Fault, faultName } from '../circuit/faults.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';
import { probabilitiesSoFar } from './common/chunks.ts';
import { type Environment, unlessInterrupted } from './common/environment.ts';
import { chosenFaults, FAULT_LIST_RULES, type FaultListOptions, type ScanOptions, scanSet } from './common/names.ts';
import { type BudgetOptions, oneOf, type Rules, texts, upTo, whole } from './common/options.ts';
import { addSummaries, itemsOfShard, joinRecords, type Shard } from './common/shards.ts';
import { loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface ProbabilityOptions extends TestOptions, ScanOptions, FaultListOptions, BudgetOptions {
  /** Count `all` observations, which is the default, or only those whose good value is `known`. */
  readonly compare?: Compare;
  /** The probability from which a fault counts as covered. */
  readonly threshold?: number;
}

export const PROBABILITY_RULES: Rules<ProbabilityOptions> = {
  ...TEST_RULES,
  ...FAULT_LIST_RULES,
  scan: texts,
  budget: whole(0),
  compare: oneOf(['all', 'known']),
  threshold: upTo(1),
};

export interface ProbabilityResult {
  readonly summary: ProbabilitySummary;
  /** Here `test` counts from 1. */
  readonly faults: Readonly<Record<string, Omit<FaultProbability, 'fault'>>>;
}

/** The options, with names looked up and defaults filled in. */
export interface ProbabilityJob {
  readonly tests: readonly Test[];
  readonly scan: readonly number[];
  readonly compare: Compare;
  readonly budget: number;
  readonly faults: readonly Fault[];
  readonly threshold: number;
}

export function probabilityJob(
  netlist: Netlist,
  options: ProbabilityOptions,
  environment: Environment,
): ProbabilityJob {
  const { compare = 'all', budget = DEFAULT_BUDGET, threshold = DEFAULT_THRESHOLD } = options;
  const faults = chosenFaults(netlist, options);
  const tests = loadTests(netlist, options, environment);
  return { tests, scan: scanSet(netlist, options.scan), compare, budget, faults, threshold };
}

/** After an interruption, the results up to then. */
export async function findProbabilities(
  netlist: Netlist,
  { threshold, ...job }: ProbabilityJob,
  { run }: Environment,
  shard?: Shard,
): Promise<{ result: ProbabilityResult; partial?: true }> {
  const faults = itemsOfShard(job.faults, shard);
  const chunks: Probabilities[] = [];
  const found = await unlessInterrupted(
    run('probability.probabilities', netlist, { ...job, faults }, (chunk) => chunks.push(chunk)),
  );
  const { counts = { faults: faults.length, detected: 0, possiblyDetected: 0 }, results } =
    found ?? probabilitiesSoFar(chunks);
  const entries = results.map(({ fault, ...result }) => [
    faultName(netlist, faults[fault]),
    { ...result, test: result.test + 1 },
  ]);
  return {
    result: { summary: summarize(counts, results, threshold), faults: Object.fromEntries(entries) },
    partial: found ? undefined : true,
  };
}

export async function runProbability(
  netlist: Netlist,
  options: ProbabilityOptions,
  environment: Environment,
): Promise<ProbabilityResult> {
  return (await findProbabilities(netlist, probabilityJob(netlist, options, environment), environment)).result;
}

export function mergeProbabilities(shards: readonly ProbabilityResult[]): ProbabilityResult {
  const faults = joinRecords(shards.map((shard) => shard.faults));
  const counts = addSummaries(shards.map((shard) => shard.summary));
  return { summary: summarize(counts, Object.values(faults), shards[0].summary.threshold), faults };
}
