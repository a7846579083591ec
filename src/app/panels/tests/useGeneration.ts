import { useMemo } from 'react';
import type { AtpgChunk, AtpgResult } from '../../../analyses/atpg/ledger.ts';
import type { AtpgOptions } from '../../../analyses/atpg/options.ts';
import type { FaultVerdict } from '../../../analyses/atpg/verdict.ts';
import { testsSoFar } from '../../../api/common/chunks.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Test } from '../../../circuit/test.ts';
import { type Job, type JobProgress, useJob } from '../../kit/useJob.ts';

/** By fault, as far as they are settled. */
export type Verdicts = readonly (FaultVerdict | undefined)[];

export interface Generation {
  readonly job: JobProgress;
  readonly exact: Verdicts;
  /** Absent where there is no X, so that the two logics are one. */
  readonly ternary?: Verdicts;
  readonly tests: readonly Test[];
}

function useSoFar({ result, chunks }: Job<AtpgChunk, AtpgResult>): { verdicts: Verdicts; tests: readonly Test[] } {
  return useMemo(() => result ?? testsSoFar(chunks), [result, chunks]);
}

/** Generates tests in both logics, as one job. `options` must be memoised. */
export function useGeneration(netlist: Netlist, options: AtpgOptions, auto: boolean): Generation {
  const { xInputs, scan } = options.access;
  const hasUnknowns = xInputs.length + netlist.xSources.length > 0 || scan.length < netlist.flipFlops.names.length;
  const ternaryOptions = useMemo(
    () => (hasUnknowns ? { ...options, engine: 'ternary' as const, cubes: false } : undefined),
    [options, hasUnknowns],
  );
  const exactJob = useJob('atpg.generateTests', netlist, options, auto);
  const ternaryJob = useJob('atpg.generateTests', netlist, ternaryOptions, auto);
  const [exact, ternary] = [useSoFar(exactJob), useSoFar(ternaryJob)];
  const both = (action: 'start' | 'stop') => (): void => {
    exactJob[action]();
    ternaryJob[action]();
  };
  const lagging = exactJob.status === 'done' && hasUnknowns ? ternaryJob : exactJob;
  return {
    job: { ...lagging, start: both('start'), stop: both('stop') },
    exact: exact.verdicts,
    ternary: hasUnknowns ? ternary.verdicts : undefined,
    tests: exact.tests,
  };
}
