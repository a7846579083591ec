import { IntList } from '../../base/int-list.ts';
import { isInverting, Op, type XSourceKind } from '../../circuit/op.ts';

/** A node of the lowered circuit, before it has its id. */
export type Handle = number;

export const LOW: Handle = 0;
export const HIGH: Handle = 1;

/** Passes its one operand on, unless its site has a fault. `resolveGuards` turns it into primitives, or leaves it out. */
const GUARD = 16;

/** The lowered circuit while it grows. A node reads only earlier ones, and constants are folded as it is made. */
export class Nodes {
  readonly op = new IntList();
  readonly start = new IntList();
  readonly count = new IntList();
  readonly edges = new IntList();
  /** By node, the written node on whose behalf it was made. */
  readonly origin = new IntList();
  /** For a guard, its site. */
  readonly site = new IntList();
  readonly kinds = new Map<Handle, XSourceKind>();
  /** The written node that new nodes are made for. */
  maker = 0;
  private readonly steady = new IntList();

  constructor() {
    this.add(Op.Zero, []);
    this.add(Op.One, []);
  }

  get size(): number {
    return this.op.length;
  }

  /** Whether no source reaches `node`, so that it is the same in every frame, under any fault. */
  isSteady(node: Handle): boolean {
    return this.steady.data[node] === 1;
  }

  operandsOf(node: Handle): Int32Array {
    return this.edges.data.subarray(this.start.data[node], this.start.data[node] + this.count.data[node]);
  }

  /** A node exactly as it is given. */
  add(op: number, operands: readonly Handle[], site = -1): Handle {
    this.op.push(op);
    this.start.push(this.edges.length);
    this.count.push(operands.length);
    this.origin.push(this.maker);
    this.site.push(site);
    this.steady.push(op > Op.Unknown && operands.every((operand) => this.isSteady(operand)) ? 1 : 0);
    for (const operand of operands) this.edges.push(operand);
    return this.size - 1;
  }

  unknown(kind: XSourceKind): Handle {
    const node = this.add(Op.Unknown, []);
    this.kinds.set(node, kind);
    return node;
  }

  guard(site: number, operand: Handle): Handle {
    return this.add(GUARD, [operand], site);
  }

  /** Any primitive gate. Without a constant among its operands, it keeps its form. */
  gate(op: number, operands: readonly Handle[]): Handle {
    if (op <= Op.One) return op === Op.One ? HIGH : LOW;
    if (op >= Op.Mux) return this.mux(operands[0], operands[1], operands[2], op);
    if (operands.every((operand) => operand > HIGH)) return this.add(op, operands);
    const plain = op <= Op.Nand ? this.and(operands) : op <= Op.Nor ? this.or(operands) : this.parity(operands);
    return isInverting(op) ? this.not(plain) : plain;
  }

  not(operand: Handle): Handle {
    if (operand <= HIGH) return HIGH - operand;
    return this.op.data[operand] === Op.Not ? this.operandsOf(operand)[0] : this.add(Op.Not, [operand]);
  }

  and(operands: readonly Handle[]): Handle {
    return this.junction(Op.And, LOW, operands);
  }

  or(operands: readonly Handle[]): Handle {
    return this.junction(Op.Or, HIGH, operands);
  }

  differ(a: Handle, b: Handle): Handle {
    return a === b ? LOW : this.parity([a, b]);
  }

  mux(select: Handle, low: Handle, high: Handle, op: number = Op.Mux): Handle {
    if (select <= HIGH) return select === HIGH ? high : low;
    return low === high && op === Op.Mux ? low : this.add(op, [select, low, high]);
  }

  private junction(op: Op, controlling: Handle, operands: readonly Handle[]): Handle {
    if (operands.includes(controlling)) return controlling;
    const open = [...new Set(operands)].filter((operand) => operand > HIGH);
    return open.length > 1 ? this.add(op, open) : (open[0] ?? HIGH - controlling);
  }

  private parity(operands: readonly Handle[]): Handle {
    const open = operands.filter((operand) => operand > HIGH);
    const sum = open.length > 1 ? this.add(Op.Xor, open) : (open[0] ?? LOW);
    return operands.filter((operand) => operand === HIGH).length % 2 ? this.not(sum) : sum;
  }
}
