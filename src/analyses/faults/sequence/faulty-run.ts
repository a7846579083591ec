import { IntList } from '../../../base/int-list.ts';
import type { Fault } from '../../../circuit/faults.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { type FaultSpread, SAME } from '../../../logic/packed/spread.ts';
import type { ReducedGraph } from '../../../logic/reduced/graph.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';

const UNBUILT = -1;
/** In frames. Most false X's cancel within a few, whatever the older X's are. */
const WINDOWS = [3, 4, 5, 6, 8, 12];
/** A node starts with the window that last served it, and now and then with the one before. */
const PROOFS_PER_SHORTENING = 16;
const STEPS_PER_PAUSE = 50_000;

/**
 * The functions of one faulty circuit, built on demand beside the good circuit's. The walk back from a cell stops
 * wherever the traced `FaultSpread` knows the value, so it covers only X's that the fault may have changed and that matter.
 */
export class FaultyRun {
  /** By cell, 1 more than its faulty literal if that is built; `builtCells` lists those. */
  private readonly built: Int32Array;
  private readonly builtCells = new IntList();
  private readonly stack = new IntList();
  private readonly values: Int32Array;
  private readonly evaluator: Evaluator;
  private readonly flipFlopOf: Int32Array;
  /** By node, an index into `WINDOWS`. */
  private readonly windowOf: Uint8Array;
  private proofs = 0;
  private faults: readonly Fault[] = [];
  private lane = 0;
  /** What is built stands on new unknowns for the faulty flip-flops below this cell. 0 once nothing is cut. */
  private horizon = Infinity;

  constructor(
    private readonly netlist: Netlist,
    private readonly graph: ReducedGraph,
    private readonly good: Int32Array,
    private readonly spread: FaultSpread,
  ) {
    this.built = new Int32Array(good.length);
    this.values = new Int32Array(netlist.size);
    this.evaluator = new Evaluator(
      netlist,
      functionSystem(graph, () => graph.input()),
    );
    this.windowOf = new Uint8Array(netlist.size);
    this.flipFlopOf = flipFlopOfNode(netlist);
  }

  /** Turns to the fault that was traced in this lane. */
  start(fault: Fault, lane: number): void {
    this.cutAt(Infinity);
    this.faults = [fault];
    this.lane = lane;
  }

  /** Cells must be asked for in order of time. */
  *literalAt(cell: number): Generator<undefined, AigLiteral> {
    const { size } = this.netlist;
    // A constant within a window is one for certain. After a first failure the whole past is built, and serves from then on.
    const node = cell % size;
    for (let at = this.windowOf[node]; this.horizon > 0 && at < WINDOWS.length; at++) {
      this.cutAt(Math.max(1, cell - node - (WINDOWS[at] - 2) * size));
      const literal = yield* this.build(cell);
      if (literal >= X) continue;
      this.windowOf[node] = Math.max(0, at - Number(++this.proofs % PROOFS_PER_SHORTENING === 0));
      return literal;
    }
    this.cutAt(0);
    return yield* this.build(cell);
  }

  private cutAt(horizon: number): void {
    if (horizon === this.horizon) return;
    this.horizon = horizon;
    while (this.builtCells.length > 0) this.built[this.builtCells.pop()] = 0;
  }

  private *build(cell: number): Generator<undefined, AigLiteral> {
    this.stack.length = 0;
    if (this.lookUp(cell) === UNBUILT) this.stack.push(cell);
    while (!this.walk()) yield;
    return this.lookUp(cell);
  }

  /** Works on the stack for a while, and says whether it is empty. */
  private walk(): boolean {
    const { stack } = this;
    for (let steps = 0; stack.length > 0 && steps < STEPS_PER_PAUSE; steps++) {
      const cell = stack.data[stack.length - 1];
      const literal = this.tryBuild(cell);
      if (literal === UNBUILT) continue;
      stack.length--;
      this.built[cell] = literal + 1;
      this.builtCells.push(cell);
    }
    return stack.length === 0;
  }

  private lookUp(cell: number): AigLiteral {
    const traced = this.spread.traced(cell, this.lane);
    return traced === SAME ? this.good[cell] : traced < X ? traced : this.built[cell] - 1;
  }

  /** Gives a cell's literal, or else puts on the stack one more cell that it needs. */
  private tryBuild(cell: number): AigLiteral {
    const { values, good, faults } = this;
    const { size, op, faninStart, fanin, flipFlops } = this.netlist;
    const node = cell % size;
    const frameStart = cell - node;
    if (op[node] === Op.State) {
      if (cell < this.horizon) return this.graph.input();
      const captured = frameStart - size + flipFlops.next[this.flipFlopOf[node]];
      if (this.lookUp(captured) === UNBUILT) this.stack.push(captured);
      return this.lookUp(captured);
    }
    const first = faninStart[node];
    const controlling = controllingValue(op[node]);
    const faultyEdge = faults[0].node === node ? first + faults[0].pin : -1;
    let missing = -1;
    let unchanged = faultyEdge < 0;
    let unselected = -1;
    for (let edge = first; edge < faninStart[node + 1]; edge++) {
      if (edge === unselected) continue;
      const read = frameStart + fanin[edge];
      const literal = edge === faultyEdge ? faults[0].value : this.lookUp(read);
      if (literal === UNBUILT) {
        if (missing < 0) missing = read;
        continue;
      }
      if (literal === controlling) return controlling ^ Number(op[node] === Op.Nand || op[node] === Op.Nor);
      if (op[node] >= Op.Mux && edge === first && literal < X) unselected = first + 2 - literal;
      if (edge !== faultyEdge) values[fanin[edge]] = literal;
      unchanged &&= literal === good[read];
    }
    if (missing >= 0) {
      this.stack.push(missing);
      return UNBUILT;
    }
    if (unchanged) return good[cell];
    return faultyEdge < 0 ? this.evaluator.gate(node, values) : this.evaluator.faultyGate(node, values, faults);
  }
}
