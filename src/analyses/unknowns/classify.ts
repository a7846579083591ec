import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { type Analysis, inParallel, quietly } from '../analysis.ts';
import { DEFAULT_NODE_LIMIT, type Summary } from './classes.ts';
import { addSummary, type Effort, emptySummary, type FrameResult, summaryOf } from './frames.ts';
import { SIMULATORS, type SimEngine } from './simulators.ts';

export interface ClassifyOptions extends Partial<Effort> {
  readonly tests: readonly Test[];
  /** By default `exact`. */
  readonly engine?: SimEngine;
  /** What is streamed besides the final counts. By default `classes`. */
  readonly detail?: 'summary' | 'classes' | 'symbols';
}

export interface ClassifiedFrame extends FrameResult {
  /** The index of its test. */
  readonly test: number;
}

/** Node evaluations: below the first a second thread does not pay for its start; the second makes one task. */
const WORTH_FORKING = 4_000_000;
const TASK_SIZE = 1_000_000;
const TASKS_PER_ROUND = 32;

/** Classifies every net in every frame of `tests` under one engine. Streams the frames in order. */
export function* classify(netlist: Netlist, options: ClassifyOptions): Analysis<ClassifiedFrame, Summary> {
  const { tests } = options;
  const work = netlist.size * tests.reduce((frames, test) => frames + test.frames.length, 0);
  if (tests.length === 1 || work < WORTH_FORKING) return yield* classifyHere(netlist, options);
  const summary = emptySummary();
  const perTask = Math.ceil((tests.length * TASK_SIZE) / work);
  for (let first = 0; first < tests.length; first += perTask * TASKS_PER_ROUND) {
    const tasks: ClassifyOptions[] = [];
    for (let from = first; from < tests.length && tasks.length < TASKS_PER_ROUND; from += perTask)
      tasks.push({ ...options, tests: tests.slice(from, from + perTask) });
    for (const [task, share] of (yield* inParallel(classifyShare, netlist, tasks)).entries()) {
      addSummary(summary, share.summary);
      for (const frame of share.frames) yield { chunk: { ...frame, test: first + task * perTask + frame.test } };
    }
    yield { progress: Math.min(1, (first + perTask * TASKS_PER_ROUND) / tests.length) };
  }
  return summary;
}

interface Share {
  readonly summary: Summary;
  readonly frames: ClassifiedFrame[];
}

/** One task of `classify`. */
export function* classifyShare(netlist: Netlist, options: ClassifyOptions): Analysis<never, Share> {
  const frames: ClassifiedFrame[] = [];
  return { summary: yield* quietly(classifyHere(netlist, options, frames)), frames };
}

function* classifyHere(
  netlist: Netlist,
  { tests, engine = 'exact', nodeLimit = DEFAULT_NODE_LIMIT, conflicts, detail = 'classes' }: ClassifyOptions,
  gathered?: ClassifiedFrame[],
): Analysis<ClassifiedFrame, Summary> {
  const summary = emptySummary();
  const simulation = SIMULATORS[engine](netlist, { nodeLimit, conflicts, symbols: detail === 'symbols' });
  for (const [index, test] of tests.entries())
    for (const result of simulation(bindTest(netlist, test))) {
      const chunk = result && detail !== 'summary' ? { ...result, test: index } : undefined;
      if (result) addSummary(summary, summaryOf(netlist, result.classes));
      if (chunk) gathered?.push(chunk);
      yield result && { progress: (index + (result.frame + 1) / test.frames.length) / tests.length, chunk };
    }
  return summary;
}
