/** What the library adds to `api/`: circuits that hide their netlist, checked options, cancelling and progress. */

import { asPartialFor, type Environment } from '../api/common/environment.ts';
import { type MarkOptions, markedNetlist } from '../api/common/names.ts';
import { callback, checkOptions, type Rules, texts, whole } from '../api/common/options.ts';
import { followReports, type Progress } from '../api/common/progress.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { openPatternFile } from '../formats/vcd/dump.ts';
import { streamOf } from '../formats/vcd/stream.ts';
import { connectHere } from '../jobs/here.ts';
import { Pool } from '../jobs/pool.ts';
import { type Circuit, everyBitOf, fileOf, internalsOf } from './circuit.ts';

/** The options that every analysis takes. */
export interface CallOptions extends MarkOptions {
  /** Aborting it rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets each warning that the command would print. */
  readonly onWarning?: (text: string) => void;
  /** How many threads to use. By default the work is done on the calling thread, in short slices. */
  readonly workers?: number;
}

const CALL_RULES: Rules<CallOptions> = {
  xNets: texts,
  signal: (value) => (value instanceof AbortSignal ? undefined : 'an AbortSignal'),
  onProgress: callback,
  onWarning: callback,
  workers: whole(1, 256),
};

/** The options may be left out where none is needed. */
export type Analysis<Options, Result> = (
  circuit: Circuit,
  ...options: Partial<Options> extends Options ? [options?: Options & CallOptions] : [options: Options & CallOptions]
) => Promise<Result>;

const pause = (): Promise<unknown> => new Promise((resume) => setTimeout(resume));

async function poolOf(workers: number): Promise<Pool> {
  return workers === 1
    ? new Pool(() => connectHere(pause), 1)
    : (await import('../cli/threads.ts')).threadPool(workers);
}

/** Only a program that names a file loads the code that reads one. */
async function patternOpener({ patterns }: { readonly patterns?: unknown }): Promise<Environment['openPatterns']> {
  const files = patterns instanceof URL ? await import('../cli/files/stream.ts') : undefined;
  return (given) => {
    if (files && given === patterns) return files.streamPatternFile(patterns as URL);
    return given instanceof Uint8Array ? openPatternFile(streamOf('patterns', given)) : fileOf(`${given}`, 'patterns');
  };
}

/** JSON has no field that is `undefined`, so a result has none either. */
function asJson<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(asJson) as T;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, asJson(field)])) as T;
}

/** A function of `api/` as the library offers it. One that has a rule for `xNets` marks those nets itself. */
export function analysis<Options, Result>(
  work: (netlist: Netlist, options: Options, environment: Environment) => Promise<Result>,
  rules: Rules<Options>,
  { takesStubs = false } = {},
): Analysis<Options, Result> {
  return async (circuit, ...[given]) => {
    const { conflicts, ...rest } = (given ?? {}) as Options & CallOptions & { conflicts?: number };
    const options = { budget: conflicts, ...rest } as Options & CallOptions;
    checkOptions(options, { ...rules, ...CALL_RULES });
    const { signal, onProgress, onWarning, workers = 1, xNets } = options;
    signal?.throwIfAborted();
    const netlist = takesStubs ? internalsOf(circuit).netlist : await everyBitOf(circuit);
    const openPatterns = await patternOpener(options as object);
    const pool = await poolOf(workers);
    let partialReason: string | undefined;
    try {
      const result = await work('xNets' in rules ? netlist : markedNetlist(netlist, xNets), options, {
        workers,
        open: fileOf,
        openPatterns,
        pause: () => pause().then(() => void signal?.throwIfAborted()),
        notePartial: (reason) => {
          partialReason = reason;
        },
        warn: (text) => onWarning?.(text),
        run: (job, on, settings, onChunk) =>
          pool.run(job, on, settings, { signal, onReports: followReports(onChunk, onProgress) }),
      });
      // A command prints what an interrupted run has found. A program gets no half of a result.
      signal?.throwIfAborted();
      onProgress?.({ progress: 1, stage: '' });
      return asJson(asPartialFor(result as Result & object, partialReason));
    } finally {
      pool.close();
    }
  };
}
