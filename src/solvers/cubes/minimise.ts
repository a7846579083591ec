import { absorb, CubeIndex } from './absorb.ts';
import { attempt, type CubeBudget } from './budget.ts';
import {
  type Cover,
  type Cube,
  covers,
  intersection,
  intersects,
  isUniverse,
  literalsOf,
  opposites,
  toggled,
  within,
} from './cube.ts';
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
  const best = primes && attempt(maxCubes, (budget) => choose(primes, cover, budget));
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

/**
 * The covering problem, without a row for each minterm: each region, which some candidate covers, is cofactored until
 * it has a point that only the candidates around the whole of it cover. They are a row, and imply its other points'.
 */
function coveringRows(candidates: Cover, regions: Cover, budget: CubeBudget): number[][] {
  const rows: number[][] = [];
  const visited = new Set<number | string>();
  const essential = new Uint8Array(candidates.length);
  const visit = (region: Cube, outer: readonly number[], columns: readonly number[]): void => {
    const key = region.length === 1 ? region[0] : region.join();
    if (visited.has(key)) return;
    visited.add(key);
    budget.spend(50 + columns.length / 2);
    const [around, partial] = [outer.slice(), [] as number[]];
    const literals = region.slice();
    for (const column of columns) {
      const cube = candidates[column];
      if (!intersects(cube, region)) continue;
      if (covers(cube, region)) {
        if (essential[column]) return;
        around.push(column);
      } else {
        partial.push(column);
        for (let i = 0; i < cube.length; i++) literals[i] |= cube[i];
      }
    }
    // Where a unate literal holds, points have more candidates than where it does not, so their rows are implied.
    const unate = within(within(literals, opposites(literals)), region);
    if (partial.length === 0) {
      if (around.length === 1) essential[around[0]] = 1;
      budget.spend(4 * around.length);
      rows.push(around);
    } else if (!isUniverse(unate)) visit(intersection(region, opposites(unate)), around, partial);
    else {
      const [literal] = literalsOf(within(candidates[partial[0]], region));
      for (const half of [literal ^ 1, literal]) visit(toggled(region, half), around, partial);
    }
  };
  const all = [...candidates.keys()];
  for (const region of regions) visit(region, [], all);
  return rows;
}
