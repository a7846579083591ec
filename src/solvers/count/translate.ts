import { Aig } from '../aig/aig.ts';
import { type Formula, Kind } from './formula.ts';

/** An AIG or a BDD. */
interface Gates {
  and(a: number, b: number): number;
  xor(a: number, b: number): number;
}

/** Rebuilds the cones of `roots` in `target`, and gives the map of their literals. `variable` is asked depth first. */
export function translate(
  formula: Formula,
  roots: readonly number[],
  target: Gates,
  variable: (node: number) => number,
): (literal: number) => number {
  const { kind, left, right } = formula;
  const cone = formula.cone(roots);
  const images = new Map([[0, 0]]);
  const image = (literal: number): number => (images.get(literal >> 1) as number) ^ (literal & 1);
  for (let i = 0; i < cone.length; i++) {
    const node = cone.data[i];
    if (kind[node] === Kind.Variable) images.set(node, variable(node));
    else if (kind[node] === Kind.And) images.set(node, target.and(image(left[node]), image(right[node])));
    else images.set(node, target.xor(image(left[node]), image(right[node])));
  }
  return image;
}

export function toAig(formula: Formula, roots: readonly number[]): { aig: Aig; image: (literal: number) => number } {
  const aig = new Aig();
  return { aig, image: translate(formula, roots, aig, () => aig.input()) };
}
