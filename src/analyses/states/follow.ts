// The set of possible states, frame by frame. BDDs count it exactly, and where they grow too large, SAT lists it.
import type { Netlist } from '../../circuit/netlist.ts';
import { type BoundTest, bindTest, type Test, unknownOfEntry } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { ternary } from '../../logic/values/ternary.ts';
import { Bdd, type BddEdge } from '../../solvers/bdd/bdd.ts';
import { exists, modelCount, rename } from '../../solvers/bdd/operations.ts';
import type { Analysis } from '../analysis.ts';
import { image, members, placesOf } from './image.ts';
import { listedSets } from './listing.ts';
import { type Register, registerOf } from './register.ts';
import { DEFAULT_STATES_BUDGET, type FrameStates, MOST_LISTED, type StateSet } from './sets.ts';

export interface FollowOptions {
  readonly test: Test;
  /** Indices of flip-flops; by default all. */
  readonly bits?: readonly number[];
  readonly budget?: number;
}

const NODES_PER_BUDGET = 4;

/** The states in each frame of the test, and after its last. Each is also a chunk. */
export function* followStates(netlist: Netlist, options: FollowOptions): Analysis<FrameStates, FrameStates[]> {
  const { test, bits, budget = DEFAULT_STATES_BUDGET } = options;
  const register = registerOf(netlist, bits);
  const bound = bindTest(netlist, test);
  const simulated = threeValued(netlist, register, bound);
  const frames: FrameStates[] = [];
  function* sets(): Generator<StateSet | undefined> {
    yield* countedSets(netlist, register, bound, NODES_PER_BUDGET * budget);
    if (frames.length <= bound.frames.length) yield* listedSets(netlist, register, bound, frames.length, budget);
  }
  for (const set of sets()) {
    if (set) frames.push({ ...set, ternary: simulated.next().value as string });
    yield set && { chunk: frames.at(-1), progress: frames.length / (bound.frames.length + 1) };
  }
  return frames;
}

function* threeValued(netlist: Netlist, { bits, shown }: Register, bound: BoundTest): Generator<string> {
  const evaluator = new Evaluator(netlist, ternary);
  const state = evaluator.initialState(bound);
  for (const values of evaluator.frames(bound)) {
    yield shown.map((node) => '01XX'[values[node]]).join('');
    evaluator.capture(values, state);
  }
  yield bits.map((bit) => '01XX'[state[bit]]).join('');
}

/** Each source node has this many variables: its value, a flip-flop's next value, and the names that enter there. */
const SLOTS = 64;

/** Stops early at the first frame that needs more than `nodes`. */
function* countedSets(netlist: Netlist, register: Register, bound: BoundTest, nodes: number): Generator<StateSet> {
  const { flipFlops, inputs, xSources } = netlist;
  const { bits, shown, held, cone } = register;
  const places = placesOf(netlist, [...flipFlops.state, ...inputs, ...xSources.map(({ node }) => node)]);
  const own = (node: number): number => SLOTS * (places.get(node) as number);
  const now = (bit: number): number => own(flipFlops.state[bit]);

  // A named unknown ties frames together, so the set keeps its variable until its last use.
  const namesAt = new Map<number, number>();
  const variables = bound.unknowns.map(({ node, name }, index) => {
    if (name === undefined) return own(node);
    const slot = namesAt.get(node) ?? 2;
    namesAt.set(node, slot + 1);
    return slot < SLOTS ? own(node) + slot : SLOTS * (Math.max(netlist.size, places.size) + index);
  });
  const lastUse = new Map<number, number>();
  for (const [frame, entries] of bound.frames.entries())
    for (const unknown of entries.filter((entry) => entry > 1).map(unknownOfEntry))
      if (bound.unknowns[unknown].name !== undefined) lastUse.set(variables[unknown], frame);

  const bdd = new Bdd(nodes);
  const evaluator = new Evaluator(
    netlist,
    functionSystem(bdd, (unknown) => bdd.variable(variables[unknown])),
  );
  const values = new Int32Array(netlist.size);
  /** By flip-flop: 0 or 1 where its function was that constant, which keeps the next functions small. */
  const known = bound.init.slice();
  const watched = new Set(bits.map(now));
  const isPlain = bits.every((bit, i) => shown[i] === flipFlops.state[bit]);
  const heldIn = (set: BddEdge): StateSet =>
    describe(
      bdd,
      exists(bdd, set, (variable) => !watched.has(variable)),
      [...watched],
    );

  let set = bdd.attempt(() =>
    [...held]
      .sort((a, b) => now(b) - now(a))
      .reduce((all, bit) => bdd.and(all, bdd.xor(bdd.variable(now(bit)), evaluator.entry(known[bit]) ^ 1)), 1),
  );
  for (let frame = 0; set !== undefined; frame++) {
    const from: BddEdge = set;
    const entries = bound.frames[frame];
    if (bdd.nodes > nodes / 8) bdd.collect([from]);
    const settle = (): true => {
      const state = known.map((value, bit) => (value < 2 ? value : bdd.variable(now(bit))));
      evaluator.load(values, state, entries);
      evaluator.settleNodes(values, cone);
      return true;
    };
    const isSettled = entries && bdd.attempt(settle);
    const found = bdd.attempt(() => {
      if (isPlain || !entries) return heldIn(from);
      if (!isSettled) return undefined;
      const functions = bits.map((bit, i) => [now(bit) + 1, values[shown[i]]] as const);
      return describe(
        bdd,
        image(bdd, from, functions, () => false),
        functions.map(([variable]) => variable),
      );
    });
    if (found) yield found;
    if (!found || !isSettled) return;
    for (const bit of held) known[bit] = Math.min(2, values[flipFlops.next[bit]]);
    set = bdd.attempt(() => {
      const functions = held.map((bit) => [now(bit) + 1, values[flipFlops.next[bit]]] as const);
      const next = image(bdd, from, functions, (variable) => (lastUse.get(variable) ?? -1) > frame);
      return rename(bdd, next, (variable) => (variable % SLOTS === 1 ? variable - 1 : variable));
    });
  }
}

function describe(bdd: Bdd, set: BddEdge, variables: readonly number[]): StateSet {
  const exact = modelCount(bdd, set, variables.length);
  const count = Math.min(Number(exact), Number.MAX_VALUE);
  if (count <= MOST_LISTED) return { count, states: members(bdd, set, variables) };
  return Number.isSafeInteger(count) ? { count } : { count, digits: String(exact) };
}
