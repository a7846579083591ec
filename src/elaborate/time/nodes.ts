import { grown, IntList } from '../../base/int-list.ts';
import { isInverting, Op, type XSourceKind } from '../../circuit/op.ts';
import { isPort } from '../memories/ports.ts';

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
  /** They grow together, and only `op` keeps its length. */
  private readonly columns = [this.op, this.start, this.count, this.origin, this.site, this.steady];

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

  firstOperand(node: Handle): Handle {
    return this.edges.data[this.start.data[node]];
  }

  operandsOf(node: Handle): Int32Array {
    return this.edges.data.subarray(this.start.data[node], this.start.data[node] + this.count.data[node]);
  }

  /** A node exactly as it is given. */
  add(op: number, operands: readonly Handle[], site = -1): Handle {
    const { edges, steady } = this;
    const node = this.op.length;
    if (node === this.op.data.length) for (const column of this.columns) column.data = grown(column.data, 4 * node);
    let isSteady = op > Op.Unknown ? 1 : 0;
    this.op.data[node] = op;
    this.start.data[node] = edges.length;
    this.count.data[node] = operands.length;
    this.origin.data[node] = this.maker;
    this.site.data[node] = site;
    for (let pin = 0; pin < operands.length; pin++) {
      isSteady &= steady.data[operands[pin]];
      edges.push(operands[pin]);
    }
    steady.data[node] = isSteady;
    return this.op.length++;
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
    if (isPort(op)) return this.add(op, operands);
    if (op >= Op.Mux) return this.mux(operands[0], operands[1], operands[2], op);
    if (!operands.includes(LOW) && !operands.includes(HIGH)) return this.add(op, operands);
    const plain = op <= Op.Nand ? this.and(operands) : op <= Op.Nor ? this.or(operands) : this.parity(operands);
    return isInverting(op) ? this.not(plain) : plain;
  }

  not(operand: Handle): Handle {
    if (operand <= HIGH) return HIGH - operand;
    return this.op.data[operand] === Op.Not ? this.firstOperand(operand) : this.add(Op.Not, [operand]);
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
    const open = (operands.length > 1 ? [...new Set(operands)] : operands).filter((operand) => operand > HIGH);
    return open.length > 1 ? this.add(op, open) : (open[0] ?? HIGH - controlling);
  }

  private parity(operands: readonly Handle[]): Handle {
    const open = operands.filter((operand) => operand > HIGH);
    const sum = open.length > 1 ? this.add(Op.Xor, open) : (open[0] ?? LOW);
    return operands.filter((operand) => operand === HIGH).length % 2 ? this.not(sum) : sum;
  }
}
