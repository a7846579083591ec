import { Random } from '../../../base/random.ts';
import type { Bdd, BddEdge } from '../../../solvers/bdd/bdd.ts';
import { rename } from '../../../solvers/bdd/operations.ts';
import type { Changes } from '../engines/difference.ts';
import type { Strategy } from '../findings.ts';

/**
 * What a faulty circuit is simulated for: detection under a strategy; only `possible` detection, once sampling has
 * refuted the rest; or a `witness` against MOT, which is a way to give one particular response of the good circuit.
 * A witness takes half the variables of MOT's own product, and settles most faults that the product would choke on.
 */
export type Goal = Strategy | 'possible' | 'witness';

/** Builds the paper's detection function: the unknowns under which the two responses have agreed so far. */
export class Agreement {
  /** Functions of the second circuit's variables, by the same function of the first's. */
  private readonly renamed = new Map<BddEdge, BddEdge>();

  constructor(private readonly bdd: Bdd) {}

  /** Call it when the BDD has collected its garbage. */
  forget(): void {
    this.renamed.clear();
  }

  /** `before`, narrowed by one frame. `good` is by node. */
  after(before: BddEdge, goal: Goal, observed: Int32Array, good: Int32Array, changes: Changes): BddEdge {
    if (goal === 'sot' || goal === 'possible') return before;
    const { bdd } = this;
    const changed = new Map<number, BddEdge>();
    for (let i = 0; i < changes.length; i += 2) changed.set(changes[i], changes[i + 1]);
    let agreement = before;
    // MOT's product takes in the outputs that the fault does not reach too: they tie the two initial states together.
    for (const node of observed) {
      const faulty = changed.get(node) ?? good[node];
      if (goal === 'mot') agreement = bdd.and(agreement, bdd.xor(good[node], this.independent(faulty)) ^ 1);
      else if (goal === 'witness' || good[node] < 2)
        agreement = bdd.and(agreement, faulty ^ this.sampled(good[node]) ^ 1);
    }
    return agreement;
  }

  private independent(edge: BddEdge): BddEdge {
    if (edge < 2) return edge;
    const renamed = this.renamed.get(edge) ?? rename(this.bdd, edge, (variable) => variable + 1);
    this.renamed.set(edge, renamed);
    return renamed;
  }

  /** A function's value under one fixed assignment. */
  private sampled(root: BddEdge): number {
    const { bdd } = this;
    let edge = root;
    while (edge > 1) edge = new Random(bdd.variableOf(edge)).word() & 1 ? bdd.high(edge) : bdd.low(edge);
    return edge;
  }
}
