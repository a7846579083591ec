import { READING_NAMES, readWaiverFile, withFileOptions } from '../analyses/triage/ci/file.ts';
import { type ComparedRecording, readAndCompare } from '../analyses/triage/compare.ts';
import { followersOf } from '../analyses/triage/memories.ts';
import type { TriageReport } from '../analyses/triage/report.ts';
import type { TriageOptions as JobOptions } from '../analyses/triage/triage.ts';
import { type Watch, watchesOf } from '../analyses/triage/watch.ts';
import { describeProblem } from '../base/errors.ts';
import { positionsOf } from '../circuit/lookup.ts';
import { FRAME_OR_TIME, type FrameOrTime, frameAt, isFrameOrTime } from '../circuit/moment.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { withRecordedSources } from '../circuit/outside.ts';
import { runOf } from '../circuit/run.ts';
import { readListing } from '../formats/patterns/memory-states.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import { type Dump, dumpOf } from '../formats/vcd/dump.ts';
import { fitterFor } from '../logic/memories/fit.ts';
import type { Content, Environment } from './common/environment.ts';
import { loadFitted } from './common/memories.ts';
import {
  type BudgetOptions,
  content,
  type List,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  texts,
  whole,
} from './common/options.ts';
import { blaming, openedTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface TriageOptions extends TestOptions, BudgetOptions {
  /** Nets, buses or wildcards, each perhaps with a condition, as in `data if valid`. By default the outputs. */
  readonly watch?: List;
  /** Nets, buses or wildcards to take out of what is watched. */
  readonly ignore?: List;
  /** The first frame to watch, or a time such as `150ns`. By default the first after reset. */
  readonly from?: FrameOrTime;
  /** The last. By default the run's last. */
  readonly to?: FrameOrTime;
  /** By default `exact`. */
  readonly engine?: 'ternary' | 'exact';
  /** Flip-flops or registers to start at 0, to try a reset. */
  readonly reset?: List;
  /** A file of options and waivers. */
  readonly waivers?: Content;
}

export type TriageResult = TriageReport;

const frameOrTime: Rule = (value) => (isFrameOrTime(value as FrameOrTime) ? undefined : FRAME_OR_TIME);

export const TRIAGE_RULES: Rules<TriageOptions> = {
  ...TEST_RULES,
  budget: whole(0),
  watch: texts,
  ignore: texts,
  from: frameOrTime,
  to: frameOrTime,
  engine: oneOf(['ternary', 'exact']),
  reset: texts,
  waivers: content,
};

/** The flip-flops of these names, each of which may be a register, an array or a range of bits. */
function flipFlopsCalled({ flipFlops }: Netlist, list: List = []): number[] {
  return listOf(list).flatMap((given) => {
    const pattern = new RegExp(
      `^${given.replace(/[^\w]/g, '\\$&').replace(/\\\[(\d+)\\:(\d+)\\\]/g, '\\[(\\d+)\\]')}(?:\\[(?:\\d+|\\*\\d?)\\])*$`,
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

export interface TriageJob {
  /** With the sources that a dump records among its inputs. */
  readonly netlist: Netlist;
  readonly options: JobOptions;
  /** Reading the dump was. */
  readonly isInterrupted: boolean;
}

/** `opened` is the file of `patterns`. A dump that does not fit the netlist is left as it was, to be tried on another. */
export async function triageJob(
  design: Netlist,
  options: TriageOptions,
  environment: Environment,
  opened = openedTests(options, environment, design.memories !== undefined),
): Promise<TriageJob> {
  const { from, to, engine, budget, init } = options;
  const watchesIn = (netlist: Netlist): Watch[] => watchesOf(netlist, listOf(options.watch), listOf(options.ignore));
  const jobOf = (netlist: Netlist, recording: JobOptions['recording'], isInterrupted = false): TriageJob => ({
    netlist,
    isInterrupted,
    options: {
      recording,
      watches: watchesIn(netlist),
      from: from === undefined ? undefined : frameAt(recording.run, from),
      to: to === undefined ? undefined : frameAt(recording.run, to, true),
      engine,
      resets: flipFlopsCalled(netlist, options.reset).flatMap((flipFlop) => [
        flipFlop,
        ...followersOf(netlist, flipFlop),
      ]),
      conflicts: budget,
    },
  });
  const dump = opened && dumpOf(opened);
  if (!dump) {
    const { netlist, tests, isRecorded, shortfall } = loadFitted(
      design,
      options,
      { ...environment, notePartial: undefined },
      opened,
    );
    const warnings = shortfall ? [{ reason: shortfall, partial: true } as const] : [];
    return jobOf(netlist, { run: runOf(netlist.inputs.length, tests), isRecorded, warnings });
  }
  const start = readListing(design, (columns) => {
    const collector = new TestCollector(columns);
    if (init !== undefined) blaming(`--init ${init}`, () => collector.init(init.trim()));
    return collector.finish();
  });
  let isInterrupted = false;
  const readWith = async (netlist: Netlist, from: Dump): Promise<ComparedRecording> => {
    const reading = readAndCompare(from, netlist, { ...options, watchesIn, init: start.tests[0]?.init });
    let step = reading.next();
    for (; !step.done; step = reading.next(isInterrupted))
      isInterrupted ||= (await environment.pause?.()) === 'interrupted';
    return step.value;
  };
  let [netlist, recording] = [design, await readWith(start.netlist, dump)];
  if (design.memories) {
    // The dump can be compared only with a netlist that has the words which its run touches.
    netlist = fitterFor(withRecordedSources(design, recording.recorded), recording.run, start)(design);
    if (!isInterrupted) recording = await readWith(netlist, dumpOf(openedTests(options, environment) as Dump) as Dump);
  }
  for (const warning of recording.warnings) environment.warn(describeProblem(warning));
  return jobOf(withRecordedSources(netlist, recording.recorded), recording, isInterrupted);
}

export async function runTriage(
  design: Netlist,
  given: TriageOptions,
  environment: Environment,
): Promise<TriageResult> {
  const kept = given.waivers === undefined ? undefined : readWaiverFile(environment.open(given.waivers, 'waivers'));
  for (const name of READING_NAMES)
    if (kept?.options.some((entry) => name in entry))
      environment.warn(`waivers: The option ${name} is passed over, because the circuit has been read already.`);
  const { netlist, options } = await triageJob(design, kept ? withFileOptions(given, kept) : given, environment);
  return environment.run('triage.triage', netlist, { ...options, waivers: kept?.waivers });
}
