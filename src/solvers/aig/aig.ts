/**
 * And-inverter graphs, in which nearly every question for a solver is put. Equal gates are made once, so much of a
 * question answers itself. The other files turn a cone into clauses or a BDD, prove nodes constant or equal, and shrink
 * a graph.
 */
import { grown, IntList } from '../../base/int-list.ts';

/** Twice a node's id, plus 1 for its negation. Node 0 is the constant, so the literals 0 and 1 are themselves. */
export type AigLiteral = number;

/** In `left`, for the constant and the inputs. */
const LEAF = -1;

const hash = (a: number, b: number): number => {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
};

/**
 * A structurally hashed and-inverter graph. Ids are topological. The arrays are replaced as it grows, so read them
 * again after making a node.
 */
export class Aig {
  /** The number of nodes, the constant included. */
  size = 1;
  /** By node, an AND's operands, with `left < right`. A leaf has `left < 0`, and an input has its index in `right`. */
  left: Int32Array = new Int32Array(64).fill(LEAF);
  right: Int32Array = new Int32Array(64);
  /** The input nodes, in order of creation. */
  readonly inputs = new IntList();
  /** Hash chains run from newer to older nodes, so that `rollback` only ever unlinks a head. */
  private heads: Int32Array = new Int32Array(64);
  private chain: Int32Array = new Int32Array(64);
  private visited: Int32Array = new Int32Array(64);
  private visit = 0;

  isAnd(node: number): boolean {
    return this.left[node] !== LEAF;
  }

  isInput(node: number): boolean {
    return node > 0 && this.left[node] === LEAF;
  }

  /** The position of an input node in `inputs`. */
  inputIndex(node: number): number {
    return this.right[node];
  }

  /** A new input. */
  input(): AigLiteral {
    const node = this.add(LEAF, this.inputs.length);
    this.inputs.push(node);
    return 2 * node;
  }

  and(first: AigLiteral, second: AigLiteral): AigLiteral {
    const a = first < second ? first : second;
    const b = first < second ? second : first;
    if (a < 2) return a === 0 ? 0 : b;
    if ((a ^ b) < 2) return a === b ? a : 0;
    const simpler = this.twoLevel(a, b);
    if (simpler >= 0) return simpler;
    const { left, right, chain } = this;
    for (let node = this.heads[hash(a, b) & (left.length - 1)]; node !== 0; node = chain[node])
      if (left[node] === a && right[node] === b) return 2 * node;
    const node = this.add(a, b);
    this.link(node);
    return 2 * node;
  }

  or(a: AigLiteral, b: AigLiteral): AigLiteral {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(first: AigLiteral, second: AigLiteral): AigLiteral {
    // Negations move to the output, so that all spellings of one XOR share their nodes.
    const a = first & ~1;
    const b = second & ~1;
    return this.and(this.and(a, b) ^ 1, this.and(a ^ 1, b ^ 1) ^ 1) ^ ((first ^ second) & 1);
  }

  /** `low` when `select` is 0, `high` when it is 1. */
  mux(select: AigLiteral, low: AigLiteral, high: AigLiteral): AigLiteral {
    if (low === high) return low;
    if (low === (high ^ 1)) return this.xor(select, low);
    if (low < 2) return low === 0 ? this.and(select, high) : this.or(select ^ 1, high);
    if (high < 2) return high === 0 ? this.and(select ^ 1, low) : this.or(select, low);
    const flip = (select & 1 ? high : low) & 1;
    return this.or(this.and(select ^ 1, low ^ flip), this.and(select, high ^ flip)) ^ flip;
  }

  andAll(literals: Iterable<AigLiteral>): AigLiteral {
    let all = 1;
    for (const literal of literals) all = this.and(all, literal);
    return all;
  }

  orAll(literals: Iterable<AigLiteral>): AigLiteral {
    let any = 0;
    for (const literal of literals) any = this.or(any, literal);
    return any;
  }

  /** Drops the nodes made since the graph had `size` nodes, in time proportional to their number. */
  rollback(size: number): void {
    const { left, right, heads, chain } = this;
    for (let node = this.size - 1; node >= size; node--) {
      if (left[node] === LEAF) this.inputs.length--;
      else heads[hash(left[node], right[node]) & (left.length - 1)] = chain[node];
    }
    this.size = Math.min(this.size, size);
  }

  reset(): void {
    this.rollback(1);
  }

  /** The inputs and ANDs that the literals `roots` depend on, themselves included, ascending. */
  cone(roots: ArrayLike<AigLiteral>): Int32Array {
    const { left, right, visited } = this;
    const visit = ++this.visit;
    const found = new IntList();
    const reach = (node: number): void => {
      if (visited[node] !== visit) found.push(node);
      visited[node] = visit;
    };
    visited[0] = visit;
    for (let i = 0; i < roots.length; i++) reach(roots[i] >> 1);
    for (let i = 0; i < found.length; i++) {
      const node = found.data[i];
      if (left[node] === LEAF) continue;
      reach(left[node] >> 1);
      reach(right[node] >> 1);
    }
    return found.toArray().sort();
  }

  /**
   * Simulates 32 assignments at once. `words` is by node: the caller sets the inputs' words, and this sets those of
   * the ANDs among `nodes` (ascending, such as a cone), or of all ANDs. Read the result with `wordOf`.
   */
  simulate(words: Int32Array, nodes?: ArrayLike<number>): void {
    const { left, right } = this;
    const count = nodes ? nodes.length : this.size;
    words[0] = 0;
    for (let i = 0; i < count; i++) {
      const node = nodes ? nodes[i] : i;
      if (left[node] !== LEAF) words[node] = wordOf(words, left[node]) & wordOf(words, right[node]);
    }
  }

  /**
   * The rules of Brummayer and Biere, "Local Two-Level And-Inverter Graph Minimization without Blowup", that need no new
   * node. Gives -1 when none applies. `a < b`, so only `b` can contain the other.
   */
  private twoLevel(a: AigLiteral, b: AigLiteral): AigLiteral {
    const b0 = this.left[b >> 1];
    if (b0 === LEAF) return -1;
    const b1 = this.right[b >> 1];
    if (b0 === (a ^ 1) || b1 === (a ^ 1)) return b & 1 ? a : 0;
    if (b0 === a || b1 === a) return b & 1 ? -1 : b;
    const a0 = this.left[a >> 1];
    if (a0 === LEAF) return -1;
    const a1 = this.right[a >> 1];
    if (a & b & 1) {
      if ((a0 === b0 && a1 === (b1 ^ 1)) || (a0 === b1 && a1 === (b0 ^ 1))) return a0 ^ 1;
      return (a1 === b1 && a0 === (b0 ^ 1)) || (a1 === b0 && a0 === (b1 ^ 1)) ? a1 ^ 1 : -1;
    }
    if ((a0 ^ b0) !== 1 && (a0 ^ b1) !== 1 && (a1 ^ b0) !== 1 && (a1 ^ b1) !== 1) return -1;
    return a & 1 ? b : b & 1 ? a : 0;
  }

  private add(left: number, right: number): number {
    if (this.size === this.left.length) this.grow();
    this.left[this.size] = left;
    this.right[this.size] = right;
    return this.size++;
  }

  private link(node: number): void {
    const bucket = hash(this.left[node], this.right[node]) & (this.left.length - 1);
    this.chain[node] = this.heads[bucket];
    this.heads[bucket] = node;
  }

  private grow(): void {
    const capacity = 2 * this.size;
    this.left = grown(this.left, capacity);
    this.right = grown(this.right, capacity);
    this.visited = new Int32Array(capacity);
    this.chain = new Int32Array(capacity);
    this.heads = new Int32Array(capacity);
    for (let node = 1; node < this.size; node++) if (this.left[node] !== LEAF) this.link(node);
  }
}

/** A literal's 32 values, after `Aig.simulate`. */
export function wordOf(words: Int32Array, literal: AigLiteral): number {
  return words[literal >> 1] ^ -(literal & 1);
}
