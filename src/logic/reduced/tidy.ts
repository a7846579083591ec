import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import { AigBdds } from '../../solvers/aig/to-bdd.ts';
import type { BddEdge } from '../../solvers/bdd/bdd.ts';
import { splitIntoCases } from './cases.ts';
import type { ReducedGraph } from './graph.ts';

/** The BDD nodes to try for each gate. Functions of many inputs seldom have small BDDs, unless they are very simple. */
const creditFor = (inputs: number): number => (inputs <= 64 ? 32 : 1);
/** The ANDs that stand for one BDD node. */
const MUX_SIZE = 3;

/** Keeps a graph that grows with every frame as small as the state's functions allow. One serves one run. */
export class Tidier {
  private live = 0;
  private rewriteAt: number;
  /** Whether some inputs were made in the order of a BDD, which has thus proved good. */
  private inputsAreOrdered = false;

  constructor(private readonly graph: ReducedGraph) {
    this.rewriteAt = graph.tuning.smallGraph;
  }

  /** Where sources take turns with their inputs, dead nodes are soon wanted again. */
  isDue(takesTurns: boolean): boolean {
    const { size, mirror, tuning } = this.graph;
    const spared = takesTurns ? Infinity : mirror.recentWork / tuning.workPerSparedNode;
    const allowance = tuning.garbageAllowance + Math.min(spared, tuning.mostSparedNodes);
    const growth = 1 + tuning.garbageShare;
    return size >= Math.min(growth * this.live + allowance, growth * tuning.mostNodes);
  }

  /** Straight after collecting. A cut ties the samples of the inputs to each other, so none may be split on or replaced. */
  get isRewriteDue(): boolean {
    return this.graph.size >= this.rewriteAt && !this.graph.isCut;
  }

  /**
   * Keeps only the functions `roots`, and gives their new literals. The inputs may be new ones, so every literal that
   * is to be used again must be among the roots.
   */
  *rewrite(roots: Int32Array): Generator<undefined, Int32Array> {
    const { graph } = this;
    const before = graph.size;
    const split = yield* splitIntoCases(graph, graph.collect(roots));
    const withFrame = before - graph.size;
    const live = graph.collect(yield* this.throughBdds(split));
    this.rewriteAt = graph.tuning.rewriteGrowth * graph.size + withFrame + graph.tuning.smallGraph;
    return live;
  }

  /** Straight after collecting: cuts a graph that is too large. */
  cut(frame: number, collect: () => void): void {
    const { graph } = this;
    const { mostNodes, shallowDepth } = graph.tuning;
    for (const depth of graph.size > mostNodes ? [shallowDepth, 0] : []) {
      graph.kernel.cut(Math.max(0, graph.size - mostNodes / 4), depth, frame);
      collect();
      if (graph.size <= mostNodes / 2) break;
    }
  }

  /** Call it last, with the nodes that are in use. */
  plan(live = this.graph.size): void {
    this.live = live;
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
    const selects = inputs.slice(firstVariable).map((input) => this.copyOfUnknown(graph.mirror.originalOf(input)));
    const literals = new Map([[0, 0]]);
    const literalOf = (edge: BddEdge): AigLiteral => (literals.get(edge & ~1) as AigLiteral) ^ (edge & 1);
    for (const node of nodes)
      literals.set(
        node,
        graph.mux(selects[bdd.variableOf(node) - firstVariable], literalOf(bdd.low(node)), literalOf(bdd.high(node))),
      );
    return literalOf;
  }

  /** A new input that takes the place of an unknown, with its origin and its witnesses. */
  private copyOfUnknown(unknown: AigLiteral): AigLiteral {
    const { graph } = this;
    const { source, frame } = graph.originOf(unknown);
    const copy = graph.unknown(source, frame);
    if (graph.kernel.rankOf(unknown) === 0) graph.kernel.copySamples(copy, unknown);
    return copy;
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
