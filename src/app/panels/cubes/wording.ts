import type { NodeFunction } from '../../../analyses/cubes/function.ts';
import type { Row } from '../../../analyses/cubes/steps.ts';
import type { Method, Search } from '../../../analyses/cubes/tables.ts';

export const METHOD_WORDS: Readonly<Record<Method, readonly [table: string, algorithm: string]>> = {
  cover: ['Given cover', 'Algorithm 1'],
  completeSum: ['All primes', 'Algorithm 1'],
  bothCovers: ['Both covers', 'Algorithm 2'],
  productOfSums: ['Sum terms', 'dual algorithm'],
};

export const ORIGIN_WORDS: Readonly<Record<NodeFunction['origin'], string>> = {
  file: 'The given cover is the one in the file.',
  gates: 'The given cover is the logic, multiplied out.',
  computed: 'The logic multiplies out to too many cubes, so the given cover is computed from its function.',
};

/** What the search has just seen, `step` rows in. */
export function stepSentence(rows: readonly Row[], step: number): string {
  if (step === 0) return 'The input is a cube too, free where it is X. Compare it with each row in turn.';
  const { relation, value } = rows[step - 1];
  const turning = rows[step] && rows[step].value !== value ? ' No row covers the input, so try the other table.' : '';
  if (relation === 'disjoint')
    return `Row ${step} is disjoint: it has a 0 where the input has a 1, or the reverse.${turning}`;
  return `Row ${step} intersects the input: for some values of the X's it gives ${value}, but it does not cover them all.${turning}`;
}

/** Why a method gives `result`. It is `pessimistic` where Algorithm 1 on the first table gives a false X. */
export function conclusion(name: string, method: Method, search: Search, result: number, pessimistic: boolean): string {
  const { form, opposite } = search;
  if (result === 1 - form.value) return `No row intersects the input, so ${name} is ${result}.`;
  if (result === form.value)
    return pessimistic
      ? `No row covers the input, but none where ${name} is ${1 - result} intersects it. So ${name} is ${result}.`
      : `A row covers the input, so ${name} is ${result} whatever the X's are.`;
  if (opposite)
    return `The input intersects a row where ${name} is 1 and a row where it is 0, so X is the exact answer for this cube.`;
  if (method === 'completeSum')
    return 'A prime intersects the input and none covers it, so X is the exact answer for this cube.';
  const gives = 'Rows intersect the input but none covers it, so the answer is X';
  return pessimistic ? `${gives}, although ${name} is ${form.value}.` : `${gives}.`;
}
