import { satisfyingPath } from '../bdd/operations.ts';
import { solvePausing } from '../sat/sat.ts';
import type { Aig, AigLiteral } from './aig.ts';
import { AigSolver } from './solver.ts';
import { ConeTable } from './table.ts';
import { AigBdds } from './to-bdd.ts';

/** Input literals that together make a literal 1, whatever the other inputs are; or why there are none. */
export type ProofOutcome = AigLiteral[] | 'unsat' | 'undecided';

/** Up to this many inputs, a truth table is cheaper than writing clauses. */
const FEW_INPUTS = 10;
const FIRST_CONFLICTS = 50;
const GROWTH = 5;
/** X's mostly cancel within this many gates of where they split. */
const WINDOW = 100;
/** The word operations of the longest truth table. */
const LONGEST_TABLE = 2 ** 28;

/** The share of their usual work that BDDs get where they are not expected to help, until all else has failed. */
const DOUBTED_SHARE = 1 / 16;

/** Rough costs, where visiting a node costs 1. */
const COST = { encodedNode: 6, conflict: 1000, bddNode: 32, tableWord: 1 / 16 };

/**
 * Decides whether an AIG literal can be 1. SAT, BDDs and the truth table each get about as much work as the others
 * have had, so a question costs a small multiple of what the best of them needs. BDDs are kept and go first: where
 * they stay small, they spare the others from walking back through many frames.
 */
export class AigProver {
  /** Roughly, the nodes visited so far. */
  work = 0;
  /** Of the latest question. */
  answeredByBdd = false;
  readonly bdds: AigBdds;
  private bddShare = 1;
  private readonly solver: AigSolver;
  private readonly table: ConeTable;

  /** `constantOf` gives 0 or 1 for a node that is proved constant, and more otherwise. */
  constructor(aig: Aig, constantOf = (node: number): number => (node === 0 ? 0 : 2)) {
    this.bdds = new AigBdds(aig);
    this.solver = new AigSolver(aig);
    this.table = new ConeTable(aig, constantOf);
  }

  /** Call it when the AIG is rolled back to `size` nodes. */
  forget(size: number): void {
    this.bdds.forget(size);
    this.solver.reset();
    this.table.load(0);
  }

  *satisfy(literal: AigLiteral, conflicts: number, doubtsBdds = false): Generator<undefined, ProofOutcome> {
    const { table } = this;
    this.bddShare = doubtsBdds ? DOUBTED_SHARE : 1;
    let outcome = yield* this.byBdd(literal);
    if (outcome !== 'undecided') return outcome;
    // Where cones are large, as the last one was, even walking this one costs more than a local proof.
    if (table.size > 10 * WINDOW) {
      this.spend(COST.encodedNode * WINDOW);
      if (this.solver.refutesNearby([literal], WINDOW, Math.min(conflicts, FIRST_CONFLICTS))) return 'unsat';
    }
    const start = this.work;
    table.load(literal);
    this.spend(table.size);
    const tableCost = table.cost > LONGEST_TABLE ? Infinity : table.cost * COST.tableWord;
    let left = table.inputs.length > FEW_INPUTS || tableCost === Infinity ? conflicts : 0;
    for (let round = FIRST_CONFLICTS; left > 0 && tableCost > GROWTH * (this.work - start); round *= GROWTH) {
      outcome = yield* this.bySat(literal, Math.min(round, left));
      if (outcome === 'undecided') outcome = yield* this.byBdd(literal);
      if (outcome !== 'undecided') return outcome;
      left -= round;
    }
    if (tableCost === Infinity) {
      if (!doubtsBdds) return 'undecided';
      this.bdds.credit += ((1 - DOUBTED_SHARE) * (this.work - start)) / COST.bddNode;
      return yield* this.byBdd(literal);
    }
    this.spend(tableCost);
    return (yield* table.search()) ?? 'unsat';
  }

  private spend(work: number): void {
    this.work += work;
    this.bdds.credit += (this.bddShare * work) / COST.bddNode;
  }

  private *byBdd(literal: AigLiteral): Generator<undefined, ProofOutcome> {
    const { bdd, inputs } = this.bdds;
    const edge = yield* this.bdds.edgeOf(literal);
    this.answeredByBdd = edge !== undefined;
    if (edge === undefined) return 'undecided';
    return satisfyingPath(bdd, edge)?.map(([variable, value]) => inputs[variable] ^ value ^ 1) ?? 'unsat';
  }

  private *bySat(literal: AigLiteral, conflicts: number): Generator<undefined, ProofOutcome> {
    const { solver, table } = this;
    const before = solver.sat.conflicts;
    solver.encoder.encode(literal);
    for (const fact of table.facts.toArray()) solver.addClause([fact]);
    const result = yield* solvePausing((budget) => solver.solveCone([literal], budget), conflicts);
    this.spend(COST.encodedNode * table.size + COST.conflict * (solver.sat.conflicts - before));
    return result === 'sat' ? Array.from(table.inputs.toArray(), (input) => input ^ solver.value(input) ^ 1) : result;
  }
}
