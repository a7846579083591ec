import type { Aig, AigLiteral } from './aig.ts';

/** Some functions of an AIG as plain data. Node `i + 1` has the operands `lefts[i]` and `rights[i]`, or is an input. */
export interface SavedCone {
  /** Negative for an input. */
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
  readonly roots: readonly AigLiteral[];
}

export function savedCone(aig: Aig, roots: readonly AigLiteral[]): SavedCone {
  const cone = aig.cone(roots);
  const copies = new Int32Array(aig.size);
  for (let i = 0; i < cone.length; i++) copies[cone[i]] = 2 * (i + 1);
  const copy = (literal: AigLiteral): AigLiteral => copies[literal >> 1] ^ (literal & 1);
  return {
    lefts: cone.map((node) => (aig.isAnd(node) ? copy(aig.left[node]) : -1)),
    rights: cone.map((node) => (aig.isAnd(node) ? copy(aig.right[node]) : 0)),
    roots: roots.map(copy),
  };
}

/** Builds the functions over new inputs, and gives their literals. */
export function restoredCone(graph: Pick<Aig, 'input' | 'and'>, { lefts, rights, roots }: SavedCone): AigLiteral[] {
  const copies = new Int32Array(lefts.length + 1);
  const copy = (literal: AigLiteral): AigLiteral => copies[literal >> 1] ^ (literal & 1);
  for (let i = 0; i < lefts.length; i++)
    copies[i + 1] = lefts[i] < 0 ? graph.input() : graph.and(copy(lefts[i]), copy(rights[i]));
  return roots.map(copy);
}
