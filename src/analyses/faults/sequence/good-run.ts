import type { Netlist } from '../../../circuit/netlist.ts';
import { type BoundTest, X } from '../../../circuit/test.ts';
import { Loose } from '../../../logic/packed/spread.ts';
import { ReducedCircuit, type Signal, unknownSignal } from '../../../logic/reduced/circuit.ts';
import { ReducedGraph } from '../../../logic/reduced/graph.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';

/**
 * Unrolls the good circuit in `graph`, which must be new, and settles every node. Gives the literals by cell, which is
 * `frame * netlist.size + node`. A constant node has the literal 0 or 1.
 */
export function* unrollGood(netlist: Netlist, test: BoundTest, graph: ReducedGraph): Generator<undefined, Int32Array> {
  const { size } = netlist;
  const circuit = new ReducedCircuit(netlist, graph);
  graph.reset();
  const evaluator = new Evaluator(
    netlist,
    functionSystem(
      graph,
      remembered(() => graph.input()),
    ),
  );
  const state = evaluator.initialState(test);
  const cells = new Int32Array(size * test.frames.length);
  for (const [frame, entries] of test.frames.entries()) {
    const literals = yield* settledFrame(
      circuit,
      graph,
      state,
      entries.map((entry) => evaluator.entry(entry)),
    );
    cells.set(literals, frame * size);
    evaluator.capture(literals, state);
    yield;
  }
  return cells;
}

/** By node, its literal in a frame that has these literals in its flip-flops and its entries. */
function* settledFrame(
  circuit: ReducedCircuit,
  graph: ReducedGraph,
  state: Int32Array,
  entries: Int32Array,
): Generator<undefined, Int32Array> {
  for (const [i, literal] of state.entries()) circuit.setState(i, signalOf(literal));
  circuit.latch();
  for (const [column, literal] of entries.entries()) circuit.setEntry(column, signalOf(literal));
  yield* circuit.propagate();
  for (let open = circuit.classify(); open.length > 0; open = circuit.classify()) {
    yield* graph.settle(open);
    yield* circuit.simplify();
  }
  return circuit.literals();
}

const signalOf = (literal: number): Signal => (literal < X ? literal : unknownSignal(literal));

/** The loose model only spares work, so it gets little of its own. */
const LOOSE_TUNING = { sampleBlocks: 4, conflicts: 100 };

/** By cell, what `FaultSpread` needs to know of the good circuit, whose literals are `good`. */
export function* describeGood(netlist: Netlist, test: BoundTest, good: Int32Array): Generator<undefined, Uint8Array> {
  const { size, flipFlops } = netlist;
  const graph = new ReducedGraph(LOOSE_TUNING);
  const circuit = new ReducedCircuit(netlist, graph);
  graph.reset();
  // A source has the same unknown in every frame, so most of a frame is found in the graph already.
  const unknownAt = remembered(() => graph.input());
  const cells = new Uint8Array(good.length);
  let captured: Int32Array = test.init;
  for (const [frame, entries] of test.frames.entries()) {
    const first = frame * size;
    /** By function, the first flip-flop that captured it. */
    const holders = new Map<number, number>();
    const state = flipFlops.state.map((node, i) => {
      const holder = holders.get(captured[i] >> 1) ?? node;
      holders.set(captured[i] >> 1, holder);
      if (captured[i] < X || holder !== node) cells[first + node] = cells[first + holder] = Loose.Bound;
      return captured[i] < X ? captured[i] : unknownAt(holder) ^ (captured[i] & 1);
    });
    const row = entries.map((entry, i) => (entry < X ? entry : unknownAt(size + i)));
    const literals = yield* settledFrame(circuit, graph, state, row);
    markKnown(cells.subarray(first, first + size), good.subarray(first, first + size), literals);
    captured = flipFlops.next.map((node) => literals[node]);
    yield;
  }
  return cells;
}

function markKnown(cells: Uint8Array, good: Int32Array, loose: Int32Array): void {
  for (let node = 0; node < cells.length; node++)
    cells[node] |= good[node] >= X ? X : good[node] | (loose[node] < X ? Loose.Robust : 0);
}
