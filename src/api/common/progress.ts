import type { Report } from '../../analyses/analysis.ts';

export interface Progress {
  /** From 0 to 1. It starts again where an analysis has several steps. */
  readonly progress: number;
  /** What is going on, for people. */
  readonly stage: string;
}

/** A listener for the pool, which hands on each chunk and then how far the job has come. */
export function followReports<Chunk>(
  onChunk: ((chunk: Chunk) => void) | undefined,
  onProgress: ((progress: Progress) => void) | undefined,
): (reports: Report<Chunk>[]) => void {
  let [progress, stage] = [0, ''];
  return (reports) => {
    for (const report of reports) {
      if (report.chunk !== undefined) onChunk?.(report.chunk);
      [progress, stage] = [report.progress ?? progress, report.stage ?? stage];
    }
    onProgress?.({ progress, stage });
  };
}
