import { useContext, useEffect, useMemo, useSyncExternalStore } from 'react';
import { type Problem, problemOf } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { ChunkOf, JobName, OptionsOf, ResultOf } from '../../jobs/table.ts';
import { pool } from '../state/pool.ts';
import { ActiveContext } from './panel.ts';

/** How often a running job redraws what shows it. */
const REFRESH_MS = 120;

export interface JobProgress {
  /** `idle` has no options, and `ready` waits for `start`. */
  readonly status: 'idle' | 'ready' | 'running' | 'done' | 'stopped' | 'failed';
  readonly progress?: number;
  readonly stage?: string;
  readonly problem?: Problem;
  start(): void;
  stop(): void;
}

export interface Job<Chunk, Result> extends JobProgress {
  /** All chunks so far; they stay when the job is stopped. */
  readonly chunks: readonly Chunk[];
  readonly result?: Result;
}

/** One job with one set of options, which may be started again after a stop. */
class Runner<N extends JobName> {
  job: Job<ChunkOf<N>, ResultOf<N>>;
  private controller?: AbortController;
  private listener?: () => void;

  constructor(
    private readonly name: N,
    private readonly netlist: Netlist,
    private readonly options: OptionsOf<N> | undefined,
    auto: boolean,
  ) {
    const status = options === undefined ? 'idle' : auto ? 'running' : 'ready';
    this.job = { status, chunks: [], start: () => this.start(), stop: () => this.controller?.abort() };
  }

  get isDue(): boolean {
    return this.job.status === 'running' && !this.controller;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener;
    return () => this.controller?.abort();
  };

  private update(change: Partial<Job<ChunkOf<N>, ResultOf<N>>>): void {
    this.job = { ...this.job, ...change };
    this.listener?.();
  }

  private start(): void {
    if (this.options === undefined) return;
    this.controller?.abort();
    const controller = new AbortController();
    this.controller = controller;
    const chunks: ChunkOf<N>[] = [];
    let latest: Pick<JobProgress, 'progress' | 'stage'> = { progress: undefined, stage: undefined };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const show = (change: Partial<Job<ChunkOf<N>, ResultOf<N>>> = {}): void => {
      clearTimeout(timer);
      timer = undefined;
      if (this.controller !== controller) return;
      const shown = chunks.length === this.job.chunks.length ? this.job.chunks : [...chunks];
      this.update({ ...latest, chunks: shown, ...change });
    };
    show({ status: 'running', result: undefined, problem: undefined });
    pool
      .run(this.name, this.netlist, this.options, {
        signal: controller.signal,
        onReports: (reports) => {
          for (const { chunk, progress = latest.progress, stage = latest.stage } of reports) {
            if (chunk !== undefined) chunks.push(chunk);
            latest = { progress, stage };
          }
          timer ??= setTimeout(show, REFRESH_MS);
        },
      })
      .then(
        (result) => show({ status: 'done', result }),
        (error) =>
          show(controller.signal.aborted ? { status: 'stopped' } : { status: 'failed', problem: problemOf(error) }),
      );
  }
}

/**
 * Runs a job on the pool. `options` must be memoised: a new value cancels the stale work and forgets its results.
 * Without `auto` the job waits for `start`, which suits work that is long on this circuit.
 */
export function useJob<N extends JobName>(
  name: N,
  netlist: Netlist,
  options: OptionsOf<N> | undefined,
  auto = true,
): Job<ChunkOf<N>, ResultOf<N>> {
  const active = useContext(ActiveContext);
  const runner = useMemo(() => new Runner(name, netlist, options, auto), [name, netlist, options, auto]);
  const job = useSyncExternalStore(runner.subscribe, () => runner.job);
  useEffect(() => {
    if (active && runner.isDue) runner.job.start();
  }, [runner, active]);
  return job;
}
