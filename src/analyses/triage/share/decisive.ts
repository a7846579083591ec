// The one unknown that decides a real X, once the others are given.
import { negated } from '../../../base/literal.ts';
import { busName } from '../../../circuit/buses.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import type { Run } from '../../../circuit/run.ts';
import { sourceName } from '../../../circuit/sources/record.ts';
import { wordOf } from '../../../solvers/aig/aig.ts';
import type { NetInFrame } from '../../unknowns/why/explanation.ts';
import { Follower } from '../follow/follower.ts';
import { FRAMES_PER_PAUSE } from '../follow/walker.ts';

export interface Decisive {
  /** The source node of the unknown that decides. */
  readonly free: number;
  /** By flip-flop, first values for the others that the net depends on. */
  readonly fixed: Map<number, number>;
  /** How many unknowns it depends on. */
  readonly count: number;
}

const MOST_TRIES = 256;

export function* followedTo(netlist: Netlist, run: Run, { net, frame }: NetInFrame): Generator<undefined, Follower> {
  const follower = new Follower(netlist, run, {});
  while (follower.walker.frame < frame) {
    yield* follower.advance();
    if (follower.walker.frame % FRAMES_PER_PAUSE === 0) yield;
  }
  yield* follower.settle([net], true);
  return follower;
}

/** The unknown is one of the cause's, where the net depends on any. */
export function* decisiveUnknown(
  { netlist, functions }: Follower,
  net: number,
  cause: string,
): Generator<undefined, Decisive | undefined> {
  const { aig } = functions;
  const literal = functions.of(net);
  const cone = aig.cone([literal]);
  const inputs = Array.from(cone.filter((node) => aig.isInput(node)));
  if (!functions.isExact(literal)) return undefined;
  for (const wanted of [literal, negated(literal)]) {
    const witness = yield* functions.satisfy(wanted);
    if (typeof witness !== 'string') functions.addWitness(witness);
  }
  const words = new Int32Array(aig.size);
  for (const input of inputs) words[input] = functions.sampleOf(input);
  const simulate = (): number => {
    aig.simulate(words, cone);
    return wordOf(words, literal);
  };
  const plain = simulate();
  const nameOf = (input: number): string => sourceName(netlist, functions.sourceOf(input));
  const own = inputs.filter((input) => [nameOf(input), busName(nameOf(input))].includes(cause));
  for (const free of (own.length > 0 ? own : inputs).slice(0, MOST_TRIES)) {
    words[free] ^= -1;
    const flipped = simulate() ^ plain;
    words[free] ^= -1;
    if (flipped === 0) continue;
    const lane = 31 - Math.clz32(flipped & -flipped);
    const fixed = inputs.filter((input) => input !== free && netlist.op[functions.sourceOf(input)] === Op.State);
    const values = fixed.map(
      (input) => [flipFlopOfNode(netlist)[functions.sourceOf(input)], (words[input] >> lane) & 1] as const,
    );
    return { free: functions.sourceOf(free), fixed: new Map(values), count: inputs.length };
  }
  return undefined;
}
