import type { Random } from '../../base/random.ts';
import { type Aig, type AigLiteral, wordOf } from '../../solvers/aig/aig.ts';
import { imageOf, type Machine, type Support } from '../../solvers/safety/machine.ts';

const RANDOM_RUNS = 4;
const RANDOM_FRAMES = 32;

/** Signals that have been equal, or opposite, in every frame that was simulated. */
export class Classes {
  /** By node, the literal of the first node of its class that it equals. Constants are in the class of node 0. */
  readonly leader: Int32Array;
  /** The inputs, latches and gates that matter, ascending. */
  readonly nodes: Int32Array;
  private followers: Int32Array;
  private readonly words: Int32Array;

  constructor(
    readonly machine: Machine,
    readonly support: Support,
    candidates: 'latches' | 'signals',
  ) {
    this.nodes = Int32Array.from([...support.inputs, ...support.latches, ...support.gates]).sort();
    this.followers = candidates === 'latches' ? support.latches : this.nodes;
    this.words = new Int32Array(machine.aig.size);
    machine.aig.simulate(this.words, support.gates);
    this.leader = this.words.map((_, node) => 2 * node);
    for (const node of this.followers) this.leader[node] = this.words[node] & 1;
  }

  /** Splits the classes by random runs from the initial state. */
  *explore(random: Random): Generator<undefined, void> {
    const { inputs, latches } = this.support;
    for (let run = 0; run < RANDOM_RUNS; run++) {
      // In half of the lanes each input leans to one value, as resets and enables need.
      const leaning = inputs.map(() => random.word());
      const inputWord = (_: number, at: number): number =>
        leaning[at] ^ (random.word() & (0xffff | (random.word() & random.word())));
      let state: Int32Array = new Int32Array(latches.length);
      for (let frame = 0; frame < RANDOM_FRAMES; frame++) state = this.step(state, inputWord);
      yield;
    }
  }

  /** Where only latches are candidates: splits their classes by a key for each, of which 0 stands for the constant 0. */
  splitLatches(keys: ArrayLike<number>): boolean {
    for (const [at, latch] of this.support.latches.entries()) this.words[latch] = keys[at];
    return this.split();
  }

  /** Simulates a frame in 32 lanes, splits the classes by it, and gives the next state. */
  step(state: Int32Array, inputWord: (input: number, at: number) => number): Int32Array {
    const { machine, support, words } = this;
    for (const [at, input] of support.inputs.entries()) words[input] = inputWord(input, at);
    for (const [at, latch] of support.latches.entries()) words[latch] = state[at];
    machine.aig.simulate(words, support.gates);
    this.split();
    return support.latches.map((latch) => wordOf(words, machine.next[latch]));
  }

  private split(): boolean {
    const { words, leader } = this;
    const founded = new Map<string, AigLiteral>();
    for (const node of this.followers) {
      if (words[node] === wordOf(words, leader[node])) continue;
      const sign = leader[node] & 1;
      const key = `${leader[node] >> 1} ${words[node] ^ -sign}`;
      if (!founded.has(key)) founded.set(key, 2 * node + sign);
      leader[node] = (founded.get(key) as AigLiteral) ^ sign;
    }
    if (founded.size > 0) this.followers = this.followers.filter((node) => leader[node] >> 1 !== node);
    return founded.size > 0;
  }

  /**
   * Builds a frame in which every reader of a signal reads its leader. That is the true frame wherever each of the
   * `claims` is 0, which say that a signal's own function differs from its leader.
   */
  frame(to: Aig, leafOf: (node: number) => AigLiteral): { image: Int32Array; claims: Map<number, AigLiteral> } {
    const { aig } = this.machine;
    const image = new Int32Array(aig.size);
    const claims = new Map<number, AigLiteral>();
    for (const node of this.nodes) {
      const own = aig.isAnd(node)
        ? to.and(imageOf(image, aig.left[node]), imageOf(image, aig.right[node]))
        : leafOf(node);
      image[node] = this.leader[node] >> 1 === node ? own : imageOf(image, this.leader[node]);
      if (own !== image[node]) claims.set(node, to.xor(own, image[node]));
    }
    return { image, claims };
  }
}
