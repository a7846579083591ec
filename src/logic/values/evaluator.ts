import { type Fault, STEM } from '../../circuit/faults.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type BoundTest, unknownOfEntry } from '../../circuit/test.ts';
import type { Value, ValueSystem } from './value.ts';

const NO_FAULTS: readonly Fault[] = [];

const widestGate = perNetlist(({ size, faninStart }) => {
  let widest = 3;
  for (let node = 0; node < size; node++) widest = Math.max(widest, faninStart[node + 1] - faninStart[node]);
  return widest;
});

/**
 * The meaning of gates, frames and faults, over any value system. `values` is always the caller's array, by node.
 * A frame is `load` (or any other way to set the sources), `settle`, then `capture`.
 */
export class Evaluator {
  private readonly op: Uint8Array;
  private readonly faninStart: Int32Array;
  private readonly fanin: Int32Array;
  private readonly operands: Int32Array;
  /** 0, 1, 2, …: the fan-in of a gate whose inputs were copied to `pinValues`. */
  private readonly pins: Int32Array;
  private readonly pinValues: Int32Array;

  constructor(
    readonly netlist: Netlist,
    readonly system: ValueSystem,
  ) {
    this.op = netlist.op;
    this.faninStart = netlist.faninStart;
    this.fanin = netlist.fanin;
    this.operands = new Int32Array(widestGate(netlist));
    this.pins = this.operands.map((_, pin) => pin);
    this.pinValues = this.operands.slice();
  }

  /** The value of `node`, given the values of its fan-in. A source keeps the value that it has. */
  gate(node: number, values: Int32Array): Value {
    const op = this.op[node];
    if (op <= Op.Unknown) return values[node];
    return this.apply(op, this.fanin, this.faninStart[node], this.faninStart[node + 1], values);
  }

  /** As `gate`, with those of `faults` present that sit at this node. */
  faultyGate(node: number, values: Int32Array, faults: readonly Fault[]): Value {
    const first = this.faninStart[node];
    const count = this.faninStart[node + 1] - first;
    for (let pin = 0; pin < count; pin++) this.pinValues[pin] = values[this.fanin[first + pin]];
    for (const fault of faults) {
      if (fault.node !== node) continue;
      if (fault.pin === STEM) return fault.value;
      this.pinValues[fault.pin] = fault.value;
    }
    const op = this.op[node];
    return op <= Op.Unknown ? values[node] : this.apply(op, this.pins, 0, count, this.pinValues);
  }

  /** Evaluates the nodes `from` up to `to`. */
  settleRange(values: Int32Array, from: number, to: number): void {
    const { op, fanin, faninStart } = this;
    for (let node = from; node < to; node++)
      if (op[node] > Op.Unknown)
        values[node] = this.apply(op[node], fanin, faninStart[node], faninStart[node + 1], values);
  }

  /** Evaluates the whole circuit, with `faults` present. */
  settle(values: Int32Array, faults = NO_FAULTS): void {
    let from = 0;
    if (faults.length > 0)
      for (const node of Int32Array.from(faults, (fault) => fault.node).sort()) {
        this.settleRange(values, from, node);
        values[node] = this.faultyGate(node, values, faults);
        from = node + 1;
      }
    this.settleRange(values, from, this.op.length);
  }

  /** Evaluates only `nodes`, which are ascending: a cone, say. */
  settleNodes(values: Int32Array, nodes: ArrayLike<number>, faults = NO_FAULTS): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      let faulty = false;
      for (let f = 0; f < faults.length; f++) faulty ||= faults[f].node === node;
      values[node] = faulty ? this.faultyGate(node, values, faults) : this.gate(node, values);
    }
  }

  /** The value of a bound test's entry. */
  entry(entry: number): Value {
    return entry < 2 ? entry : this.system.unknown(unknownOfEntry(entry)) ^ (entry & 1);
  }

  /** By flip-flop, the values that `test` starts from. */
  initialState(test: Pick<BoundTest, 'init'>): Int32Array {
    return test.init.map((entry) => this.entry(entry));
  }

  /** Sets the sources, from a state and one of a bound test's frames. */
  load(values: Int32Array, state: Int32Array, entries: Int32Array): void {
    const { flipFlops, inputs, xSources } = this.netlist;
    for (let i = 0; i < state.length; i++) values[flipFlops.state[i]] = state[i];
    for (let i = 0; i < inputs.length; i++) values[inputs[i]] = this.entry(entries[i]);
    for (let i = 0; i < xSources.length; i++) values[xSources[i].node] = this.entry(entries[inputs.length + i]);
  }

  /** Overwrites `state` with what the flip-flops capture at the end of a settled frame. */
  capture(values: Int32Array, state: Int32Array): void {
    const { next } = this.netlist.flipFlops;
    for (let i = 0; i < next.length; i++) state[i] = values[next[i]];
  }

  /** Runs a whole test. Yields each settled frame in one and the same array: copy what must last. */
  *frames(test: BoundTest, faults = NO_FAULTS): Generator<Int32Array, void> {
    const values = new Int32Array(this.op.length);
    const state = this.initialState(test);
    for (const entries of test.frames) {
      this.load(values, state, entries);
      this.settle(values, faults);
      this.capture(values, state);
      yield values;
    }
  }

  private apply(op: number, fanin: Int32Array, first: number, end: number, values: Int32Array): Value {
    const { operands } = this;
    let count = 0;
    if (op <= Op.Not) return op <= Op.One ? op - Op.Zero : values[fanin[first]] ^ (op - Op.Buf);
    if (op <= Op.Nor) {
      // By De Morgan all four are an AND, between inverters or not.
      const invertIn = op >= Op.Or ? 1 : 0;
      const invertOut = op === Op.Nand || op === Op.Or ? 1 : 0;
      for (let edge = first; edge < end; edge++) {
        const value = values[fanin[edge]] ^ invertIn;
        if (value === 0) return invertOut;
        if (value !== 1) operands[count++] = value;
      }
      return (count === 0 ? 1 : count === 1 ? operands[0] : this.system.and(operands, count)) ^ invertOut;
    }
    if (op <= Op.Xnor) {
      let parity = op - Op.Xor;
      for (let edge = first; edge < end; edge++) {
        const value = values[fanin[edge]];
        if (value < 2) parity ^= value;
        else operands[count++] = value;
      }
      return (count === 0 ? 0 : count === 1 ? operands[0] : this.system.xor(operands, count)) ^ parity;
    }
    const select = values[fanin[first]];
    if (select < 2) return values[fanin[first + 1 + select]];
    return this.system.mux(select, values[fanin[first + 1]], values[fanin[first + 2]], op);
  }
}
