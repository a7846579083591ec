// Complement and complete sum by recursive cofactoring: the unate recursive paradigm of Brayton, Hachtel, McMullen and
// Sangiovanni-Vincentelli. Each level takes out one variable, which bounds the depth.
import { absorb, CubeIndex, product } from './absorb.ts';
import type { CubeBudget } from './budget.ts';
import { type Cover, type Cube, covers, hasLiteral, isUniverse, literalsOf, toggled, within } from './cube.ts';

/** Keeps the recursion far from the end of the stack. */
export const MAX_VARIABLES = 1000;

const FEW_CUBES = 48;

/** The cover where `literal` holds. */
function cofactor(cover: Cover, literal: number): Cover {
  const cubes: Cube[] = [];
  for (const cube of cover)
    if (!hasLiteral(cube, literal ^ 1)) cubes.push(hasLiteral(cube, literal) ? toggled(cube, literal) : cube);
  return cubes;
}

interface Split {
  /** The commoner literal of the variable to split on. */
  readonly literal: number;
  /** Whether its opposite occurs too. If not, no variable occurs both ways: the cover is unate. */
  readonly binate: boolean;
}

/** The commonest binate variable, or failing that the commonest of all. Some cube must have a literal. */
function chooseSplit(cover: Cover, budget: CubeBudget): Split {
  const counts: number[] = [];
  for (const cube of cover) {
    const literals = literalsOf(cube);
    budget.spend(8 + literals.length);
    for (const literal of literals) counts[literal] = (counts[literal] ?? 0) + 1;
  }
  let [best, bestScore] = [0, -1];
  for (let literal = 0; literal < counts.length; literal++) {
    const [own, opposite] = [counts[literal] ?? 0, counts[literal ^ 1] ?? 0];
    const score = own + opposite + (opposite > 0 ? cover.length : 0);
    if (own >= opposite && score > bestScore) [best, bestScore] = [literal, score];
  }
  budget.spend(counts.length);
  return { literal: best, binate: bestScore > cover.length };
}

/** Parts `cubes` into those that one of `others` covers, and the rest. */
function partition(cubes: Cover, others: Cover, budget: CubeBudget): [covered: Cube[], rest: Cube[]] {
  // Most calls come from the leaves of the recursion, where an index costs more than it saves.
  const index = Math.min(cubes.length, others.length) > FEW_CUBES ? new CubeIndex(budget, others) : undefined;
  if (!index) budget.spend((cubes.length * others.length) / 2);
  const parts: [Cube[], Cube[]] = [[], []];
  for (const cube of cubes)
    parts[(index ? index.covers(cube) : others.some((other) => covers(other, cube))) ? 0 : 1].push(cube);
  return parts;
}

const times = (cover: Cover, literal: number): Cover => cover.map((cube) => toggled(cube, literal));

/** A cover of all that `cover` leaves out. `everything` is the universe, for the width that an empty cover lacks. */
export function complement(cover: Cover, everything: Cube, budget: CubeBudget): Cover {
  if (cover.length === 0) return [everything];
  if (cover.some(isUniverse)) return [];
  if (cover.length === 1) return budget.admit(literalsOf(cover[0]).map((literal) => toggled(everything, literal ^ 1)));
  const { literal, binate } = chooseSplit(cover, budget);
  const high = complement(cofactor(cover, literal), everything, budget);
  const low = complement(cofactor(cover, literal ^ 1), everything, budget);
  // A cube that lies in both halves needs no literal of the variable. In a unate cover all of `high` does.
  const [highLifted, highOnly] = binate ? partition(high, low, budget) : [high, []];
  const [lowLifted, lowOnly] = partition(low, high, budget);
  const lifted = binate ? absorb([...highLifted, ...lowLifted], budget) : high;
  return budget.admit([...lifted, ...times(highOnly, literal), ...times(lowOnly, literal ^ 1)]);
}

/** All prime implicants. */
export function completeSum(cover: Cover, budget: CubeBudget): Cover {
  if (cover.length < 2) return cover;
  if (cover.some(isUniverse)) return [within(cover[0], cover[0])];
  const { literal, binate } = chooseSplit(cover, budget);
  if (!binate) return budget.admit(absorb(cover, budget));
  const high = completeSum(cofactor(cover, literal), budget);
  const low = completeSum(cofactor(cover, literal ^ 1), budget);
  // The primes without the variable are those of the product of the halves. A prime of one half that lies in the other
  // is such a prime as it stands, and covers all its own products; any other needs its literal.
  const [highLifted, highOnly] = partition(high, low, budget);
  const [lowLifted, lowOnly] = partition(low, high, budget);
  const consensus = product(highOnly, lowOnly, budget, [...highLifted, ...lowLifted]);
  return budget.admit([...times(highOnly, literal), ...times(lowOnly, literal ^ 1), ...consensus]);
}

/** Whether the cover holds everywhere. */
export function isTautology(cover: Cover, budget: CubeBudget): boolean {
  if (cover.length === 0) return false;
  if (cover.some(isUniverse)) return true;
  const { literal, binate } = chooseSplit(cover, budget);
  return binate && isTautology(cofactor(cover, literal ^ 1), budget) && isTautology(cofactor(cover, literal), budget);
}
