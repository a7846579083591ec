import { randomScan, withRandomUnknowns } from '../analyses/atpg/access.ts';
import { type BitCounts, countBits } from '../analyses/atpg/bits.ts';
import type { AtpgChunk } from '../analyses/atpg/ledger.ts';
import { DEFAULT_CONFLICTS, MOST_FRAMES } from '../analyses/atpg/options.ts';
import { type FaultVerdict, type Reason, type Summary, summarise } from '../analyses/atpg/verdict.ts';
import { faultName } from '../circuit/faults.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { entryText, type Test } from '../circuit/test.ts';
import type { Access, Logic } from '../logic/encode/access.ts';
import { testsSoFar } from './common/chunks.ts';
import { type Environment, unlessInterrupted } from './common/environment.ts';
import {
  chosenFaults,
  FAULT_LIST_RULES,
  type FaultListOptions,
  inputsNamed,
  type ScanOptions,
  scanSet,
} from './common/names.ts';
import { type BudgetOptions, flag, type List, oneOf, type Rules, texts, upTo, whole } from './common/options.ts';
import { addSummaries, itemsOfShard, joinRecords, type Shard } from './common/shards.ts';

export interface AtpgOptions extends ScanOptions, FaultListOptions, BudgetOptions {
  /** How to reason about X; by default `exact`. */
  readonly engine?: Logic;
  /** The most frames that a test may have; by default 1. */
  readonly frames?: number;
  /** Inputs that give a new X in every frame. */
  readonly xInputs?: List;
  /** Make a seeded share of the inputs and scan flip-flops X sources. */
  readonly xPercent?: number;
  /** Scan a seeded share of the flip-flops, in place of `scan`. */
  readonly scanPercent?: number;
  /** The seed of all random choices; by default 1. */
  readonly seed?: number;
  /** Leave X in every bit that a test does not need, and give these test cubes in the result. */
  readonly cubes?: boolean;
}

export const ATPG_RULES: Rules<AtpgOptions> = {
  ...FAULT_LIST_RULES,
  scan: texts,
  budget: whole(0),
  engine: oneOf(['ternary', 'exact']),
  frames: whole(1, MOST_FRAMES),
  xInputs: texts,
  xPercent: upTo(100),
  scanPercent: upTo(100),
  seed: whole(0),
  cubes: flag,
};

interface Testability {
  readonly status: FaultVerdict['status'];
  /** For a detected fault, the fewest frames that suffice. */
  readonly frames?: number;
  /** Set where the search for a shorter test ran out of budget. */
  readonly shortest?: false;
  /** Why no test of any length exists. */
  readonly reason?: Reason;
}

/** A test, with a 0, 1 or X for each flip-flop and for each input in each frame. */
interface CubeReport {
  readonly init: string;
  readonly frames: readonly string[];
  /** The faults that it detects however its X's are filled. It may detect others too. */
  readonly faults: readonly string[];
}

export interface AtpgResult {
  readonly xInputs: readonly string[];
  readonly scan: readonly string[];
  readonly summary: Summary;
  readonly faults: Readonly<Record<string, Testability>>;
  /** These two come with the option `cubes`. */
  readonly bits?: BitCounts;
  readonly cubes?: readonly CubeReport[];
}

export interface Generation {
  readonly result: AtpgResult;
  /** By fault. */
  readonly names: readonly string[];
  readonly verdicts: readonly FaultVerdict[];
  readonly tests: readonly Test[];
  /** The run was interrupted, and the faults that were not settled count as aborted. */
  readonly partial?: true;
  /** All that the verdicts depend on besides the netlist. */
  readonly settings: unknown;
}

export function accessOf(
  netlist: Netlist,
  { xInputs, xPercent = 0, scan, scanPercent, seed = 1 }: AtpgOptions,
): Access {
  const named = inputsNamed(netlist, xInputs);
  const scanned = scanPercent === undefined ? scanSet(netlist, scan) : randomScan(netlist, scanPercent, seed);
  return withRandomUnknowns(netlist, { xInputs: named, scan: scanned }, xPercent, seed);
}

export async function generate(
  netlist: Netlist,
  options: AtpgOptions,
  { run }: Environment,
  shard?: Shard,
): Promise<Generation> {
  const { engine = 'exact', frames = 1, seed = 1, budget: conflicts = DEFAULT_CONFLICTS } = options;
  const access = accessOf(netlist, options);
  const faults = itemsOfShard(chosenFaults(netlist, options), shard);
  const settings = { access, engine, frames, seed, conflicts, ...(options.cubes && { cubes: true }) };
  const chunks: AtpgChunk[] = [];
  const found = await unlessInterrupted(
    run('atpg.generateTests', netlist, { ...settings, faults }, (chunk) => chunks.push(chunk)),
  );
  const { verdicts: settled, tests } = found ?? testsSoFar(chunks);
  const verdicts = faults.map((_, i): FaultVerdict => settled[i] ?? { status: 'aborted' });
  const names = faults.map((fault) => faultName(netlist, fault));
  const result = {
    xInputs: access.xInputs.map((position) => netlist.names[netlist.inputs[position]]),
    scan: access.scan.map((index) => netlist.flipFlops.names[index]),
    summary: summarise(verdicts, tests.length),
    // Test numbers are left out, because they differ from shard to shard.
    faults: Object.fromEntries(names.map((name, i) => [name, { ...verdicts[i], test: undefined }])),
    ...(options.cubes && { bits: countBits(netlist, access, tests), cubes: cubeReports(tests, names, verdicts) }),
  };
  return {
    result,
    names,
    verdicts,
    tests,
    partial: found ? undefined : true,
    settings: [settings, options.uncollapsed, options.fault],
  };
}

function cubeReports(
  tests: readonly Test[],
  names: readonly string[],
  verdicts: readonly FaultVerdict[],
): CubeReport[] {
  const row = (entries: Iterable<number> = []): string => Array.from(entries, (entry) => entryText(entry, [])).join('');
  const reports = tests.map(({ init, frames }) => ({
    init: row(init),
    frames: frames.map(row),
    faults: [] as string[],
  }));
  for (const [i, verdict] of verdicts.entries())
    if (verdict.status === 'detected') reports[verdict.test].faults.push(names[i]);
  return reports;
}

export async function runAtpg(netlist: Netlist, options: AtpgOptions, environment: Environment): Promise<AtpgResult> {
  return (await generate(netlist, options, environment)).result;
}

export function mergeAtpg(shards: readonly AtpgResult[]): AtpgResult {
  const summary = addSummaries(shards.map((shard) => shard.summary));
  const merged = { ...shards[0], summary, faults: joinRecords(shards.map((shard) => shard.faults)) };
  if (!merged.cubes) return merged;
  const bits = addSummaries(shards.flatMap((shard) => shard.bits ?? []));
  return { ...merged, bits, cubes: shards.flatMap((shard) => shard.cubes ?? []) };
}
