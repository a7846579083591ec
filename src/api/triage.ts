import { readAndCompare } from '../analyses/triage/compare.ts';
import type { TriageReport } from '../analyses/triage/report.ts';
import type { TriageOptions as JobOptions } from '../analyses/triage/triage.ts';
import { watchesOf } from '../analyses/triage/watch.ts';
import { describeProblem } from '../base/errors.ts';
import { positionsOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { runOf } from '../circuit/run.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import { dumpOf } from '../formats/vcd/dump.ts';
import type { Environment } from './common/environment.ts';
import { type BudgetOptions, type List, listOf, oneOf, type Rules, texts, whole } from './common/options.ts';
import { blaming, loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface TriageOptions extends TestOptions, BudgetOptions {
  /** Nets, buses or wildcards, each perhaps with a condition, as in `data if valid`. By default the outputs. */
  readonly watch?: List;
  /** Nets, buses or wildcards to take out of what is watched. */
  readonly ignore?: List;
  /** The first frame to watch. By default the first after reset. */
  readonly from?: number;
  /** By default `exact`. */
  readonly engine?: 'ternary' | 'exact';
  /** Flip-flops or registers to start at 0, to try a reset. */
  readonly reset?: List;
}

export type TriageResult = TriageReport;

export const TRIAGE_RULES: Rules<TriageOptions> = {
  ...TEST_RULES,
  budget: whole(0),
  watch: texts,
  ignore: texts,
  from: whole(1),
  engine: oneOf(['ternary', 'exact']),
  reset: texts,
};

/** The flip-flops of these names, each of which may be a register, an array or a range of bits. */
function flipFlopsCalled({ flipFlops }: Netlist, list: List = []): number[] {
  return listOf(list).flatMap((given) => {
    const pattern = new RegExp(
      `^${given.replace(/[^\w]/g, '\\$&').replace(/\\\[(\d+)\\:(\d+)\\\]/g, '\\[(\\d+)\\]')}(?:\\[\\d+\\])*$`,
    );
    const ranges = [...given.matchAll(/\[(\d+):(\d+)\]/g)].map(([, left, right]) => [Number(left), Number(right)]);
    const isInRange = (index: string, i: number): boolean =>
      (Number(index) - ranges[i][0]) * (Number(index) - ranges[i][1]) <= 0;
    const found = [...flipFlops.names.keys()].filter((i) =>
      pattern.exec(flipFlops.names[i])?.slice(1).every(isInRange),
    );
    return found.length > 0 ? found : positionsOf([given], flipFlops.names, 'flip-flop');
  });
}

async function recordingOf(
  netlist: Netlist,
  options: TriageOptions,
  environment: Environment,
): Promise<JobOptions['recording']> {
  const { patterns, pattern, random, init } = options;
  const file =
    patterns === undefined || (pattern ?? random) !== undefined ? undefined : environment.openPatterns(patterns);
  const dump = file && dumpOf(file);
  if (!dump) return { run: runOf(netlist.inputs.length, loadTests(netlist, options, environment, file)) };
  const collector = new TestCollector(netlist);
  if (init !== undefined) blaming(`--init ${init}`, () => collector.init(init.trim()));
  const reading = readAndCompare(dump, netlist, { ...options, init: collector.finish()[0]?.init });
  let step = reading.next();
  for (; !step.done; step = reading.next()) await environment.pause?.();
  for (const warning of step.value.warnings) environment.warn(describeProblem(warning));
  return step.value;
}

export async function triageJob(
  netlist: Netlist,
  options: TriageOptions,
  environment: Environment,
): Promise<JobOptions> {
  const { from, engine, budget } = options;
  const recording = await recordingOf(netlist, options, environment);
  const watches = watchesOf(netlist, listOf(options.watch), listOf(options.ignore));
  const resets = flipFlopsCalled(netlist, options.reset);
  return { recording, watches, from: from && from - 1, engine, resets, conflicts: budget };
}

export const runTriage = async (
  netlist: Netlist,
  options: TriageOptions,
  environment: Environment,
): Promise<TriageResult> => environment.run('triage.triage', netlist, await triageJob(netlist, options, environment));
