import { negated, signOf, variableOf } from '../../base/literal.ts';
import { Random } from '../../base/random.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { WordSimulator } from '../../solvers/count/bit-parallel.ts';
import type { Formula } from '../../solvers/count/formula.ts';
import { toAig } from '../../solvers/count/translate.ts';
import { type SatResult, solvePausing } from '../../solvers/sat/sat.ts';

/** Words of random assignments that go before any SAT call, and spare most of them. */
const WORDS = 16;

/** A larger miter is not refined: its clauses would take hundreds of megabytes. */
const MOST_GATES = 100_000;

/** What is left to count: the fault is detected when the `forced` unknowns have their values and a difference is 1. */
export interface Refined {
  readonly differences: readonly number[];
  /** By variable node, the value that every detecting assignment gives it. */
  readonly forced: ReadonlyMap<number, number>;
}

/** SAT on a formula's literals, within one budget of conflicts. `chain` holds under every assignment. */
class Prover {
  private prepared?: { solver: AigSolver; image: (literal: number) => number };

  constructor(
    private readonly formula: Formula,
    private readonly roots: readonly number[],
    private readonly chain: () => number[][],
    private readonly conflicts: number,
  ) {}

  /** The solver tries the `preferred` literals first. */
  *solve(assumptions: readonly number[], preferred: readonly number[] = []): Generator<undefined, SatResult> {
    const { solver, image } = this.prepare();
    const left = this.conflicts - solver.sat.conflicts;
    if (left <= 0) return 'undecided';
    for (const literal of preferred) solver.setPhase(image(literal));
    yield;
    return yield* solvePausing((budget) => solver.solve(assumptions.map(image), budget), left);
  }

  holds(literal: number): boolean {
    const { solver, image } = this.prepare();
    return solver.assignedValue(image(literal)) === 1;
  }

  private prepare(): NonNullable<Prover['prepared']> {
    if (this.prepared) return this.prepared;
    const chain = this.chain();
    const literals = [...this.roots, ...chain.flat()];
    const { aig, image } = toAig(this.formula, literals);
    const solver = new AigSolver(aig);
    solver.encoder.encodeAll(literals.map(image));
    for (const clause of chain) solver.addClause(clause.map(image));
    this.prepared = { solver, image };
    return this.prepared;
  }
}

const simulator = new WordSimulator();

/** Those of `literals` that are true, together with `given`, under one of some random assignments. */
function witnessed(formula: Formula, literals: readonly number[], given = 1): Set<number> {
  const random = new Random(1);
  simulator.run(formula, formula.cone([given, ...literals]), WORDS, () => random.word());
  const seen = (literal: number): boolean => {
    for (let word = 0; word < WORDS; word++)
      if (simulator.word(literal, word) & simulator.word(given, word)) return true;
    return false;
  };
  return new Set(literals.filter(seen));
}

/** The one value that random assignments give `literal`, and whether SAT has proved it; undefined if it has both. */
export function* constantOf(
  formula: Formula,
  literal: number,
  conflicts: number,
): Generator<undefined, { value: number; proved: boolean } | undefined> {
  if (literal < 2) return { value: literal, proved: true };
  const seen = witnessed(formula, [literal, negated(literal)]);
  if (seen.size === 2) return undefined;
  const value = seen.has(literal) ? 1 : 0;
  const other = yield* new Prover(formula, [literal], () => [], conflicts).solve([literal ^ value]);
  return other === 'sat' ? undefined : { value, proved: other === 'unsat' };
}

/**
 * Burchard's three optimisations (III-D), on the disjunction `root` of `differences`: tests for always detected, drops
 * the observations that cannot differ, and finds the forced unknowns. What SAT leaves undecided just stays in.
 */
export function* refine(
  formula: Formula,
  root: number,
  differences: readonly number[],
  chain: () => number[][],
  conflicts: number,
): Generator<undefined, Refined> {
  const prover = new Prover(formula, [root, ...differences], chain, conflicts);
  const forced = new Map<number, number>();
  if (formula.cone([root]).length > MOST_GATES) return { differences, forced };
  const seen = witnessed(formula, [negated(root), ...differences]);
  if (!seen.has(negated(root)) && (yield* prover.solve([negated(root)])) === 'unsat')
    return { differences: [1], forced };

  const kept = yield* satisfiable(prover, differences, seen, []);
  if (kept.length === 0) return { differences: kept, forced };

  const literals = formula.variablesIn(formula.cone(kept)).flatMap((node) => [2 * node, 2 * node + 1]);
  const possible = new Set(yield* satisfiable(prover, literals, witnessed(formula, literals, root), [root]));
  for (const literal of literals) {
    if (possible.has(literal)) continue;
    if (!possible.has(negated(literal))) return { differences: [], forced };
    forced.set(variableOf(literal), signOf(literal));
  }
  return { differences: kept, forced };
}

/** Those of `literals` that are not proved to contradict `given`. `seen` holds the ones with a witness, and grows. */
function* satisfiable(
  prover: Prover,
  literals: readonly number[],
  seen: Set<number>,
  given: readonly number[],
): Generator<undefined, number[]> {
  const refuted = new Set<number>();
  for (const literal of literals) {
    if (seen.has(literal)) continue;
    const open = literals.filter((other) => !seen.has(other) && !refuted.has(other));
    const result = yield* prover.solve([...given, literal], open);
    if (result === 'undecided') break;
    if (result === 'unsat') refuted.add(literal);
    else for (const other of open) if (prover.holds(other)) seen.add(other);
  }
  return literals.filter((literal) => !refuted.has(literal));
}
