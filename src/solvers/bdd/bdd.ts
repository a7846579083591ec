/**
 * Binary decision diagrams, under a limit on their nodes. This file has the table of nodes and the connectives, and
 * `operations.ts` has what is built on them.
 */
import { grown, IntList } from '../../base/int-list.ts';

/** Twice a node's id, plus 1 for its negation. Node 0 is the constant, so the edges 0 and 1 are themselves. */
export type BddEdge = number;

/** The variable of the constant, below all others. */
const BOTTOM = 0x7fffffff;
const FREE = -1;
const FIRST_CAPACITY = 256;

/** Thrown by an operation that needs more nodes than the budget. The edges that existed before it stay good. */
class BddOverflow extends Error {}

/** One instance serves, because capturing a stack would cost more than a small operation. */
const OVERFLOW = new BddOverflow('The BDD node budget is spent');

const hash = (a: number, b: number, c: number): number => {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
};

/** A `Bdd`'s nodes as plain data. */
export interface SavedBdd {
  readonly nodes: number;
  readonly variables: Int32Array;
  readonly lows: Int32Array;
  readonly highs: Int32Array;
}

/** The words of a pending `ite` on the explicit stack: f, g, h, the result's negation, the variable, the low result. */
const FRAME = 6;

/**
 * Reduced ordered BDDs with complement edges, after Brace, Rudell and Bryant, "Efficient Implementation of a BDD
 * Package". Variables are ordered by number, the smallest at the top. A stored low edge is never negated. Nothing
 * recurses, so any number of variables is safe.
 */
export class Bdd {
  /** The nodes in use, dead ones included until `collect`. */
  nodes = 0;
  private used = 1;
  private free = 0;
  private variables: Int32Array = new Int32Array(0);
  private lows: Int32Array = new Int32Array(0);
  private highs: Int32Array = new Int32Array(0);
  /** Links a hash chain, or the free list. */
  private chain: Int32Array = new Int32Array(0);
  private heads: Int32Array = new Int32Array(0);
  /** Entries of f, g, h and ite(f, g, h). */
  private cache: Int32Array = new Int32Array(0);
  private visited: Int32Array = new Int32Array(0);
  private visit = 0;
  private stack: Int32Array = new Int32Array(16 * FRAME);
  private readonly found = new IntList();

  /** `budget` bounds `nodes`, and may be changed at any time. */
  constructor(public budget = Infinity) {
    this.resize(FIRST_CAPACITY);
  }

  /** The function that is the variable `index` itself. */
  variable(index: number): BddEdge {
    return this.node(index, 0, 1);
  }

  /** The top variable; for a constant, a number above every variable. */
  variableOf(edge: BddEdge): number {
    return this.variables[edge >> 1];
  }

  /** The function with its top variable 0. Walking by `low` and `high` shows the BDD without complement edges. */
  low(edge: BddEdge): BddEdge {
    return this.lows[edge >> 1] ^ (edge & 1);
  }

  high(edge: BddEdge): BddEdge {
    return this.highs[edge >> 1] ^ (edge & 1);
  }

  and(a: BddEdge, b: BddEdge): BddEdge {
    return this.ite(a, b, 0);
  }

  or(a: BddEdge, b: BddEdge): BddEdge {
    return this.ite(a, 1, b);
  }

  xor(a: BddEdge, b: BddEdge): BddEdge {
    return this.ite(a, b ^ 1, b);
  }

  mux(select: BddEdge, low: BddEdge, high: BddEdge): BddEdge {
    return this.ite(select, high, low);
  }

  ite(condition: BddEdge, whenOne: BddEdge, whenZero: BddEdge): BddEdge {
    let f = condition;
    let g = whenOne;
    let h = whenZero;
    let top = 0;
    for (;;) {
      let result = -1;
      if (f > 1 && (f ^ g) < 2) g = f ^ g ^ 1;
      if (f > 1 && (f ^ h) < 2) h = f ^ h;
      if (f < 2) result = f ? g : h;
      else if (g === h) result = g;
      else if (g < 2 && h < 2) result = f ^ h;
      else {
        // Standard triples: of the spellings of one operation, the cache sees one.
        const was = f;
        if (h < 2 && g < f) {
          f = g ^ h;
          g = was ^ h;
        } else if (g < 2 && h < f) {
          f = h ^ g ^ 1;
          h = was ^ g ^ 1;
        } else if (g === (h ^ 1) && g < f) {
          f = g;
          g = was;
          h = was ^ 1;
        }
        if (f & 1) {
          const other = g;
          f ^= 1;
          g = h;
          h = other;
        }
        const negated = h & 1;
        g ^= negated;
        h ^= negated;
        const { cache, variables } = this;
        const entry = (hash(f, g, h) << 2) & (cache.length - 1);
        if (cache[entry] === f && cache[entry + 1] === g && cache[entry + 2] === h) result = cache[entry + 3] ^ negated;
        else {
          if (top === this.stack.length) this.stack = grown(this.stack, 2 * top);
          const { stack } = this;
          stack[top] = f;
          stack[top + 1] = g;
          stack[top + 2] = h;
          stack[top + 3] = negated;
          stack[top + 4] = Math.min(variables[f >> 1], variables[g >> 1], variables[h >> 1]);
          stack[top + 5] = -1;
          top += FRAME;
        }
      }
      const { stack } = this;
      while (result >= 0 && top > 0 && stack[top - 1] >= 0) {
        top -= FRAME;
        result = this.remember(top, this.node(stack[top + 4], stack[top + 5], result));
      }
      if (top === 0) return result;
      stack[top - 1] = result;
      const variable = stack[top - 2];
      const side = result < 0 ? this.lows : this.highs;
      f = this.cofactor(stack[top - FRAME], variable, side);
      g = this.cofactor(stack[top - FRAME + 1], variable, side);
      h = this.cofactor(stack[top - FRAME + 2], variable, side);
    }
  }

  /** The result of `operation`, or `undefined` if it runs out of nodes. */
  attempt<Result>(operation: () => Result): Result | undefined {
    try {
      return operation();
    } catch (error) {
      if (error instanceof BddOverflow) return undefined;
      throw error;
    }
  }

  /** The number of nodes without the constant, counted no further than just past `limit`. */
  size(edge: BddEdge, limit = Infinity): number {
    return this.mark([edge], limit).length;
  }

  /** Whether the function depends on a variable that passes `test`. */
  dependsOn(edge: BddEdge, test: (variable: number) => boolean): boolean {
    const { data, length } = this.mark([edge], Infinity);
    for (let i = 0; i < length; i++) if (test(this.variables[data[i]])) return true;
    return false;
  }

  /** The plain edge of each node under `roots`, each after both of its children. */
  bottomUp(roots: Iterable<BddEdge>): BddEdge[] {
    const edges = Array.from(this.mark(roots, Infinity).toArray(), (node) => 2 * node);
    return edges.sort((a, b) => this.variableOf(b) - this.variableOf(a));
  }

  /** Reclaims every node that is not under `roots`. The edges under them keep their meaning; all others are void. */
  collect(roots: Iterable<BddEdge>): void {
    this.nodes = this.mark(roots, Infinity).length;
    for (let node = 1; node < this.used; node++) if (this.visited[node] !== this.visit) this.variables[node] = FREE;
    this.cache.fill(0);
    this.rehash();
  }

  /** Reclaims everything, in time proportional to what was in use. */
  reset(): void {
    const oversized = this.heads.length > Math.max(FIRST_CAPACITY, 8 * this.used);
    this.nodes = this.free = 0;
    this.used = 1;
    if (oversized) this.resize(FIRST_CAPACITY);
    this.heads.fill(0);
    this.cache.fill(0);
  }

  save(): SavedBdd {
    const [variables, lows, highs] = [this.variables, this.lows, this.highs].map((array) => array.slice(0, this.used));
    return { nodes: this.nodes, variables, lows, highs };
  }

  /** Replaces all nodes, so that each edge means what it meant when they were saved. */
  restore({ nodes, variables, lows, highs }: SavedBdd): void {
    [this.nodes, this.variables, this.lows, this.highs, this.used] = [nodes, variables, lows, highs, variables.length];
    this.resize(Math.max(FIRST_CAPACITY, 2 ** Math.ceil(Math.log2(this.used))));
  }

  private cofactor(edge: BddEdge, variable: number, side: Int32Array): BddEdge {
    return this.variables[edge >> 1] === variable ? side[edge >> 1] ^ (edge & 1) : edge;
  }

  private remember(frame: number, result: BddEdge): BddEdge {
    const { cache, stack } = this;
    const entry = (hash(stack[frame], stack[frame + 1], stack[frame + 2]) << 2) & (cache.length - 1);
    cache[entry] = stack[frame];
    cache[entry + 1] = stack[frame + 1];
    cache[entry + 2] = stack[frame + 2];
    cache[entry + 3] = result;
    return result ^ stack[frame + 3];
  }

  private node(variable: number, lowEdge: BddEdge, highEdge: BddEdge): BddEdge {
    if (lowEdge === highEdge) return lowEdge;
    const negated = lowEdge & 1;
    const low = lowEdge ^ negated;
    const high = highEdge ^ negated;
    const key = hash(variable, low, high);
    for (let node = this.heads[key & (this.heads.length - 1)]; node !== 0; node = this.chain[node])
      if (this.lows[node] === low && this.highs[node] === high && this.variables[node] === variable)
        return 2 * node + negated;
    if (this.nodes >= this.budget) throw OVERFLOW;
    if (this.free === 0 && this.used === this.heads.length) this.resize(2 * this.used);
    const node = this.free === 0 ? this.used++ : this.free;
    if (this.free !== 0) this.free = this.chain[node];
    const bucket = key & (this.heads.length - 1);
    this.nodes++;
    this.variables[node] = variable;
    this.lows[node] = low;
    this.highs[node] = high;
    this.chain[node] = this.heads[bucket];
    this.heads[bucket] = node;
    return 2 * node + negated;
  }

  private mark(roots: Iterable<BddEdge>, limit: number): IntList {
    const { found, lows, highs } = this;
    this.visited[0] = ++this.visit;
    found.length = 0;
    for (const root of roots) this.reach(root >> 1);
    for (let i = 0; i < found.length && found.length <= limit; i++) {
      this.reach(lows[found.data[i]] >> 1);
      this.reach(highs[found.data[i]] >> 1);
    }
    return found;
  }

  private reach(node: number): void {
    if (this.visited[node] === this.visit) return;
    this.visited[node] = this.visit;
    this.found.push(node);
  }

  private resize(capacity: number): void {
    const resized = (array: Int32Array): Int32Array => grown(array.subarray(0, this.used), capacity);
    this.variables = resized(this.variables);
    this.lows = resized(this.lows);
    this.highs = resized(this.highs);
    this.variables[0] = BOTTOM;
    this.chain = new Int32Array(capacity);
    this.heads = new Int32Array(capacity);
    this.visited = new Int32Array(capacity);
    this.cache = new Int32Array(4 * capacity);
    this.rehash();
  }

  private rehash(): void {
    const { variables, lows, highs, chain, heads } = this;
    heads.fill(0);
    this.free = 0;
    for (let node = this.used - 1; node > 0; node--) {
      if (variables[node] === FREE) {
        chain[node] = this.free;
        this.free = node;
      } else {
        const bucket = hash(variables[node], lows[node], highs[node]) & (heads.length - 1);
        chain[node] = heads[bucket];
        heads[bucket] = node;
      }
    }
  }
}
