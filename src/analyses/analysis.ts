/**
 * The analyses, a folder for each question. They take a netlist and plain options, and know nothing of files, threads
 * or the page. This file is the shape that they all have.
 */
import type { Netlist } from '../circuit/netlist.ts';

/**
 * The one shape of an analysis: a generator that yields now and then, and returns its result. Whoever drives it may
 * pause or drop it at any yield, so yield at least every few tens of milliseconds. Options, chunks and results cross
 * threads: keep them plain data.
 */
export type Analysis<Chunk, Result> = Generator<Step<Chunk>, Result, unknown>;

/** A bare `yield` only offers a pause. */
export type Step<Chunk> = undefined | Report<Chunk> | Fork;

export interface Report<Chunk> {
  /** From 0 to 1. */
  readonly progress?: number;
  /** What is going on, for people. */
  readonly stage?: string;
  /** A partial result. Every chunk is delivered, in order. */
  readonly chunk?: Chunk;
}

export type Analyser<Options, Chunk, Result> = (netlist: Netlist, options: Options) => Analysis<Chunk, Result>;

export interface Fork {
  readonly analyser: Analyser<never, unknown, unknown>;
  readonly netlist: Netlist;
  readonly tasks: readonly unknown[];
}

/**
 * Runs `analyser` on each of `tasks`, spread over the worker pool where there is one, and gives the results in the
 * order of the tasks. What the tasks report is dropped: fork in rounds and report between them. For results that do not
 * depend on the number of workers, cut the work by a fixed rule and let no task depend on what ran before it.
 * To reach the pool, `analyser` must be exported by the running job's file in jobs/table.
 */
export function* inParallel<Options, Result>(
  analyser: Analyser<Options, unknown, Result>,
  netlist: Netlist,
  tasks: readonly Options[],
): Analysis<never, Result[]> {
  return (yield { analyser, netlist, tasks }) as Result[];
}

export const isFork = (step: Step<unknown>): step is Fork => step !== undefined && 'tasks' in step;

/** Runs one analysis inside another, keeping its pauses and forks and dropping its reports. */
export function* quietly<Result>(analysis: Analysis<unknown, Result>): Analysis<never, Result> {
  let next = analysis.next();
  while (!next.done) next = analysis.next(yield isFork(next.value) ? next.value : undefined);
  return next.value;
}

/** Runs an analysis to its end, here and now. */
export function finish<Chunk, Result>(analysis: Analysis<Chunk, Result>, onChunk?: (chunk: Chunk) => void): Result {
  let next = analysis.next();
  while (!next.done) {
    const step = next.value;
    if (isFork(step)) {
      next = analysis.next(step.tasks.map((task) => finish(step.analyser(step.netlist, task as never))));
    } else {
      if (step?.chunk !== undefined) onChunk?.(step.chunk);
      next = analysis.next();
    }
  }
  return next.value;
}
