import { BitQueue } from '../../../base/bit-queue.ts';
import { IntList } from '../../../base/int-list.ts';
import type { Fault } from '../../../circuit/faults.ts';
import { type Netlist, Role } from '../../../circuit/netlist.ts';
import type { Observations } from '../../../circuit/observations.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import type { Evaluator } from '../../../logic/values/evaluator.ts';
import type { Value } from '../../../logic/values/value.ts';

/** Pairs of a node and its faulty value, for each output pin and D pin that differs from the good circuit's. */
export type Changes = readonly number[];

export const NO_CHANGES: Changes = [];

/** A value of any system, as 0, 1 or X. */
export const blurred = (value: Value): Value => (value < 2 ? value : X);

/**
 * Event-driven simulation of one faulty frame against a settled good one, in any value system. The good values are
 * changed in place and put back, even if the value system throws.
 */
export class DifferenceSimulator {
  /** By node, the flip-flop's node if it is a D pin, else -1. */
  readonly stateOf: Int32Array;
  /** By node, its position among the observations of a last frame, or -1. */
  readonly positionOf: Int32Array;
  /** The nodes that await evaluation. */
  private readonly queue: BitQueue;
  /** Pairs of a changed node and its good value. */
  private readonly log = new IntList();
  private readonly present: Fault[] = [];

  constructor(
    private readonly netlist: Netlist,
    observations: Observations,
  ) {
    const { size, op, flipFlops } = netlist;
    this.queue = new BitQueue(size);
    this.stateOf = new Int32Array(size).fill(-1);
    for (let i = 0; i < flipFlops.next.length; i++)
      if (op[flipFlops.state[i]] === Op.State) this.stateOf[flipFlops.next[i]] = flipFlops.state[i];
    this.positionOf = new Int32Array(size).fill(-1);
    for (const [position, node] of observations.last.entries()) this.positionOf[node] = position;
  }

  isObserved(node: number, lastFrame: boolean): boolean {
    return this.positionOf[node] >= 0 && (lastFrame || this.netlist.role[node] === Role.Output);
  }

  /**
   * The frame with `fault` present, after a frame that ended in `before`. Nodes that are 0 in `within` are skipped.
   * `whole` gets the faulty value of every node.
   */
  step(
    evaluator: Evaluator,
    values: Int32Array,
    fault: Fault,
    before: Changes,
    within?: Uint8Array,
    whole?: Int32Array,
  ): Changes {
    this.queue.add(fault.node);
    for (let i = 0; i < before.length; i += 2)
      if (this.stateOf[before[i]] >= 0) this.change(values, this.stateOf[before[i]], before[i + 1]);
    this.present[0] = fault;
    return this.propagate(evaluator, values, fault.node, within, whole);
  }

  /** The frame with `value` in the place of a node's own. */
  replace(evaluator: Evaluator, values: Int32Array, node: number, value: Value): Changes {
    this.change(values, node, value);
    return this.propagate(evaluator, values, -1);
  }

  private change(values: Int32Array, node: number, value: Value): void {
    if (values[node] === value) return;
    const { fanoutStart, fanout } = this.netlist;
    this.log.push(node);
    this.log.push(values[node]);
    values[node] = value;
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) this.queue.add(fanout[edge]);
  }

  private propagate(
    evaluator: Evaluator,
    values: Int32Array,
    site: number,
    within?: Uint8Array,
    whole?: Int32Array,
  ): Changes {
    const { queue, log, present } = this;
    const { role } = this.netlist;
    let changes: number[] | undefined;
    try {
      for (let node = queue.take(); node >= 0; node = queue.take()) {
        if (within?.[node] === 0) continue;
        const value = node === site ? evaluator.faultyGate(node, values, present) : evaluator.gate(node, values);
        this.change(values, node, value);
      }
      for (let i = 0; i < log.length; i += 2)
        if (role[log.data[i]] >= Role.Output) {
          changes ??= [];
          changes.push(log.data[i], values[log.data[i]]);
        }
      whole?.set(values);
      return changes ?? NO_CHANGES;
    } finally {
      queue.clear();
      for (; log.length > 0; log.length -= 2) values[log.data[log.length - 2]] = log.data[log.length - 1];
    }
  }
}
