import type { CellCover } from '../../../circuit/cells/cover.ts';
import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { isSource } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { loopOf } from '../../../circuit/written.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { attempt, DEFAULT_MAX_CUBES } from '../../../solvers/cubes/budget.ts';
import { complement, isTautology } from '../../../solvers/cubes/cofactor.ts';
import { cubeOf, intersects, universe, within } from '../../../solvers/cubes/cube.ts';
import { algorithm1, algorithm2, type Implied } from '../../../solvers/cubes/implication.ts';
import { functionOf } from '../../cubes/function.ts';
import type { Search } from '../../cubes/tables.ts';
import type { FrameResult, StepperFactory } from './frames.ts';
import { XCone } from './x-cone.ts';

/** Past this, the complement costs more to make than it saves. */
const MAX_COMPLEMENT = 2000;

/** One output, or next state, of a cell. */
interface Block {
  readonly nodes: readonly number[];
  /** Its exact value, given the three-valued `values` of `nodes`; nothing if that passes the budget. */
  evaluate(values: Int32Array): Implied | undefined;
}

function blockOf(netlist: Netlist, node: number, shared: Map<CellCover, Search>): Block | undefined {
  const { symbol, inputs, cover } = netlist.cells[netlist.cellOf[node]];
  // A memory has no cover of any useful size, and three values are exact for a single gate.
  if (symbol === 'memory' || loopOf(netlist, node)) return undefined;
  if (symbol === 'gate') return { nodes: inputs.map(({ net }) => net), evaluate: () => X };
  const known = cover && shared.get(cover);
  if (known)
    return searching(
      inputs.map(({ net }) => net),
      known,
    );
  const found = functionOf(netlist, node, true, DEFAULT_MAX_CUBES);
  if (typeof found === 'string') return undefined;
  const { nodes, form } = found;
  const opposite = attempt(MAX_COMPLEMENT, (budget) => complement(form.cubes, universe(nodes.length), budget));
  if (cover) shared.set(cover, { form, opposite });
  return searching(nodes, { form, opposite });
}

function searching(nodes: readonly number[], search: Search): Block {
  const inputOf = (values: Int32Array): number[] => nodes.map((read) => values[read]);
  return { nodes, evaluate: (values) => exactValue(search, inputOf(values)) };
}

function exactValue({ form, opposite }: Search, values: readonly number[]): Implied | undefined {
  const input = cubeOf(values);
  if (opposite) return algorithm2(form, opposite, input);
  const first = algorithm1(form, input);
  if (first !== X) return first;
  const inside = form.cubes.filter((cube) => intersects(cube, input)).map((cube) => within(cube, input));
  return attempt(DEFAULT_MAX_CUBES, (budget) => (isTautology(inside, budget) ? form.value : X));
}

/** Whether the X's among `nodes` are each a different unknown, so that they can take any values together. */
function areIndependent(nodes: readonly number[], values: Int32Array, unknowns: Int32Array): boolean {
  const behind = nodes.filter((node) => values[node] >= X).map((node) => unknowns[node]);
  return !behind.includes(0) && new Set(behind).size === behind.length;
}

/**
 * Chandra and Patel's simulator: 0, 1 and X on the nets, and Algorithm 2 in each cell. No pessimism arises inside a
 * cell, but one X does not know another, so it does between cells.
 */
export const cubesStepper: StepperFactory<Int32Array> = (netlist) => {
  const { size, op, role, cellOf, flipFlops, inputs, xSources } = netlist;
  const cone = new XCone(netlist);
  const evaluator = new Evaluator(netlist, ternary);
  const values = new Int32Array(size);
  const blocks = new Map<number, Block | undefined>();
  const shared = new Map<CellCover, Search>();
  const endsBlock = (node: number): boolean =>
    cellOf[node] >= 0 && !isSource(op[node]) && (role[node] === Role.Net || role[node] === Role.Capture);
  const sources = [...inputs, ...xSources.map(({ node }) => node)];
  /** By node, 1 more than the number of the unknown that it is a source of; else 0. */
  const unknowns = new Int32Array(size);
  function* step(init: Int32Array, state: Int32Array, entries: Int32Array): Generator<undefined, FrameResult> {
    const { frame } = cone;
    const classes = cone.step(entries);
    values.set(cone.values);
    evaluator.load(values, state, entries);
    for (const [i, node] of flipFlops.state.entries()) unknowns[node] = frame === 0 ? init[i] >> 1 : 0;
    for (const [i, node] of sources.entries()) unknowns[node] = entries[i] >> 1;
    for (const node of cone.nodes.data.subarray(0, cone.nodes.length)) {
      values[node] = evaluator.gate(node, values);
      if (unknowns[node] > 0) classes[node] = NetClass.Rex;
      if (values[node] >= X && endsBlock(node)) {
        if (!blocks.has(node)) {
          blocks.set(node, blockOf(netlist, node, shared));
          yield;
        }
        const block = blocks.get(node);
        const exact = block?.evaluate(values);
        values[node] = exact ?? X;
        if (block && exact === X && areIndependent(block.nodes, values, unknowns)) classes[node] = NetClass.Rex;
      }
      if (values[node] < X) classes[node] = NetClass.Fex0 + values[node];
    }
    evaluator.capture(values, state);
    return { frame, classes, done: true };
  }
  return {
    start(test, from) {
      const state = from?.memory.slice() ?? evaluator.initialState(test);
      cone.start(test, from);
      return { step: (entries) => step(test.init, state, entries), checkpoint: () => cone.checkpoint(state.slice()) };
    },
  };
};
