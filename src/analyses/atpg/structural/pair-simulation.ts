import { IntList } from '../../../base/int-list.ts';
import { type Fault, STEM } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import type { TestCube } from '../../../logic/encode/unrolled.ts';

/**
 * A node's state is four bits: from the lowest, good is 0, good is 1, faulty is 0, faulty is 1. So `state >> GOOD & 3`
 * and `state >> FAULTY & 3` are 0 for X, and otherwise one more than the value.
 */
export const GOOD = 0;
export const FAULTY = 2;
const ZEROS = 0b0101;
const ONES = 0b1010;

const inverted = (state: number): number => ((state & ZEROS) << 1) | ((state & ONES) >> 1);

const stateOf = (bit: number): number => (bit === X ? 0 : ZEROS << bit);

export const isSettled = (state: number): boolean => ((state | (state >> 1)) & ZEROS) === ZEROS;

export const differs = (state: number): boolean => state === 0b0110 || state === 0b1001;

/**
 * Event-driven three-valued simulation of a good and a faulty circuit at once, with undo. It has its own gate loop
 * because the structural search spends its time here; every test that comes of it is confirmed by fault simulation.
 */
export class PairSimulation {
  readonly states: Uint8Array;
  private readonly blank: Uint8Array;
  private readonly op: Uint8Array;
  private readonly faninStart: Int32Array;
  private readonly fanin: Int32Array;
  /** The faulty half of the state that a fault forces on a node or an edge, or 0. */
  private readonly stuckNode: Uint8Array;
  private readonly stuckEdge: Uint8Array;
  /** Each change since the fault came in, as `16 * node + old state`. It is also the queue of events. */
  private readonly trail = new IntList(1024);
  private readonly chosen = new IntList();
  private sites: readonly Fault[] = [];

  constructor(private readonly circuit: Netlist) {
    this.op = circuit.op;
    this.faninStart = circuit.faninStart;
    this.fanin = circuit.fanin;
    this.states = new Uint8Array(circuit.size);
    this.stuckNode = new Uint8Array(circuit.size);
    this.stuckEdge = new Uint8Array(circuit.fanin.length);
    for (let node = 0; node < circuit.size; node++) this.states[node] = this.evaluate(node);
    this.blank = this.states.slice();
  }

  /** Gives the inputs that were kept, and frees them all. */
  takeCube(): TestCube {
    const cube = this.chosen.toArray();
    this.chosen.length = 0;
    this.states.set(this.blank);
    return cube;
  }

  /** What a gate reads on an edge. */
  read(edge: number): number {
    const state = this.states[this.fanin[edge]];
    return this.stuckEdge[edge] === 0 ? state : (state & 3) | this.stuckEdge[edge];
  }

  /** Gives each of `inputs` the 0, 1 or X that `bits` has at its node. No fault may be present. */
  load(inputs: readonly number[], bits: Uint8Array): void {
    const { states } = this;
    for (const input of inputs) states[input] = stateOf(bits[input]);
    for (let node = 0; node < states.length; node++) states[node] = this.evaluate(node);
  }

  /** `load` for one input. */
  replace(input: number, bit: number): void {
    this.change(input, stateOf(bit));
    this.spread(0, false);
    this.trail.length = 0;
  }

  isStuck(node: number): boolean {
    return this.stuckNode[node] !== 0;
  }

  isEdgeStuck(edge: number): boolean {
    return this.stuckEdge[edge] !== 0;
  }

  /** Of the nodes that `among` marks, the first that the fault has given opposite values. */
  firstDifference(among: Uint8Array): number | undefined {
    const { trail, states } = this;
    for (let i = 0; i < trail.length; i++) {
      const node = trail.data[i] >> 4;
      if (among[node] && differs(states[node])) return node;
    }
    return undefined;
  }

  inject(sites: readonly Fault[]): void {
    this.sites = sites;
    this.stick(true);
    for (const { node } of sites) this.change(node, this.evaluate(node));
    this.spread(0, false);
  }

  /** Removes the fault. With `keep`, the inputs that were set stay so. */
  release(keep: boolean): void {
    const { states, trail, op } = this;
    if (!keep) this.undo(0);
    for (let i = 0; i < trail.length; i++) {
      const node = trail.data[i] >> 4;
      const good = states[node] & 3;
      states[node] = good * ZEROS;
      if (op[node] === Op.Input && good !== 0) this.chosen.push(2 * node + good - 1);
    }
    trail.length = 0;
    this.stick(false);
  }

  /** Sets a free input, given as `2 * node + value`. Returns the mark by which `undo` takes it back. */
  assign(literal: number): number {
    const mark = this.trail.length;
    const node = literal >> 1;
    const good = 1 + (literal & 1);
    this.change(node, good | (this.stuckNode[node] || good << FAULTY));
    this.spread(mark, true);
    return mark;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) {
      const change = this.trail.pop();
      this.states[change >> 4] = change & 15;
    }
  }

  private stick(present: boolean): void {
    for (const { node, pin, value } of this.sites) {
      const forced = present ? (1 + value) << FAULTY : 0;
      if (pin === STEM) this.stuckNode[node] = forced;
      else this.stuckEdge[this.faninStart[node] + pin] = forced;
    }
  }

  private change(node: number, state: number): void {
    if (state === this.states[node]) return;
    this.trail.push(16 * node + this.states[node]);
    this.states[node] = state;
  }

  /** Setting an input only turns X into values, so then a settled node need not be looked at. */
  private spread(from: number, onlyRefines: boolean): void {
    const { states, trail } = this;
    const { fanoutStart, fanout } = this.circuit;
    for (let head = from; head < trail.length; head++) {
      const node = trail.data[head] >> 4;
      for (let i = fanoutStart[node], end = fanoutStart[node + 1]; i < end; i++) {
        const reader = fanout[i];
        if (!(onlyRefines && isSettled(states[reader]))) this.change(reader, this.evaluate(reader));
      }
    }
  }

  private evaluate(node: number): number {
    const op = this.op[node];
    const first = this.faninStart[node];
    const end = this.faninStart[node + 1];
    let state: number;
    if (op < Op.Buf) state = op === Op.Zero ? ZEROS : op === Op.One ? ONES : this.states[node];
    else if (op <= Op.Nor) {
      let all = 15;
      let any = 0;
      for (let edge = first; edge < end; edge++) {
        const input = this.read(edge);
        all &= input;
        any |= input;
      }
      state = op >= Op.Or ? (any & ONES) | (all & ZEROS) : (all & ONES) | (any & ZEROS);
      if (op === Op.Not || op === Op.Nand || op === Op.Nor) state = inverted(state);
    } else if (op <= Op.Xnor) {
      state = op === Op.Xor ? ZEROS : ONES;
      for (let edge = first; edge < end; edge++) {
        const same = state & this.read(edge);
        const opposite = state & inverted(this.read(edge));
        state = ((same | (same >> 1)) & ZEROS) | ((opposite | (opposite << 1)) & ONES);
      }
    } else {
      const select = this.read(first);
      const low = this.read(first + 1);
      const high = this.read(first + 2);
      state = (((select & ZEROS) * 3) & low) | ((((select & ONES) >> 1) * 3) & high) | (op === Op.Mux ? low & high : 0);
    }
    return this.stuckNode[node] === 0 ? state : (state & 3) | this.stuckNode[node];
  }
}
