import type { Analysis } from '../../analyses/analysis.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { withRecordedSources } from '../../circuit/outside.ts';
import { type Run, runOf } from '../../circuit/run.ts';
import { type Stimulus, testsOf } from '../../document/stimulus.ts';
import type { Plan } from '../../elaborate/memories/splice.ts';
import { spliced } from '../../elaborate/memories/splice.ts';
import { readWithColumns } from '../../formats/patterns/memory-states.ts';
import { planFor } from '../../logic/memories/fit.ts';

export interface FitOptions {
  /** A recorded run, or else a document's tests. */
  readonly tests: Run | Stimulus;
  /** The names for `withXSourcesNamed` and for `withRecordedSources`. */
  readonly xSources: readonly string[];
  readonly recorded?: readonly string[];
  /** The plan of the netlist that the caller has. */
  readonly had?: string;
}

/** The netlist of a stub for a document's tests. It is left out where the caller has it already. */
export function* fit(
  stub: Netlist,
  { tests, xSources, recorded, had }: FitOptions,
): Analysis<never, { plan: string; netlist?: Netlist }> {
  const driven = withRecordedSources(stub, recorded);
  const read =
    'sequences' in tests ? readWithColumns(driven, tests.flipFlops, (columns) => testsOf(columns, tests)) : undefined;
  const run = read ? runOf(driven.inputs.length, read.tests) : (tests as Run);
  const planning = planFor(withXSourcesNamed(driven, xSources), run, { listed: read?.listed });
  let step = planning.next();
  for (; !step.done; step = planning.next()) yield { progress: step.value };
  const plan: Plan = step.value;
  return { plan: JSON.stringify(plan), netlist: JSON.stringify(plan) === had ? undefined : spliced(stub, plan) };
}

declare module '../table.ts' {
  interface JobTable {
    memories: typeof import('./memories.ts');
  }
}
