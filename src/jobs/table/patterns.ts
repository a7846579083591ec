import type { Analysis } from '../../analyses/analysis.ts';
import type { Problem } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { readListing } from '../../formats/patterns/memory-states.ts';
import { readTests } from '../../formats/patterns/read.ts';
import type { SourceFile } from '../../formats/source.ts';

/** Reads a pattern file of any format into the form that documents keep. */
export function* read(stub: Netlist, file: SourceFile): Analysis<never, { stimulus: Stimulus; warnings: Problem[] }> {
  const warnings: Problem[] = [];
  const { netlist, tests } = readListing(stub, (columns) =>
    readTests(file, columns, (warning) => warnings.push(warning)),
  );
  const unread = tests.find(({ expected }) => expected?.problem)?.expected?.problem;
  if (unread) warnings.push({ ...unread, reason: `${unread.reason} So the expected values are left out.` });
  yield;
  return { stimulus: stimulusOf(netlist, tests), warnings };
}

declare module '../table.ts' {
  interface JobTable {
    patterns: typeof import('./patterns.ts');
  }
}
