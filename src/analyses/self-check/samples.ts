import { grown } from '../../base/int-list.ts';
import { Random } from '../../base/random.ts';
import { type Aig, type AigLiteral, wordOf } from '../../solvers/aig/aig.ts';

const RANDOM_BLOCKS = 8;
/** Blocks of inputs that a solver found. The oldest gives way. */
const FOUND_BLOCKS = 24;

/** One of the assignments. Valid until the next `add`, and for the nodes that the AIG had when it was found. */
export type Sample = (literal: AigLiteral) => number;

/** Assignments of an AIG's inputs in blocks of 32, kept simulated for the nodes that the AIG has at the start. */
export class Samples {
  private readonly blocks: Int32Array[] = [];
  private readonly random = new Random(1);
  private readonly fixed: number;
  private ids = new Int32Array(0);
  private added = 0;

  constructor(private readonly aig: Aig) {
    this.fixed = aig.size;
    while (this.blocks.length < RANDOM_BLOCKS) this.addBlock();
  }

  /** An assignment under which `goal` is 1. */
  find(goal: AigLiteral): Sample | undefined {
    for (let block = 0; block < this.blocks.length; block++) {
      const lanes = wordOf(this.simulate(block, this.fixed), goal);
      if (lanes !== 0) return this.sample(block, 31 - Math.clz32(lanes & -lanes));
    }
    return undefined;
  }

  /** Keeps an assignment, for what shows one fault often shows its neighbours. */
  add(bitOf: (input: AigLiteral) => number): Sample {
    const block = RANDOM_BLOCKS + ((this.added >> 5) % FOUND_BLOCKS);
    const lane = this.added++ & 31;
    if (block === this.blocks.length) this.addBlock();
    const words = this.blocks[block];
    for (const node of this.aig.inputs.toArray())
      words[node] = (words[node] & ~(1 << lane)) | (bitOf(2 * node) << lane);
    this.simulate(block, 0);
    return this.sample(block, lane);
  }

  private sample(block: number, lane: number): Sample {
    return (literal) => (wordOf(this.blocks[block], literal) >> lane) & 1;
  }

  private addBlock(): void {
    const words = new Int32Array(this.aig.size);
    for (const node of this.aig.inputs.toArray()) words[node] = this.random.word();
    this.simulate(this.blocks.push(words) - 1, 0);
  }

  private simulate(block: number, from: number): Int32Array {
    const { aig, blocks } = this;
    if (this.ids.length < aig.size) this.ids = new Int32Array(2 * aig.size).map((_, node) => node);
    if (blocks[block].length < aig.size) blocks[block] = grown(blocks[block], this.ids.length);
    aig.simulate(blocks[block], this.ids.subarray(from, aig.size));
    return blocks[block];
  }
}
