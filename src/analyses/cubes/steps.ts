import { type Cover, type Cube, covers, intersects } from '../../solvers/cubes/cube.ts';
import { algorithm1, type Form } from '../../solvers/cubes/implication.ts';
import { expand } from '../../solvers/cubes/minimise.ts';
import { implied, type Search, searchOf, type Tables } from './tables.ts';

/** A row of the tables that a method searches. */
export interface Row {
  readonly cube: Cube;
  /** The function's value on the cube. */
  readonly value: 0 | 1;
  readonly relation: 'covers' | 'intersects' | 'disjoint';
}

/** All the rows in the order of the search, and how many of them it looks at before it knows its answer. */
export function stepsOf({ form, opposite = [] }: Search, input: Cube): { rows: Row[]; steps: number } {
  const rowsOf = (cubes: Cover, value: 0 | 1): Row[] =>
    cubes.map((cube) => ({
      cube,
      value,
      relation: covers(cube, input) ? 'covers' : intersects(cube, input) ? 'intersects' : 'disjoint',
    }));
  const [first, second] = [rowsOf(form.cubes, form.value), rowsOf(opposite, form.value ? 0 : 1)];
  const rows = [...first, ...second];
  if (algorithm1(form, input) < 2)
    return { rows, steps: first.findIndex(({ relation }) => relation === 'covers') + 1 || first.length };
  return {
    rows,
    steps: first.length + (second.findIndex(({ relation }) => relation !== 'disjoint') + 1 || second.length),
  };
}

/** Where Algorithm 1 gives a false X on `form`, a prime that it lacks: the paper's consensus term. */
export function missingTerm(tables: Tables, form: Form, input: Cube): Cube | undefined {
  const exact = searchOf(tables, 'bothCovers');
  const opposite = form.value ? tables.off : tables.on;
  if (!exact || !opposite || algorithm1(form, input) < 2 || implied(exact, input) === 2) return undefined;
  return expand(input, opposite.cubes);
}
