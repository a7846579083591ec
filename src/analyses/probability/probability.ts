/**
 * Exact detection probabilities, after Burchard, Erb and Becker. For each fault that three-valued simulation leaves
 * possibly detected, a miter over the test's unknowns is built and its models are counted, or else sampled.
 */
import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { Count } from '../../solvers/count/counter.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { TernaryFaultSimulator } from '../faults/engines/ternary.ts';
import { Detection, type DetectionSettings, type Method } from './detection.ts';
import { type Estimate, estimateOf, sample } from './estimate.ts';
import { ALWAYS, exceeds, fractionText, fractionValue, NEVER } from './fraction.ts';

export interface ProbabilityOptions extends DetectionSettings {
  readonly tests: readonly Test[];
  readonly faults: readonly Fault[];
}

/** An exact probability, or else an estimate. */
export interface Chance {
  /** In lowest terms. */
  readonly probability?: string;
  readonly estimate?: Estimate;
  /** The probability or the estimate as a number. It may round to 0 or 1 when the fraction is neither. */
  readonly value: number;
  readonly method: Method | 'sample';
}

/** The best chance of a fault over the tests that possibly detect it. */
export interface FaultProbability extends Chance {
  /** Its index in the options' faults. */
  readonly fault: number;
  /** The index of the first test that gives this chance. */
  readonly test: number;
  /** How many tests were tried: all that possibly detect it, up to the first that always does. */
  readonly tried: number;
}

/** What three-valued simulation says. */
export interface FaultCounts {
  readonly faults: number;
  readonly detected: number;
  readonly possiblyDetected: number;
}

/** As a chunk, it holds only the results that are new. */
export interface Probabilities {
  readonly counts: FaultCounts;
  readonly results: readonly FaultProbability[];
}

interface Candidate {
  readonly index: number;
  readonly fault: Fault;
  /** The indices of the tests that possibly detect it. */
  readonly tests: readonly number[];
}

interface Task {
  readonly settings: DetectionSettings;
  readonly candidates: readonly Candidate[];
  /** By index and ascending, the tests that the candidates need. */
  readonly tests: ReadonlyMap<number, Test>;
}

/** Rounds start small, for early results, and double until tasks share their good circuits and keep all workers busy. */
const MOST_TASKS = 16;
/** A task's size is the number of frames in the tests of all its faults. */
const FRAMES_PER_TASK = 512;

/**
 * The detection probability of each fault that three-valued simulation leaves possibly detected, after Burchard, Erb and
 * Becker, "Characterization of Possibly Detected Faults by Accurately Computing their Detection Probability". A fault's
 * result depends on no other fault, so neither workers nor shards change it.
 */
export function* probabilities(netlist: Netlist, options: ProbabilityOptions): Analysis<Probabilities, Probabilities> {
  const { tests, faults, ...settings } = options;
  yield { stage: 'simulating faults' };
  const possibly = faults.map((): number[] => []);
  const onPossible = (fault: number, test: number): void => void possibly[fault].push(test);
  const { detectedBy } = yield* new TernaryFaultSimulator(netlist, settings.scan).steps(tests, faults, { onPossible });
  const candidates = faults
    .map((fault, index) => ({ index, fault, tests: possibly[index] }))
    .filter(({ index }) => detectedBy[index] < 0 && possibly[index].length > 0);
  const detected = detectedBy.filter((test) => test >= 0).length;
  const counts = { faults: faults.length, detected, possiblyDetected: candidates.length };
  yield { stage: 'counting', chunk: { counts, results: [] } };

  const results: FaultProbability[] = [];
  for (let size = 2, next = 0; next < candidates.length; size = Math.min(2 * size, FRAMES_PER_TASK)) {
    const tasks: Task[] = [];
    while (tasks.length < Math.min(size, MOST_TASKS) && next < candidates.length) {
      const first = next;
      for (let frames = 0; frames < size && next < candidates.length; next++)
        for (const test of candidates[next].tests) frames += tests[test].frames.length;
      const part = candidates.slice(first, next);
      const needed = Int32Array.from(new Set(part.flatMap((candidate) => candidate.tests))).sort();
      tasks.push({ settings, candidates: part, tests: new Map(Array.from(needed, (test) => [test, tests[test]])) });
    }
    const found = (yield* inParallel(characterize, netlist, tasks)).flat();
    results.push(...found);
    yield { progress: next / candidates.length, chunk: { counts, results: found } };
  }
  return { counts, results };
}

export function* characterize(netlist: Netlist, task: Task): Analysis<never, FaultProbability[]> {
  const detection = new Detection(netlist, task.settings);
  const entries = task.candidates.map((candidate) => ({
    ...candidate,
    due: new Set(candidate.tests),
    best: new Best(),
  }));
  for (const [index, test] of task.tests) {
    const due = entries.filter((entry) => entry.due.has(index) && !entry.best.always);
    if (due.length > 0) yield* detection.load(test);
    for (const { fault, best } of due) yield* best.tryTest(detection, fault, index);
  }
  return entries.map(({ index, best }) => ({ fault: index, ...best.result() }));
}

/** The best of the tests tried on one fault. One undecided test leaves it undecided, unless another always detects. */
export class Best {
  always = false;
  private tried = 0;
  private exact?: { count: Count; method: Method; test: number };
  private sampled = 0;
  private highest = { share: -1, test: -1 };

  /** `detection` has loaded the test whose index is `test`. */
  *tryTest(detection: Detection, fault: Fault, test: number): Generator<undefined, void> {
    this.tried++;
    const condition = yield* detection.condition(fault);
    const solution = yield* detection.solve(condition);
    if (!solution) {
      const share = yield* sample(detection.formula, condition.root, test);
      this.sampled++;
      if (share > this.highest.share) this.highest = { share, test };
    } else if (!this.exact || exceeds(solution.count, this.exact.count)) {
      this.exact = { ...solution, test };
      this.always = !exceeds(ALWAYS, solution.count);
    }
    yield;
  }

  result(): Omit<FaultProbability, 'fault'> {
    const { exact, highest, tried } = this;
    const value = fractionValue(exact?.count ?? NEVER);
    if (exact && (this.always || this.sampled === 0))
      return { probability: fractionText(exact.count), value, method: exact.method, test: exact.test, tried };
    const estimate = estimateOf(highest.share, this.sampled, value);
    const { test } = exact && value >= highest.share ? exact : highest;
    return { estimate, value: estimate.value, method: 'sample', test, tried };
  }
}
