import type { IntList } from '../../base/int-list.ts';
import { type Formula, Kind } from './formula.ts';

/** Words for each node and pass: enough to amortise the walk, few enough to stay in the cache. */
export const BLOCK = 32;

/** The truth tables of the five variables that vary within a word. */
const PROJECTIONS = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];

/** Word `word` of the truth table of variable number `variable`. */
export const projection = (variable: number, word: number): number =>
  variable < 5 ? PROJECTIONS[variable] : -((word >> (variable - 5)) & 1);

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Evaluates a cone of a formula under 32 assignments a word. */
export class WordSimulator {
  private values = new Int32Array(0);
  /** By node, where its words start. The constant's are the first, and stay 0. */
  private offsets = new Int32Array(0);

  /** `input` gives the words of the cone's variables, which it numbers in the cone's order. */
  run(formula: Formula, cone: IntList, words: number, input: (variable: number, word: number) => number): void {
    const { kind, left, right } = formula;
    const needed = BLOCK + cone.length * words;
    if (this.values.length < needed) this.values = new Int32Array(2 * needed);
    if (this.offsets.length < formula.size) this.offsets = new Int32Array(kind.length);
    const { values, offsets } = this;
    for (let i = 0, variable = 0, to = BLOCK; i < cone.length; i++, to += words) {
      const node = cone.data[i];
      offsets[node] = to;
      if (kind[node] === Kind.Variable) {
        for (let word = 0; word < words; word++) values[to + word] = input(variable, word);
        variable++;
        continue;
      }
      const a = offsets[left[node] >> 1];
      const b = offsets[right[node] >> 1];
      const notA = -(left[node] & 1);
      const notB = -(right[node] & 1);
      if (kind[node] === Kind.Xor) for (let w = 0; w < words; w++) values[to + w] = values[a + w] ^ values[b + w];
      else for (let w = 0; w < words; w++) values[to + w] = (values[a + w] ^ notA) & (values[b + w] ^ notB);
    }
  }

  /** A word of a literal of the last run. */
  word(literal: number, word: number): number {
    return this.values[this.offsets[literal >> 1] + word] ^ -(literal & 1);
  }

  /** Under how many assignments of the last run's `words` a literal is true. */
  ones(literal: number, words: number): number {
    let ones = 0;
    for (let word = 0; word < words; word++) ones += countOnes(this.word(literal, word));
    return ones;
  }

  /** The number of models of `root` over the `variables` (at most 30) of its cone, by its truth table. */
  models(formula: Formula, root: number, cone: IntList, variables: number): number {
    const total = 2 ** Math.max(variables - 5, 0);
    const words = Math.min(total, BLOCK);
    let ones = 0;
    for (let first = 0; first < total; first += words) {
      this.run(formula, cone, words, (variable, word) => projection(variable, first + word));
      ones += this.ones(root, words);
    }
    return ones >> Math.max(5 - variables, 0);
  }
}
