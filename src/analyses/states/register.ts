/**
 * The states that a machine may be in. `follow.ts` gives their set in each frame of a test, `synchronise/` looks for
 * inputs that shrink it to one, and `diagram.ts` gives the arcs between them. All three watch a `Register`.
 */
import { InputError } from '../../base/errors.ts';
import { faninCone } from '../../circuit/graph.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { Evaluator } from '../../logic/values/evaluator.ts';

/** The flip-flops whose values make up a state, and the part of the circuit that they depend on over time. */
export interface Register {
  /** Indices of flip-flops. A state has a character for each, in this order. */
  readonly bits: readonly number[];
  /** For each bit, the node that shows it during a frame. It follows an asynchronous reset or an open latch at once. */
  readonly shown: readonly number[];
  readonly cone: Int32Array;
  /** The flip-flops in the cone, hidden ones included. */
  readonly held: readonly number[];
  /** The positions, among the netlist's inputs, of those in the cone. */
  readonly inputs: readonly number[];
  /** The X sources in the cone, as nodes. */
  readonly sources: readonly number[];
}

const shownNode = (netlist: Netlist, bit: number): number =>
  netsByName(netlist).get(netlist.flipFlops.names[bit]) ?? netlist.flipFlops.state[bit];

/** A flip-flop that is marked as an X source holds nothing. */
export const canHold = (netlist: Netlist, bit: number): boolean => netlist.op[shownNode(netlist, bit)] !== Op.Unknown;

/** By default all flip-flops. Those that cannot hold are left out. */
export function registerOf(netlist: Netlist, chosen?: readonly number[]): Register {
  const { op, flipFlops } = netlist;
  const bits = (chosen ?? [...flipFlops.names.keys()]).filter((bit) => canHold(netlist, bit));
  if (bits.length === 0)
    throw new InputError('There is no flip-flop, latch or memory here. A loop of gates is not followed.');
  const shown = bits.map((bit) => shownNode(netlist, bit));
  const cone = faninCone(netlist, [...shown, ...bits.map((bit) => flipFlops.state[bit])], () => true);
  const inCone = new Set(cone);
  const having = (nodes: Int32Array, kind: Op): number[] =>
    [...nodes.keys()].filter((i) => inCone.has(nodes[i]) && op[nodes[i]] === kind);
  return {
    bits,
    shown,
    cone,
    held: having(flipFlops.state, Op.State),
    inputs: having(netlist.inputs, Op.Input),
    sources: [...cone].filter((node) => op[node] === Op.Unknown),
  };
}

/**
 * Takes `state`, which is by flip-flop, through one frame. `input` gives the value of an input by its position, and
 * `source` that of an X source by its node. The result is by node.
 */
export function tick(
  evaluator: Evaluator,
  register: Register,
  state: Int32Array,
  input: (position: number) => number,
  source: (node: number) => number,
): Int32Array {
  const { size, inputs, flipFlops } = evaluator.netlist;
  const values = new Int32Array(size);
  for (const bit of register.held) values[flipFlops.state[bit]] = state[bit];
  for (const position of register.inputs) values[inputs[position]] = input(position);
  for (const node of register.sources) values[node] = source(node);
  evaluator.settleNodes(values, register.cone);
  for (const bit of register.held) state[bit] = values[flipFlops.next[bit]];
  return values;
}

/** What a bit holds at power-up: 0, 1, or 2 for any value. Only the hidden bits that tell a clock's edges have a start. */
export const powerUp = ({ flipFlops }: Netlist, bit: number): number =>
  bit < flipFlops.names.length ? 2 : flipFlops.initial[bit];
