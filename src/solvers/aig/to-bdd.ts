import { IntList } from '../../base/int-list.ts';
import { Bdd, type BddEdge } from '../bdd/bdd.ts';
import type { Aig, AigLiteral } from './aig.ts';

const UNBUILT = -1;
const TOO_BIG = -2;

const NODES_PER_GATE = 20_000;
const NODES_PER_PAUSE = 20_000;
const MOST_NODES = 1_000_000;

/** The BDDs of an AIG's nodes, each built once, on demand. Variables are ordered as a depth-first walk meets them. */
export class AigBdds {
  readonly bdd = new Bdd();
  /** By variable, its input's literal. */
  readonly inputs: AigLiteral[] = [];
  /** The BDD nodes and AIG gates that may still be built. When it runs out, what was built stays for a later call. */
  credit = 0;
  private readonly edges = new IntList();

  constructor(private readonly aig: Aig) {}

  /** Forgets the AIG's nodes from `size` on. */
  forget(size: number): void {
    this.edges.length = Math.min(this.edges.length, size);
    this.credit = 0;
    if (size > 1 && this.bdd.nodes < MOST_NODES) return;
    this.edges.length = this.inputs.length = 0;
    this.bdd.reset();
  }

  /** `undefined` when it, or a BDD on the way to it, is too big, or the credit runs out. */
  *edgeOf(literal: AigLiteral): Generator<undefined, BddEdge | undefined> {
    const { aig, bdd } = this;
    while (this.edges.length < aig.size) this.edges.push(this.edges.length === 0 ? 0 : UNBUILT);
    const edges = this.edges.data;
    const stack = [literal >> 1];
    let pauseAt = bdd.nodes + NODES_PER_PAUSE;
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const left = aig.left[node];
      const right = aig.right[node];
      if (edges[node] !== UNBUILT) stack.pop();
      else if (!aig.isAnd(node)) {
        bdd.budget = Infinity;
        edges[node] = bdd.variable(this.inputs.push(2 * node) - 1);
      } else if (edges[left >> 1] === TOO_BIG || edges[right >> 1] === TOO_BIG) edges[node] = TOO_BIG;
      else if (this.credit <= 0) return undefined;
      else if (edges[right >> 1] === UNBUILT) stack.push(right >> 1);
      else if (edges[left >> 1] === UNBUILT) stack.push(left >> 1);
      else {
        const before = bdd.nodes;
        bdd.budget = Math.min(MOST_NODES, before + NODES_PER_GATE);
        const [a, b] = [edges[left >> 1] ^ (left & 1), edges[right >> 1] ^ (right & 1)];
        edges[node] = bdd.attempt(() => bdd.and(a, b)) ?? TOO_BIG;
        this.credit -= 1 + bdd.nodes - before;
        if (bdd.nodes < pauseAt) continue;
        pauseAt = bdd.nodes + NODES_PER_PAUSE;
        yield;
      }
    }
    return edges[literal >> 1] === TOO_BIG ? undefined : edges[literal >> 1] ^ (literal & 1);
  }
}
