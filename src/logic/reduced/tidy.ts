import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import { AigBdds } from '../../solvers/aig/to-bdd.ts';
import type { BddEdge } from '../../solvers/bdd/bdd.ts';
import { splitIntoCases } from './cases.ts';
import type { ReducedGraph } from './graph.ts';

/** Each witness is simulated over the whole graph, so dead nodes go once they are half as many as the live ones. */
const GARBAGE_SHARE = 0.5;
const GARBAGE_ALLOWANCE = 8192;
/** Collecting loses the clauses that the portfolio has learnt, so its work buys the dead nodes more room, up to a limit. */
const WORK_PER_SPARED_NODE = 10;
const MOST_SPARED_NODES = 100_000;
/** A smaller graph is not worth rewriting. A larger one is tried again each time that it has grown by this factor. */
const SMALL_GRAPH = 2000;
const GROWTH = 2;
/** The BDD nodes to try for each gate. Functions of many inputs seldom have small BDDs, unless they are very simple. */
const creditFor = (inputs: number): number => (inputs <= 64 ? 32 : 1);
/** The ANDs that stand for one BDD node. */
const MUX_SIZE = 3;

/** Keeps a graph that grows with every frame as small as the state's functions allow. One serves one run. */
export class Tidier {
  private collectAt = GARBAGE_ALLOWANCE;
  private rewriteAt = SMALL_GRAPH;
  /** Whether some inputs were made in the order of a BDD, which has thus proved good. */
  private inputsAreOrdered = false;

  constructor(private readonly graph: ReducedGraph) {}

  get isDue(): boolean {
    const { size, mirror } = this.graph;
    return size >= this.collectAt + Math.min(mirror.work / WORK_PER_SPARED_NODE, MOST_SPARED_NODES);
  }

  /**
   * Keeps only the functions `roots`, and gives their new literals. The inputs may be new ones, so every literal that
   * is to be used again must be among the roots.
   */
  *tidy(roots: Int32Array): Generator<undefined, Int32Array> {
    const { graph } = this;
    let live = graph.collect(roots);
    if (graph.size >= this.rewriteAt) {
      live = yield* splitIntoCases(graph, live);
      live = graph.collect(yield* this.throughBdds(live));
      this.rewriteAt = GROWTH * graph.size + SMALL_GRAPH;
    }
    this.collectAt = (1 + GARBAGE_SHARE) * graph.size + GARBAGE_ALLOWANCE;
    return live;
  }

  /** A BDD forgets how a function came about, so a counter's is no larger after a million frames than after one. */
  private *throughBdds(roots: Int32Array): Generator<undefined, Int32Array> {
    const { kernel, mirror, size } = this.graph;
    const { aig } = mirror;
    if (this.inputsAreOrdered)
      for (let literal = 2; literal < 2 * size; literal += 2) if (kernel.leftOf(literal) === 0) mirror.copyOf(literal);
    const copies = roots.map((root) => mirror.copyOf(root));
    const rebuilt = roots.slice();
    const ordered = this.inputsAreOrdered;
    const bdds = new AigBdds(aig);
    for (const { members, inputs, gates } of independentGroups(aig, copies)) {
      if (gates < 2 * MUX_SIZE * inputs.length) continue;
      bdds.forget(aig.size);
      const firstVariable = bdds.inputs.length;
      bdds.credit = creditFor(inputs.length) * gates;
      if (ordered) for (const input of inputs) yield* bdds.edgeOf(input);
      const edges: BddEdge[] = [];
      for (const member of members) {
        const edge = yield* bdds.edgeOf(copies[member]);
        if (edge === undefined) break;
        edges.push(edge);
      }
      if (edges.length < members.length) continue;
      const nodes = bdds.bdd.bottomUp(edges);
      if (MUX_SIZE * nodes.length >= gates) continue;
      const literalOf = this.buildMuxes(bdds, firstVariable, nodes);
      for (const [i, member] of members.entries()) rebuilt[member] = literalOf(edges[i]);
      this.inputsAreOrdered = true;
    }
    return rebuilt;
  }

  private buildMuxes(
    { bdd, inputs }: AigBdds,
    firstVariable: number,
    nodes: readonly BddEdge[],
  ): (edge: BddEdge) => AigLiteral {
    const { graph } = this;
    const selects = inputs.slice(firstVariable).map(() => graph.input());
    const literals = new Map([[0, 0]]);
    const literalOf = (edge: BddEdge): AigLiteral => (literals.get(edge & ~1) as AigLiteral) ^ (edge & 1);
    for (const node of nodes)
      literals.set(
        node,
        graph.mux(selects[bdd.variableOf(node) - firstVariable], literalOf(bdd.low(node)), literalOf(bdd.high(node))),
      );
    return literalOf;
  }
}

/** Functions that share no input with any outside their group. */
interface Group {
  /** Indices into the roots. */
  readonly members: number[];
  readonly inputs: AigLiteral[];
  gates: number;
}

function independentGroups(aig: Aig, roots: Int32Array): Group[] {
  const parents = new Int32Array(aig.size).map((_, node) => node);
  const leaderOf = (start: number): number => {
    let node = start;
    for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
    return node;
  };
  for (let node = 1; node < aig.size; node++) {
    if (!aig.isAnd(node)) continue;
    parents[node] = leaderOf(aig.left[node] >> 1);
    parents[leaderOf(aig.right[node] >> 1)] = parents[node];
  }
  const groups = new Map<number, Group>();
  const groupOf = (node: number): Group => {
    const leader = leaderOf(node);
    if (!groups.has(leader)) groups.set(leader, { members: [], inputs: [], gates: 0 });
    return groups.get(leader) as Group;
  };
  for (const [i, root] of roots.entries()) if (root > 1) groupOf(root >> 1).members.push(i);
  for (let node = 1; node < aig.size; node++)
    if (aig.isAnd(node)) groupOf(node).gates++;
    else groupOf(node).inputs.push(2 * node);
  return [...groups.values()].filter(({ members }) => members.length > 0);
}
