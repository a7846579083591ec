import { BitQueue } from '../../../base/bit-queue.ts';
import { IntList } from '../../../base/int-list.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { isGate, type Wiring, wiringOf } from './wiring.ts';

/** Three-valued simulation that evaluates a gate only when one of its inputs has changed. */
export class TernaryRun {
  readonly wiring: Wiring;
  /** By holder: 0, 1 or `X`. */
  readonly values: Int32Array;
  /** By flip-flop, what it holds in the next frame. */
  readonly state: Uint8Array;
  /** How many of `state` are X. */
  unknownBits = 0;
  /** Of the last frame: the holders that changed, the gates that were evaluated and gave X, and the flip-flops that changed. */
  readonly changed = new IntList();
  readonly stirred = new IntList();
  readonly captured = new IntList();
  /** The gates evaluated so far. */
  work = 0;
  private readonly evaluator: Evaluator;
  private readonly queue: BitQueue;
  private fresh = true;

  constructor(readonly netlist: Netlist) {
    this.wiring = wiringOf(netlist);
    this.evaluator = new Evaluator(this.wiring.gates, ternary);
    this.values = new Int32Array(netlist.size).fill(X);
    this.state = new Uint8Array(netlist.flipFlops.state.length).fill(X);
    this.unknownBits = this.state.length;
    this.queue = new BitQueue(netlist.size);
  }

  valueOf(node: number): number {
    return this.values[this.wiring.holder[node]];
  }

  /** By node, as the three-valued engine gives them. */
  classes(): Uint8Array {
    const { holder } = this.wiring;
    const classes = new Uint8Array(holder.length);
    for (let node = 0; node < holder.length; node++) classes[node] = this.values[holder[node]];
    return classes;
  }

  /** The next frame begins from these entries. */
  start(given?: Int32Array | Uint8Array): void {
    const init = startingState(this.netlist, given && Int32Array.from(given));
    for (let flipFlop = 0; flipFlop < this.state.length; flipFlop++) this.store(flipFlop, Math.min(init[flipFlop], X));
    this.fresh = true;
  }

  step(row: Int32Array): void {
    const { values, queue, evaluator, changed, stirred, captured, state } = this;
    const { op, inputs, flipFlops } = this.netlist;
    const { next, captorStart, captors } = this.wiring;
    changed.length = stirred.length = 0;
    if (this.fresh) {
      for (let node = 0; node < op.length; node++) if (isGate(op[node])) queue.add(node);
      for (let i = 0; i < state.length; i++) this.feed(flipFlops.state[i], state[i]);
    }
    for (let i = 0; i < captured.length; i++) this.feed(flipFlops.state[captured.data[i]], state[captured.data[i]]);
    for (let i = 0; i < inputs.length; i++) this.feed(inputs[i], Math.min(row[i], X));
    let work = 0;
    for (let node = queue.take(); node >= 0; node = queue.take(), work++) {
      const value = Math.min(evaluator.gate(node, values), X);
      if (value === X) stirred.push(node);
      if (value !== values[node]) this.set(node, value);
    }
    this.work += work + inputs.length;
    captured.length = 0;
    if (this.fresh) for (let i = 0; i < state.length; i++) this.capture(i, values[next[i]]);
    for (let i = 0; i < changed.length; i++) {
      const node = changed.data[i];
      for (let at = captorStart[node]; at < captorStart[node + 1]; at++) this.capture(captors[at], values[node]);
    }
    this.fresh = false;
  }

  /** A net that was marked as an X source ignores the test. */
  private feed(node: number, value: number): void {
    if (value !== this.values[node] && this.netlist.op[node] !== Op.Unknown) this.set(node, value);
  }

  private set(node: number, value: number): void {
    const { fanoutStart, fanout } = this.wiring.gates;
    this.values[node] = value;
    this.changed.push(node);
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) this.queue.add(fanout[edge]);
  }

  private capture(flipFlop: number, value: number): void {
    if (value === this.state[flipFlop]) return;
    this.store(flipFlop, value);
    this.captured.push(flipFlop);
  }

  private store(flipFlop: number, value: number): void {
    this.unknownBits += Number(value === X) - Number(this.state[flipFlop] === X);
    this.state[flipFlop] = value;
  }
}
