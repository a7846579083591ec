import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { Command } from 'commander';
import type { Report } from '../analyses/analysis.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { JobHost } from '../jobs/host.ts';
import { Pool } from '../jobs/pool.ts';
import type { ChunkOf, JobName, OptionsOf, ResultOf } from '../jobs/table.ts';
import type { Connection } from '../jobs/thread.ts';
import { integer } from './options.ts';

export interface RunFlags {
  readonly workers?: number;
}

export function withWorkersOption(command: Command): Command {
  return command.option(
    '--workers <n>',
    'how many threads to use (default: one for each core, up to 8)',
    integer(1, 256),
  );
}

export const workerCount = (flags: RunFlags): number => flags.workers ?? Math.min(availableParallelism(), 8);

/** The other workers get their next task only between the main thread's slices. */
const SLICE_MS = 3;

/** The main thread serves as the first worker, so a job that never forks pays for no thread. */
function connectHere(): Connection {
  const host = new JobHost(SLICE_MS);
  return {
    host: {
      decode: (...args) => host.decode(...args),
      read: (source) => host.read(source),
      store: (...args) => host.store(...args),
      start: (...args) => setImmediate().then(() => host.start(...args)),
      // The pause lets messages and Ctrl-C through.
      advance: (results) => setImmediate().then(() => host.advance(results)),
      clear: () => host.clear(),
    },
    onCrash: () => {},
    terminate: () => {},
  };
}

function connectWorker(): Connection {
  const worker = new Worker(new URL(/* @vite-ignore */ './worker.js', import.meta.url));
  return {
    host: wrap<JobHost>(nodeEndpoint(worker)),
    onCrash: (listener) => worker.on('error', listener).on('exit', listener),
    terminate: () => void worker.terminate(),
  };
}

/**
 * Runs a job, with progress on standard error where that is a terminal. Ctrl-C rejects with an `AbortError`: a command
 * that gathers chunks can catch it (see `isInterruption`) and print what it has.
 */
export async function runJob<N extends JobName>(
  job: N,
  netlist: Netlist,
  options: OptionsOf<N>,
  flags: RunFlags = {},
  onChunk?: (chunk: ChunkOf<N>) => void,
): Promise<ResultOf<N>> {
  let connections = 0;
  const connect = (): Connection => (connections++ === 0 ? connectHere() : connectWorker());
  const pool = new Pool(connect, workerCount(flags));
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  process.once('SIGINT', interrupt);
  const quietUntil = performance.now() + 500;
  let [shown, progress, stage] = [false, 0, ''];
  const onReports = (reports: Report<ChunkOf<N>>[]): void => {
    for (const report of reports) {
      if (report.chunk !== undefined) onChunk?.(report.chunk);
      [progress, stage] = [report.progress ?? progress, report.stage ?? stage];
    }
    if (!process.stderr.isTTY || performance.now() < quietUntil) return;
    process.stderr.write(`\r${Math.floor(100 * progress)}% ${stage}\x1b[K`);
    shown = true;
  };
  try {
    return await pool.run(job, netlist, options, { signal: controller.signal, onReports });
  } finally {
    if (shown) process.stderr.write('\r\x1b[K');
    process.off('SIGINT', interrupt);
    pool.close();
  }
}

export const isInterruption = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';
