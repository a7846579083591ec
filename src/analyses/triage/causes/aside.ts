import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import type { TernaryRun } from '../follow/ternary.ts';
import { wiringOf } from '../follow/wiring.ts';

/** Bits of a holder's marks. A multiplexer has one more for each pin through which an X came. */
const WAS_X = 1;
const THROUGH_PIN = 2;

/** What was X in the frames that are watched, and which of it has no path of X's to a watched net. */
export class Bystanders {
  private readonly marks: Uint8Array;
  private started = false;

  constructor(private readonly netlist: Netlist) {
    this.marks = new Uint8Array(netlist.size);
  }

  note({ values, changed, stirred }: TernaryRun): void {
    if (!this.started) {
      const { holder } = wiringOf(this.netlist);
      for (let node = 0; node < values.length; node++)
        if (holder[node] === node && values[node] === X) this.mark(node, values);
    }
    this.started = true;
    for (let i = 0; i < changed.length; i++) if (values[changed.data[i]] === X) this.marks[changed.data[i]] |= WAS_X;
    for (let i = 0; i < stirred.length; i++) this.mark(stirred.data[i], values);
  }

  /** `struck` are the watched nets that were X. */
  outside(struck: readonly number[]): { nets: number; flipFlops: number[] } {
    const { netlist, marks } = this;
    const { holder, gates, next } = wiringOf(netlist);
    const reached = new Set(struck.map((net) => holder[net]));
    for (const node of reached) {
      const operands = netlist.op[node] === Op.State ? [next[flipFlopOfNode(netlist)[node]]] : faninOf(gates, node);
      for (const [pin, operand] of operands.entries())
        if (marks[operand] && (netlist.op[node] < Op.Mux || marks[node] & (THROUGH_PIN << pin))) reached.add(operand);
    }
    const isAside = (node: number): boolean => marks[holder[node]] !== 0 && !reached.has(holder[node]);
    const { names, state } = netlist.flipFlops;
    return { nets: netlist.nets.filter(isAside).length, flipFlops: [...names.keys()].filter((i) => isAside(state[i])) };
  }

  private mark(node: number, values: Int32Array): void {
    this.marks[node] |= WAS_X;
    if (this.netlist.op[node] < Op.Mux) return;
    const { faninStart, fanin } = wiringOf(this.netlist).gates;
    const select = values[fanin[faninStart[node]]];
    this.marks[node] |= select === X ? 7 * THROUGH_PIN : THROUGH_PIN << (1 + select);
  }
}
