/**
 * Detection probabilities within the Faults panel. They stream in after three-valued simulation, and the components
 * here add them to its table, its summary and its view of one fault.
 */
import { useMemo } from 'react';
import type { FaultCounts, FaultProbability } from '../../../../analyses/probability/probability.ts';
import { probabilitiesSoFar } from '../../../../api/common/chunks.ts';
import type { Fault } from '../../../../circuit/faults.ts';
import type { Netlist } from '../../../../circuit/netlist.ts';
import type { Test } from '../../../../circuit/test.ts';
import { type JobProgress, useJob } from '../../../kit/useJob.ts';
import { useProbabilitySettings } from './settings.ts';

export interface StreamedProbabilities {
  readonly job: JobProgress;
  /** Undefined until three-valued simulation has ended. */
  readonly counts?: FaultCounts;
  /** By index in the faults, the results so far for those that are possibly detected. */
  readonly byFault: ReadonlyMap<number, FaultProbability>;
}

/** The arguments must be memoised. Without `auto` the work waits for the button of `ProbabilitySummary`. */
export function useProbabilities(
  netlist: Netlist,
  tests: readonly Test[],
  scan: readonly number[],
  faults: readonly Fault[],
  auto: boolean,
): StreamedProbabilities {
  const [{ compare }] = useProbabilitySettings();
  const options = useMemo(() => ({ tests, scan, faults, compare }), [tests, scan, faults, compare]);
  const job = useJob('probability.probabilities', netlist, options, auto);
  const { chunks } = job;
  const soFar = useMemo(() => {
    const { counts, results } = probabilitiesSoFar(chunks);
    return { counts, byFault: new Map(results.map((result) => [result.fault, result])) };
  }, [chunks]);
  return { job, ...soFar };
}
