// Forward implication, after Chandra and Patel, "Accurate Logic Simulation in the Presence of Unknowns", section 1.3.
// The input cube has a literal for each known input, and leaves the unknown ones free.
import { type Cover, type Cube, covers, intersects } from './cube.ts';

/** 0, 1, or 2 for X. */
export type Implied = 0 | 1 | 2;

/** A function as the cubes where it has `value`: a sum of products for 1 and, by De Morgan, a product of sums for 0. */
export interface Form {
  readonly cubes: Cover;
  readonly value: 0 | 1;
}

/** Algorithm 1, and its dual for a product of sums. Exact on a complete sum (Theorem 1), and else pessimistic. */
export function algorithm1({ cubes, value }: Form, input: Cube): Implied {
  let intersected = false;
  for (const cube of cubes) {
    if (covers(cube, input)) return value;
    intersected ||= intersects(cube, input);
  }
  return intersected ? 2 : value ? 0 : 1;
}

/** Algorithm 2, where `opposite` covers all that `form` does not. Exact on any two such covers (Theorem 2). */
export function algorithm2(form: Form, opposite: Cover, input: Cube): Implied {
  const first = algorithm1(form, input);
  if (first !== 2) return first;
  return opposite.some((cube) => intersects(cube, input)) ? 2 : form.value;
}
