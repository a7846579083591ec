/**
 * Is there any input on which a net is a false X? Such an input is also a static hazard: the net may glitch while the
 * inputs that are X change (Eichelberger, "Hazard Detection in Combinational and Sequential Switching Circuits").
 */
import { faninCone } from '../../circuit/graph.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { isSource, Op } from '../../circuit/op.ts';
import { bindTest, type Test, X } from '../../circuit/test.ts';
import { DEFAULT_NODE_LIMIT, isFex, NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { byPivots } from './pivots.ts';
import { byRefinement } from './refinement.ts';
import { type Cone, type Outcome, unknownsIn } from './search.ts';

export const DEFAULT_HAZARD_BUDGET = 20_000;

export type NetHazard = { readonly net: number } & (
  | { readonly verdict: 'free' | 'undecided' }
  | {
      readonly verdict: 'hazard';
      /** 0, 1 or X for each input, and then for each flip-flop. */
      readonly pattern: readonly number[];
      readonly unknowns: number;
      /** What the net truly is. */
      readonly value: number;
      /** The budget ran out before a pattern with fewer X's was ruled out. */
      readonly maybeFewer?: boolean;
    }
);

/** The nodes that a pattern sets: the inputs, and then the user's flip-flops. */
export const patternNodes: (netlist: Netlist) => readonly number[] = perNetlist(({ inputs, flipFlops }) => [
  ...inputs,
  ...flipFlops.state.subarray(0, flipFlops.names.length),
]);

/** A pattern as a test of one frame. */
export const testOfPattern = ({ inputs }: Netlist, pattern: readonly number[]): Test => ({
  init: pattern.length > inputs.length ? Int32Array.from(pattern.slice(inputs.length)) : undefined,
  frames: [Int32Array.from(pattern.slice(0, inputs.length))],
  names: [],
});

export function* hazardOf(netlist: Netlist, net: number, budget: number): Generator<undefined, NetHazard> {
  const { op, flipFlops } = netlist;
  const nodes = faninCone(netlist, [net]);
  const sources = [...nodes.filter((node) => isSource(op[node]))];
  const bitOf = flipFlopOfNode(netlist);
  const hidden = sources.filter((node) => op[node] === Op.State && bitOf[node] >= flipFlops.names.length);
  const unknown = sources.filter((node) => op[node] === Op.Unknown).map((node) => [node, X] as const);
  const coneWith = (fixed: ReadonlyMap<number, number>): Cone => {
    const free = sources.filter((node) => !fixed.has(node));
    return { netlist, net, nodes, free, fixed };
  };
  const purse = { left: budget, budget };
  // With every source free, this covers all that a pattern can do and more.
  let cone = coneWith(new Map());
  let found: Outcome = yield* byPivots(cone, purse);
  if (!found.witness && found.isComplete) return { net, verdict: 'free' };
  if (hidden.length + unknown.length > 0) {
    // No pattern sets the hidden state of a loop or a clock, so a hazard must show from its power-up values.
    cone = coneWith(new Map([...unknown, ...hidden.map((node) => [node, flipFlops.initial[bitOf[node]]] as const)]));
    found = yield* byRefinement(cone, { left: budget, budget });
    if (!found.witness && found.isComplete && hidden.length === 0) return { net, verdict: 'free' };
  }
  const { witness, isComplete } = found;
  if (!witness) return { net, verdict: 'undecided' };
  const values = new Map(cone.free.map((node, at) => [node, witness.vector[at]]));
  const pattern = patternNodes(netlist).map((node) => values.get(node) ?? 0);
  const maybeFewer = !isComplete || undefined;
  return { net, verdict: 'hazard', pattern, unknowns: unknownsIn(witness), value: witness.value, maybeFewer };
}

/** A chunk for each of `nets`, which by default are the outputs. */
export function* hazards(
  netlist: Netlist,
  options: { readonly nets?: readonly number[]; readonly budget?: number },
): Analysis<NetHazard, NetHazard[]> {
  const { nets = [...netlist.outputs], budget = DEFAULT_HAZARD_BUDGET } = options;
  const found: NetHazard[] = [];
  for (const net of new Set(nets)) {
    found.push(yield* hazardOf(netlist, net, budget));
    yield { chunk: found.at(-1), progress: found.length / nets.length };
  }
  return found;
}

/** A `logic` hazard is a false X, which other gates would cure. A `function` hazard is a real one, which none would. */
export interface Glitch {
  readonly net: number;
  readonly kind: 'logic' | 'function' | 'undecided';
  /** Its value before and after. */
  readonly value: number;
}

/** The nets that have one known value under both patterns, and are X while the values that differ are X. */
export function* glitches(
  netlist: Netlist,
  { from, to }: { readonly from: readonly number[]; readonly to: readonly number[] },
): Analysis<never, Glitch[]> {
  const classes: Uint8Array[] = [];
  for (const pattern of [from, to, from.map((value, at) => (value === to[at] ? value : X))]) {
    const simulate = SIMULATORS[classes.length < 2 ? 'ternary' : 'exact'](netlist, { nodeLimit: DEFAULT_NODE_LIMIT });
    for (const frame of simulate(bindTest(netlist, testOfPattern(netlist, pattern))))
      if (frame) classes.push(frame.classes);
      else yield;
  }
  const [before, after, between] = classes;
  return [...netlist.nets]
    .filter((net) => before[net] < X && before[net] === after[net] && between[net] >= NetClass.Pex)
    .map((net) => {
      const kind = isFex(between[net]) ? 'logic' : between[net] === NetClass.Rex ? 'function' : 'undecided';
      return { net, kind, value: before[net] };
    });
}
