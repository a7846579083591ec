import { type Fault, faultNet, STEM } from '../../../circuit/faults.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Observations } from '../../../circuit/observations.ts';
import { controllingValue } from '../../../circuit/op.ts';
import { Seen } from '../../../logic/packed/packed.ts';

/**
 * ID_X-red (Krieger, Becker and Keim, section III): which faults three-valued simulation need not try, given the
 * values `seen` on each node of the good circuit.
 *
 * Such a fault at most turns an X of the good circuit into 0 or 1, and three-valued simulation is monotone, so the
 * fault is neither detected nor possibly detected. The paper's step 3 also blocks a gate whose side input is
 * sometimes X and otherwise controlling. That loses possible detections, and with feedback real ones, because the
 * faulty circuit may know the side input. Here the side input has to be controlling throughout.
 *
 * `onPass` hears, after steps 2 and 3, at which nodes a fault may still show.
 */
export function xRedundancy(
  netlist: Netlist,
  observations: Observations,
  seen: Uint8Array,
  onPass?: (useful: Uint8Array) => void,
): (fault: Fault) => boolean {
  const { size, op, faninStart, fanin, fanoutStart, flipFlops } = netlist;
  const flipFlopOf = flipFlopOfNode(netlist);

  // Step 2: the nodes from which an observation can be reached through nodes that are not always X.
  const useful = new Uint8Array(size);
  const pending = Array.from(observations.last);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (useful[node] || seen[node] === Seen.X) continue;
    useful[node] = 1;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) pending.push(fanin[edge]);
    if (flipFlopOf[node] >= 0) pending.push(flipFlops.next[flipFlopOf[node]]);
  }
  onPass?.(useful);

  // Step 3: observability inside each fan-out-free region.
  const passes = new Uint8Array(fanin.length);
  for (let node = size - 1; node >= 0; node--) {
    const controlling = controllingValue(op[node]);
    const blocks = (edge: number): number => Number(controlling >= 0 && seen[fanin[edge]] === Seen.Zero << controlling);
    let blockers = 0;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) blockers += blocks(edge);
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) {
      passes[edge] = blockers === blocks(edge) ? useful[node] : 0;
      if (fanoutStart[fanin[edge] + 1] - fanoutStart[fanin[edge]] === 1) useful[fanin[edge]] &= passes[edge];
    }
  }
  onPass?.(useful);

  return (fault) => {
    const activated = seen[faultNet(netlist, fault)] & (fault.value ? Seen.Zero : Seen.One);
    return !activated || !(fault.pin === STEM ? useful[fault.node] : passes[faninStart[fault.node] + fault.pin]);
  };
}
