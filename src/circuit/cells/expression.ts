import { Op, type XSourceKind } from '../op.ts';

/**
 * A Boolean function as plain data. A leaf is a pin's name inside a cell, and a net's handle between cells. Parts may
 * be shared. The constructors fold constants only, so they never change what three-valued simulation gives.
 */
export type Expression<Leaf extends string | number = string> = Leaf | Operation<Leaf>;

export interface Operation<Leaf extends string | number = string> {
  readonly op: Op;
  readonly of: readonly Expression<Leaf>[];
  /** For `Op.Unknown`. */
  readonly kind?: XSourceKind;
}

type AnyLeaf = string | number;

export const ZERO: Operation<never> = { op: Op.Zero, of: [] };
export const ONE: Operation<never> = { op: Op.One, of: [] };

export const constant = (value: number | boolean): Operation<never> => (value ? ONE : ZERO);

/** Each call gives an unknown of its own. */
export const unknown = (kind: XSourceKind): Operation<never> => ({ op: Op.Unknown, of: [], kind });

/** The operator at the top, or -1 for a leaf. */
export const opOf = (expression: Expression<AnyLeaf>): number => (typeof expression === 'object' ? expression.op : -1);

/** 0 or 1 for a constant, and -1 for anything else. */
export function constantOf(expression: Expression<AnyLeaf>): number {
  const op = opOf(expression);
  return op === Op.Zero || op === Op.One ? op - Op.Zero : -1;
}

export function not<Leaf extends AnyLeaf>(operand: Expression<Leaf>): Expression<Leaf> {
  if (typeof operand !== 'object' || operand.op < Op.Zero || operand.op > Op.Xnor) return { op: Op.Not, of: [operand] };
  if (operand.op === Op.Not) return operand.of[0];
  // From Op.Zero to Op.Xnor, each odd operator is followed by its inverse.
  return { op: (operand.op & 1 ? operand.op + 1 : operand.op - 1) as Op, of: operand.of };
}

function junction<Leaf extends AnyLeaf>(op: Op, operands: readonly Expression<Leaf>[]): Expression<Leaf> {
  const controlling = op === Op.And ? 0 : 1;
  if (operands.some((operand) => constantOf(operand) === controlling)) return constant(controlling);
  const of = operands.filter((operand) => constantOf(operand) < 0);
  return of.length > 1 ? { op, of } : (of[0] ?? constant(!controlling));
}

export const and = <Leaf extends AnyLeaf>(of: readonly Expression<Leaf>[]): Expression<Leaf> => junction(Op.And, of);

export const or = <Leaf extends AnyLeaf>(of: readonly Expression<Leaf>[]): Expression<Leaf> => junction(Op.Or, of);

export function xor<Leaf extends AnyLeaf>(operands: readonly Expression<Leaf>[]): Expression<Leaf> {
  const of = operands.filter((operand) => constantOf(operand) < 0);
  const sum: Expression<Leaf> = of.length > 1 ? { op: Op.Xor, of } : (of[0] ?? ZERO);
  return operands.filter((operand) => constantOf(operand) === 1).length & 1 ? not(sum) : sum;
}

/** `op` may also be `Op.Hold` or `Op.Read`, whose pessimism must not be folded away. */
export function mux<Leaf extends AnyLeaf>(
  select: Expression<Leaf>,
  low: Expression<Leaf>,
  high: Expression<Leaf>,
  op: Op = Op.Mux,
): Expression<Leaf> {
  if (constantOf(select) >= 0) return constantOf(select) ? high : low;
  if (op !== Op.Mux) return { op, of: [select, low, high] };
  if (low === high) return low;
  if (constantOf(low) >= 0) return constantOf(low) ? or([not(select), high]) : and([select, high]);
  if (constantOf(high) >= 0) return constantOf(high) ? or([select, low]) : and([not(select), low]);
  return { op, of: [select, low, high] };
}

/** Any primitive gate over `of`, folded. */
export function apply<Leaf extends AnyLeaf>(op: Op, of: readonly Expression<Leaf>[]): Expression<Leaf> {
  if (op >= Op.Mux) return mux(of[0], of[1], of[2], op);
  if (op <= Op.One) return constant(op === Op.One);
  const plain = op <= Op.Not ? of[0] : op <= Op.Nand ? and(of) : op <= Op.Nor ? or(of) : xor(of);
  return op & 1 ? plain : not(plain);
}

/** `expression` with each leaf replaced, and folded again. */
export function substituted<From extends AnyLeaf, To extends AnyLeaf>(
  expression: Expression<From>,
  replace: (leaf: From) => Expression<To>,
  done: Map<Operation<From>, Expression<To>> = new Map(),
): Expression<To> {
  if (typeof expression !== 'object') return replace(expression);
  let result = done.get(expression);
  if (result === undefined) {
    const of = expression.of.map((operand) => substituted(operand, replace, done));
    result = expression.op === Op.Unknown ? { ...expression, of } : apply(expression.op, of);
    done.set(expression, result);
  }
  return result;
}

/** The distinct leaves, in order of appearance. */
export function leavesOf<Leaf extends AnyLeaf>(expressions: readonly (Expression<Leaf> | undefined)[]): Leaf[] {
  const leaves = new Set<Leaf>();
  const seen = new Set<Operation<Leaf>>();
  const visit = (expression: Expression<Leaf> | undefined): void => {
    if (expression === undefined) return;
    if (typeof expression !== 'object') leaves.add(expression);
    else if (!seen.has(expression)) {
      seen.add(expression);
      expression.of.forEach(visit);
    }
  };
  expressions.forEach(visit);
  return [...leaves];
}
