import { faninCone } from '../../circuit/graph.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { Op } from '../../circuit/op.ts';
import { stateName } from '../../circuit/written.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { remembered } from '../../logic/values/functions.ts';
import type { Value } from '../../logic/values/value.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import {
  aigWithLeaves,
  INPUT,
  type InputSequence,
  type Machine,
  type StateCube,
} from '../../solvers/safety/machine.ts';
import type { Condition } from '../triage/watch.ts';
import { type Meaning, pairSystem } from './meanings.ts';
import { netsOfOccasions, type Occasions } from './points.ts';
import { reachOf, type XProblem } from './problem.ts';
import { stateAfterSetUp, type Trace } from './trace.ts';

/** A problem as a machine with one property for each point, cut down to the points' cone (section V, steps 3 and 4). */
interface Encoding {
  readonly machine: Machine;
  /** The netlist's nodes that the points depend on in checked frames. */
  readonly cone: Int32Array;
  traceOf(run: InputSequence): Trace;
  /** The source that an input of the machine puts in doubt, or -1 for an input that carries a bit. */
  doubtedSource(leaf: number): number;
  /** The value of such a bit in a checked frame of `trace`. */
  bitIn(trace: Trace, frame: number, leaf: number): number;
  nameOfLeaf(leaf: number): string;
  /** What a set of states says of the flip-flops after the first checked frame. Nothing, if it lies within that frame. */
  factsOf(cube: StateCube): StateFact[] | undefined;
}

/** That a flip-flop's bit has this value, or that the flip-flop is in doubt or not. */
export interface StateFact {
  readonly flipFlop: number;
  readonly of: 'bit' | 'doubt';
  readonly value: number;
}

/** The latch that is 0 only in the first checked frame. */
const STARTED = 1;

/** Each pin, each unknown of the set-up and each flip-flop has a slot: a leaf for its bit, then one for its doubt. */
const leafOf = (slot: number): number => 2 + 2 * slot;
const slotOf = (leaf: number): number => (leaf >> 1) - 1;

/**
 * Only `sources` are unknown; all others take any known value. `points` are indices. With `switchable`, as always under
 * the exact meaning, an input of the machine says when a source is in doubt. With `occasions`, a point's property is
 * that it is never watched.
 */
export function encode(
  problem: XProblem,
  meaning: Meaning,
  sources: readonly number[],
  points: readonly number[],
  switchable = meaning === 'exact',
  occasions = false,
): Encoding {
  const { netlist, setUp, pins, sourceOfPin, sourceOfUnknown, tied, keepsState } = problem;
  const { flipFlops, names } = netlist;
  const firstFlipFlop = pins.length + setUp.unknowns.length;
  const next = new Int32Array(leafOf(firstFlipFlop + flipFlops.state.length)).fill(INPUT);
  const aig = aigWithLeaves(next.length - 1);
  const live = new Set(sources);
  const sourceOfSlot = [...sourceOfPin, ...sourceOfUnknown];
  const free = (slot: number, promised = 0): Value => {
    const doubt = aig.and(switchable ? 2 * leafOf(slot) + 2 : 1, promised ^ 1);
    return system.of(2 * leafOf(slot), live.has(sourceOfSlot[slot]) ? doubt : 0);
  };
  const system = pairSystem(
    meaning,
    aig,
    remembered((unknown) => free(pins.length + unknown)),
  );
  const evaluator = new Evaluator(netlist, system);
  // The set-up is unrolled once, into the logic that gives the latches their first values.
  const first = stateAfterSetUp(evaluator, setUp);

  const observed = points.map((point) => problem.points[point]);
  const promising = [...problem.promises.values()].flatMap(netsOfOccasions);
  const roots = observed.flatMap(({ node, when }) => [node, ...netsOfOccasions(when)]);
  const cone = faninCone(netlist, [...roots, ...promising], keepsState);
  const reached = reachOf(problem, sources);
  const flipFlopOf = flipFlopOfNode(netlist);
  const held = cone.filter((node) => netlist.op[node] === Op.State && keepsState(flipFlopOf[node]));
  const values = new Int32Array(netlist.size);
  const read = (leaf: number, start: AigLiteral): AigLiteral =>
    start < 2 ? (2 * leaf) ^ start : aig.mux(2 * STARTED, start, 2 * leaf);
  const write = (leaf: number, start: AigLiteral, literal: AigLiteral): void => {
    next[leaf] = start < 2 ? literal ^ start : literal;
  };
  for (const [pin, node] of pins.entries()) values[node] = tied.get(node) ?? free(pin);
  for (const node of held) {
    const [leaf, start] = [leafOf(firstFlipFlop + flipFlopOf[node]), first[flipFlopOf[node]]];
    values[node] = system.of(read(leaf, system.bit(start)), reached[node] ? read(leaf + 1, system.doubt(start)) : 0);
  }
  const holds = (when: Occasions, surely: boolean): AigLiteral => {
    const meets = ({ net, value }: Condition): AigLiteral => {
      const [bit, doubt] = [system.bit(values[net]) ^ value ^ 1, system.doubt(values[net])];
      return surely ? aig.and(bit, doubt ^ 1) : aig.or(bit, doubt);
    };
    return when.reduce((any, all) => aig.or(any, aig.andAll(all.map(meets))), 0);
  };
  // No promise depends on an input that another covers, so all can be read before any is kept.
  if (promising.length > 0) evaluator.settleNodes(values, cone);
  for (const [node, when] of problem.promises) values[node] = free(pins.indexOf(node), holds(when, true));
  evaluator.settleNodes(values, cone);
  const bad = observed.map(({ node, when = [[]] }) =>
    aig.and(occasions ? 1 : system.doubt(values[node]), holds(when, false)),
  );
  next[STARTED] = 1;
  for (const node of held) {
    const [leaf, start] = [leafOf(firstFlipFlop + flipFlopOf[node]), first[flipFlopOf[node]]];
    const captured = values[flipFlops.next[flipFlopOf[node]]];
    write(leaf, system.bit(start), system.bit(captured));
    if (reached[node]) write(leaf + 1, system.doubt(start), system.doubt(captured));
  }

  const cellsOf = (inputs: Uint8Array, from: number, to: number): Uint8Array => {
    const entries = new Uint8Array(to - from);
    for (let slot = from; slot < to; slot++) {
      const doubt = sourceOfSlot[slot] >= 0 && live.has(sourceOfSlot[slot]);
      entries[slot - from] = inputs[leafOf(slot)] + (doubt && (!switchable || inputs[leafOf(slot) + 1]) ? 2 : 0);
    }
    return entries;
  };
  return {
    machine: { aig, next, bad },
    cone,
    traceOf: (run) => ({
      setUp: cellsOf(run[0], pins.length, firstFlipFlop),
      frames: run.map((inputs) => cellsOf(inputs, 0, pins.length)),
    }),
    doubtedSource: (leaf) => (leaf & 1 ? sourceOfSlot[slotOf(leaf)] : -1),
    bitIn(trace, frame, leaf) {
      const slot = slotOf(leaf);
      return (slot < pins.length ? trace.frames[frame][slot] : trace.setUp[slot - pins.length]) & 1;
    },
    factsOf(cube) {
      if (cube.includes(2 * STARTED + 1)) return undefined;
      return cube
        .filter((literal) => literal !== 2 * STARTED)
        .map((literal) => {
          const [flipFlop, of] = [slotOf(literal >> 1) - firstFlipFlop, literal & 2 ? 'doubt' : 'bit'] as const;
          // A latch starts at 0, so it holds the inverse of what starts at 1.
          return { flipFlop, of, value: (literal & 1) ^ Number(system[of](first[flipFlop]) !== 1) };
        });
    },
    nameOfLeaf(leaf) {
      if (leaf === STARTED) return '$started';
      const slot = slotOf(leaf);
      const suffix = leaf & 1 ? '$x' : '';
      if (slot >= firstFlipFlop)
        return `${stateName(netlist, slot - firstFlipFlop)}${slot - firstFlipFlop < flipFlops.names.length ? '' : `$${slot}`}${suffix}`;
      if (slot >= pins.length)
        return `${problem.sources[sourceOfSlot[slot]]?.name ?? names[setUp.unknowns[slot - pins.length].node]}$start${slot - pins.length}${suffix}`;
      return names[pins[slot]] + (netlist.owner[pins[slot]] === pins[slot] ? '' : `$${slot}`) + suffix;
    },
  };
}
