import { BitQueue } from '../../../base/bit-queue.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { TwinOp } from '../../../circuit/twin.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { ValueSystem } from '../../../logic/values/value.ts';

export const Z = 4;

const fourState: ValueSystem = {
  ...ternary,
  mux(select, low, high, op) {
    if (op === TwinOp.Test || op === TwinOp.Sure) return 0;
    if (op === TwinOp.Floats) return select === Z ? 1 : 0;
    return op !== Op.Read && low === high ? low : X;
  },
};

/**
 * Gates over 0, 1, `X` and `Z`, evaluated when their inputs change. Beside each value runs its blame: the test that made
 * it out of an X, unless it would be the same whichever way that test had gone, or the operator that made it X.
 */
export class FourStateNodes {
  readonly values: Int32Array;
  /** By node: 0 for none, a test's node plus 1, or whatever larger number a source was given. */
  readonly blames: Float64Array;
  private readonly evaluator: Evaluator;
  private readonly queue: BitQueue;

  constructor(private readonly netlist: Netlist) {
    const { size } = netlist;
    this.values = new Int32Array(size).fill(X);
    this.blames = new Float64Array(size);
    this.evaluator = new Evaluator(netlist, fourState);
    this.queue = new BitQueue(size);
    for (let node = 0; node < size; node++) if (netlist.op[node] > Op.Unknown) this.queue.add(node);
  }

  set(node: number, value: number, blame = 0): void {
    const { values, blames, queue } = this;
    if (values[node] === value && blames[node] === blame) return;
    values[node] = value;
    blames[node] = blame;
    const { fanout, fanoutStart } = this.netlist;
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) queue.add(fanout[edge]);
  }

  settle(): void {
    for (let node = this.queue.take(); node >= 0; node = this.queue.take()) this.evaluate(node);
  }

  evaluate(node: number): void {
    const op = this.netlist.op[node];
    const value = this.evaluator.gate(node, this.values);
    const staysZ = value === Z && (op === Op.Buf || op >= Op.Mux);
    this.set(node, staysZ ? Z : Math.min(value, X), op > Op.One ? this.blameOf(node, op) : 0);
  }

  private blameOf(node: number, op: number): number {
    const { values, blames } = this;
    const { fanin, faninStart } = this.netlist;
    const first = faninStart[node];
    if (op >= Op.Mux) {
      const [select, low, high] = [fanin[first], fanin[first + 1], fanin[first + 2]];
      if (values[select] >= X) {
        if (op === TwinOp.Test || (op === Op.Read && low === high && values[low] < X)) return node + 1;
        const isSpoilt = op < TwinOp.Test && (op === Op.Read || values[low] !== values[high]);
        return (isSpoilt && blames[select]) || blames[low] || blames[high];
      }
      const [chosen, other] = values[select] ? [high, low] : [low, high];
      return blames[chosen] || (values[chosen] === values[other] && !blames[other] ? 0 : blames[select]);
    }
    const controlling = controllingValue(op);
    let [deciding, unknown, any] = [0, 0, 0];
    for (let edge = first; edge < faninStart[node + 1]; edge++) {
      const read = fanin[edge];
      if (values[read] === controlling && !blames[read]) return 0;
      if (values[read] === controlling) deciding ||= blames[read];
      if (values[read] >= X) unknown ||= blames[read];
      any ||= blames[read];
    }
    return deciding || unknown || any;
  }
}
