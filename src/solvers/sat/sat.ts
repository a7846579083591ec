/**
 * The SAT solver, in the usual parts: a store of clauses, the trail of assignments, the order of decisions, and
 * learning from conflicts. Every call has a budget of conflicts, and may end undecided.
 */
import { grown, IntList } from '../../base/int-list.ts';
import { Learner } from './learn.ts';
import { VariableOrder } from './order.ts';
import { NO_REASON, Trail } from './trail.ts';

/** Twice a variable, plus 1 for its negation. Variable 0 is false, so the literals 0 and 1 are themselves. */
export type SatLiteral = number;

export type SatResult = 'sat' | 'unsat' | 'undecided';

/** Whatever takes clauses: a solver, or a plain list. */
export interface ClauseSink {
  /** The positive literal of a new variable. */
  newLiteral(): SatLiteral;
  /** Takes a copy of `literals[0 .. count]`. */
  addClause(literals: ArrayLike<SatLiteral>, count?: number): void;
}

const FIRST_REDUCTION = 2000;
const REDUCTION_GROWTH = 300;
const LEAST_RESTART_GAP = 30;
const RESTART_MARGIN = 1.1;
/** Conflicts that a solver may spend between two pauses of an analysis. */
const CONFLICTS_PER_PAUSE = 300;

/**
 * An incremental CDCL solver after Eén and Sörensson's MiniSat, with the glue-based restarts and clause deletion of
 * Audemard and Simon's Glucose. Clauses may be added between calls; what was learnt stays.
 */
export class Sat implements ClauseSink {
  /** The number of variables, the constant included. */
  variables = 0;
  /** Since the last reset. */
  conflicts = 0;
  /** After `unsat`: assumptions that cannot all hold. Empty when the clauses alone cannot. */
  core: SatLiteral[] = [];
  private readonly trail = new Trail();
  private readonly order = new VariableOrder();
  private readonly learner = new Learner(this.trail, this.order);
  private readonly clause = new IntList();
  /** The assumptions of the last call. Their levels stay on the trail, for the next call to reuse. */
  private readonly assumed = new IntList();
  /** By variable, the lowest bit of the literal to try first. */
  private phase: Int32Array = new Int32Array(0);
  /** By variable, `2 * models + value` if the last model assigns it. */
  private model: Int32Array = new Int32Array(0);
  private models = 0;
  /** By variable, `scope` if it may be decided on. Scope 0 holds every variable. */
  private scopeOf: Int32Array = new Int32Array(0);
  private scope = 0;
  private scopes = 0;
  private contradictory = false;
  private fastGlue = 0;
  private slowGlue = 0;
  private lastRestart = 0;
  private reductions = 0;
  private nextReduction = 0;
  private unitsAtCompaction = 0;
  private propagationsAtCompaction = 0;

  constructor() {
    this.reset();
  }

  /** Forgets everything but keeps the memory, in time proportional to the number of variables. */
  reset(): void {
    this.trail.reset(this.variables);
    this.order.reset(this.variables);
    this.model.fill(0, 0, this.variables);
    this.scopeOf.fill(0, 0, this.variables);
    this.variables = this.conflicts = this.models = this.scope = this.scopes = this.assumed.length = 0;
    this.fastGlue = this.slowGlue = this.lastRestart = this.reductions = 0;
    this.unitsAtCompaction = this.propagationsAtCompaction = 0;
    this.nextReduction = FIRST_REDUCTION;
    this.contradictory = false;
    this.trail.assign(this.newLiteral() ^ 1, NO_REASON);
  }

  newLiteral(): SatLiteral {
    const variable = this.variables++;
    if (variable === this.phase.length) this.reserve(Math.max(16, 2 * variable));
    this.phase[variable] = 1;
    if (this.scope === 0) this.order.insert(variable);
    return 2 * variable;
  }

  addClause(literals: ArrayLike<SatLiteral>, count = literals.length): void {
    const { trail, clause } = this;
    const { truth } = trail;
    this.backtrack(0);
    // Taking the kept literals as false for a moment finds repeats and tautologies without sorting.
    let satisfied = this.contradictory;
    clause.length = 0;
    for (let i = 0; i < count && !satisfied; i++) {
      const literal = literals[i];
      satisfied = truth[literal] > 0;
      if (truth[literal] !== 0) continue;
      clause.push(literal);
      truth[literal] = -1;
      truth[literal ^ 1] = 1;
    }
    for (let i = 0; i < clause.length; i++) truth[clause.data[i]] = truth[clause.data[i] ^ 1] = 0;
    if (satisfied) return;
    if (clause.length > 1) trail.clauses.add(clause.data, clause.length, 0);
    else if (clause.length === 0) this.contradictory = true;
    else {
      trail.assign(clause.data[0], NO_REASON);
      this.contradictory = trail.propagate() !== NO_REASON;
    }
  }

  /** Has the next decision on its variable make `literal` true. Phase saving takes over from there. */
  setPhase(literal: SatLiteral): void {
    if (this.trail.truth[literal] !== 0) this.backtrack(Math.max(0, this.trail.level[literal >> 1] - 1));
    this.phase[literal >> 1] = literal & 1;
  }

  /**
   * From now on decides only on `variables`, or on all again. `sat` then means that these are assigned without a
   * conflict, which is a proof only where any such assignment extends to the rest, as with a cone of a circuit.
   */
  restrictDecisions(variables?: ArrayLike<number>): void {
    if (!variables && this.scope === 0) return;
    this.backtrack(0);
    this.order.clear();
    this.scope = variables ? ++this.scopes : 0;
    for (let i = 0; i < (variables ? variables.length : this.variables); i++) {
      const variable = variables ? variables[i] : i;
      this.scopeOf[variable] = this.scope;
      this.order.insert(variable);
    }
  }

  /** Gives `undecided` after `budget` conflicts. Calling again goes on from what was learnt. */
  solve(assumptions: ArrayLike<SatLiteral> = [], budget = Infinity): SatResult {
    const { trail, assumed } = this;
    let shared = 0;
    while (shared < assumed.length && assumed.data[shared] === assumptions[shared]) shared++;
    this.backtrack(shared);
    assumed.length = shared;
    for (let i = shared; i < assumptions.length; i++) assumed.push(assumptions[i]);
    // Retired activation literals leave satisfied clauses behind; sweep when that costs no more than the search did.
    const units = trail.levelStarts.length > 0 ? trail.levelStarts.data[0] : trail.size;
    const work = trail.propagations - this.propagationsAtCompaction;
    if (units > this.unitsAtCompaction + 32 && work > trail.clauses.arenaSize + 8 * this.variables) this.compact();
    const result = this.search(this.conflicts + budget);
    if (this.contradictory) this.core = [];
    this.backtrack(assumed.length);
    return result;
  }

  /** After `sat`, and until the next `sat`: the value of a literal, or -1 if the model leaves it out. */
  value(literal: SatLiteral): number {
    const entry = this.model[literal >> 1];
    return entry >> 1 === this.models ? (entry ^ literal) & 1 : -1;
  }

  private search(conflictLimit: number): SatResult {
    const { trail, assumed } = this;
    const { levelStarts } = trail;
    let spent = false;
    while (!this.contradictory) {
      const conflict = trail.propagate();
      if (conflict !== NO_REASON) {
        this.conflicts++;
        spent = this.conflicts >= conflictLimit;
        if (levelStarts.length === 0) this.contradictory = true;
        else this.learn(conflict);
      } else if (levelStarts.length < assumed.length) {
        const literal = assumed.data[levelStarts.length];
        if (trail.truth[literal] < 0) {
          this.core = this.learner.core(literal);
          return 'unsat';
        }
        levelStarts.push(trail.size);
        if (trail.truth[literal] === 0) trail.assign(literal, NO_REASON);
      } else if (spent) {
        return 'undecided';
      } else if (this.conflicts >= this.nextReduction) {
        this.nextReduction = this.conflicts + FIRST_REDUCTION + REDUCTION_GROWTH * ++this.reductions;
        trail.clauses.condemnLearnts();
        this.compact();
      } else if (
        this.conflicts >= this.lastRestart + LEAST_RESTART_GAP &&
        this.fastGlue > RESTART_MARGIN * this.slowGlue
      ) {
        this.lastRestart = this.conflicts;
        this.backtrack(assumed.length);
      } else if (!this.decide()) {
        this.models++;
        for (let i = 0; i < trail.size; i++)
          this.model[trail.literals[i] >> 1] = 2 * this.models + (~trail.literals[i] & 1);
        return 'sat';
      }
    }
    return 'unsat';
  }

  private decide(): boolean {
    const { trail, order } = this;
    while (order.size > 0) {
      const variable = order.pop();
      if (trail.truth[2 * variable] !== 0) continue;
      trail.levelStarts.push(trail.size);
      trail.assign(2 * variable + this.phase[variable], NO_REASON);
      return true;
    }
    return false;
  }

  private learn(conflict: number): void {
    const { trail, learner } = this;
    learner.analyse(conflict, this.assumed.length);
    const { learnt, glue } = learner;
    this.backtrack(learner.backjumpLevel);
    trail.assign(learnt.data[0], learnt.length > 1 ? trail.clauses.add(learnt.data, learnt.length, glue) : NO_REASON);
    this.order.decay();
    this.fastGlue += (glue - this.fastGlue) / Math.min(this.conflicts, 32);
    this.slowGlue += (glue - this.slowGlue) / Math.min(this.conflicts, 8192);
  }

  private backtrack(level: number): void {
    const { trail, phase, scopeOf, scope, order } = this;
    if (trail.levelStarts.length <= level) return;
    const { truth, literals } = trail;
    const start = trail.levelStarts.data[level];
    for (let at = trail.size - 1; at >= start; at--) {
      const literal = literals[at];
      truth[literal] = truth[literal ^ 1] = 0;
      phase[literal >> 1] = literal & 1;
      if (scopeOf[literal >> 1] === scope) order.insert(literal >> 1);
    }
    trail.size = trail.propagated = start;
    trail.levelStarts.length = level;
  }

  private compact(): void {
    const { trail } = this;
    if (this.contradictory) return;
    this.backtrack(0);
    trail.clauses.compact(trail.truth, 2 * this.variables);
    this.unitsAtCompaction = trail.size;
    this.propagationsAtCompaction = trail.propagations;
  }

  private reserve(variables: number): void {
    this.trail.reserve(variables);
    this.order.reserve(variables);
    this.learner.reserve(variables);
    this.phase = grown(this.phase, variables);
    this.model = grown(this.model, variables);
    this.scopeOf = grown(this.scopeOf, variables);
  }
}

/** For an analysis: spends up to `budget` conflicts through `solve`, in slices with a pause between them. */
export function* solvePausing(solve: (budget: number) => SatResult, budget: number): Generator<undefined, SatResult> {
  for (let left = budget; ; left -= CONFLICTS_PER_PAUSE) {
    const result = solve(Math.min(left, CONFLICTS_PER_PAUSE));
    if (result !== 'undecided' || left <= CONFLICTS_PER_PAUSE) return result;
    yield;
  }
}
