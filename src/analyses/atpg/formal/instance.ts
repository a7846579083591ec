import { type Fault, faultName } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Miter } from '../../../logic/encode/miter.ts';
import { Unrolled } from '../../../logic/encode/unrolled.ts';
import { writeDimacs } from '../../../solvers/qbf/dimacs.ts';
import type { AtpgOptions } from '../options.ts';
import { exactDetection } from './detection.ts';

/**
 * A formula that is true exactly when `fault` has a test of at most `frames` frames: DIMACS for three-valued logic,
 * QDIMACS for exact.
 */
export function writeInstance(netlist: Netlist, { access, frames, engine: logic }: AtpgOptions, fault: Fault): string {
  const { size, names } = netlist;
  const model = new Unrolled(netlist, access, frames);
  const miter = new Miter(model.seenInEveryFrame(), logic);
  miter.inject(model.sites(fault));
  const formula = logic === 'exact' ? exactDetection(miter) : { matrix: miter.chain(), isUniversal: miter.isUnknown };
  const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
  const describe = (input: number): string | undefined => {
    const source = miter.sources[miter.aig.inputIndex(input)];
    return source === undefined ? undefined : `${oneLine(names[source % size])}@${Math.floor(source / size) + 1}`;
  };
  const title = `c a test for ${oneLine(faultName(netlist, fault))} within ${frames} frame(s), in ${logic} logic\n`;
  return title + writeDimacs(miter.aig, formula, describe, logic === 'exact');
}
