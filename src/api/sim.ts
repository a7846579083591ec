import type { ClassifiedFrame, ClassifyOptions } from '../analyses/unknowns/classify.ts';
import type { Tally } from '../analyses/unknowns/engines/frames.ts';
import { SIMULATORS, type SimEngine } from '../analyses/unknowns/engines/simulators.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';
import { CLASS_NAMES, type Summary } from '../logic/values/classes.ts';
import type { Environment } from './common/environment.ts';
import { loadFitted } from './common/memories.ts';
import { netsNamed } from './common/names.ts';
import { type BudgetOptions, flag, type List, oneOf, type Rules, texts, whole } from './common/options.ts';
import { loadTests, randomOptions, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface SimOptions extends TestOptions, BudgetOptions {
  /** How to reason about X; by default `exact`. */
  readonly engine?: SimEngine;
  /** For `bdd`: cut any larger BDD; by default 50. */
  readonly nodeLimit?: number;
  /** Give only the counts. */
  readonly summary?: boolean;
  /** Give only these nets. */
  readonly nets?: List;
}

export const SIM_RULES: Rules<SimOptions> = {
  ...TEST_RULES,
  budget: whole(0),
  engine: oneOf(Object.keys(SIMULATORS)),
  nodeLimit: whole(1),
  summary: flag,
  nets: texts,
};

export type NetClass = '0' | '1' | 'rex' | 'fex0' | 'fex1' | 'pex';

export interface Simulation {
  readonly summary: { readonly pex: number; readonly rex: number; readonly fex: number; readonly undecided: number };
  readonly tests: readonly { readonly frames: readonly Readonly<Record<string, NetClass>>[] }[];
}

/** With `summary`, there are no `tests`. */
export type SimResult = Pick<Simulation, 'summary'> & Partial<Simulation>;

export const shownNets = (netlist: Netlist, { nets }: SimOptions): number[] =>
  nets === undefined ? [...netlist.nets] : netsNamed(netlist, nets);

/** Hands each frame on as it comes, because all of them together may not fit in memory. */
export function streamFrames(
  netlist: Netlist,
  tests: readonly Test[],
  { engine, nodeLimit, budget, detail }: SimOptions & Pick<ClassifyOptions, 'detail'>,
  { run }: Environment,
  onFrame?: (frame: ClassifiedFrame) => void,
): Promise<Summary> {
  return run('unknowns.classify', netlist, { tests, engine, nodeLimit, conflicts: budget, detail }, onFrame);
}

/** Past this many random vectors, a run that only counts does not hold them all. */
const MOST_HELD = 100_000;

/** Gives only the counts, and hands those so far to `onTally`. */
export function countClasses(
  netlist: Netlist,
  options: SimOptions,
  environment: Environment,
  onTally?: (tally: Tally) => void,
): Promise<Summary> {
  const { random = 0, engine, nodeLimit, budget } = options;
  const effort = { engine, nodeLimit, conflicts: budget };
  if (random <= MOST_HELD || netlist.memories) {
    const loaded = loadFitted(netlist, options, environment);
    return environment.run('unknowns.count', loaded.netlist, { tests: loaded.tests, ...effort }, onTally);
  }
  const [{ init, names }] = loadTests(netlist, { ...options, random: 1, randomStateX: undefined }, environment);
  const job = {
    random: randomOptions(netlist, options),
    start: init && { init, names },
    ...effort,
  };
  return environment.run('unknowns.countRandom', netlist, job, onTally);
}

/** Gathers the classes of `nets`, by name, from the frames given to `add`. */
export function frameGatherer(
  { names }: Netlist,
  tests: readonly Test[],
  nets: readonly number[],
): { tests: Simulation['tests']; add(frame: ClassifiedFrame): void } {
  const gathered = tests.map(() => ({ frames: [] as Record<string, NetClass>[] }));
  return {
    tests: gathered,
    add: ({ test, classes }) =>
      gathered[test].frames.push(Object.fromEntries(nets.map((net) => [names[net], CLASS_NAMES[classes[net]]]))),
  };
}

export async function runSim(design: Netlist, options: SimOptions, environment: Environment): Promise<SimResult> {
  if (options.summary) return { summary: await countClasses(design, options, environment) };
  const { netlist, tests } = loadFitted(design, options, environment);
  const gatherer = frameGatherer(netlist, tests, shownNets(netlist, options));
  return { tests: gatherer.tests, summary: await streamFrames(netlist, tests, options, environment, gatherer.add) };
}
