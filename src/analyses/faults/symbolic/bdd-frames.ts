import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { Value } from '../../../logic/values/value.ts';
import type { Bdd, BddEdge } from '../../../solvers/bdd/bdd.ts';
import { blurred } from '../engines/difference.ts';

/**
 * The good circuit under one test, frame by frame, over BDDs or in three values. Variables are even; the next odd one
 * is the same unknown in a second, independent circuit.
 *
 * Each flip-flop has a variable for "any value". A three-valued frame leaves that variable in each flip-flop that it
 * cannot tell, which forgets how they were related and so only adds behaviours.
 */
export class BddFrames {
  readonly symbolic: Evaluator;
  readonly threeValued: Evaluator;
  /** By node, the last symbolic frame. */
  readonly values: Int32Array;
  /** By flip-flop, the state that the current frame starts from. */
  readonly state: Int32Array;
  /** By unknown. */
  readonly variables: readonly number[];
  private readonly anyValue: Int32Array;
  private readonly flipFlopOf: Int32Array;
  private readonly blurredValues: Int32Array;
  private blurredFrame = -1;

  constructor(
    private readonly netlist: Netlist,
    private readonly test: BoundTest,
    private readonly bdd: Bdd,
    /** By flip-flop, its place among the variables. */
    order: Int32Array,
  ) {
    const { unknowns } = test;
    this.flipFlopOf = flipFlopOfNode(netlist);
    // Later unknowns go on top, where they extend a function without rebuilding it.
    this.variables = unknowns.map(
      ({ kind, name, node }, index) =>
        2 * (unknowns.length + (kind === 'state' && !name ? order[this.flipFlopOf[node]] : -1 - index)),
    );
    this.symbolic = new Evaluator(
      netlist,
      functionSystem(bdd, (index) => bdd.variable(this.variables[index])),
    );
    this.threeValued = new Evaluator(netlist, ternary);
    bdd.reset();
    bdd.budget = Infinity;
    this.anyValue = order.map((rank) => bdd.variable(2 * (unknowns.length + rank)));
    this.state = this.symbolic.initialState(test);
    this.values = new Int32Array(netlist.size);
    this.blurredValues = new Int32Array(netlist.size);
  }

  /** The nodes in use, apart from the flip-flops' variables, which no limit could do without. */
  get nodes(): number {
    return this.bdd.nodes - this.anyValue.length;
  }

  /** Fills `values`, and says whether the BDD's budget sufficed. */
  trySettle(frame: number): boolean {
    const settled = this.bdd.attempt(() => {
      this.symbolic.load(this.values, this.state, this.test.frames[frame]);
      this.symbolic.settle(this.values);
      return true;
    });
    return settled ?? false;
  }

  /** By node, the current frame in three values. */
  blurredAt(frame: number): Int32Array {
    if (this.blurredFrame !== frame) {
      this.threeValued.load(this.blurredValues, this.state.map(blurred), this.test.frames[frame]);
      this.threeValued.settle(this.blurredValues);
      this.blurredFrame = frame;
    }
    return this.blurredValues;
  }

  /** What a flip-flop holds after its D pin, `node`, had a three-valued `value`. */
  captured(node: number, value: Value): BddEdge {
    return value < 2 ? value : this.anyValue[this.flipFlopOf[node]];
  }

  /** Ends a frame that was settled over BDDs, or else one that falls back to three values. */
  capture(frame: number, symbolic: boolean): void {
    if (symbolic) this.symbolic.capture(this.values, this.state);
    else {
      const values = this.blurredAt(frame);
      for (const [i, node] of this.netlist.flipFlops.next.entries()) this.state[i] = this.captured(node, values[node]);
    }
    this.values.fill(0);
  }

  *roots(): Generator<BddEdge> {
    yield* this.anyValue;
    yield* this.state;
    yield* this.values;
  }
}
