import { Random } from '../../base/random.ts';
import { wordOf } from '../../solvers/aig/aig.ts';
import { swept } from '../../solvers/aig/sweep.ts';
import { aigWithLeaves, copyGates, INPUT, imageOf, type Machine, supportOf } from '../../solvers/safety/machine.ts';

const RANDOM_RUNS = 4;
const RANDOM_FRAMES = 32;
/** Random steps stop after this many in a row have split no class. */
const IDLE_STEPS = 8;
/** The gates that may be swept in all rounds together, for each conflict of the budget. */
const GATES_PER_CONFLICT = 100;
const CONFLICTS_PER_PAIR = 1 / 20;

/**
 * The same machine with the latches merged that are equal in every reachable state, and then its equal gates. Latches
 * that random runs cannot tell apart are assumed equal, and their classes are split until the assumption carries over to
 * the next frame (van Eijk, "Sequential Equivalence Checking Based on Structural Similarities").
 */
export function* merged(machine: Machine, budget: number): Generator<undefined, Machine> {
  const { aig, next, bad } = machine;
  const { inputs, latches, gates } = supportOf(machine, bad);
  /** By latch, the first of its class, or node 0 for the class of those that are always 0. */
  const leader = new Int32Array(next.length);
  const splitBy = (keys: ArrayLike<number>): boolean => {
    const classes = new Map([['0 0', 0]]);
    let changed = false;
    for (const [at, latch] of latches.entries()) {
      const key = `${leader[latch]} ${keys[at]}`;
      const first = classes.get(key) ?? latch;
      classes.set(key, first);
      changed ||= first !== leader[latch];
      leader[latch] = first;
    }
    return changed;
  };

  const random = new Random(1);
  const words = new Int32Array(aig.size);
  const stepFrom = (state: Int32Array, inputWord: (at: number) => number): Int32Array => {
    for (const [at, input] of inputs.entries()) words[input] = inputWord(at);
    for (const [at, latch] of latches.entries()) words[latch] = state[at];
    aig.simulate(words, gates);
    return latches.map((latch) => wordOf(words, next[latch]));
  };
  for (let run = 0; run < RANDOM_RUNS && latches.length > 0; run++) {
    // In half of the lanes each input leans to one value, as resets and enables need.
    const leaning = inputs.map(() => random.word());
    const inputWord = (at: number): number =>
      leaning[at] ^ (random.word() & (0xffff | (random.word() & random.word())));
    let state: Int32Array = new Int32Array(latches.length);
    for (let frame = 0; frame < RANDOM_FRAMES; frame++) {
      state = stepFrom(state, inputWord);
      splitBy(state);
    }
    yield;
  }

  for (let left = GATES_PER_CONFLICT * budget; ; left -= gates.length + 1) {
    for (let idle = 0; idle < IDLE_STEPS && latches.length > 0; ) {
      const drawn = leader.map((_, node) => (node === 0 ? 0 : random.word()));
      const state = latches.map((latch) => drawn[leader[latch]]);
      idle = splitBy(stepFrom(state, () => random.word())) ? 0 : idle + 1;
    }
    if (left < 0) for (const latch of latches) leader[latch] = latch;
    const assumed = aigWithLeaves(next.length - 1);
    const image = new Int32Array(aig.size);
    for (const input of inputs) image[input] = 2 * input;
    for (const latch of latches) image[latch] = 2 * leader[latch];
    copyGates(aig, gates, assumed, image);
    const roots = [...Array.from(latches, (latch) => next[latch]), ...bad].map((root) => imageOf(image, root));
    const reduced = yield* swept(assumed, roots, Math.ceil(CONFLICTS_PER_PAIR * budget));
    if (splitBy(reduced.roots)) continue;
    const reducedNext = next.map((literal) => (literal === INPUT ? INPUT : 0));
    for (const [at, latch] of latches.entries()) reducedNext[latch] = reduced.roots[at];
    return { aig: reduced.aig, next: reducedNext, bad: reduced.roots.slice(latches.length) };
  }
}
