import { Bdd, type SavedBdd } from '../../solvers/bdd/bdd.ts';
import { functionSystem, remembered } from './functions.ts';
import { withRefinedRules } from './symbolic.ts';
import type { Value, ValueSystem } from './value.ts';

/** With this many nodes alive every new mix is cut, whatever the limit, so memory stays bounded. */
const MOST_NODES = 2 ** 22;
const FIRST_COLLECTION = 2 ** 16;

const CUT = -1;

export interface SavedLocalBdds {
  readonly bdd: SavedBdd;
  readonly unknownOfVariable: Int32Array;
  readonly sources: readonly Value[];
  readonly nextCollection: number;
  readonly hasCuts: boolean;
}

/**
 * The hybrid of Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown Values", section IV: RSS
 * first, then a BDD for each new mix. One of more than `nodeLimit` nodes is cut: replaced by a new free variable.
 * Values are edges of `bdd`, and variables are ordered as they appear.
 */
export class LocalBdds {
  readonly system: ValueSystem;
  readonly bdd = new Bdd();
  /** Hears of each cut. `before` is absent where the BDD was given up half built. */
  onCut?: (before: Value | undefined, after: Value) => void;
  /** By variable, its unknown or `CUT`. */
  private readonly unknownOfVariable: number[];
  private readonly sources: Value[];
  private nextCollection: number;
  private hasCuts: boolean;

  constructor(
    private readonly nodeLimit: number,
    saved?: SavedLocalBdds,
  ) {
    this.unknownOfVariable = Array.from(saved?.unknownOfVariable ?? []);
    this.sources = saved?.sources.slice() ?? [];
    this.nextCollection = saved?.nextCollection ?? FIRST_COLLECTION;
    this.hasCuts = saved?.hasCuts ?? false;
    if (saved) this.bdd.restore(saved.bdd);
    // This takes the edges 2 and 3 out of use: to the refined rules they are the nameless X.
    else this.newVariable(CUT);
    const exact = functionSystem(
      this.bdd,
      remembered((unknown) => this.newVariable(unknown), this.sources),
    );
    this.system = withRefinedRules({
      unknown: exact.unknown,
      and: (operands, count) => this.bounded(() => exact.and(operands, count)),
      xor: (operands, count) => this.bounded(() => exact.xor(operands, count)),
      mux: (select, low, high, op) => this.bounded(() => exact.mux(select, low, high, op)),
    });
  }

  /** Whether an unknown value is proved to vary: cut variables may be related, but the sources are independent. */
  isReal(value: Value): boolean {
    return !this.hasCuts || !this.bdd.dependsOn(value, (variable) => this.unknownOfVariable[variable] === CUT);
  }

  /** The unknown that a value is, or is the negation of; else -1. */
  unknownOf(value: Value): number {
    const { bdd } = this;
    return bdd.low(value) < 2 && bdd.high(value) < 2 ? this.unknownOfVariable[bdd.variableOf(value)] : -1;
  }

  /** When enough has piled up, frees every value that is in none of `live`, and says so. */
  reclaim(...live: readonly Int32Array[]): boolean {
    if (this.bdd.nodes < this.nextCollection) return false;
    const roots = [2, ...Object.values(this.sources)];
    for (const values of live) for (const value of values) if (value > 1) roots.push(value);
    this.bdd.collect(roots);
    this.nextCollection = 2 * this.bdd.nodes + FIRST_COLLECTION;
    return true;
  }

  save(): SavedLocalBdds {
    const { bdd, unknownOfVariable, sources, nextCollection, hasCuts } = this;
    return {
      bdd: bdd.save(),
      unknownOfVariable: Int32Array.from(unknownOfVariable),
      sources: sources.slice(),
      nextCollection,
      hasCuts,
    };
  }

  private newVariable(unknown: number): Value {
    this.bdd.budget = Infinity;
    return this.bdd.variable(this.unknownOfVariable.push(unknown) - 1);
  }

  private bounded(build: () => Value): Value {
    const { bdd, nodeLimit } = this;
    // The room to spare is for the partial results of a wide gate.
    bdd.budget = Math.min(MOST_NODES, bdd.nodes + 8 * nodeLimit + 1000);
    const edge = bdd.attempt(build);
    if (edge !== undefined && bdd.size(edge, nodeLimit) <= nodeLimit) return edge;
    this.hasCuts = true;
    const variable = this.newVariable(CUT);
    this.onCut?.(edge, variable);
    return variable;
  }
}
