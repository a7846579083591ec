import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { EARLIER, type FaultBatch, type Method, simulateBatch, survey } from './batch.ts';
import { indices } from './detections.ts';
import { type Findings, noFindings } from './findings.ts';
import { packFaults } from './list.ts';

export interface SchedulerOptions {
  readonly tests: readonly Test[];
  readonly faults: readonly Fault[];
  /** The indices of the scan flip-flops. */
  readonly scan: readonly number[];
  /** The budget of one SAT query. */
  readonly conflicts?: number;
  /** How many workers there are. It changes how the work is cut, and never a result. */
  readonly workers?: number;
  /** When `faults` is a shard made of whole blocks of a longer list, the size of those blocks. */
  readonly blockSize?: number;
}

/**
 * Faults that share BDD nodes can crowd each other, so they are always simulated in the same blocks of neighbours,
 * however they are spread over workers or machines.
 */
export const blockSizeFor = (faults: number): number =>
  Math.max(1, Math.ceil(faults / Math.min(64, Math.max(16, Math.ceil(faults / 2048)))));

/** In fault-frames for the kernel: what is not worth a second worker, and what one batch should not exceed. */
const SMALL_KERNEL_WORK = 4e6;
const LARGE_KERNEL_WORK = 1e8;
/** In tests. */
const FIRST_KERNEL_ROUND = 256;
/** Each batch repeats the good circuit's simulation, so the slower engines get few. */
const FAULTS_PER_BATCH = 1024;
const MOST_BATCHES = 8;

/** After a round: the faults that were tried, and the share of the sweep that is done. */
export type OnRound<Chunk> = (faults: Int32Array, share: number, lastTests: boolean) => Analysis<Chunk, void>;

/** A list of faults and what has been found about them, with the rules for spreading work over the pool. */
export class FaultScheduler {
  readonly found: Findings;

  constructor(
    private readonly netlist: Netlist,
    private readonly options: SchedulerOptions,
  ) {
    this.found = noFindings(options.faults.length);
  }

  undetected(): Int32Array {
    return indices(this.options.faults.length).filter((fault) => this.found.detectedBy[fault] < 0);
  }

  /** By node, the values that the good circuit takes. Workers that will be needed start meanwhile, even with no share. */
  *valuesSeen(): Analysis<never, Uint8Array> {
    const { tests, faults, scan, conflicts, workers = 1 } = this.options;
    const firstRound = indices(Math.min(tests.length, FIRST_KERNEL_ROUND));
    if (workers === 1 || this.kernelWork(firstRound, faults.length) < SMALL_KERNEL_WORK)
      return yield* survey(this.netlist, { scan, conflicts, tests });
    const share = Math.ceil(tests.length / workers);
    const tasks = Array.from({ length: workers }, (_, at) => ({
      scan,
      conflicts,
      tests: tests.slice(at * share, (at + 1) * share),
    }));
    const shares = yield* inParallel(survey, this.netlist, tasks);
    return shares.reduce((all, seen) => all.map((bits, node) => bits | seen[node]));
  }

  /**
   * Applies the tests with these indices to `faults`. Rounds grow, because early tests drop most faults, and dropped
   * faults are left out of later rounds.
   */
  *sweep<Chunk>(method: Method, tests: Int32Array, faults: Int32Array, onRound: OnRound<Chunk>): Analysis<Chunk, void> {
    const { found } = this;
    const kernel = method.engine === 'ternary';
    const workers = this.options.workers ?? 1;
    let live = faults;
    let size = kernel ? FIRST_KERNEL_ROUND : 8;
    for (let first = 0; first < tests.length; first += size, size = Math.min(2 * size, kernel ? 4096 : 128)) {
      live = live.filter((fault) => found.detectedBy[fault] < 0 && !(method.confirm && found.possiblyBy[fault] >= 0));
      if (live.length === 0) return;
      const round = tests.subarray(first, first + size);
      const batches = this.cut(method, round, live);
      const together = kernel ? workers : 2 * workers;
      for (let done = 0; done < batches.length; done += together) {
        const now = batches.slice(done, done + together);
        yield* this.run(method, round, now);
        const share = (first + (round.length * (done + now.length)) / batches.length) / tests.length;
        const tried = Int32Array.from(now.flatMap((batch) => [...batch]));
        yield* onRound(tried, share, first + size >= tests.length);
      }
    }
  }

  private kernelWork(round: Int32Array, faults: number): number {
    const frames = round.reduce((sum, test) => sum + this.options.tests[test].frames.length, 0);
    // Tests of one frame share the lanes, which makes each far cheaper than a frame of a sequence.
    return faults * (frames === round.length ? frames / 32 : frames);
  }

  private cut({ engine, nodeLimit }: Method, round: Int32Array, live: Int32Array): Int32Array[] {
    const { faults, workers = 1, blockSize = blockSizeFor(faults.length) } = this.options;
    if (engine === 'exact' && nodeLimit !== undefined) {
      const blockOf = (at: number): number => Math.floor(live[at] / blockSize);
      const starts = [...live.keys()].filter((at) => at === 0 || blockOf(at) !== blockOf(at - 1));
      return starts.map((start, block) => live.slice(start, starts[block + 1]));
    }
    let count = Math.min(MOST_BATCHES, Math.ceil(live.length / FAULTS_PER_BATCH));
    if (engine === 'ternary') {
      const work = this.kernelWork(round, live.length);
      count = work < SMALL_KERNEL_WORK ? 1 : workers * Math.ceil(work / workers / LARGE_KERNEL_WORK);
    }
    // Runs of neighbours are dealt out in turn: neighbours share gates, and hard faults lie together.
    const run = Math.min(128, Math.ceil(live.length / count));
    const batches = Array.from({ length: count }, (_, batch) =>
      live.filter((_, at) => Math.floor(at / run) % count === batch),
    );
    return batches.filter((batch) => batch.length > 0);
  }

  private *run(method: Method, round: Int32Array, batches: readonly Int32Array[]): Analysis<never, void> {
    const { netlist, options, found } = this;
    const tests = Array.from(round, (test) => options.tests[test]);
    const tasks = batches.map(
      (batch): FaultBatch => ({
        ...method,
        scan: options.scan,
        conflicts: options.conflicts,
        tests,
        faults: packFaults(Array.from(batch, (fault) => options.faults[fault])),
        knownPossible: Uint8Array.from(batch, (fault) => Number(found.possiblyBy[fault] >= 0)),
      }),
    );
    const results =
      tasks.length === 1 ? [yield* simulateBatch(netlist, tasks[0])] : yield* inParallel(simulateBatch, netlist, tasks);
    for (const [index, { detectedBy, possiblyBy, open }] of results.entries())
      for (let at = 0; at < detectedBy.length; at++) {
        const fault = batches[index][at];
        if (detectedBy[at] >= 0) found.detectedBy[fault] = round[detectedBy[at]];
        if (possiblyBy[at] >= 0 && possiblyBy[at] !== EARLIER) found.possiblyBy[fault] = round[possiblyBy[at]];
        found.open[fault] |= open[at];
      }
  }
}
