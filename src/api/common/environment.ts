/**
 * The analyses as their users ask for them. Each file in `api` takes one analysis's options, in which nets and
 * faults go by name, runs its jobs, and puts together the result that `--json` prints and the library returns. The
 * command line adds only flags and printing. The page shares the functions that fold a job's chunks. What those files
 * have in common is in this folder.
 */

import type { Netlist } from '../../circuit/netlist.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Dump } from '../../formats/vcd/dump.ts';
import type { ChunkOf, JobName, OptionsOf, ResultOf } from '../../jobs/table.ts';

/** A file's text, or its bytes in any encoding, gzipped or not. */
export type Content = string | Uint8Array;

/** What differs between the command line and the library. */
export interface Environment {
  readonly workers: number;
  /** The bytes that the heap may grow to, where that is known. */
  readonly memory?: number;
  /** An interruption rejects with an `AbortError`. */
  run<N extends JobName>(
    job: N,
    netlist: Netlist,
    options: OptionsOf<N>,
    onChunk?: (chunk: ChunkOf<N>) => void,
  ): Promise<ResultOf<N>>;
  /** The file that an option gives: by its path on the command line, and by its content in the library. */
  open(given: Content, option: string): SourceFile;
  /** As `open`, but a dump is left to be read as a stream. */
  openPatterns(given: Content | URL, isReadTwice?: boolean): Dump | SourceFile;
  /** Lets timers and a cancellation through, during long work on the calling thread. */
  pause?(): Promise<'interrupted' | undefined>;
  /** Hears why the tests are fewer than the user gave, which makes the result `partial`. */
  notePartial?(reason: string): void;
  warn(text: string): void;
}

/** What a result says of itself if the tests were fewer than the user gave. An interrupted one is `partial` without a reason. */
export const asPartialFor = <T extends object>(result: T, partialReason?: string): T =>
  partialReason === undefined || (result as { partial?: true }).partial
    ? result
    : { ...result, partial: true, partialReason };

export const isInterruption = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

/** What `work` gives, or `undefined` if it is interrupted, so that the chunks up to then can still be reported. */
export async function unlessInterrupted<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isInterruption(error)) return undefined;
    throw error;
  }
}
