import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type BoundTest, type Test, unknownOfEntry, X } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { assigned } from '../../logic/values/ternary.ts';
import type { ValueSystem } from '../../logic/values/value.ts';
import type { Meaning } from './meanings.ts';
import { holdsIn, type ObservationPoint } from './points.ts';
import type { XProblem } from './problem.ts';

/**
 * A counterexample. An entry is a bit, plus 2 where it is in doubt: an X in three-valued logic, and under the exact
 * meaning the opposite bit in the second copy of the circuit.
 */
export interface Trace {
  /** An entry for each unknown of the set-up. */
  readonly setUp: Uint8Array;
  /** For each checked frame, an entry for each pin. */
  readonly frames: readonly Uint8Array[];
}

/** Two plain simulations at once, over the entries of a trace. */
const bothCopies: Omit<ValueSystem, 'unknown'> = {
  and(operands, count) {
    for (let i = 1; i < count; i++) if (operands[i] !== operands[0]) return 0;
    return operands[0];
  },
  xor(operands, count) {
    let parity = 0;
    for (let i = 0; i < count; i++) parity ^= operands[i];
    return parity;
  },
  mux(select, low, high) {
    const [first, second] = select & 1 ? [high, low] : [low, high];
    return (first & 1) | (((first ^ second ^ (second >> 1)) & 1) << 1);
  },
};

/** By flip-flop, its value in the first checked frame. */
export function stateAfterSetUp(
  evaluator: Evaluator,
  setUp: BoundTest,
  onFrame?: (values: Int32Array) => void,
): Int32Array {
  const state = evaluator.initialState(setUp);
  for (const values of evaluator.frames(setUp)) {
    evaluator.capture(values, state);
    onFrame?.(values);
  }
  return state;
}

/**
 * Simulates a trace on the netlist itself, and gives its last frame by node: above 1 where the X has arrived. Checked
 * frames evaluate only `cone`, if one is given. `onFrame` sees the set-up frames too, all in arrays that are reused.
 */
export function replay(
  { netlist, setUp, pins, tied, promises }: XProblem,
  meaning: Meaning,
  trace: Trace,
  cone?: Int32Array,
  onFrame?: (values: Int32Array) => void,
): Int32Array {
  const unknown = (index: number): number => trace.setUp[index];
  const evaluator = new Evaluator(netlist, meaning === 'exact' ? { ...bothCopies, unknown } : assigned(unknown));
  const state = stateAfterSetUp(evaluator, setUp, onFrame);
  const values = new Int32Array(netlist.size);
  for (const entries of trace.frames) {
    for (let i = 0; i < state.length; i++) values[netlist.flipFlops.state[i]] = state[i];
    for (let pin = 0; pin < pins.length; pin++) values[pins[pin]] = entries[pin];
    for (const [node, value] of tied) values[node] = value;
    const settle = (): unknown => (cone ? evaluator.settleNodes(values, cone) : evaluator.settle(values));
    if (promises.size > 0) settle();
    for (const [node, when] of promises) if (holdsIn(values, when, true)) values[node] &= 1;
    settle();
    evaluator.capture(values, state);
    onFrame?.(values);
  }
  return values;
}

function framesOf(problem: XProblem, meaning: Meaning, trace: Trace): Uint8Array[] {
  const frames: Uint8Array[] = [];
  replay(problem, meaning, trace, undefined, (values) => frames.push(new Uint8Array(values)));
  return frames;
}

/** For each frame, the nodes that carry the X on its way to `node` in the last one. */
function pathTo({ netlist, setUp, keepsState }: XProblem, frames: readonly Uint8Array[], node: number): Set<number>[] {
  const flipFlopOf = flipFlopOfNode(netlist);
  const path = frames.map(() => new Set<number>());
  path[frames.length - 1].add(node);
  for (let frame = frames.length - 1; frame >= 0; frame--) {
    const values = frames[frame];
    for (const reader of path[frame]) {
      const fanin = faninOf(netlist, reader);
      const switched = netlist.op[reader] >= Op.Mux && values[fanin[0]] < X;
      for (const read of switched ? [fanin[1 + values[fanin[0]]]] : fanin) if (values[read] >= X) path[frame].add(read);
      const carried =
        netlist.op[reader] === Op.State && (frame < setUp.frames.length || keepsState(flipFlopOf[reader]));
      if (carried && frame > 0) path[frame - 1].add(netlist.flipFlops.next[flipFlopOf[reader]]);
    }
  }
  return path;
}

/** Sources that together bring the X to `node` in this trace, and of which none can be spared. */
export function* sourcesAtWork(
  problem: XProblem,
  meaning: Meaning,
  trace: Trace,
  { node, when }: ObservationPoint,
): Generator<undefined, number[]> {
  const onPath = new Set(pathTo(problem, framesOf(problem, meaning, trace), node).flatMap((nodes) => [...nodes]));
  const { sources, sourceOfPin, sourceOfUnknown } = problem;
  const kept = new Set(
    [...sources.keys()].filter((source) => sources[source].nodes.some((entry) => onPath.has(entry))),
  );
  const only = (entries: Uint8Array, sourceOf: readonly number[]): Uint8Array =>
    entries.map((entry, i) => (kept.has(sourceOf[i]) ? entry : entry & 1));
  for (const source of [...kept]) {
    kept.delete(source);
    const frames = trace.frames.map((entries) => only(entries, sourceOfPin));
    const values = replay(problem, meaning, { setUp: only(trace.setUp, sourceOfUnknown), frames });
    if (values[node] < X || !holdsIn(values, when)) kept.add(source);
    yield;
  }
  return [...kept];
}

/** A counterexample as an ordinary test. */
export interface ShownTrace {
  /** With the same node ids, and with every pin an input, for a test cannot load a flip-flop in mid-run. */
  readonly netlist: Netlist;
  readonly test: Test;
  /** For each frame, the nets that carry the X to the point. */
  readonly path: readonly (readonly number[])[];
}

export function showTrace(problem: XProblem, meaning: Meaning, trace: Trace, node: number): ShownTrace {
  const { netlist, setUp, pins, sources, sourceOfPin, sourceOfUnknown, keepsState } = problem;
  const { flipFlops } = netlist;
  const isLive = (source: number): boolean => source >= 0 && !sources[source].waived;
  const frames = framesOf(problem, meaning, trace);
  // What differs between the two copies is only a part of what is unknown, so a three-valued run fills in the set-up.
  const starts = trace.setUp.map((entry, unknown) => (isLive(sourceOfUnknown[unknown]) ? X : entry));
  const leadIn = framesOf(problem, 'ternary', { setUp: starts, frames: [] });
  const shown = [...pins.keys()].filter((pin) => netlist.owner[pins[pin]] === pins[pin] || !isLive(sourceOfPin[pin]));
  const vectors = frames.map((values, frame) =>
    Int32Array.from(shown, (pin) => {
      if (isLive(sourceOfPin[pin]) && !problem.promises.has(pins[pin])) return X;
      return Math.min((leadIn[frame] ?? values)[pins[pin]], X);
    }),
  );

  const inputs = Int32Array.from(shown, (pin) => pins[pin]);
  const op = netlist.op.slice();
  for (const input of inputs) op[input] = Op.Input;
  const held = [...flipFlops.state.keys()].filter((i) => keepsState(i) && op[flipFlops.state[i]] === Op.State);
  const init = Int32Array.from(held, (i) => {
    const entry = setUp.init[i];
    return entry < X ? entry : Math.min(starts[unknownOfEntry(entry)] ^ (entry & 1), X);
  });
  const kept = {
    names: held.flatMap((i) => flipFlops.names[i] ?? []),
    state: Int32Array.from(held, (i) => flipFlops.state[i]),
    next: Int32Array.from(held, (i) => flipFlops.next[i]),
    initial: Uint8Array.from(init),
    scannable: new Uint8Array(held.length),
  };
  const xSources = netlist.xSources.filter((source) => op[source.node] === Op.Unknown);
  return {
    netlist: { ...netlist, op, inputs, flipFlops: kept, xSources },
    test: { init, frames: vectors, names: [] },
    path: pathTo(problem, frames, node).map((nodes) =>
      [...nodes].filter((one) => netlist.owner[one] === one).sort((a, b) => a - b),
    ),
  };
}
