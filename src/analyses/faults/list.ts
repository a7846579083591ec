import { allFaults, collapsedFaults, type Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';

export const faultsOf = (netlist: Netlist, uncollapsed = false): readonly Fault[] =>
  uncollapsed ? allFaults(netlist) : collapsedFaults(netlist);

/** The list as three words a fault, which cross threads far more quickly than objects do. */
export function* packFaults(netlist: Netlist, options: { readonly uncollapsed: boolean }): Analysis<never, Int32Array> {
  const faults = faultsOf(netlist, options.uncollapsed);
  yield;
  return Int32Array.from(faults.flatMap(({ node, pin, value }) => [node, pin, value]));
}

export function unpackFaults(words: Int32Array): Fault[] {
  const faults: Fault[] = [];
  for (let at = 0; at < words.length; at += 3)
    faults.push({ node: words[at], pin: words[at + 1], value: words[at + 2] ? 1 : 0 });
  return faults;
}
