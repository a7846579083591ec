import type { Analysis } from '../../analyses/analysis.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { readDrawnTests } from '../../formats/digital/tests/read.ts';
import { readListing } from '../../formats/patterns/memory-states.ts';

export { check } from '../../analyses/check/check.ts';
// The pool finds what `check` forks by its name here.
export { classifyShare } from '../../analyses/unknowns/classify.ts';

/** The first rows of the tests inside a drawing, in the form that documents keep. */
export function* drawnTests(
  stub: Netlist,
  { rows }: { readonly rows: number },
): Analysis<never, { stimulus?: Stimulus; isCut: boolean }> {
  let isCut = false;
  const { netlist, tests } = readListing(stub, (columns) => {
    const read = readDrawnTests(columns, { rows });
    isCut = read.isCut;
    return read.tests;
  });
  yield;
  return { stimulus: tests.length > 0 ? stimulusOf(netlist, tests) : undefined, isCut };
}

declare module '../table.ts' {
  interface JobTable {
    check: typeof import('./check.ts');
  }
}
