import { absorb, CubeIndex } from './absorb.ts';
import { attempt, type CubeBudget } from './budget.ts';
import { chooseSplit } from './cofactor.ts';
import { type Cover, type Cube, hasLiteral, intersects, isUniverse, literalsOf, toggled, within } from './cube.ts';
import { setCover } from './set-cover.ts';

export interface Minimised {
  readonly cubes: Cover;
  /** Whether it is proved that no cover has fewer cubes. */
  readonly minimum: boolean;
}

export interface MinimiseOptions {
  readonly maxCubes: number;
  /** The function's complete sum and a cover of its complement, where they are known. */
  readonly primes?: Cover;
  readonly opposite?: Cover;
}

/**
 * A small cover of the same function. With the complete sum it chooses among all primes; without, or when that choice
 * passes the budget, among the primes that its own cubes grow into. It is never larger than `cover`.
 */
export function minimise(cover: Cover, { maxCubes, primes, opposite }: MinimiseOptions): Minimised {
  const grown = attempt(maxCubes, (budget) => (opposite ? expandAll(cover, opposite, budget) : absorb(cover, budget)));
  const start = grown ?? cover;
  const best = primes && attempt(maxCubes, (budget) => choose(primes, start, budget));
  if (best && best.cubes.length <= start.length) return best;
  return { cubes: attempt(maxCubes, (budget) => choose(start, start, budget).cubes) ?? start, minimum: false };
}

/** A prime implicant that covers `cube`, an implicant of the function whose complement is `opposite`. */
export function expand(cube: Cube, opposite: Cover): Cube {
  let prime = cube;
  for (const literal of literalsOf(cube)) {
    const larger = toggled(prime, literal);
    if (!opposite.some((other) => intersects(larger, other))) prime = larger;
  }
  return prime;
}

function expandAll(cover: Cover, opposite: Cover, budget: CubeBudget): Cover {
  const index = new CubeIndex(budget);
  const primes: Cube[] = [];
  for (const cube of cover) {
    if (index.covers(cube)) continue;
    budget.spend((literalsOf(cube).length * opposite.length) / 4);
    primes.push(expand(cube, opposite));
    index.add(primes[primes.length - 1]);
  }
  return primes;
}

function choose(candidates: Cover, regions: Cover, budget: CubeBudget): Minimised {
  const { columns, minimum } = setCover(coveringRows(candidates, regions, budget), candidates.length);
  return { cubes: columns.map((column) => candidates[column]), minimum };
}

/** What is left of a candidate inside the region at hand. */
interface Remnant {
  readonly column: number;
  readonly cube: Cube;
}

/**
 * The covering problem, without a row for each minterm: each region, which some candidate covers, is cofactored until
 * it has a point that only the candidates around the whole of it cover. They are a row, and imply its other points'.
 */
function coveringRows(candidates: Cover, regions: Cover, budget: CubeBudget): number[][] {
  const rows = new Map<string, number[]>();
  const essential = new Uint8Array(candidates.length);
  const visit = (outer: readonly number[], remnants: readonly Remnant[]): void => {
    const around = [...outer, ...remnants.filter(({ cube }) => isUniverse(cube)).map(({ column }) => column)];
    if (around.some((column) => essential[column])) return;
    const partial = remnants.filter(({ cube }) => !isUniverse(cube));
    const cubes = partial.map(({ cube }) => cube);
    const { literal, binate, counts } = chooseSplit(cubes, budget);
    if (!binate) {
      if (around.length === 1) essential[around[0]] = 1;
      budget.spend(20 * around.length);
      rows.set(around.sort((a, b) => a - b).join(), around);
      return;
    }
    // Where a unate literal holds, points have more candidates than where it does not, so their rows are implied.
    const binateOnly = partial.filter(({ cube }) => literalsOf(cube).every((own) => counts[own ^ 1]));
    if (binateOnly.length < partial.length) visit(around, binateOnly);
    else for (const half of [literal ^ 1, literal]) visit(around, cofactorRemnants(partial, half));
  };
  for (const region of regions) {
    budget.spend(candidates.length / 4);
    const remnants: Remnant[] = [];
    for (let column = 0; column < candidates.length; column++)
      if (intersects(candidates[column], region)) remnants.push({ column, cube: within(candidates[column], region) });
    visit([], remnants);
  }
  return [...rows.values()];
}

function cofactorRemnants(remnants: readonly Remnant[], literal: number): Remnant[] {
  return remnants
    .filter(({ cube }) => !hasLiteral(cube, literal ^ 1))
    .map(({ column, cube }) => ({ column, cube: hasLiteral(cube, literal) ? toggled(cube, literal) : cube }));
}
