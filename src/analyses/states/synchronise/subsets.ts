import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { Bdd, type BddEdge } from '../../../solvers/bdd/bdd.ts';
import { exists, modelCount, rename } from '../../../solvers/bdd/operations.ts';
import { image, placesOf } from '../image.ts';
import { powerUp, tick } from '../register.ts';
import { type Method, offer, ruleOutBelow, type Search, type Vector } from './search.ts';

const MOST_BITS = 64;
/** What a unit of the budget buys: nodes in all, nodes while the relation is built, and nodes visited. */
const PER_BUDGET = { nodes: 20, relation: 2, work: 40 };
const WORK_PER_PAUSE = 10_000;

/**
 * The textbook's synchronising tree: a breadth-first search over sets of states, each a BDD. It ends with a shortest
 * sequence or, when no new set turns up, with the proof that there is none. It suits small machines, however deep.
 */
export function* searchSubsets(search: Search): Method {
  const { netlist, register, budget } = search;
  const { flipFlops, inputs } = netlist;
  if (register.held.length > MOST_BITS) return;
  // The inputs are the top variables, so that what hangs below them is a set for each kind of vector.
  const places = placesOf(netlist, [...register.held.map((bit) => flipFlops.state[bit]), ...register.sources]);
  const own = (node: number): number => 2 * (inputs.length + (places.get(node) as number));
  const now = (bit: number): number => own(flipFlops.state[bit]);
  const isInput = (variable: number): boolean => variable < inputs.length;
  const bdd = new Bdd(PER_BUDGET.relation * budget);
  const relation = bdd.attempt(() => {
    const state = flipFlops.state.map((node, bit) => (places.has(node) ? bdd.variable(now(bit)) : 0));
    const variable = (index: number): BddEdge => bdd.variable(index);
    tick(new Evaluator(netlist, functionSystem(bdd, variable)), register, state, variable, (node) =>
      variable(own(node)),
    );
    const sources = new Set(register.sources.map(own));
    const functions = register.held.map((bit) => [now(bit) + 1, state[bit]] as const);
    return image(bdd, 1, functions, (other) => !sources.has(other));
  });
  if (relation === undefined) return;
  bdd.budget = Math.max(PER_BUDGET.nodes * budget, bdd.nodes + 2 * MOST_BITS * MOST_BITS);

  const watched = new Set(register.bits.map(now));
  const isSingle = (set: BddEdge): boolean => {
    const seen = watched.size < register.held.length ? exists(bdd, set, (variable) => !watched.has(variable)) : set;
    return modelCount(bdd, seen, watched.size) === 1n;
  };
  const start = register.held
    .filter((bit) => powerUp(netlist, bit) < 2)
    .reduce((all, bit) => bdd.and(all, bdd.variable(now(bit)) ^ powerUp(netlist, bit) ^ 1), 1);
  const cameFrom = new Map<BddEdge, readonly [BddEdge, Vector] | undefined>([[start, undefined]]);
  let work = 0;

  /** Adds the new successors of `set` to `fresh`, and gives one that is a single state, or else 0. */
  function expand(set: BddEdge, fresh: BddEdge[]): BddEdge {
    const product = bdd.and(set, relation as BddEdge);
    work += bdd.size(product);
    const stepped = exists(bdd, product, (variable) => !isInput(variable) && variable % 2 === 0);
    const root = rename(bdd, stepped, (variable) => (isInput(variable) ? variable : variable - 1));
    const ways = new Map([[root, new Int32Array(inputs.length)]]);
    for (const [edge, vector] of ways) {
      const variable = bdd.variableOf(edge);
      if (isInput(variable)) {
        if (!ways.has(bdd.low(edge))) ways.set(bdd.low(edge), vector);
        if (!ways.has(bdd.high(edge))) ways.set(bdd.high(edge), vector.slice().fill(1, variable, variable + 1));
      } else if (!cameFrom.has(edge)) {
        cameFrom.set(edge, [set, vector]);
        work += bdd.size(edge);
        if (isSingle(edge)) return edge;
        fresh.push(edge);
      }
    }
    return 0;
  }

  let pauseAt = 0;
  for (let ring = [start], frames = 1; ring.length > 0; frames++) {
    ruleOutBelow(search, frames);
    const fresh: BddEdge[] = [];
    for (const set of ring) {
      const goal = bdd.attempt(() => expand(set, fresh));
      if (goal) {
        const vectors: Vector[] = [];
        for (let step = cameFrom.get(goal); step; step = cameFrom.get(step[0])) vectors.push(step[1]);
        return offer(search, vectors.reverse());
      }
      if (goal === undefined || work > PER_BUDGET.work * budget) return;
      if (work < pauseAt) continue;
      pauseAt = work + WORK_PER_PAUSE;
      yield;
    }
    ring = fresh;
  }
  ruleOutBelow(search, Infinity);
}
