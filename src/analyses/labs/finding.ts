import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { type Analysis, isFork } from '../analysis.ts';

/** How one goal stands. Names are those of the circuit that was judged. */
export interface Finding {
  readonly standing: 'met' | 'unmet' | 'undecided';
  readonly reason?: string;
  /** For a test of one fault: whether the fault is activated, propagated and observed. */
  readonly stages?: readonly boolean[];
  readonly evidence?: Evidence;
}

/** What shows that a goal is not met: patterns, or else the student's own, and where to look. */
export interface Evidence {
  readonly stimulus?: Stimulus;
  readonly frame?: number;
  readonly net?: string;
  readonly fault?: string;
}

export type Judging = Analysis<never, Finding>;

export const MET: Finding = { standing: 'met' };

export const UNDECIDED: Finding = { standing: 'undecided', reason: 'The budget ran out before this was decided.' };

export const unmet = (reason: string, evidence?: Evidence): Finding => ({ standing: 'unmet', reason, evidence });

/** A goal that is a matter of counting. Its reason is worth saying either way. */
export const atMost = (count: number, most: number, reason: string): Finding => ({
  standing: count <= most ? 'met' : 'unmet',
  reason,
});

export const evidenceOf = (netlist: Netlist, test: Test, frame: number, net: string): Evidence => ({
  stimulus: stimulusOf(netlist, [{ ...test, expected: undefined }]),
  frame,
  net,
});

/** Runs an analysis with its forks on this thread, so that all its pauses can be counted, and gathers its chunks. */
export function* inPlace<Chunk, Result>(
  analysis: Analysis<Chunk, Result>,
  chunks: Chunk[] = [],
): Analysis<never, Result> {
  let next = analysis.next();
  while (!next.done) {
    const step = next.value;
    const results: unknown[] = [];
    if (isFork(step))
      for (const task of step.tasks) results.push(yield* inPlace(step.analyser(step.netlist, task as never)));
    else if (step?.chunk !== undefined) chunks.push(step.chunk);
    yield;
    next = analysis.next(results);
  }
  return next.value;
}
