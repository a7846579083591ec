import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';

/**
 * A netlist seen without the inverters and buffers that have one reader, which are a third of many circuits. That reader
 * takes its value from further back, and a fault on the way is the same as one on its pin.
 */
export class Shortcuts {
  /** By node, twice the node that stands in for it, plus one if that must be inverted. */
  readonly source: Int32Array;
  /** By node, the first on from it that is not skipped: as a rule, itself. */
  readonly sink: Int32Array;
  /** For a skipped node, the pin of its sink that it feeds. */
  readonly pin: Int32Array;

  constructor(netlist: Netlist) {
    const { size, op, faninStart, fanin, fanoutStart } = netlist;
    const [source, sink, pin] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
    for (let node = 0; node < size; node++) {
      const skipped = (op[node] === Op.Not || op[node] === Op.Buf) && fanoutStart[node + 1] - fanoutStart[node] === 1;
      source[node] = skipped ? source[fanin[faninStart[node]]] ^ Number(op[node] === Op.Not) : 2 * node;
      sink[node] = node;
    }
    for (let node = size - 1; node >= 0; node--)
      for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) {
        const read = fanin[edge];
        if (source[read] === 2 * read) continue;
        sink[read] = sink[node];
        pin[read] = sink[node] === node ? edge - faninStart[node] : pin[node];
      }
    [this.source, this.sink, this.pin] = [source, sink, pin];
  }
}
