import { availableParallelism } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { Command } from 'commander';
import type { Environment } from '../api/common/environment.ts';
import { followReports } from '../api/common/progress.ts';
import { readSourceFile } from './files/files.ts';
import { streamPatternFile } from './files/stream.ts';
import { integer } from './options.ts';
import { notePartial } from './print/print.ts';
import { threadPool } from './threads.ts';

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

/** The exit status after Ctrl-C. */
export const INTERRUPTED = 130;

/**
 * Files go by their paths, Ctrl-C or `stop` interrupts a job, and progress shows on standard error where that is a
 * terminal.
 */
export function terminal(
  { workers = Math.min(availableParallelism(), 8) }: RunFlags = {},
  stop?: AbortSignal,
): Environment {
  let heard: 'interrupted' | undefined;
  const hear = (): void => {
    heard = 'interrupted';
  };
  return {
    async pause() {
      if (!heard && !process.listeners('SIGINT').includes(hear)) process.once('SIGINT', hear);
      await new Promise(setImmediate);
      return heard;
    },
    notePartial,
    workers,
    memory: getHeapStatistics().heap_size_limit,
    open: (path) => readSourceFile(path as string),
    openPatterns: (path, isReadTwice) => streamPatternFile(path as string, isReadTwice),
    warn: (text) => console.error(`warning: ${text}`),
    async run(job, netlist, options, onChunk) {
      const pool = threadPool(workers);
      const controller = new AbortController();
      const interrupt = (): void => controller.abort();
      process.once('SIGINT', interrupt).off('SIGINT', hear);
      stop?.addEventListener('abort', interrupt);
      const quietUntil = performance.now() + 500;
      let shown = false;
      const onReports = followReports(onChunk, ({ progress, stage }) => {
        if (!process.stderr.isTTY || performance.now() < quietUntil) return;
        process.stderr.write(`\r${Math.floor(100 * progress)}% ${stage}\x1b[K`);
        shown = true;
      });
      try {
        return await pool.run(job, netlist, options, { signal: controller.signal, onReports });
      } finally {
        if (shown) process.stderr.write('\r\x1b[K');
        process.off('SIGINT', interrupt);
        pool.close();
      }
    },
  };
}
