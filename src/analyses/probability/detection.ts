import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { Bdd } from '../../solvers/bdd/bdd.ts';
import { modelCount } from '../../solvers/bdd/operations.ts';
import { WordSimulator } from '../../solvers/count/bit-parallel.ts';
import { type Count, countModels } from '../../solvers/count/counter.ts';
import { Formula } from '../../solvers/count/formula.ts';
import { translate } from '../../solvers/count/translate.ts';
import { ALWAYS, NEVER } from './fraction.ts';
import { type Effect, Miter } from './miter.ts';
import { constantOf, type Refined, refine } from './refine.ts';

/** Which observations count: all, or those whose good value is exactly constant. */
export type Compare = 'all' | 'known';

/** What settled a probability: the miter's construction, a truth table, a BDD, SAT calls, or the counter. */
export type Method = 'structure' | 'table' | 'bdd' | 'sat' | 'count';

export const DEFAULT_BUDGET = 20_000;

const FIRST_BDD_NODES = 1000;
/** A BDD is built without a pause, so it stays small whatever the budget. */
const MOST_BDD_NODES = 100_000;

export interface DetectionSettings {
  /** The indices of the scan flip-flops. */
  readonly scan: readonly number[];
  readonly compare: Compare;
  /** For each fault and test: the counter's decisions, and the SAT solver's conflicts. */
  readonly budget?: number;
  /** The most gates times words that a truth table may take. */
  readonly tableWork?: number;
  /** The most nodes that a BDD may take. */
  readonly bddNodes?: number;
  /** Decisions for a first try at counting, before any SAT call. */
  readonly quickDecisions?: number;
}

/** The condition on a test's unknowns under which it detects a fault. It lasts until the next is asked for. */
export interface Condition {
  /** The disjunction of `differences`. */
  readonly root: number;
  readonly differences: readonly number[];
  /** The observations that they compare. */
  readonly effects: readonly Effect[];
  readonly chain: () => number[][];
  /** False if an observation counts as known in the good circuit without proof. */
  readonly certain: boolean;
}

export interface Solution {
  readonly count: Count;
  readonly method: Method;
}

/** The detection probabilities of faults under one test after another. Cheap methods go first. */
export class Detection {
  readonly formula: Formula;
  private readonly miter: Miter;
  private readonly budget: number;
  private readonly simulator = new WordSimulator();
  private readonly bdd = new Bdd();
  /** By literal of the good circuit. */
  private readonly constants = new Map<number, { value: number; proved: boolean } | undefined>();

  constructor(
    private readonly netlist: Netlist,
    private readonly settings: DetectionSettings,
  ) {
    this.miter = new Miter(netlist, settings.scan);
    this.formula = this.miter.formula;
    this.budget = settings.budget ?? DEFAULT_BUDGET;
  }

  *load(test: Test): Generator<undefined, void> {
    this.constants.clear();
    yield* this.miter.load(bindTest(this.netlist, test));
  }

  *condition(fault: Fault): Generator<undefined, Condition> {
    const { miter, formula, constants } = this;
    const compared: Effect[] = [];
    let certain = true;
    for (const effect of yield* miter.inject(fault)) {
      if (this.settings.compare === 'all') {
        compared.push(effect);
        continue;
      }
      if (!constants.has(effect.good)) constants.set(effect.good, yield* constantOf(formula, effect.good, this.budget));
      const constant = constants.get(effect.good);
      if (constant) compared.push({ ...effect, good: constant.value });
      certain &&= constant?.proved ?? true;
    }
    const differences = [...new Set(compared.map((effect) => miter.difference(effect)))];
    return {
      root: anyOf(formula, differences),
      differences,
      effects: compared,
      chain: () => miter.chain(compared),
      certain,
    };
  }

  /** Undefined when the budget runs out. */
  *solve(
    { root, differences, chain, certain }: Condition,
    onRefined?: (refined: Refined) => void,
  ): Generator<undefined, Solution | undefined> {
    if (!certain) return undefined;
    if (root < 2) return { count: root ? ALWAYS : NEVER, method: 'structure' };
    const bddNodes = this.settings.bddNodes ?? Math.min(5 * this.budget, MOST_BDD_NODES);
    const direct = this.byTable(root) ?? this.byBdd(root, Math.min(bddNodes, FIRST_BDD_NODES));
    if (direct) return direct;
    // Most miters are counted in less time than it takes to refine them.
    const decisions = Math.min(this.settings.quickDecisions ?? 300, this.budget);
    const quick = decisions > 0 && (yield* countModels(this.formula, root, { decisions }));
    if (quick) return { count: quick, method: 'count' };
    // An ALU's outputs share little structure for the counter's cache, but much function.
    const larger = bddNodes > FIRST_BDD_NODES && this.byBdd(root, bddNodes);
    if (larger) return larger;
    const refined = yield* refine(this.formula, root, differences, chain, this.budget);
    onRefined?.(refined);
    const rest = new Formula();
    const restRoot = anyOf(rest, rest.copy(this.formula, refined.differences, refined.forced));
    const count = yield* countModels(rest, restRoot, { decisions: this.budget });
    if (!count) return undefined;
    const variables = count.variables + refined.forced.size;
    return { count: { ...count, variables }, method: restRoot < 2 ? 'sat' : 'count' };
  }

  private byTable(root: number): Solution | undefined {
    const { formula } = this;
    const cone = formula.cone([root]);
    const variables = formula.variablesIn(cone).length;
    if (cone.length * 2 ** Math.max(variables - 5, 0) > (this.settings.tableWork ?? 100_000)) return undefined;
    const models = BigInt(this.simulator.models(formula, root, cone, variables));
    return { count: { models, variables }, method: 'table' };
  }

  /** The variables are ordered depth first. */
  private byBdd(root: number, nodes: number): Solution | undefined {
    const { formula, bdd } = this;
    if (formula.cone([root]).length > nodes) return undefined;
    bdd.reset();
    bdd.budget = nodes;
    let variables = 0;
    const edge = bdd.attempt(() => translate(formula, [root], bdd, () => bdd.variable(variables++))(root));
    if (edge === undefined) return undefined;
    return { count: { models: modelCount(bdd, edge, variables), variables }, method: 'bdd' };
  }
}

const anyOf = (formula: Formula, literals: readonly number[]): number =>
  literals.reduce((any, literal) => formula.or(any, literal), 0);
