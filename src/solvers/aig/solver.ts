import { IntList } from '../../base/int-list.ts';
import { Sat, type SatResult } from '../sat/sat.ts';
import { type Aig, type AigLiteral, wordOf } from './aig.ts';
import { AigEncoder } from './cnf.ts';

/** Incremental SAT in terms of AIG literals. Only the cones that are asked about are encoded; the AIG may grow. */
export class AigSolver {
  readonly sat = new Sat();
  readonly encoder: AigEncoder;
  private readonly assumptions = new IntList();
  private readonly translated = new IntList();
  private words = new Int32Array(0);

  constructor(readonly aig: Aig) {
    this.encoder = new AigEncoder(aig, this.sat);
  }

  /** Forgets all clauses, cheaply. Call it, or `encoder.forget(size)`, whenever the AIG is rolled back. */
  reset(): void {
    this.sat.reset();
    this.encoder.forget(0);
  }

  addClause(literals: ArrayLike<AigLiteral>): void {
    const { data, length } = this.translate(literals);
    this.sat.addClause(data, length);
  }

  /** Can all of `assumptions` be 1? `undecided` after `budget` conflicts; calling again goes on from there. */
  solve(assumptions: ArrayLike<AigLiteral> = [], budget = Infinity): SatResult {
    this.sat.restrictDecisions();
    return this.sat.solve(this.assume(assumptions), budget);
  }

  /**
   * As `solve`, but it assigns only the cones of the assumptions, so its cost does not grow with what else is encoded.
   * Sound only if every added clause holds for all values of the inputs, as a proved constant or equivalence does.
   */
  solveCone(assumptions: ArrayLike<AigLiteral>, budget = Infinity): SatResult {
    const literals = this.assume(assumptions);
    this.sat.restrictDecisions(this.encoder.variablesUnder(assumptions));
    return this.sat.solve(literals, budget);
  }

  /** Tries to show that the assumptions cannot all hold by deciding only on the `window` variables nearest to them. */
  refutesNearby(assumptions: ArrayLike<AigLiteral>, window: number, budget: number): boolean {
    const literals = this.assume(assumptions);
    this.sat.restrictDecisions(this.encoder.variablesUnder(assumptions, window));
    return this.sat.solve(literals, budget) === 'unsat';
  }

  /** After `sat`: the value of any literal. An input that the model leaves free counts as 0. */
  value(literal: AigLiteral): number {
    const { aig } = this;
    const assigned = this.assignedValue(literal);
    if (assigned >= 0) return assigned;
    if (!aig.isAnd(literal >> 1)) return literal & 1;
    if (this.words.length < aig.size) this.words = new Int32Array(2 * aig.size);
    const cone = aig.cone([literal]);
    for (const node of cone) if (aig.isInput(node)) this.words[node] = this.value(2 * node);
    aig.simulate(this.words, cone);
    return wordOf(this.words, literal) & 1;
  }

  /** After `sat`: 0 or 1, or -1 for a literal outside the model, such as an input that no encoded cone reads. */
  assignedValue(literal: AigLiteral): number {
    const encoded = this.encoder.lookUp(literal);
    return encoded < 0 ? -1 : this.sat.value(encoded);
  }

  /** After `unsat`: assumptions that cannot all hold, in the order given. Empty when the added clauses alone cannot. */
  core(): AigLiteral[] {
    const failed = new Set(this.sat.core);
    const { data, length } = this.assumptions;
    return Array.from(data.subarray(0, length)).filter((literal) => failed.has(this.encoder.lookUp(literal)));
  }

  /** Has the solver try `literal` = 1 first. */
  setPhase(literal: AigLiteral): void {
    this.sat.setPhase(this.encoder.encode(literal));
  }

  private assume(assumptions: ArrayLike<AigLiteral>): Int32Array {
    this.assumptions.length = 0;
    for (let i = 0; i < assumptions.length; i++) this.assumptions.push(assumptions[i]);
    return this.translate(assumptions).data.subarray(0, assumptions.length);
  }

  private translate(literals: ArrayLike<AigLiteral>): IntList {
    const { encoder, translated } = this;
    encoder.encodeAll(literals);
    translated.length = 0;
    for (let i = 0; i < literals.length; i++) translated.push(encoder.lookUp(literals[i]));
    return translated;
  }
}
