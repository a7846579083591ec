import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';
import { readPatternFile } from './patterns.ts';
import type { SourceFile } from './source.ts';

/** Reads tests in any format. */
export function readTests(file: SourceFile, netlist: Netlist): Test[] {
  return readPatternFile(file, netlist);
}
