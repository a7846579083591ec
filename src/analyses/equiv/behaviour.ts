import { times } from '../../base/times.ts';
import type { Behaviour } from '../../circuit/behaviour.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { startingState } from '../../circuit/written.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { type Functions, functionSystem } from '../../logic/values/functions.ts';
import type { Value } from '../../logic/values/value.ts';
import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import { Bdd } from '../../solvers/bdd/bdd.ts';
import { aigWithLeaves, imageOf } from '../../solvers/safety/machine.ts';

/** A function whose BDD needs more nodes than this would not fit in a link. */
const CANONICAL_NODES = 20_000;
const CANONICAL_GATES = 1500;

/** The gates under `roots`, numbered without gaps. The graph's leaves are its first nodes. */
function graphOf(aig: Aig, roots: readonly AigLiteral[]): Pick<Behaviour, 'gates' | 'roots'> {
  const image = Int32Array.from({ length: aig.size }, (_, node) => 2 * node);
  const gates: number[] = [];
  for (const node of aig.cone(roots)) {
    if (!aig.isAnd(node)) continue;
    image[node] = 2 * (1 + aig.inputs.length) + gates.length;
    gates.push(imageOf(image, aig.left[node]), imageOf(image, aig.right[node]));
  }
  return { gates, roots: roots.map((root) => imageOf(image, root)) };
}

export function behaviourOf(netlist: Netlist, init?: Int32Array): Behaviour {
  const { inputs, outputs, outputPins, flipFlops, xSources } = netlist;
  const leaves = [...inputs, ...flipFlops.state, ...xSources.map(({ node }) => node)];
  const aig = aigWithLeaves(leaves.length);
  const values = new Int32Array(netlist.size);
  for (const [at, node] of leaves.entries()) values[node] = 2 + 2 * at;
  new Evaluator(netlist, functionSystem(aig, Number)).settle(values);
  return {
    inputs: namesOf(netlist, inputs),
    outputs: namesOf(netlist, outputs),
    initial: Array.from(startingState(netlist, init)),
    unknowns: xSources.length,
    ...graphOf(
      aig,
      [...outputPins, ...flipFlops.next].map((node) => values[node]),
    ),
  };
}

/** One frame: the values of the roots, given those of the inputs, the state and the unknowns, in that order. */
export function frameOf({ gates, roots }: Behaviour, functions: Functions, leaves: readonly Value[]): Value[] {
  const image = new Int32Array(1 + leaves.length + gates.length / 2);
  image.set(leaves, 1);
  for (let at = 0; at < gates.length; at += 2)
    image[1 + leaves.length + at / 2] = functions.and(imageOf(image, gates[at]), imageOf(image, gates[at + 1]));
  return roots.map((root) => imageOf(image, root));
}

/** The same behaviour by way of a BDD, which forgets how it was built. One that is too large for that stays as it is. */
export function canonical(behaviour: Behaviour): Behaviour {
  const count = behaviour.inputs.length + behaviour.initial.length + behaviour.unknowns;
  const bdd = new Bdd();
  bdd.budget = CANONICAL_NODES;
  const variables = (): Value[] => times(count, (variable) => bdd.variable(variable));
  const edges = bdd.attempt(() => frameOf(behaviour, bdd, variables()));
  if (!edges) return behaviour;
  const aig = aigWithLeaves(count);
  const made = new Map<Value, AigLiteral>([[0, 0]]);
  const literalOf = (edge: Value): AigLiteral => {
    const plain = edge & ~1;
    if (!made.has(plain))
      made.set(plain, aig.mux(2 + 2 * bdd.variableOf(plain), literalOf(bdd.low(plain)), literalOf(bdd.high(plain))));
    return (made.get(plain) as AigLiteral) ^ (edge & 1);
  };
  const graph = graphOf(aig, edges.map(literalOf));
  return graph.gates.length > 2 * CANONICAL_GATES ? behaviour : { ...behaviour, ...graph };
}
