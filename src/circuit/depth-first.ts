import { flipFlopOfNode } from './lookup.ts';
import { type Netlist, perNetlist } from './netlist.ts';

/**
 * By node, its place in a depth-first walk back from the outputs, one cone after another. A flip-flop that the walk
 * meets adds its next state to the cones to come, so nodes that work together get near places.
 */
export const depthFirstRanks: (netlist: Netlist) => Int32Array = perNetlist((netlist) => {
  const { size, faninStart, fanin, outputPins, flipFlops } = netlist;
  const flipFlopOf = flipFlopOfNode(netlist);
  const ranks = new Int32Array(size).fill(-1);
  const roots = [...outputPins];
  const stack: number[] = [];
  let rank = 0;
  const walk = (root: number): void => {
    for (let node: number | undefined = root; node !== undefined; node = stack.pop()) {
      if (ranks[node] >= 0) continue;
      ranks[node] = rank++;
      if (flipFlopOf[node] >= 0) roots.push(flipFlops.next[flipFlopOf[node]]);
      for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) stack.push(fanin[edge]);
    }
  };
  for (const root of roots) walk(root);
  for (let node = size - 1; node >= 0; node--) walk(node);
  return ranks;
});
