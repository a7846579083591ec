import { Status } from '../../../analyses/faults/findings.ts';
import { equivalentDownstream, type Fault, STEM } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { WAITING } from './coverage.ts';

/** A full tint would drown the wires' own colours. */
const DEEPEST_TINT = 0.6;

/** For a net, the positions in `faults` of the faults on its gate's output and pins, or of those that stand for them. */
export function faultsByGate(netlist: Netlist, faults: readonly Fault[]): (net: number) => readonly number[] {
  // Only the drawn gates ask, so the index is two flat arrays and not a list for each gate.
  const first = new Int32Array(netlist.size).fill(-1);
  const next = new Int32Array(faults.length);
  for (let index = 0; index < faults.length; index++) {
    const gate = netlist.owner[faults[index].node];
    next[index] = first[gate];
    first[gate] = index;
  }
  const listedAt = (gate: number): number[] => {
    const listed: number[] = [];
    for (let index = first[gate]; index >= 0; index = next[index]) listed.push(index);
    return listed;
  };
  const representative = (stem: Fault): number[] => {
    for (let fault: Fault | undefined = stem; fault; fault = equivalentDownstream(netlist, fault)) {
      const { node, value } = fault;
      const same = listedAt(node).filter((at) => faults[at].pin === STEM && faults[at].value === value);
      if (same.length > 0) return same;
    }
    return [];
  };
  return (node) => {
    const stems = ([0, 1] as const).flatMap((value) => representative({ node, pin: STEM, value }));
    return [...new Set([...listedAt(node), ...stems])];
  };
}

/** A tint for the share of `faults` that escapes. One that is not detected escapes wholly, unless it has odds. */
export function escapes(
  faults: readonly number[],
  status: Uint8Array,
  oddsOf: (fault: number) => number | undefined,
): number | undefined {
  if (faults.length === 0 || faults.some((fault) => status[fault] === WAITING)) return undefined;
  const caught = faults.reduce((sum, fault) => sum + (status[fault] === Status.Detected ? 1 : (oddsOf(fault) ?? 0)), 0);
  return DEEPEST_TINT * (1 - caught / faults.length);
}
