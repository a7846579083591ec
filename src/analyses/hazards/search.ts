// What the two searches for a hazard share.
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import type { Value, ValueSystem } from '../../logic/values/value.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { type SatResult, solvePausing } from '../../solvers/sat/sat.ts';

/** A net, with the sources of its cone. */
export interface Cone {
  readonly netlist: Netlist;
  readonly net: number;
  /** Ascending. */
  readonly nodes: Int32Array;
  /** The sources that a vector sets to 0, 1 or X. */
  readonly free: readonly number[];
  /** By node, the value of each other source: 0, 1 or X. */
  readonly fixed: ReadonlyMap<number, number>;
}

export interface Witness {
  /** 0, 1 or X for each free source. */
  readonly vector: readonly number[];
  /** What the net truly is. */
  readonly value: number;
}

export interface Outcome {
  readonly witness?: Witness;
  /** No vector is a hazard, or none with fewer X's than the witness. */
  readonly isComplete: boolean;
}

export const unknownsIn = ({ vector }: Witness): number => vector.filter((value) => value === X).length;

const scratch = perNetlist(({ size }) => new Int32Array(size));

/** Makes a function that evaluates the cone's net, given a value for each free source and for each fixed X. */
export function evaluatorOf(
  { netlist, net, nodes, free, fixed }: Cone,
  system: ValueSystem,
): (vector: readonly Value[], unknown?: (node: number) => Value) => Value {
  const evaluator = new Evaluator(netlist, system);
  const values = scratch(netlist);
  return (vector, unknown = () => X) => {
    for (const [at, node] of free.entries()) values[node] = vector[at];
    for (const [node, value] of fixed) values[node] = value < X ? value : unknown(node);
    evaluator.settleNodes(values, nodes);
    return values[net];
  };
}

/** One net's budget and what is left of it, in conflicts and SAT calls. */
export interface Purse {
  readonly budget: number;
  left: number;
}

/** A graph and a solver that spend one budget. No single question takes more than a quarter of it. */
export class Search {
  readonly aig = new Aig();
  readonly solver = new AigSolver(this.aig);

  constructor(private readonly purse: Purse) {}

  *solve(assumptions: readonly AigLiteral[]): Generator<undefined, SatResult> {
    const { solver, purse } = this;
    if (assumptions.includes(0)) return 'unsat';
    if (purse.left <= 0) return 'undecided';
    const before = solver.sat.conflicts;
    const limit = Math.min(purse.left, Math.ceil(purse.budget / 4));
    const result = yield* solvePausing((budget) => solver.solve(assumptions, budget), limit);
    purse.left -= 1 + solver.sat.conflicts - before;
    return result;
  }

  /** A literal that is 1 where fewer than `count` of `literals` are. */
  fewerThan(count: number, literals: readonly AigLiteral[]): AigLiteral {
    const { aig } = this;
    const atLeast = [1, ...new Array<AigLiteral>(count).fill(0)];
    for (const literal of literals)
      for (let k = count; k > 0; k--) atLeast[k] = aig.or(atLeast[k], aig.and(atLeast[k - 1], literal));
    return atLeast[count] ^ 1;
  }

  /** After `sat`: the vector that these bits and doubts stand for. */
  vectorOf(bits: readonly AigLiteral[], doubts: readonly AigLiteral[]): number[] {
    return bits.map((bit, at) => (this.solver.value(doubts[at]) ? X : this.solver.value(bit)));
  }
}
