import type { BddEdge } from '../bdd/bdd.ts';
import type { AigLiteral } from './aig.ts';
import type { ConstantFinder } from './constants.ts';
import { restoredCone, savedCone } from './saved-cone.ts';

/** A smaller cone is not worth trying BDDs on. */
const SMALL_CONE = 2000;
/** The BDD nodes to try, for each node of the cone. */
const CREDIT = 8;
/** The ANDs that stand for one BDD node. */
const MUX_SIZE = 3;

/**
 * Starts a finder's AIG afresh with only the functions `roots`, and gives their new literals. They are rebuilt from
 * their BDDs where that is smaller than their cone, which keeps a long test from growing ever deeper.
 */
export function* compacted(
  finder: ConstantFinder,
  roots: readonly AigLiteral[],
  triesBdds = true,
): Generator<undefined, AigLiteral[]> {
  const { bdds } = finder.prover;
  const cone = finder.aig.cone(roots);
  if (!triesBdds || cone.length < SMALL_CONE) return fromCone(finder, roots);
  bdds.credit += CREDIT * cone.length;
  const edges: BddEdge[] = [];
  for (const root of roots) {
    const edge = yield* bdds.edgeOf(root);
    if (edge === undefined) return fromCone(finder, roots);
    edges.push(edge);
  }
  const nodes = bdds.bdd.bottomUp(edges);
  return MUX_SIZE * nodes.length < cone.length ? yield* fromBdds(finder, edges, nodes) : fromCone(finder, roots);
}

function fromCone(finder: ConstantFinder, roots: readonly AigLiteral[]): AigLiteral[] {
  const saved = savedCone(finder.aig, roots, (node) => finder.verdict(2 * node));
  finder.rollback(1);
  return restoredCone(finder.aig, saved);
}

function* fromBdds(
  finder: ConstantFinder,
  roots: readonly BddEdge[],
  nodes: readonly BddEdge[],
): Generator<undefined, AigLiteral[]> {
  const { aig } = finder;
  const { bdds } = finder.prover;
  const muxes = nodes.map((node) => [node, bdds.bdd.variableOf(node), bdds.bdd.low(node), bdds.bdd.high(node)]);
  finder.rollback(1);
  const inputs = new Map<number, AigLiteral>();
  for (const [, variable] of muxes.toReversed()) if (!inputs.has(variable)) inputs.set(variable, aig.input());
  // Asking for the inputs first keeps the variable order, which has just proved good.
  for (const input of inputs.values()) yield* bdds.edgeOf(input);
  const copies = new Map([[0, 0]]);
  const copy = (edge: BddEdge): AigLiteral => (copies.get(edge & ~1) as AigLiteral) ^ (edge & 1);
  for (const [node, variable, low, high] of muxes)
    copies.set(node, aig.mux(inputs.get(variable) as AigLiteral, copy(low), copy(high)));
  return roots.map(copy);
}
