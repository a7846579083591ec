import { allFaults, collapsedFaults, type Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';

export const faultsOf = (netlist: Netlist, uncollapsed = false): readonly Fault[] =>
  uncollapsed ? allFaults(netlist) : collapsedFaults(netlist);

/** Three words a fault, which cross threads far more quickly than objects do. */
export function packFaults(faults: readonly Fault[]): Int32Array {
  const words = new Int32Array(3 * faults.length);
  for (let at = 0; at < faults.length; at++) {
    words[3 * at] = faults[at].node;
    words[3 * at + 1] = faults[at].pin;
    words[3 * at + 2] = faults[at].value;
  }
  return words;
}

/** `faultsOf`, packed. */
export function* listFaults(netlist: Netlist, options: { readonly uncollapsed: boolean }): Analysis<never, Int32Array> {
  const faults = faultsOf(netlist, options.uncollapsed);
  yield;
  return packFaults(faults);
}

export function unpackFaults(words: Int32Array): Fault[] {
  const faults: Fault[] = [];
  for (let at = 0; at < words.length; at += 3)
    faults.push({ node: words[at], pin: words[at + 1], value: words[at + 2] ? 1 : 0 });
  return faults;
}
