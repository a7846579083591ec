import { BitQueue } from '../../../base/bit-queue.ts';
import { IntList } from '../../../base/int-list.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { isInverting, Op } from '../../../circuit/op.ts';
import { isGate, type Wiring, wiringOf } from './wiring.ts';

export const LANES = 32;

/**
 * 32 three-valued simulations at once, a bit of each word for each, and event-driven. A value is two words: the lanes in
 * which it is 0, and those in which it is 1. With known values in place of the unknowns, the lanes are 32 real runs.
 */
export class LaneRun {
  /** By holder. */
  readonly zeros: Int32Array;
  readonly ones: Int32Array;
  work = 0;
  private readonly wiring: Wiring;
  private readonly queue: BitQueue;
  /** Triples of a flip-flop and the two words that it holds in the next frame. */
  private readonly captured = new IntList();
  private readonly changed = new IntList();
  private fresh = true;

  constructor(private readonly netlist: Netlist) {
    this.wiring = wiringOf(netlist);
    this.zeros = new Int32Array(netlist.size);
    this.ones = new Int32Array(netlist.size);
    this.queue = new BitQueue(netlist.size);
  }

  /** The next frame begins with these words in the flip-flops. */
  start(zeros: Int32Array, ones: Int32Array): void {
    this.captured.length = 0;
    for (let flipFlop = 0; flipFlop < zeros.length; flipFlop++) this.hold(flipFlop, zeros[flipFlop], ones[flipFlop]);
    this.fresh = true;
  }

  /** The lanes in which a node has `value`. */
  lanesWith(node: number, value: number): number {
    return (value ? this.ones : this.zeros)[this.wiring.holder[node]];
  }

  /** `assign` gives the lanes in which an unknown entry is 1. Without it, unknowns are X. */
  step(row: Int32Array, assign?: (entry: number) => number): void {
    const { queue, captured, changed, zeros, ones } = this;
    const { op, inputs, flipFlops, xSources } = this.netlist;
    const { next, captorStart, captors } = this.wiring;
    changed.length = 0;
    if (this.fresh) for (let node = 0; node < op.length; node++) if (isGate(op[node])) queue.add(node);
    for (let at = 0; at < captured.length; at += 3) {
      const node = flipFlops.state[captured.data[at]];
      if (op[node] !== Op.Unknown) this.set(node, captured.data[at + 1], captured.data[at + 2]);
    }
    for (let i = 0; i < inputs.length; i++) if (op[inputs[i]] !== Op.Unknown) this.feed(inputs[i], row[i], assign);
    if (assign) for (const { node } of xSources) this.feed(node, 2, assign);
    for (let node = queue.take(); node >= 0; node = queue.take(), this.work++) this.evaluate(node);
    this.work += inputs.length;
    captured.length = 0;
    if (this.fresh) for (let i = 0; i < next.length; i++) this.hold(i, zeros[next[i]], ones[next[i]]);
    for (let i = 0; i < changed.length; i++) {
      const node = changed.data[i];
      for (let at = captorStart[node]; at < captorStart[node + 1]; at++)
        this.hold(captors[at], zeros[node], ones[node]);
    }
    this.fresh = false;
  }

  unknownLanes(node: number): number {
    const holder = this.wiring.holder[node];
    return ~(this.zeros[holder] | this.ones[holder]);
  }

  /** Whether any flip-flop is X in one of `lanes`, in the last frame. */
  holdsUnknowns(lanes: number): boolean {
    return this.netlist.flipFlops.state.some((node) => this.unknownLanes(node) & lanes);
  }

  private feed(node: number, entry: number, assign?: (entry: number) => number): void {
    const high = entry < 2 ? -entry : (assign?.(entry) ?? 0);
    this.set(node, entry < 2 || assign ? ~high : 0, high);
  }

  private hold(flipFlop: number, low: number, high: number): void {
    this.captured.push(flipFlop);
    this.captured.push(low);
    this.captured.push(high);
  }

  private set(node: number, low: number, high: number): void {
    if (low === this.zeros[node] && high === this.ones[node]) return;
    const { fanoutStart, fanout } = this.wiring.gates;
    this.zeros[node] = low;
    this.ones[node] = high;
    this.changed.push(node);
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) this.queue.add(fanout[edge]);
  }

  private evaluate(node: number): void {
    const { zeros, ones } = this;
    const { faninStart, fanin } = this.wiring.gates;
    const op = this.netlist.op[node];
    const first = faninStart[node];
    const end = faninStart[node + 1];
    // The value of an OR or an XOR without inputs.
    let low = -1;
    let high = 0;
    if (op >= Op.Mux) {
      const select = fanin[first];
      const a = fanin[first + 1];
      const b = fanin[first + 2];
      const agreeing = op === Op.Mux ? -1 : 0;
      low = (zeros[select] & zeros[a]) | (ones[select] & zeros[b]) | (agreeing & zeros[a] & zeros[b]);
      high = (zeros[select] & ones[a]) | (ones[select] & ones[b]) | (agreeing & ones[a] & ones[b]);
    } else if (op >= Op.Xor) {
      for (let edge = first; edge < end; edge++) {
        const same = (low & zeros[fanin[edge]]) | (high & ones[fanin[edge]]);
        high = (low & ones[fanin[edge]]) | (high & zeros[fanin[edge]]);
        low = same;
      }
    } else if (op === Op.And || op === Op.Nand || op === Op.One) {
      low = 0;
      high = -1;
      for (let edge = first; edge < end; edge++) {
        low |= zeros[fanin[edge]];
        high &= ones[fanin[edge]];
      }
    } else {
      for (let edge = first; edge < end; edge++) {
        low &= zeros[fanin[edge]];
        high |= ones[fanin[edge]];
      }
    }
    if (isInverting(op)) this.set(node, high, low);
    else this.set(node, low, high);
  }
}
