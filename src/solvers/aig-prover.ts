import type { Aig, AigLiteral } from './aig.ts';
import { AigBdds } from './aig-bdd.ts';
import { AigSolver } from './aig-solver.ts';
import { ConeTable } from './aig-table.ts';
import { satisfyingPath } from './bdd-operations.ts';
import { solvePausing } from './sat.ts';

/** Input literals that together make a literal 1, whatever the other inputs are; or why there are none. */
export type Outcome = AigLiteral[] | 'unsat' | 'undecided';

/** Up to this many inputs, a truth table is cheaper than writing clauses. */
const FEW_INPUTS = 10;
const QUICK_CONFLICTS = 50;
/** Word operations for a truth table before BDDs are tried, and before the long SAT call. */
const CHEAP_TABLE = 2 ** 24;
const COSTLY_TABLE = 2 ** 28;
/** A larger cone is likely many frames deep. BDDs then go first, because they alone do not start from the inputs again. */
const DEEP_CONE = 12_000;
const MOST_BDD_NODES = 1_000_000;

/** Decides whether an AIG literal can be 1, by truth table, SAT or BDD: whichever is likely the cheapest goes first. */
export class AigProver {
  /** Roughly, the nodes visited so far. */
  work = 0;
  readonly bdds: AigBdds;
  private readonly solver: AigSolver;
  private readonly table: ConeTable;

  /** `constantOf` gives 0 or 1 for a node that is proved constant, and more otherwise. */
  constructor(aig: Aig, constantOf = (node: number): number => (node === 0 ? 0 : 2)) {
    this.bdds = new AigBdds(aig, MOST_BDD_NODES);
    this.solver = new AigSolver(aig);
    this.table = new ConeTable(aig, constantOf);
  }

  /** Call it when the AIG is rolled back to `size` nodes. */
  forget(size: number): void {
    this.bdds.forget(size);
    this.solver.reset();
  }

  *satisfy(literal: AigLiteral, conflicts: number): Generator<undefined, Outcome> {
    const { table } = this;
    const shallow = table.load(literal, DEEP_CONE);
    this.work += shallow ? table.size : DEEP_CONE;
    let outcome = shallow ? 'undecided' : yield* this.byBdd(literal);
    if (outcome !== 'undecided') return outcome;
    if (!shallow) table.load(literal);
    if (table.inputs.length > FEW_INPUTS) outcome = yield* this.bySat(literal, Math.min(conflicts, QUICK_CONFLICTS));
    if (outcome === 'undecided' && table.cost > CHEAP_TABLE) outcome = yield* this.byBdd(literal);
    if (outcome !== 'undecided') return outcome;
    if (table.cost > COSTLY_TABLE) return yield* this.bySat(literal, conflicts);
    this.work += table.cost / 16;
    return (yield* table.search()) ?? 'unsat';
  }

  private *byBdd(literal: AigLiteral): Generator<undefined, Outcome> {
    const { bdd, inputs } = this.bdds;
    const edge = yield* this.bdds.edgeOf(literal);
    if (edge === undefined) return 'undecided';
    return satisfyingPath(bdd, edge)?.map(([variable, value]) => inputs[variable] ^ value ^ 1) ?? 'unsat';
  }

  private *bySat(literal: AigLiteral, conflicts: number): Generator<undefined, Outcome> {
    const { solver, table } = this;
    const before = solver.sat.conflicts;
    solver.encoder.encode(literal);
    for (const fact of table.facts.toArray()) solver.addClause([fact]);
    const result = yield* solvePausing((budget) => solver.solveCone([literal], budget), conflicts);
    this.work += 4 * table.size + 1000 * (solver.sat.conflicts - before);
    return result === 'sat' ? Array.from(table.inputs.toArray(), (input) => input ^ solver.value(input) ^ 1) : result;
  }
}
