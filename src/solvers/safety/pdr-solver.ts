import type { AigLiteral } from '../aig/aig.ts';
import { AigSolver } from '../aig/solver.ts';
import { type SatLiteral, type SatResult, solvePausing } from '../sat/sat.ts';
import type { Finding } from './findings.ts';
import { INPUT, imageOf, type Machine, primed, type StateCube } from './machine.ts';

/** The level of a cube that no run ever reaches. */
export const FOREVER = -1;

/** States that all lead, under these inputs, to where a query asked. */
export interface Predecessor {
  readonly cube: StateCube;
  /** The input nodes that are 1. */
  readonly ones: readonly number[];
}

/**
 * PDR's SAT queries, on one solver. A literal for each level switches on its clauses and those of all later levels.
 * A query decides only on its own cone and on the latches that clauses mention, as in rIC3 (Su and others).
 */
export class FrameSolver {
  private readonly solver: AigSolver;
  private readonly switches: SatLiteral[] = [];
  private readonly constrained = new Set<AigLiteral>();
  /** By node, scratch space for `predecessor`. */
  private readonly values: Int32Array;
  private readonly costs: Int32Array;
  private readonly needed: Uint8Array;

  constructor(
    private readonly machine: Machine,
    latches: Int32Array,
    private readonly finding: Finding,
  ) {
    const { aig } = machine;
    this.solver = new AigSolver(aig);
    this.values = new Int32Array(aig.size);
    this.costs = new Int32Array(aig.size);
    this.needed = new Uint8Array(aig.size);
    const initial = this.switchOf(0);
    for (const latch of latches) this.solver.sat.addClause([initial ^ 1, this.solver.encoder.encode(2 * latch + 1)]);
  }

  /** Rules out `cube` at `level` and all before it. */
  block(cube: StateCube, level: number): void {
    for (const literal of cube) this.constrained.add(literal & ~1);
    this.addClauseAgainst(cube, level === FOREVER ? 1 : this.switchOf(level));
  }

  /** Can a state of `level` make `literal` 1? */
  reaches(level: number, literal: AigLiteral): Generator<undefined, SatResult> {
    this.focus([literal]);
    return this.solve([this.switchOf(level), this.solver.encoder.lookUp(literal)]);
  }

  /** Prepares `enters` for `cube` and its subsets. */
  focusOn(cube: StateCube): void {
    this.focus([...cube, ...cube.map((literal) => primed(this.machine, literal))]);
  }

  /** Can a state of `level` step into `cube`? With `fromOutside`, only states outside the cube count. */
  *enters(level: number, cube: StateCube, fromOutside: boolean): Generator<undefined, SatResult> {
    const { sat, encoder } = this.solver;
    const once = fromOutside && cube.length > 1 ? sat.newLiteral() : undefined;
    if (once) this.addClauseAgainst(cube, once);
    const outside = once ?? (fromOutside ? encoder.lookUp(cube[0] ^ 1) : 1);
    const targets = cube.map((literal) => encoder.lookUp(primed(this.machine, literal)));
    const result = yield* this.solve([this.switchOf(level), outside, ...targets]);
    if (once) sat.addClause([once ^ 1]);
    return result;
  }

  /** After `enters` said `unsat`: the literals of the cube that the proof used. */
  core(cube: StateCube): StateCube {
    const { sat, encoder } = this.solver;
    return cube.filter((literal) => sat.core.includes(encoder.lookUp(primed(this.machine, literal))));
  }

  /** After `sat`: whether the model's state has this latch literal. */
  holds(literal: AigLiteral): boolean {
    return this.solver.assignedValue(literal) === 1;
  }

  /**
   * After `sat`: widens the model's state to the latches that justify `targets`. Where either operand would justify a
   * gate's 0, it takes one that is needed anyway, or else the one that rests on fewer latches.
   */
  predecessor(targets: readonly AigLiteral[]): Predecessor {
    const { values, costs, needed } = this;
    const { aig, next } = this.machine;
    const { left, right } = aig;
    const cone = aig.cone(targets);
    for (const node of cone) {
      needed[node] = 0;
      if (node < next.length) {
        values[node] = this.holds(2 * node) ? 1 : 0;
        costs[node] = next[node] === INPUT ? 0 : 1;
        continue;
      }
      const a = imageOf(values, left[node]);
      const b = imageOf(values, right[node]);
      const costA = costs[left[node] >> 1];
      const costB = costs[right[node] >> 1];
      values[node] = a & b;
      costs[node] = a !== b ? (a ? costB : costA) : a ? Math.min(costA + costB, 1 << 20) : Math.min(costA, costB);
    }
    for (const target of targets) needed[target >> 1] = 1;
    for (let i = cone.length - 1; i >= 0 && cone[i] >= next.length; i--) {
      const node = cone[i];
      if (!needed[node]) continue;
      const a = left[node] >> 1;
      const b = right[node] >> 1;
      if (values[node]) needed[a] = needed[b] = 1;
      else if (imageOf(values, left[node])) needed[b] = 1;
      else if (imageOf(values, right[node])) needed[a] = 1;
      else if (!needed[a] && !needed[b]) needed[costs[a] <= costs[b] ? a : b] = 1;
    }
    const cube: AigLiteral[] = [];
    const ones: number[] = [];
    for (let i = 0; i < cone.length && cone[i] < next.length; i++) {
      const leaf = cone[i];
      if (next[leaf] !== INPUT && needed[leaf]) cube.push(2 * leaf + 1 - values[leaf]);
      else if (next[leaf] === INPUT && values[leaf]) ones.push(leaf);
    }
    return { cube, ones };
  }

  private focus(roots: readonly AigLiteral[]): void {
    const { sat, encoder } = this.solver;
    encoder.encodeAll(roots);
    sat.restrictDecisions(encoder.variablesUnder([...roots, ...this.constrained]));
  }

  private *solve(assumptions: readonly SatLiteral[]): Generator<undefined, SatResult> {
    const { finding } = this;
    const { sat } = this.solver;
    if (finding.budget <= 0) return 'undecided';
    const before = sat.conflicts;
    const result = yield* solvePausing((budget) => sat.solve(assumptions, budget), finding.budget);
    finding.budget -= 1 + sat.conflicts - before;
    yield;
    return result;
  }

  private addClauseAgainst(cube: StateCube, when: SatLiteral): void {
    const { sat, encoder } = this.solver;
    sat.addClause([when ^ 1, ...cube.map((literal) => encoder.encode(literal ^ 1))]);
  }

  private switchOf(level: number): SatLiteral {
    const { switches } = this;
    while (switches.length <= level) {
      const added = this.solver.sat.newLiteral();
      if (switches.length > 0) this.solver.sat.addClause([switches[switches.length - 1] ^ 1, added]);
      switches.push(added);
    }
    return switches[level];
  }
}
