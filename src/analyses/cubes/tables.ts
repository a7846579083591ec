import { attempt } from '../../solvers/cubes/budget.ts';
import { complement, completeSum } from '../../solvers/cubes/cofactor.ts';
import { type Cover, type Cube, universe } from '../../solvers/cubes/cube.ts';
import { algorithm1, algorithm2, type Form, type Implied } from '../../solvers/cubes/implication.ts';
import { type Minimised, minimise } from '../../solvers/cubes/minimise.ts';
import type { Analysis } from '../analysis.ts';

/** The representations of one function that Chandra and Patel compare. One that passes the size limit is absent. */
export interface Tables {
  readonly given: Form;
  /** The complete sum of f. */
  readonly primes?: Cover;
  /** Minimised covers of f and of its complement. */
  readonly on?: Minimised;
  readonly off?: Minimised;
}

export function* tablesOf(given: Form, variables: number, maxCubes: number): Analysis<never, Tables> {
  const other = attempt(maxCubes, (budget) => complement(given.cubes, universe(variables), budget));
  const [onCover, offCover] = given.value ? [given.cubes, other] : [other, given.cubes];
  function* shrink(cover?: Cover, opposite?: Cover): Analysis<never, { primes?: Cover; small?: Minimised }> {
    yield;
    const primes = cover && attempt(maxCubes, (budget) => completeSum(cover, budget));
    yield;
    return { primes, small: cover && minimise(cover, { maxCubes, primes, opposite }) };
  }
  const { primes, small: on } = yield* shrink(onCover, offCover);
  const { small: off } = yield* shrink(offCover, on?.cubes);
  return { given, primes, on, off };
}

/** Algorithm 1 on the cover as given and on the complete sum, Algorithm 2, and Algorithm 1 on a product of sums. */
export const METHODS = ['cover', 'completeSum', 'bothCovers', 'productOfSums'] as const;
export type Method = (typeof METHODS)[number];

/** What a method searches: one table and, for Algorithm 2, a second with all the rest. */
export interface Search {
  readonly form: Form;
  readonly opposite?: Cover;
}

export function searchOf({ given, primes, on, off }: Tables, method: Method): Search | undefined {
  if (method === 'cover') return { form: given };
  if (method === 'completeSum') return primes && { form: { cubes: primes, value: 1 } };
  if (method === 'productOfSums')
    return given.value ? off && { form: { cubes: off.cubes, value: 0 } } : { form: given };
  const opposite = given.value ? off : on;
  return opposite && { form: given, opposite: opposite.cubes };
}

export const implied = ({ form, opposite }: Search, input: Cube): Implied =>
  opposite ? algorithm2(form, opposite, input) : algorithm1(form, input);
