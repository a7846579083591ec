import type { Netlist } from '../../circuit/netlist.ts';
import { type Test, TestBinder } from '../../circuit/test.ts';
import { LANES } from '../../logic/packed/packed.ts';
import { DEFAULT_NODE_LIMIT, type Summary } from '../../logic/values/classes.ts';
import { type Analysis, inParallel, isFork, type Report } from '../analysis.ts';
import { Batches, suitsBatches } from './engines/batches.ts';
import {
  addToTally,
  copyOfTally,
  type Effort,
  emptyTally,
  type FrameResult,
  type Stepper,
  summaryOf,
  type Tally,
} from './engines/frames.ts';
import { type SimEngine, STEPPERS } from './engines/simulators.ts';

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

/** The nodes times frames of one task, when tests run one at a time and in batches. Either is about 0.1 s of work. */
const TASK_SIZE = 2_000_000;
const BATCHED_TASK_SIZE = 16_000_000;
/** With fewer, a second thread does not pay for its start. */
const FEWEST_TASKS = 3;
const TASKS_PER_ROUND = 16;

function isBatched(netlist: Netlist, { tests, engine = 'exact', detail }: ClassifyOptions): boolean {
  const exact = engine === 'exact';
  return (
    (exact || (engine === 'ternary' && detail === 'summary')) &&
    !netlist.memories &&
    suitsBatches(netlist, tests, exact)
  );
}

/** Classifies every net in every frame of `tests` under one engine. Streams the frames in order, and adds to `tally`. */
export function* classify(
  netlist: Netlist,
  options: ClassifyOptions,
  tally = emptyTally(),
): Analysis<ClassifiedFrame, Summary> {
  const { tests } = options;
  const batched = isBatched(netlist, options);
  const work = netlist.size * tests.reduce((frames, test) => frames + test.frames.length, 0);
  const unit = batched ? LANES : 1;
  const perTask = unit * Math.ceil((tests.length * (batched ? BATCHED_TASK_SIZE : TASK_SIZE)) / work / unit);
  // Three-valued batches are over sooner than their tests could be sent to another thread.
  const alone =
    work < FEWEST_TASKS * (batched ? BATCHED_TASK_SIZE : TASK_SIZE) || (batched && options.engine === 'ternary');
  if (alone || perTask >= tests.length) return yield* classifyHere(netlist, options, tally);
  for (let first = 0; first < tests.length; first += perTask * TASKS_PER_ROUND) {
    const tasks: ClassifyOptions[] = [];
    for (let from = first; from < tests.length && tasks.length < TASKS_PER_ROUND; from += perTask)
      tasks.push({ ...options, tests: tests.slice(from, from + perTask) });
    for (const [task, share] of (yield* inParallel(classifyShare, netlist, tasks)).entries()) {
      addToTally(tally, share.tally.summary, share.tally.frames);
      for (const frame of share.frames) yield { chunk: { ...frame, test: first + task * perTask + frame.test } };
    }
    yield { progress: Math.min(1, (first + perTask * TASKS_PER_ROUND) / tests.length) };
  }
  return tally.summary;
}

/** `classify` for the counts alone. It streams the counts so far, which are what an interrupted run has to show. */
export function* count(netlist: Netlist, options: Omit<ClassifyOptions, 'detail'>): Analysis<Tally, Summary> {
  const tally = emptyTally();
  const run = classify(netlist, { ...options, detail: 'summary' }, tally);
  for (let next = run.next(); !next.done; ) {
    const step = next.value;
    next = run.next(yield !step || isFork(step) ? step : { ...step, chunk: copyOfTally(tally) });
  }
  return tally.summary;
}

/** One task of `classify`. */
export function* classifyShare(
  netlist: Netlist,
  options: ClassifyOptions,
): Analysis<never, { tally: Tally; frames: ClassifiedFrame[] }> {
  const frames: ClassifiedFrame[] = [];
  const tally = emptyTally();
  const share = classifyHere(netlist, options, tally);
  for (let step = share.next(); ; step = share.next()) {
    if (step.done) return { tally, frames };
    if (step.value?.chunk) frames.push(step.value.chunk);
    yield;
  }
}

function* classifyHere(
  netlist: Netlist,
  options: ClassifyOptions,
  tally: Tally,
): Generator<Report<ClassifiedFrame> | undefined, Summary> {
  const { tests, engine = 'exact', nodeLimit = DEFAULT_NODE_LIMIT, conflicts, detail } = options;
  const batches = isBatched(netlist, options) ? new Batches(netlist) : undefined;
  let stepper: Stepper | undefined;
  for (let test = 0; test < tests.length; test++) {
    const lane = test % LANES;
    if (batches && lane === 0) {
      batches.simulate(tests.slice(test, test + LANES));
      yield { progress: test / tests.length };
    }
    if (batches && engine === 'ternary') {
      addToTally(tally, batches.ternarySummary(), Math.min(LANES, tests.length - test));
      // That sum covers the whole batch.
      test += LANES - 1;
      continue;
    }
    const counts = batches?.exactSummary(lane);
    if (batches && counts) {
      addToTally(tally, counts);
      yield detail === 'summary'
        ? undefined
        : { chunk: { test, frame: 0, classes: batches.exactClasses(lane), done: true } };
      continue;
    }
    stepper ??= STEPPERS[engine](netlist, { nodeLimit, conflicts, symbols: detail === 'symbols' });
    const { frames } = tests[test];
    const binder = new TestBinder(netlist, tests[test]);
    const run = stepper.start(binder);
    for (const vector of frames) {
      // Without `drafts`, a step yields only pauses.
      const result = yield* run.step(binder.frame(vector)) as Generator<undefined, FrameResult>;
      addToTally(tally, summaryOf(netlist, result.classes));
      yield {
        progress: (test + (result.frame + 1) / frames.length) / tests.length,
        stage: frames.length > 1 ? `frame ${result.frame + 1} of ${frames.length}` : undefined,
        chunk: detail === 'summary' ? undefined : { ...result, test },
      };
    }
  }
  return tally.summary;
}
