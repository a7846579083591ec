import type { Netlist } from '../../../circuit/netlist.ts';
import { type BoundTest, X } from '../../../circuit/test.ts';
import { ReducedCircuit } from '../../../logic/reduced/circuit.ts';
import type { ReducedGraph } from '../../../logic/reduced/graph.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';

/**
 * Unrolls the good circuit in `graph`, which must be new, and settles every node. Gives the literals by cell, which is
 * `frame * netlist.size + node`. A constant node has the literal 0 or 1.
 */
export function* unrollGood(netlist: Netlist, test: BoundTest, graph: ReducedGraph): Generator<undefined, Int32Array> {
  const { size, flipFlops, inputs, xSources } = netlist;
  const circuit = new ReducedCircuit(netlist, graph);
  graph.reset();
  const evaluator = new Evaluator(
    netlist,
    functionSystem(
      graph,
      remembered(() => graph.input()),
    ),
  );
  const sources = [...inputs, ...xSources.map(({ node }) => node)];
  const state = evaluator.initialState(test);
  const cells = new Int32Array(size * test.frames.length);
  for (const [frame, entries] of test.frames.entries()) {
    for (const [i, node] of flipFlops.state.entries()) circuit.setSource(node, state[i]);
    for (const [i, node] of sources.entries()) circuit.setSource(node, evaluator.entry(entries[i]));
    circuit.settleTernary();
    yield* circuit.build();
    for (let open = circuit.classify(); open.length > 0; open = circuit.classify())
      if (yield* graph.settle(open)) yield* circuit.build();
    const { literals } = circuit;
    cells.set(literals, frame * size);
    evaluator.capture(literals, state);
    yield;
  }
  return cells;
}

/** By cell: 0, 1 or `X`. */
export function knownValues(literals: Int32Array): Uint8Array {
  const known = new Uint8Array(literals.length);
  for (let cell = 0; cell < known.length; cell++) known[cell] = Math.min(literals[cell], X);
  return known;
}
