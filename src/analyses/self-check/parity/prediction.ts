import { Miter } from '../../../logic/encode/miter.ts';
import type { Aig, AigLiteral } from '../../../solvers/aig/aig.ts';
import { type Swept, swept } from '../../../solvers/aig/sweep.ts';
import { AigBdds } from '../../../solvers/aig/to-bdd.ts';
import type { BddEdge } from '../../../solvers/bdd/bdd.ts';
import { parityOf } from '../code-logic.ts';
import type { Core } from '../core.ts';
import { mapToGates } from './mapping.ts';

const SWEEP_CONFLICTS = 100;
/** A truth table can still prove a function of this many inputs equal to its new form. */
const MOST_INPUTS = 16;
const BDD_CREDIT = 20_000;
/** Each try maps all of the logic again, so large circuits get few. */
const MAPPED_NODES = 1_000_000;

export interface Prediction extends Pick<Swept, 'aig' | 'roots'> {
  /** By index of an input of `aig`, the core's node. */
  readonly sources: readonly number[];
}

/** The function built anew from its BDD, in which whatever cancels in a parity has gone. */
function* collapsed(aig: Aig, root: AigLiteral): Generator<undefined, AigLiteral | undefined> {
  if (aig.cone([root]).filter((node) => aig.isInput(node)).length > MOST_INPUTS) return undefined;
  const bdds = new AigBdds(aig);
  bdds.credit = BDD_CREDIT;
  const top = yield* bdds.edgeOf(root);
  if (top === undefined) return undefined;
  const { bdd, inputs } = bdds;
  const built = new Map([[0, 0]]);
  const literalOf = (edge: BddEdge): AigLiteral => (built.get(edge & ~1) as AigLiteral) ^ (edge & 1);
  for (const edge of bdd.bottomUp([top]))
    built.set(edge, aig.mux(inputs[bdd.variableOf(edge)], literalOf(bdd.low(edge)), literalOf(bdd.high(edge))));
  return literalOf(top);
}

/** Logic for the parity of each group, optimised apart from the core. It may share gates among the groups. */
export function* predict(core: Core, groups: readonly (readonly number[])[]): Generator<undefined, Prediction> {
  const miter = new Miter(core.circuit, 'exact');
  const output = (position: number): AigLiteral => miter.good(core.circuit.outputPins[position]);
  const parities = groups.map((group) => parityOf(miter.aig, group.map(output)));
  const { aig, roots: merged } = yield* swept(miter.aig, parities, SWEEP_CONFLICTS);
  let roots = merged;
  let cost = mapToGates(aig, roots).length;
  const keepIfSmaller = (tried: readonly AigLiteral[]): void => {
    const gates = mapToGates(aig, tried).length;
    if (gates < cost) [roots, cost] = [tried, gates];
  };
  const flat: AigLiteral[] = [];
  for (const root of merged) flat.push((yield* collapsed(aig, root)) ?? root);
  // Logic that several groups share goes only when all of them give it up.
  keepIfSmaller(flat);
  let tries = MAPPED_NODES / miter.aig.size;
  for (const i of merged.keys()) {
    if (flat[i] !== merged[i] && tries-- > 0) keepIfSmaller(roots.with(i, roots[i] === flat[i] ? merged[i] : flat[i]));
    yield;
  }
  return { aig, roots, sources: miter.sources };
}
