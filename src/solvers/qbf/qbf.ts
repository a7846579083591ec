/**
 * Questions of the form "is there an input that works for all unknowns?", asked of an and-inverter graph. `dimacs.ts`
 * writes the same question for other solvers.
 */
import { negated, signOf, variableOf } from '../../base/literal.ts';
import { Random } from '../../base/random.ts';
import { Aig, type AigLiteral, wordOf } from '../aig/aig.ts';
import { AigSolver } from '../aig/solver.ts';
import { type SatResult, solvePausing } from '../sat/sat.ts';

/** "There are values of the other inputs such that `matrix` is 1 for all values of the universal ones." */
export interface ExistsForall {
  readonly matrix: AigLiteral;
  /** Follows from the matrix, so it changes no answer; it is there to speed up the search. */
  readonly hint?: AigLiteral;
  /** By input node. */
  isUniversal(node: number): boolean;
}

export interface QbfBudget {
  readonly conflicts: number;
  /** How many nodes the copies of the matrix may have in all. */
  readonly nodes: number;
}

export interface QbfObserver {
  /** The values of the universal input nodes that all later proposals must pass. The first are random. */
  countered(universals: readonly number[], values: readonly number[]): void;
  /** The solver's `value` now gives a proposal. */
  proposed(): void;
}

/**
 * 2QBF by counterexample-guided refinement (Janota and Marques-Silva, "Abstraction-Based Algorithm for 2QBF"). One
 * solver proposes values that pass all counterexamples so far, and another looks for a new counterexample. Each adds
 * a copy of the matrix with the universals fixed; structural hashing shares what does not depend on them.
 */
export class QbfSolver {
  private readonly proposer: AigSolver;
  private readonly checker = new AigSolver(new Aig());
  /** By node of the matrix: its literal in the copy under way, and its values under 32 assignments. */
  private copies = new Int32Array(0);
  private words = new Int32Array(0);
  private conflictsLeft = 0;

  /** Solving adds nodes to `aig`. They may be rolled back between calls. */
  constructor(private readonly aig: Aig) {
    this.proposer = new AigSolver(aig);
  }

  *solve(
    { matrix, hint = 1, isUniversal }: ExistsForall,
    budget: QbfBudget,
    observer?: QbfObserver,
  ): Generator<undefined, SatResult> {
    const { aig, proposer } = this;
    if (this.copies.length < aig.size) {
      this.copies = new Int32Array(2 * aig.size);
      this.words = new Int32Array(2 * aig.size);
    }
    proposer.reset();
    this.conflictsLeft = budget.conflicts;
    const random = new Random(1);
    const cone = aig.cone([matrix]);
    const { universals, dependent } = this.split(aig.cone([matrix, hint]), isUniversal);
    let counterexample: number[] | SatResult = universals.map(() => random.word() & 1);
    for (let copied = 0; typeof counterexample !== 'string'; copied += dependent.length + 1) {
      if (copied > budget.nodes) return 'undecided';
      observer?.countered(universals, counterexample);
      for (const [i, node] of universals.entries()) this.copies[node] = counterexample[i];
      this.copy(aig, dependent);
      proposer.encoder.encodeAll([this.copyOf(matrix), this.copyOf(hint)]);
      for (const root of [matrix, hint]) proposer.addClause([this.copyOf(root)]);
      const proposal = yield* this.run(proposer);
      if (proposal !== 'sat') return proposal;
      observer?.proposed();
      counterexample = this.simulate(matrix, cone, universals, random) ?? (yield* this.check(matrix, cone, universals));
      yield;
    }
    return counterexample === 'unsat' ? 'sat' : 'undecided';
  }

  /** After `sat`: the value of an existential input. */
  value(input: AigLiteral): number {
    return this.proposer.value(input);
  }

  /** The universal inputs of `cone`, and the ANDs that depend on them. Every other node is its own copy. */
  private split(
    cone: Int32Array,
    isUniversal: (node: number) => boolean,
  ): { universals: number[]; dependent: number[] } {
    const { aig, copies } = this;
    const universals: number[] = [];
    const dependent: number[] = [];
    for (const node of cone) {
      const isAnd = aig.isAnd(node);
      const depends = isAnd
        ? copies[variableOf(aig.left[node])] < 0 || copies[variableOf(aig.right[node])] < 0
        : isUniversal(node);
      copies[node] = depends ? -1 : 2 * node;
      if (depends) (isAnd ? dependent : universals).push(node);
    }
    return { universals, dependent };
  }

  private copyOf(literal: AigLiteral, copies = this.copies): AigLiteral {
    return copies[variableOf(literal)] ^ signOf(literal);
  }

  private copy(target: Aig, ands: ArrayLike<number>, copies = this.copies): void {
    const { left, right } = this.aig;
    for (let i = 0; i < ands.length; i++)
      copies[ands[i]] = target.and(this.copyOf(left[ands[i]], copies), this.copyOf(right[ands[i]], copies));
  }

  /** Most proposals fall to one of 32 random assignments, which is far cheaper than asking the checker. */
  private simulate(matrix: AigLiteral, cone: Int32Array, universals: number[], random: Random): number[] | undefined {
    const { aig, words } = this;
    for (const node of cone) if (!aig.isAnd(node)) words[node] = -this.value(2 * node);
    for (const node of universals) words[node] = random.word();
    aig.simulate(words, cone);
    const failing = ~wordOf(words, matrix);
    return failing === 0 ? undefined : universals.map((node) => (words[node] >>> (31 - Math.clz32(failing))) & 1);
  }

  /** A counterexample to the proposal, or else `unsat` or `undecided`. */
  private *check(
    matrix: AigLiteral,
    cone: Int32Array,
    universals: number[],
  ): Generator<undefined, number[] | SatResult> {
    const { aig, checker, words: copies } = this;
    checker.reset();
    checker.aig.reset();
    for (const node of cone) if (!aig.isAnd(node)) copies[node] = this.value(2 * node);
    for (const node of universals) copies[node] = checker.aig.input();
    const ands = cone.filter((node) => aig.isAnd(node));
    this.copy(checker.aig, ands, copies);
    checker.addClause([negated(this.copyOf(matrix, copies))]);
    const result = yield* this.run(checker);
    return result === 'sat' ? universals.map((node) => checker.value(copies[node])) : result;
  }

  private *run(solver: AigSolver): Generator<undefined, SatResult> {
    const before = solver.sat.conflicts;
    if (this.conflictsLeft <= 0) return 'undecided';
    const result = yield* solvePausing((slice) => solver.solve([], slice), this.conflictsLeft);
    this.conflictsLeft -= solver.sat.conflicts - before;
    return result;
  }
}
