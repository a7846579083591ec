import { grown, IntList } from '../../base/int-list.ts';
import type { ClauseSink, SatLiteral } from '../sat/sat.ts';
import type { Aig, AigLiteral } from './aig.ts';

/**
 * Writes an AIG as clauses, a cone at a time (Tseitin). An XOR, a multiplexer, or a tree of ANDs whose inner nodes
 * have no other reader in the cone becomes one gate. Every variable but an input's is a function of the inputs, so the
 * clauses have exactly one model for each assignment of the inputs.
 */
export class AigEncoder {
  /** By node, its literal in the sink, or 0. */
  private literalOf: Int32Array = new Int32Array(64);
  /** By encoded node, where `operands` has its gate: a count, then that many AIG literals. */
  private gateOf: Int32Array = new Int32Array(64);
  private readonly operands = new IntList();
  /** By node, a scratch count that is 0 between calls. */
  private readers: Int32Array = new Int32Array(64);
  private readonly encoded = new IntList();
  private readonly found = new IntList();
  private readonly stack = new IntList();
  private readonly tree = new IntList();
  private readonly clause = new IntList();

  constructor(
    private readonly aig: Aig,
    private readonly sink: ClauseSink,
  ) {}

  /** Forgets the nodes from `size` on. Their clauses stay in the sink, where they constrain nothing else. */
  forget(size: number): void {
    const { encoded } = this;
    let kept = 0;
    for (let i = 0; i < encoded.length; i++) {
      const node = encoded.data[i];
      if (node < size) encoded.data[kept++] = node;
      else this.literalOf[node] = 0;
    }
    encoded.length = kept;
    if (kept === 0) this.operands.length = 0;
  }

  /** The sink's literal for `literal`, or -1 if it has none yet. */
  lookUp(literal: AigLiteral): SatLiteral {
    if (literal < 2) return literal;
    const node = literal >> 1;
    return node < this.literalOf.length && this.literalOf[node] !== 0 ? this.literalOf[node] ^ (literal & 1) : -1;
  }

  /** The sink's literal for `literal`, writing what is still missing of its cone. */
  encode(literal: AigLiteral): SatLiteral {
    if (this.lookUp(literal) < 0) this.encodeAll([literal]);
    return this.lookUp(literal);
  }

  /** As `encode` for each of `roots`, but seeing which nodes they share. */
  encodeAll(roots: ArrayLike<AigLiteral>): void {
    const { aig, stack, found } = this;
    if (aig.size > this.literalOf.length) {
      this.literalOf = grown(this.literalOf, 2 * aig.size);
      this.gateOf = grown(this.gateOf, 2 * aig.size);
      this.readers = new Int32Array(2 * aig.size);
    }
    found.length = 0;
    for (let i = 0; i < roots.length; i++) this.countReader(roots[i] >> 1);
    for (let i = 0; i < found.length; i++) {
      const node = found.data[i];
      if (!aig.isAnd(node)) continue;
      this.countReader(aig.left[node] >> 1);
      this.countReader(aig.right[node] >> 1);
    }
    for (let i = 0; i < roots.length; i++) this.name(roots[i]);
    while (stack.length > 0) this.define(stack.pop());
    for (let i = 0; i < found.length; i++) this.readers[found.data[i]] = 0;
  }

  /**
   * The sink's variables in the cones of `roots`, which are encoded; or about `limit` of them, the nearest. Valid until
   * the next call of any method.
   */
  variablesUnder(roots: ArrayLike<AigLiteral>, limit = Infinity): Int32Array {
    const { found, readers, gateOf, literalOf } = this;
    const operands = this.operands.data;
    const reach = (node: number): void => {
      if (node !== 0 && readers[node]++ === 0) found.push(node);
    };
    found.length = 0;
    for (let i = 0; i < roots.length; i++) reach(roots[i] >> 1);
    for (let i = 0; i < found.length && found.length < limit; i++) {
      const gate = gateOf[found.data[i]];
      for (let k = 1; k <= operands[gate]; k++) reach(operands[gate + k] >> 1);
    }
    for (let i = 0; i < found.length; i++) {
      readers[found.data[i]] = 0;
      found.data[i] = literalOf[found.data[i]] >> 1;
    }
    return found.data.subarray(0, found.length);
  }

  private countReader(node: number): void {
    if (node !== 0 && this.literalOf[node] === 0 && this.readers[node]++ === 0) this.found.push(node);
  }

  /** Gives a node a variable, and queues it to be defined. */
  private name(literal: AigLiteral): SatLiteral {
    const node = literal >> 1;
    if (node !== 0 && this.literalOf[node] === 0) {
      this.literalOf[node] = this.sink.newLiteral();
      this.encoded.push(node);
      this.stack.push(node);
    }
    return this.literalOf[node] ^ (literal & 1);
  }

  private define(node: number): void {
    const { operands } = this;
    const gate = operands.length;
    this.gateOf[node] = gate;
    operands.push(0);
    if (!this.aig.isAnd(node)) return;
    const select = this.selectOf(node);
    if (select < 0) this.defineAnd(node);
    else this.defineMux(node, select);
    operands.data[gate] = operands.length - gate - 1;
  }

  private operand(literal: AigLiteral): SatLiteral {
    this.operands.push(literal);
    return this.name(literal);
  }

  /** `s` if the node is ¬(s ∧ t) ∧ ¬(¬s ∧ e), and -1 otherwise. */
  private selectOf(node: number): AigLiteral {
    const { left, right } = this.aig;
    const a = left[node] >> 1;
    const b = right[node] >> 1;
    if ((left[node] & right[node] & 1) === 0 || left[a] < 0 || left[b] < 0) return -1;
    // A half that is read elsewhere gets a variable anyway, and the plain encoding ties the node to it.
    if (this.readers[a] !== 1 || this.readers[b] !== 1) return -1;
    if ((left[a] ^ left[b]) === 1 || (left[a] ^ right[b]) === 1) return left[a];
    return (right[a] ^ left[b]) === 1 || (right[a] ^ right[b]) === 1 ? right[a] : -1;
  }

  private defineMux(node: number, selectLiteral: AigLiteral): void {
    const { left, right } = this.aig;
    const a = left[node] >> 1;
    const b = right[node] >> 1;
    const out = this.literalOf[node] ^ 1;
    const select = this.operand(selectLiteral);
    const high = this.operand(left[a] ^ right[a] ^ selectLiteral);
    const low = this.operand(left[b] ^ right[b] ^ selectLiteral ^ 1);
    for (let flip = 0; flip < 2; flip++) {
      this.emit(select ^ 1, high ^ flip ^ 1, out ^ flip);
      this.emit(select, low ^ flip ^ 1, out ^ flip);
      // Redundant, but it propagates when the data inputs agree.
      if (high !== (low ^ 1)) this.emit(high ^ flip ^ 1, low ^ flip ^ 1, out ^ flip);
    }
  }

  private defineAnd(node: number): void {
    const { aig, tree, clause, operands } = this;
    const out = this.literalOf[node];
    const first = operands.length;
    tree.push(aig.left[node]);
    tree.push(aig.right[node]);
    while (tree.length > 0) {
      const literal = tree.pop();
      const inner = literal >> 1;
      const alone = this.readers[inner] === 1 && this.literalOf[inner] === 0;
      if ((literal & 1) === 0 && alone && aig.isAnd(inner) && this.selectOf(inner) < 0) {
        tree.push(aig.left[inner]);
        tree.push(aig.right[inner]);
      } else this.emit(out ^ 1, this.operand(literal), -1);
    }
    clause.length = 0;
    clause.push(out);
    for (let i = first; i < operands.length; i++) clause.push(this.lookUp(operands.data[i]) ^ 1);
    this.sink.addClause(clause.data, clause.length);
  }

  private emit(a: SatLiteral, b: SatLiteral, c: SatLiteral): void {
    const { data } = this.clause;
    data[0] = a;
    data[1] = b;
    data[2] = c;
    this.sink.addClause(data, c < 0 ? 2 : 3);
  }
}

/** Plain clauses over the variables 1 to `variables`, free of constants, repeated literals and tautologies. */
export class Cnf implements ClauseSink {
  variables = 0;
  readonly clauses: SatLiteral[][] = [];

  newLiteral(): SatLiteral {
    return 2 * ++this.variables;
  }

  addClause(literals: ArrayLike<SatLiteral>, count = literals.length): void {
    const distinct = new Set<SatLiteral>();
    for (let i = 0; i < count; i++) {
      if (literals[i] === 1 || distinct.has(literals[i] ^ 1)) return;
      if (literals[i] !== 0) distinct.add(literals[i]);
    }
    this.clauses.push([...distinct]);
  }

  /** The `p cnf` line and the clauses. */
  toDimacs(): string {
    const signed = (literal: SatLiteral): number => (literal & 1 ? -(literal >> 1) : literal >> 1);
    const lines = this.clauses.map((clause) => `${[...clause.map(signed), 0].join(' ')}\n`);
    return `p cnf ${this.variables} ${this.clauses.length}\n${lines.join('')}`;
  }
}

/** Clauses that say that all of `asserted` are 1, and the encoder that maps the cone's inputs to their variables. */
export function cnfOf(aig: Aig, asserted: readonly AigLiteral[]): { cnf: Cnf; encoder: AigEncoder } {
  const cnf = new Cnf();
  const encoder = new AigEncoder(aig, cnf);
  encoder.encodeAll(asserted);
  for (const literal of asserted) cnf.addClause([encoder.lookUp(literal)]);
  return { cnf, encoder };
}
