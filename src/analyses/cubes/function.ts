import { counted } from '../../base/wording.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { faninOf, type Netlist, perNetlist, Role } from '../../circuit/netlist.ts';
import { isSource } from '../../circuit/op.ts';
import { loopOf, stateName } from '../../circuit/written.ts';
import { attempt } from '../../solvers/cubes/budget.ts';
import { MAX_VARIABLES } from '../../solvers/cubes/cofactor.ts';
import { parseCube } from '../../solvers/cubes/cube.ts';
import type { Form } from '../../solvers/cubes/implication.ts';
import { coneOf, deriveForm, multiplyOut } from './cone.ts';

/** A node's function as a cover. */
export interface NodeFunction {
  /** For each of the cubes' variables, the node that gives its value. */
  readonly nodes: readonly number[];
  readonly form: Form;
  /** The file's own cover, the gates multiplied out, or an irredundant cover that was computed from their function. */
  readonly origin: 'file' | 'gates' | 'computed';
}

/** Gates that multiply out to more than this give a cover that nobody reads, and a computed one is far smaller. */
const MAX_MULTIPLIED = 500;

/** By source, its place in the order of inputs, then flip-flops, then X sources. */
const sourceRanks = perNetlist(({ inputs, flipFlops, xSources }) => {
  const sources = [...inputs, ...flipFlops.state, ...xSources.map(({ node }) => node)];
  return new Map(sources.map((node, rank) => [node, rank]));
});

/** The net behind a cell's pin; any other node itself. */
const behindPin = (netlist: Netlist, node: number): number =>
  netlist.role[node] === Role.Pin ? faninOf(netlist, node)[0] : node;

export function variableName(netlist: Netlist, node: number): string {
  const flipFlop = flipFlopOfNode(netlist)[node];
  return flipFlop >= 0 ? stateName(netlist, flipFlop) : netlist.names[node];
}

/** Whether the cone has one of the hidden nodes that loops and clock edges are lowered to. */
function takesTime(netlist: Netlist, node: number, block: boolean): boolean {
  const { leaves, gates } = coneOf(netlist, node, block);
  const isHidden = (one: number): boolean => netlist.role[one] === Role.Inner && netlist.cellOf[one] < 0;
  return [...leaves, ...gates].some(isHidden) || loopOf(netlist, node) !== undefined;
}

/**
 * The function of `node` over the sources of its cone or, for a `block`, over the inputs of its own cell or gate. Where
 * that is too large, the end of a sentence that says why.
 */
export function functionOf(netlist: Netlist, node: number, block: boolean, maxCubes: number): NodeFunction | string {
  const tooWide = (): string => `has more than ${counted(MAX_VARIABLES, 'variable')}`;
  const tooLong = (): string => `has no cover within the limit of ${counted(maxCubes, 'cube')}`;
  if (netlist.lowering && takesTime(netlist, node, block))
    return 'depends on a loop of gates or on the edges of a clock';
  const cell = netlist.cells[netlist.cellOf[node]];
  if (cell?.cover && cell.outputs[0].net === node && !isSource(netlist.op[node])) {
    const nodes = cell.inputs.map(({ net }) => net);
    if (block || (nodes.every((net) => isSource(netlist.op[net])) && new Set(nodes).size === nodes.length)) {
      const { cubes, value } = cell.cover;
      if (nodes.length > MAX_VARIABLES) return tooWide();
      return cubes.length > maxCubes
        ? tooLong()
        : { nodes, form: { cubes: cubes.map(parseCube), value }, origin: 'file' };
    }
  }
  const cone = coneOf(netlist, node, block);
  if (cone.leaves.length > MAX_VARIABLES) return tooWide();
  const ranks = sourceRanks(netlist);
  const rankOf = (leaf: number): number => ranks.get(behindPin(netlist, leaf)) ?? ranks.size + behindPin(netlist, leaf);
  const leaves = [...cone.leaves].sort((a, b) => rankOf(a) - rankOf(b));
  const nodes = leaves.map((leaf) => behindPin(netlist, leaf));
  const cubes = attempt(Math.min(maxCubes, MAX_MULTIPLIED), (budget) => multiplyOut(netlist, cone, leaves, budget));
  if (cubes) return { nodes, form: { cubes, value: 1 }, origin: 'gates' };
  const form = deriveForm(netlist, cone, leaves, maxCubes);
  return form ? { nodes, form, origin: 'computed' } : tooLong();
}
