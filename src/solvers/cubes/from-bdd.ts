import type { Bdd, BddEdge } from '../bdd/bdd.ts';
import type { CubeBudget } from './budget.ts';
import { type Cover, type Cube, toggled, universe } from './cube.ts';

/**
 * An irredundant cover of primes, by the recursion of Minato and Morreale. BDD variable v becomes the cubes' variable
 * `columns[v]`. Each level of the recursion takes out one variable.
 */
export function coverOfBdd(bdd: Bdd, root: BddEdge, columns: readonly number[], budget: CubeBudget): Cover {
  type Found = readonly [cubes: Cover, sum: BddEdge];
  const everything: Cube = universe(columns.length);
  const known = new Map<string, Found>();
  /** Cubes that cover all of `lower` and stay inside `upper`. */
  const between = (lower: BddEdge, upper: BddEdge): Found => {
    if (lower === 0) return [[], 0];
    if (upper === 1) return [[everything], 1];
    const key = `${lower} ${upper}`;
    const earlier = known.get(key);
    if (earlier) return earlier;
    const variable = Math.min(bdd.variableOf(lower), bdd.variableOf(upper));
    const halves = (edge: BddEdge): BddEdge[] =>
      bdd.variableOf(edge) === variable ? [bdd.low(edge), bdd.high(edge)] : [edge, edge];
    const [[lower0, lower1], [upper0, upper1]] = [halves(lower), halves(upper)];
    const [cubes0, sum0] = between(bdd.and(lower0, upper1 ^ 1), upper0);
    const [cubes1, sum1] = between(bdd.and(lower1, upper0 ^ 1), upper1);
    const left = bdd.or(bdd.and(lower0, sum0 ^ 1), bdd.and(lower1, sum1 ^ 1));
    const [shared, sharedSum] = between(left, bdd.and(upper0, upper1));
    const literal = 2 * columns[variable];
    const cubes = budget.admit([
      ...cubes0.map((cube) => toggled(cube, literal)),
      ...cubes1.map((cube) => toggled(cube, literal + 1)),
      ...shared,
    ]);
    budget.spend(200 + (10 + everything.length) * cubes.length);
    const found: Found = [cubes, bdd.or(bdd.mux(bdd.variable(variable), sum0, sum1), sharedSum)];
    known.set(key, found);
    return found;
  };
  return between(root, root)[0];
}
