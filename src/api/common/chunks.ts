/** The state of a job from the chunks that it has sent so far. The page shows it, and so does an interrupted command. */
import type { AtpgChunk } from '../../analyses/atpg/ledger.ts';
import type { FaultVerdict } from '../../analyses/atpg/verdict.ts';
import type { Probabilities } from '../../analyses/probability/probability.ts';
import type { Test } from '../../circuit/test.ts';

/** The counts are missing until three-valued simulation has ended. */
export function probabilitiesSoFar(
  chunks: readonly Probabilities[],
): Pick<Probabilities, 'results'> & Partial<Probabilities> {
  return { counts: chunks.at(-1)?.counts, results: chunks.flatMap((chunk) => chunk.results) };
}

/** The verdicts are by fault, with gaps for the faults that are still open. */
export function testsSoFar(chunks: readonly AtpgChunk[]): { verdicts: (FaultVerdict | undefined)[]; tests: Test[] } {
  const verdicts: FaultVerdict[] = [];
  for (const chunk of chunks) for (const [i, fault] of chunk.faults.entries()) verdicts[fault] = chunk.verdicts[i];
  return { verdicts, tests: chunks.flatMap((chunk) => chunk.tests) };
}
