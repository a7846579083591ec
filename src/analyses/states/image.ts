// Sets of states as BDDs, and the step from one set to the next.
import { depthFirstRanks } from '../../circuit/depth-first.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Bdd, BddEdge } from '../../solvers/bdd/bdd.ts';
import { exists, support } from '../../solvers/bdd/operations.ts';

/** By node, the place of each of `nodes` in an order that keeps together those that work together. */
export function placesOf(netlist: Netlist, nodes: readonly number[]): Map<number, number> {
  const ranks = depthFirstRanks(netlist);
  return new Map([...nodes].sort((a, b) => ranks[a] - ranks[b]).map((node, place) => [node, place]));
}

/**
 * The values that `functions`, each with the variable that is to hold its value, can take together within `set`. Other
 * variables stay only if they are `kept`, and each goes as soon as no later function reads it.
 */
export function image(
  bdd: Bdd,
  set: BddEdge,
  functions: readonly (readonly [variable: number, edge: BddEdge])[],
  kept: (variable: number) => boolean,
): BddEdge {
  // From the bottom up, a conjunction leaves what is below it alone.
  const ordered = [...functions].sort(([a], [b]) => b - a);
  const lastReader = new Map(support(bdd, set).map((variable) => [variable, -1]));
  for (const [i, [, edge]] of ordered.entries()) for (const variable of support(bdd, edge)) lastReader.set(variable, i);
  for (const variable of lastReader.keys()) if (kept(variable)) lastReader.delete(variable);
  const ends = new Set(lastReader.values());
  const after = (edge: BddEdge, i: number): BddEdge =>
    ends.has(i) ? exists(bdd, edge, (variable) => lastReader.get(variable) === i) : edge;
  return ordered.reduce(
    (product, [variable, edge], i) => after(bdd.and(product, bdd.xor(bdd.variable(variable), edge ^ 1)), i),
    after(set, -1),
  );
}

/** The members of a small set over `variables`, each with a character for each variable, sorted. */
export function members(bdd: Bdd, set: BddEdge, variables: readonly number[]): string[] {
  const order = [...variables.keys()].sort((a, b) => variables[a] - variables[b]);
  let paths: [BddEdge, string][] = [[set, '']];
  for (const column of order)
    paths = paths.flatMap(([edge, bits]) =>
      (bdd.variableOf(edge) === variables[column] ? [bdd.low(edge), bdd.high(edge)] : [edge, edge]).flatMap(
        (half, bit): [BddEdge, string][] => (half === 0 ? [] : [[half, bits + bit]]),
      ),
    );
  const at: number[] = [];
  for (const [place, column] of order.entries()) at[column] = place;
  return paths.map(([, bits]) => at.map((place) => bits[place]).join('')).sort();
}
