// Tests together with the netlist to run them on, which has the words of large memories that they touch.
import type { Netlist } from '../../circuit/netlist.ts';
import { withRecordedSources } from '../../circuit/outside.ts';
import { runOf } from '../../circuit/run.ts';
import type { Test } from '../../circuit/test.ts';
import { savedDocumentIn } from '../../document/saved-circuit.ts';
import { type ListedTests, readListing, readWithColumns } from '../../formats/patterns/memory-states.ts';
import { fitterFor } from '../../logic/memories/fit.ts';
import { type LoadedRun, loadRun, openedTests } from './tests.ts';

type Loading = Parameters<typeof loadRun>;

/** As `loadRun`, for a design that may be a stub. `stub` is that, with the inputs that the tests have. */
export function listRun(
  ...[design, options, environment, opened, withOutside]: Loading
): LoadedRun & ListedTests & { stub: Netlist } {
  let loaded: LoadedRun = { netlist: design, tests: [] };
  const file = opened ?? openedTests(options, environment);
  const read = (columns: Netlist): Test[] => {
    loaded = loadRun(columns, options, environment, file, withOutside);
    return loaded.tests;
  };
  const saved = design.memories && file && 'text' in file ? savedDocumentIn(file) : undefined;
  const listed = saved ? readWithColumns(design, saved.stimulus.flipFlops, read) : readListing(design, read);
  if (!design.memories) return { ...listed, ...loaded, stub: loaded.netlist };
  const recorded = loaded.netlist.recorded?.map(({ node }) => loaded.netlist.names[node]);
  const [netlist, stub] = [listed.netlist, design].map((one) => withRecordedSources(one, recorded));
  return { ...loaded, ...listed, netlist, stub };
}

/** Makes a function that gives a stub the words which these tests touch, and leaves any other netlist as it is. */
export const fitterOf = (stub: Netlist, { listed, tests }: ListedTests): ((netlist: Netlist) => Netlist) =>
  stub.memories ? fitterFor(stub, runOf(stub.inputs.length, tests), { listed }) : (netlist) => netlist;

export const fitTests = (stub: Netlist, read: ListedTests): LoadedRun => ({
  netlist: fitterOf(stub, read)(stub),
  tests: read.tests,
});

/** As `loadRun`, with the netlist fitted to the tests. */
export function loadFitted(...loading: Loading): LoadedRun {
  const read = listRun(...loading);
  return { ...read, ...fitTests(read.stub, read) };
}
