import { variableOf } from '../../../base/literal.ts';
import type { Aig, AigLiteral } from '../../../solvers/aig/aig.ts';

/** A node as a function of two earlier ones. Bit `a + 2 * b` of `table` is its value. */
interface Cut {
  readonly leaves: readonly number[];
  readonly table: number;
}

/** One gate with two inputs, whose operands and result may be inverted. */
export interface MappedGate {
  readonly node: number;
  readonly type: 'AND' | 'XOR';
  readonly operands: readonly [AigLiteral, AigLiteral];
  readonly inverted: number;
}

const ROWS = [0, 1, 2, 3];
const itself = (node: number): Cut => ({ leaves: [node, node], table: 0b1010 });

function joined(aig: Aig, node: number, left: Cut, right: Cut): Cut | undefined {
  const leaves = [...new Set([...left.leaves, ...right.leaves])];
  if (leaves.length !== 2) return undefined;
  const valueIn = ({ leaves: [a, b], table }: Cut, row: number): number =>
    (table >> (((row >> leaves.indexOf(a)) & 1) + 2 * ((row >> leaves.indexOf(b)) & 1))) & 1;
  const bit = (row: number): number =>
    (valueIn(left, row) ^ aig.left[node]) & (valueIn(right, row) ^ aig.right[node]) & 1;
  const table = ROWS.reduce((sum, row) => sum | (bit(row) << row), 0);
  // What ignores a leaf is no gate.
  return [0, 0b0011, 0b0101].includes(table & 8 ? table ^ 15 : table) ? undefined : { leaves, table };
}

function gateOf(node: number, { leaves: [a, b], table }: Cut): MappedGate {
  const ones = ROWS.filter((row) => (table >> row) & 1);
  if (ones.length === 2) return { node, type: 'XOR', operands: [2 * a, 2 * b], inverted: table & 1 };
  const inverted = ones.length === 3 ? 1 : 0;
  const odd = ROWS.findIndex((row) => ((table >> row) & 1) !== inverted);
  return { node, type: 'AND', operands: [2 * a + (~odd & 1), 2 * b + (~(odd >> 1) & 1)], inverted };
}

/** Covers the cones of `roots` with gates, in order. Whatever depends on two nodes alone, such as four NANDs, is one. */
export function mapToGates(aig: Aig, roots: readonly AigLiteral[]): MappedGate[] {
  const cuts = new Map<number, Cut>();
  const cutsOf = (literal: AigLiteral): Cut[] =>
    [cuts.get(variableOf(literal)) ?? [], itself(variableOf(literal))].flat();
  const cone = aig.cone(roots).filter((node) => aig.isAnd(node));
  for (const node of cone) {
    const pairs = cutsOf(aig.left[node]).flatMap((left) => cutsOf(aig.right[node]).map((right) => [left, right]));
    cuts.set(node, pairs.flatMap(([left, right]) => joined(aig, node, left, right) ?? [])[0]);
  }
  const needed = new Set(roots.map((root) => variableOf(root)));
  const gates: MappedGate[] = [];
  for (const node of cone.reverse()) {
    if (!needed.has(node)) continue;
    const cut = cuts.get(node) as Cut;
    gates.push(gateOf(node, cut));
    for (const leaf of cut.leaves) needed.add(leaf);
  }
  return gates.reverse();
}
