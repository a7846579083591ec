import { flipFlopOfNode } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Shortcuts } from './shortcuts.ts';

export interface Layout {
  /** By node, the address of its 64 bytes. A node lies above all that it reads, once the skipped ones are left out. */
  readonly addresses: Int32Array;
  /** The skipped nodes lie from this address on. */
  readonly neededEnd: number;
}

const UNSEEN = -1;
const OPEN = -2;

/**
 * Places the nodes cone by cone, so that those which a fault disturbs share the caches. The outputs' cones come first,
 * and a flip-flop that is placed adds its next state to the cones to come.
 */
export function layOut(netlist: Netlist, { source, sink }: Shortcuts): Layout {
  const { size, faninStart, fanin, outputPins, flipFlops } = netlist;
  const flipFlopOf = flipFlopOfNode(netlist);
  const addresses = new Int32Array(size).fill(UNSEEN);
  const roots = [...outputPins];
  const stack = new Int32Array(fanin.length + 1);
  let end = 0;
  const placeCone = (root: number): void => {
    stack[0] = root;
    for (let top = 0; top >= 0; ) {
      const node = stack[top];
      if (addresses[node] === UNSEEN) {
        addresses[node] = OPEN;
        for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++)
          if (addresses[source[fanin[edge]] >> 1] === UNSEEN) stack[++top] = source[fanin[edge]] >> 1;
        continue;
      }
      top--;
      if (addresses[node] !== OPEN) continue;
      addresses[node] = end;
      end += 64;
      if (flipFlopOf[node] >= 0) roots.push(flipFlops.next[flipFlopOf[node]]);
    }
  };
  for (const root of roots) placeCone(root);
  for (let node = size - 1; node >= 0; node--) if (addresses[node] === UNSEEN && sink[node] === node) placeCone(node);
  const neededEnd = end;
  for (let node = 0; node < size; node++) if (addresses[node] === UNSEEN) placeCone(node);
  return { addresses, neededEnd };
}
