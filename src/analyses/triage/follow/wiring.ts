import { invertEdges } from '../../../circuit/graph.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';

/** A netlist as event-driven simulation wants it. Most nodes of a mapped design are buffers, and they get no events. */
export interface Wiring {
  /** By node, the node that holds its value: itself or, for a buffer, what is behind it. */
  readonly holder: Int32Array;
  /** The same nodes, each gate reading holders. Buffers read nothing, and nothing reads them. */
  readonly gates: Netlist;
  /** By flip-flop, the holder of its next state. */
  readonly next: Int32Array;
  /** The flip-flops that capture node `n` are `captors[captorStart[n] .. captorStart[n + 1]]`. */
  readonly captorStart: Int32Array;
  readonly captors: Int32Array;
}

export const wiringOf: (netlist: Netlist) => Wiring = perNetlist((netlist) => {
  const { size, op } = netlist;
  const holder = new Int32Array(size);
  const faninStart = new Int32Array(size + 1);
  const edges: number[] = [];
  for (let node = 0; node < size; node++) {
    const first = netlist.faninStart[node];
    holder[node] = op[node] === Op.Buf ? holder[netlist.fanin[first]] : node;
    if (op[node] !== Op.Buf)
      for (let edge = first; edge < netlist.faninStart[node + 1]; edge++) edges.push(holder[netlist.fanin[edge]]);
    faninStart[node + 1] = edges.length;
  }
  const fanin = Int32Array.from(edges);
  const next = netlist.flipFlops.next.map((node) => holder[node]);
  const captorStart = new Int32Array(size + 1);
  for (const node of next) captorStart[node + 1]++;
  for (let node = 0; node < size; node++) captorStart[node + 1] += captorStart[node];
  const captors = next.map((_, flipFlop) => flipFlop).sort((a, b) => next[a] - next[b]);
  const gates = { ...netlist, faninStart, fanin, ...invertEdges(faninStart, fanin) };
  return { holder, gates, next, captorStart, captors };
});

export const isGate = (op: number): boolean => op > Op.Unknown && op !== Op.Buf;
