import { grown, IntList } from '../../base/int-list.ts';

export const Kind = { Constant: 0, Variable: 1, And: 2, Xor: 3 } as const;

/**
 * A structurally hashed graph of two-input ANDs and XORs. A literal is twice a node, plus one to negate; 0 and 1 are the
 * constants. Unlike in an AIG, an XOR is one node, so the counter sees parities whole and a miter's comparison vanishes
 * as soon as its two sides become the same node. Operands have smaller ids than their readers.
 */
export class Formula {
  size = 1;
  kind: Int32Array = new Int32Array(256);
  /** A gate's operands. For a variable, `left` is the caller's number for it. */
  left: Int32Array = new Int32Array(256);
  right: Int32Array = new Int32Array(256);
  /** Hash chains, newest node first. */
  private heads: Int32Array = new Int32Array(256);
  private chain: Int32Array = new Int32Array(256);
  private visited: Int32Array = new Int32Array(256);
  private visit = 0;
  private readonly pending = new IntList();

  variable(index: number): number {
    return this.find(Kind.Variable, index, 0);
  }

  and(a: number, b: number): number {
    if (a > b) return this.and(b, a);
    if (a === 0 || (a ^ b) === 1) return 0;
    return a === 1 || a === b ? b : this.find(Kind.And, a, b);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    if (a > b) return this.xor(b, a);
    if (a < 2) return a ^ b;
    const parity = (a ^ b) & 1;
    return (a ^ b) < 2 ? parity : this.find(Kind.Xor, a & ~1, b & ~1) ^ parity;
  }

  gate(kind: number, a: number, b: number): number {
    return kind === Kind.And ? this.and(a, b) : this.xor(a, b);
  }

  /** The variables and gates that the literals `roots` depend on, depth first, each after its operands. */
  cone(roots: readonly number[], into = new IntList()): IntList {
    const { kind, left, right, visited, pending } = this;
    const visit = ++this.visit;
    into.length = 0;
    visited[0] = visit;
    for (const root of roots) {
      pending.push(root >> 1);
      while (pending.length > 0) {
        const node = pending.pop();
        if (node < 0) into.push(~node);
        else if (visited[node] !== visit) {
          visited[node] = visit;
          if (kind[node] === Kind.Variable) into.push(node);
          else {
            pending.push(~node);
            pending.push(left[node] >> 1);
            pending.push(right[node] >> 1);
          }
        }
      }
    }
    return into;
  }

  /** The variables' nodes among `cone`, in its order. */
  variablesIn(cone: IntList): number[] {
    const variables: number[] = [];
    for (let i = 0; i < cone.length; i++) if (this.kind[cone.data[i]] === Kind.Variable) variables.push(cone.data[i]);
    return variables;
  }

  /** Copies `roots` from another formula, with the constants of `fixed` for its variables' nodes. */
  copy(source: Formula, roots: readonly number[], fixed?: ReadonlyMap<number, number>): number[] {
    const { kind, left, right } = source;
    const cone = source.cone(roots);
    const images = new Int32Array(source.size);
    const image = (literal: number): number => images[literal >> 1] ^ (literal & 1);
    for (let i = 0; i < cone.length; i++) {
      const node = cone.data[i];
      if (kind[node] === Kind.Variable) images[node] = fixed?.get(node) ?? this.variable(left[node]);
      else images[node] = this.gate(kind[node], image(left[node]), image(right[node]));
    }
    return roots.map(image);
  }

  /** Forgets all nodes made since the formula had this size. */
  truncate(size: number): void {
    while (this.size > size) {
      const node = --this.size;
      this.heads[this.bucket(this.kind[node], this.left[node], this.right[node])] = this.chain[node];
    }
  }

  private bucket(kind: number, a: number, b: number): number {
    const hash = Math.imul(a, 0x9e3779b1) + Math.imul(b + kind, 0x85ebca6b);
    return (hash ^ (hash >>> 15)) & (this.heads.length - 1);
  }

  private find(kind: number, a: number, b: number): number {
    for (let node = this.heads[this.bucket(kind, a, b)]; node !== 0; node = this.chain[node])
      if (this.left[node] === a && this.right[node] === b && this.kind[node] === kind) return 2 * node;
    if (this.size === this.kind.length) this.grow();
    const node = this.size++;
    this.kind[node] = kind;
    this.left[node] = a;
    this.right[node] = b;
    this.link(node);
    return 2 * node;
  }

  private link(node: number): void {
    const bucket = this.bucket(this.kind[node], this.left[node], this.right[node]);
    this.chain[node] = this.heads[bucket];
    this.heads[bucket] = node;
  }

  private grow(): void {
    const capacity = 2 * this.size;
    this.kind = grown(this.kind, capacity);
    this.left = grown(this.left, capacity);
    this.right = grown(this.right, capacity);
    this.visited = new Int32Array(capacity);
    this.heads = new Int32Array(capacity);
    this.chain = new Int32Array(capacity);
    for (let node = 1; node < this.size; node++) this.link(node);
  }
}
