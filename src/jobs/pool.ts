/**
 * Jobs are analyses that run off the main thread. `table/` lists them by name. The pool lends each job a worker, and a
 * `JobHost` in that worker runs it one short slice at a time, so cancelling is just not asking for the next slice.
 */

import type { Report } from '../analyses/analysis.ts';
import { InputError, type Problem } from '../base/errors.ts';
import { noteCutLists } from '../base/wording.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { CircuitSource, SourceFile } from '../formats/source.ts';
import type { Answer } from './host.ts';
import type { ChunkOf, JobName, OptionsOf, ResultOf } from './table.ts';
import { type Connection, Thread, WorkerCrash } from './thread.ts';

/** How long a cancelled job may take to finish its slice before its worker counts as stuck. */
const STUCK_MS = 400;

export interface RunOptions<Chunk> {
  /** Aborting rejects the job at once, and no report follows. */
  readonly signal?: AbortSignal;
  /** Gets the reports of one time slice together. */
  readonly onReports?: (reports: Report<Chunk>[]) => void;
}

const raise = ({ reason, file, line, ...more }: Problem): InputError => new InputError(reason, file, line, more);

function unwrap<T>(answer: Answer<T>): T {
  noteCutLists(answer.cuts ?? []);
  if ('problem' in answer) throw raise(answer.problem);
  return answer.value;
}

/**
 * Runs jobs on workers. A job has a worker to itself, so a stuck or crashed one can be ended without harming another.
 * When it forks, it works on the tasks too, with up to `size - 1` more workers.
 */
export class Pool {
  private readonly threads = new Set<Thread>();
  private readonly idle: Thread[] = [];
  private readonly draining = new Set<Promise<unknown>>();

  constructor(
    private readonly connect: () => Connection,
    readonly size: number,
  ) {}

  async decode(name: string, bytes: Uint8Array): Promise<SourceFile> {
    return unwrap(await this.withThread(undefined, (thread) => thread.call((host) => host.decode(name, bytes))));
  }

  async read(source: CircuitSource, signal?: AbortSignal): Promise<Netlist> {
    return unwrap(await this.withThread(signal, (thread) => thread.call((host) => host.read(source))));
  }

  run<N extends JobName>(
    job: N,
    netlist: Netlist,
    options: OptionsOf<N>,
    { signal, onReports }: RunOptions<ChunkOf<N>> = {},
  ): Promise<ResultOf<N>> {
    let reported = false;
    const report = (reports: Report<unknown>[]): void => {
      reported = true;
      onReports?.(reports as Report<ChunkOf<N>>[]);
    };
    const work = (thread: Thread): Promise<unknown> => this.drive(thread, job, netlist, options, signal, report);
    return this.withThread(signal, work, () => !reported) as Promise<ResultOf<N>>;
  }

  /** Starts a worker before it is needed. */
  warmUp(): void {
    if (this.threads.size === 0) this.idle.push(this.spawn());
  }

  close(): void {
    for (const thread of this.threads) this.end(thread);
  }

  private async drive(
    thread: Thread,
    job: string,
    netlist: Netlist,
    options: unknown,
    signal?: AbortSignal,
    report?: (reports: Report<unknown>[]) => void,
  ): Promise<unknown> {
    let slice = await thread.start(job, netlist, options);
    for (;;) {
      signal?.throwIfAborted();
      noteCutLists(slice.cuts ?? []);
      if (slice.reports.length > 0) report?.(slice.reports);
      if (slice.problem) throw raise(slice.problem);
      if (slice.end) return slice.end.result;
      const { fork } = slice;
      const results = fork && (await this.spread(thread, fork.job, fork.netlist ?? netlist, fork.tasks, signal));
      slice = await thread.call((host) => host.advance(results));
    }
  }

  private async spread(
    own: Thread,
    job: string,
    netlist: Netlist,
    tasks: readonly unknown[],
    outer?: AbortSignal,
  ): Promise<unknown[]> {
    const failed = new AbortController();
    const stop = (): void => failed.abort(outer?.reason);
    outer?.addEventListener('abort', stop);
    const results: unknown[] = new Array(tasks.length);
    const waiting = [...tasks.keys()].reverse();
    const work = async (thread: Thread): Promise<void> => {
      for (let index = waiting.pop(); index !== undefined; index = waiting.pop())
        try {
          results[index] = await this.drive(thread, job, netlist, tasks[index], failed.signal);
        } catch (error) {
          if (error instanceof WorkerCrash) waiting.push(index);
          throw error;
        }
    };
    const helpers = Math.max(0, Math.min(this.size, tasks.length) - 1);
    try {
      await Promise.all([work(own), ...Array.from({ length: helpers }, () => this.withThread(failed.signal, work))]);
      return results;
    } catch (error) {
      failed.abort(error);
      throw error;
    } finally {
      outer?.removeEventListener('abort', stop);
    }
  }

  /** Lends `work` a worker. After a crash it gets one more try on a new worker, if `mayRetry` says so. */
  private async withThread<T>(
    signal: AbortSignal | undefined,
    work: (thread: Thread) => Promise<T>,
    mayRetry = (): boolean => true,
  ): Promise<T> {
    while (this.idle.length === 0 && this.draining.size > 0) await Promise.race(this.draining);
    signal?.throwIfAborted();
    const thread = this.idle.pop() ?? this.spawn();
    const working = work(thread);
    let abort = (): void => {};
    const aborted = new Promise<never>((_, reject) => {
      abort = () => {
        this.drain(thread, working);
        reject(signal?.reason);
      };
    });
    signal?.addEventListener('abort', abort);
    try {
      const result = await Promise.race([working, aborted]);
      if (!signal?.aborted) this.release(thread);
      return result;
    } catch (error) {
      if (signal?.aborted) throw error;
      // Only bad input leaves a worker in a known state.
      if (error instanceof InputError) this.drain(thread, working);
      else this.end(thread);
      if (!(error instanceof WorkerCrash && mayRetry())) throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
    return this.withThread(signal, work, () => false);
  }

  private drain(thread: Thread, working: Promise<unknown>): void {
    const timer = setTimeout(() => this.end(thread), STUCK_MS);
    const drained: Promise<unknown> = Promise.allSettled([working])
      .then(() => thread.call((host) => host.clear()))
      .then(
        () => this.release(thread),
        () => this.end(thread),
      )
      .then(() => {
        clearTimeout(timer);
        this.draining.delete(drained);
      });
    this.draining.add(drained);
  }

  private spawn(): Thread {
    const thread = new Thread(this.connect(), () => this.end(thread));
    this.threads.add(thread);
    return thread;
  }

  private release(thread: Thread): void {
    if (this.idle.length > this.size) this.end(thread);
    else if (this.threads.has(thread)) this.idle.push(thread);
  }

  private end(thread: Thread): void {
    if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    if (this.threads.delete(thread)) thread.end();
  }
}
