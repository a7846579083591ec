import type { Bdd, BddEdge } from '../../../solvers/bdd/bdd.ts';
import type { BddDrawing } from './explanation.ts';

/** The nodes of a function as a textbook draws them, with no inverting edges. `source` is a node's variable. */
export function drawingOf(bdd: Bdd, root: BddEdge): BddDrawing {
  const reached = new Set([0, 1, root]);
  for (const edge of reached) reached.add(bdd.low(edge)).add(bdd.high(edge));
  const edges = [...reached];
  const nodes = edges.slice(2).map((edge, at) => ({
    source: bdd.variableOf(edge),
    low: edges.indexOf(bdd.low(edge)),
    high: edges.indexOf(bdd.high(edge)),
    twin: edges.lastIndexOf(edge ^ 1, at + 2) >= 0,
  }));
  return { root: edges.indexOf(root), nodes };
}
