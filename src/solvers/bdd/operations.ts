import type { Bdd, BddEdge } from './bdd.ts';

/** The variables that a function depends on, ascending. */
export function support(bdd: Bdd, edge: BddEdge): number[] {
  return [...new Set(bdd.bottomUp([edge]).map((node) => bdd.variableOf(node)))].reverse();
}

/** Computes a result for each function under `root` from those for its two cofactors, and gives the root's. */
function fold<Result>(
  bdd: Bdd,
  root: BddEdge,
  constants: readonly [Result, Result],
  combine: (variable: number, low: Result, high: Result) => Result,
): Result {
  const results = new Map<BddEdge, Result>(constants.entries());
  const stack = [root];
  while (stack.length > 0) {
    const edge = stack[stack.length - 1];
    const low = results.get(bdd.low(edge));
    const high = results.get(bdd.high(edge));
    if (results.has(edge)) stack.pop();
    else if (low === undefined) stack.push(bdd.low(edge));
    else if (high === undefined) stack.push(bdd.high(edge));
    else results.set(edge, combine(bdd.variableOf(edge), low, high));
  }
  return results.get(root) as Result;
}

/** The same function of other variables. Quickest when `renamed` keeps their order. */
export function rename(bdd: Bdd, edge: BddEdge, renamed: (variable: number) => number): BddEdge {
  return fold<BddEdge>(bdd, edge, [0, 1], (variable, low, high) => bdd.ite(bdd.variable(renamed(variable)), high, low));
}

/** True where some values of the `quantified` variables make the function true. */
export function exists(bdd: Bdd, edge: BddEdge, quantified: (variable: number) => boolean): BddEdge {
  return fold<BddEdge>(bdd, edge, [0, 1], (variable, low, high) =>
    quantified(variable) ? bdd.or(low, high) : bdd.ite(bdd.variable(variable), high, low),
  );
}

/** The number of satisfying assignments of `variables` variables, which include the function's support. */
export function modelCount(bdd: Bdd, edge: BddEdge, variables: number): bigint {
  // Neither cofactor depends on the variable, so both counts are even and the halving is exact.
  return fold(bdd, edge, [0n, 1n << BigInt(variables)], (_variable, low, high) => (low + high) >> 1n);
}

/** Values, from the top variable down, that make the function true whatever the others are; `undefined` if none do. */
export function satisfyingPath(bdd: Bdd, root: BddEdge): [variable: number, value: 0 | 1][] | undefined {
  if (root === 0) return undefined;
  const path: [number, 0 | 1][] = [];
  for (let edge = root; edge !== 1; ) {
    const value = bdd.low(edge) === 0 || bdd.high(edge) === 1 ? 1 : 0;
    path.push([bdd.variableOf(edge), value]);
    edge = value ? bdd.high(edge) : bdd.low(edge);
  }
  return path;
}
