import { BitQueue } from '../../base/bit-queue.ts';
import { InputError } from '../../base/errors.ts';
import { IntList } from '../../base/int-list.ts';
import { negated, variableOf } from '../../base/literal.ts';
import { type Fault, STEM } from '../../circuit/faults.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../circuit/netlist.ts';
import { observationsOf } from '../../circuit/observations.ts';
import { Op } from '../../circuit/op.ts';
import type { BoundTest } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import type { ValueSystem } from '../../logic/values/value.ts';
import { Formula } from '../../solvers/count/formula.ts';

/** A node in a frame, with its literal in the good circuit and another in the faulty one. */
export interface Effect {
  readonly frame: number;
  readonly node: number;
  readonly good: number;
  readonly faulty: number;
}

/** Bounds on a worker's memory: the gates of a miter, and the circuit's nodes times the test's frames. */
const MOST_GATES = 2_000_000;
const MOST_VALUES = 50_000_000;

function formulaSystem(formula: Formula): ValueSystem {
  const joining = (gate: 'and' | 'xor') => (operands: Int32Array, count: number) => {
    let literal = operands[0];
    for (let i = 1; i < count; i++) literal = formula[gate](literal, operands[i]);
    return literal;
  };
  return {
    unknown: (index) => formula.variable(index),
    and: joining('and'),
    xor: joining('xor'),
    mux: (select, low, high) => {
      if (variableOf(low) === variableOf(high)) return low === high ? low : formula.xor(select, low);
      return formula.or(formula.and(select, high), formula.and(negated(select), low));
    },
  };
}

/**
 * Burchard's miter (III-A, III-B) for one test and one fault after another, as a formula over the test's unknowns.
 * The test's constants are folded in as it is built, and the faulty copy reaches only as far as its literals differ
 * from the good circuit's, so a miter is at most the fault's cones and usually far less.
 */
export class Miter {
  readonly formula = new Formula();
  private readonly evaluator: Evaluator;
  /** By frame and node. */
  private readonly good: Int32Array[] = [];
  private goodSize = 0;
  private readonly observedLast: ReadonlySet<number>;
  private readonly observedAlways: ReadonlySet<number>;
  /** The nodes that await evaluation. */
  private readonly due: BitQueue;
  /** Frame, node and faulty literal of all that the last fault changed. */
  private readonly changes = new IntList();
  private fault: Fault = { node: -1, pin: STEM, value: 0 };

  constructor(
    private readonly netlist: Netlist,
    scan: readonly number[],
  ) {
    this.evaluator = new Evaluator(netlist, formulaSystem(this.formula));
    this.due = new BitQueue(netlist.size);
    const { always, last } = observationsOf(netlist, scan);
    this.observedAlways = new Set(always);
    this.observedLast = new Set(last);
  }

  /** Builds the good circuit under `test`. */
  *load(test: BoundTest): Generator<undefined, void> {
    this.formula.truncate(1);
    this.good.length = 0;
    for (const values of this.evaluator.frames(test)) {
      this.good.push(values.slice());
      this.checkMemory();
      yield;
    }
    this.goodSize = this.formula.size;
  }

  /** The observations that `fault` may change. Nothing of the fault before remains, so it cannot sway a budget. */
  *inject(fault: Fault): Generator<undefined, Effect[]> {
    const { changes } = this;
    const { state, next } = this.netlist.flipFlops;
    const flipFlopOf = flipFlopOfNode(this.netlist);
    this.formula.truncate(this.goodSize);
    this.fault = fault;
    changes.length = 0;
    const observed: Effect[] = [];
    let captured = new Map<number, number>();
    for (const [frame, good] of this.good.entries()) {
      const first = changes.length;
      this.propagate(frame, captured);
      captured = new Map();
      const last = frame === this.good.length - 1;
      // The frame's values now hold the faulty literals, and `changes` the good ones: swap them back.
      for (let i = first; i < changes.length; i += 3) {
        const node = changes.data[i + 1];
        const faulty = good[node];
        good[node] = changes.data[i + 2];
        changes.data[i + 2] = faulty;
        if ((last ? this.observedLast : this.observedAlways).has(node))
          observed.push({ frame, node, good: good[node], faulty });
        if (!last && flipFlopOf[node] >= 0 && next[flipFlopOf[node]] === node)
          captured.set(state[flipFlopOf[node]], faulty);
      }
      this.checkMemory();
      if (!last) yield;
    }
    return observed;
  }

  difference({ good, faulty }: Effect): number {
    return this.formula.xor(good, faulty);
  }

  /**
   * The backward D-chain to `observed`, as clauses of literals: away from the fault, a node differs only if one that it
   * reads does. They hold under every assignment, so they guide a solver and change no count.
   */
  chain(observed: readonly Effect[]): number[][] {
    const { netlist, changes } = this;
    const flipFlopOf = flipFlopOfNode(netlist);
    const key = (frame: number, node: number): number => frame * netlist.size + node;
    const effects = new Map<number, Effect>();
    for (let i = 0; i < changes.length; i += 3) {
      const [frame, node, faulty] = changes.data.subarray(i, i + 3);
      effects.set(key(frame, node), { frame, node, good: this.good[frame][node], faulty });
    }
    const clauses: number[][] = [];
    const reached = new Set(observed.map(({ frame, node }) => effects.get(key(frame, node)) as Effect));
    for (const effect of reached) {
      const { frame, node } = effect;
      const differs = this.difference(effect);
      if (node === this.fault.node || differs === 1) continue;
      const reads =
        netlist.op[node] === Op.State
          ? [key(frame - 1, netlist.flipFlops.next[flipFlopOf[node]])]
          : Array.from(faninOf(netlist, node), (read) => key(frame, read));
      const causes = reads.flatMap((read) => effects.get(read) ?? []);
      for (const cause of causes) reached.add(cause);
      const literals = new Set(causes.map((cause) => this.difference(cause)));
      if (!literals.has(1) && !literals.has(differs)) clauses.push([negated(differs), ...literals]);
    }
    return clauses;
  }

  private checkMemory(): void {
    if (this.formula.size > MOST_GATES || this.good.length * this.netlist.size > MOST_VALUES)
      throw new InputError('A test is too long to count probabilities on this circuit. Use fewer frames.');
  }

  /** Overwrites the frame's good values with the faulty ones, in topological order, and notes what they were. */
  private propagate(frame: number, state: ReadonlyMap<number, number>): void {
    const { due, evaluator, fault, changes } = this;
    const { fanoutStart, fanout, op } = this.netlist;
    const values = this.good[frame];
    const faults = [fault];
    for (const node of [fault.node, ...state.keys()]) due.add(node);
    for (let node = due.take(); node >= 0; node = due.take()) {
      let faulty: number;
      if (node === fault.node) faulty = evaluator.faultyGate(node, values, faults);
      else faulty = op[node] === Op.State ? (state.get(node) as number) : evaluator.gate(node, values);
      if (faulty === values[node]) continue;
      changes.push(frame);
      changes.push(node);
      changes.push(values[node]);
      values[node] = faulty;
      for (let i = fanoutStart[node]; i < fanoutStart[node + 1]; i++) due.add(fanout[i]);
    }
  }
}
