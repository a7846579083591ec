import { grown, IntList } from '../../base/int-list.ts';
import type { Aig, AigLiteral } from './aig.ts';

/** The columns of the first five variables of a truth table. */
export const TABLE_COLUMNS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** Words of each node that are simulated together. */
const BLOCK = 16;
const STEPS_PER_PAUSE = 4_000_000;

/** One literal's cone, copied out so that its whole truth table can be searched. */
export class ConeTable {
  /** The cone's inputs, as literals. */
  readonly inputs = new IntList();
  /** The nodes at which the walk stopped because they are constant, each as the literal that is 1. */
  readonly facts = new IntList();
  /** Slot 0 is the constant. Each gate is three entries: its slot, then its operands as literals over slots. */
  private readonly gates = new IntList();
  private readonly inputSlots = new IntList();
  private root = 0;
  /** By node, its literal over slots, where `visited` is `visit`. */
  private slotOf: Int32Array = new Int32Array(0);
  private visited: Int32Array = new Int32Array(0);
  private visit = 0;
  private readonly stack = new IntList();
  private words = new Int32Array(0);

  /** `constantOf` gives 0 or 1 for a node that is known to be constant, and more otherwise. */
  constructor(
    private readonly aig: Aig,
    private readonly constantOf: (node: number) => number,
  ) {}

  get size(): number {
    return this.gates.length / 3 + this.inputs.length;
  }

  /** The word operations of a whole `search`. */
  get cost(): number {
    return this.size * this.wordCount;
  }

  private get wordCount(): number {
    return 2 ** Math.max(0, this.inputs.length - 5);
  }

  load(literal: AigLiteral): void {
    const { aig, stack, gates } = this;
    if (this.visited.length < aig.size) {
      this.visited = grown(this.visited, 2 * aig.size);
      this.slotOf = new Int32Array(2 * aig.size);
    }
    const { visited, slotOf } = this;
    const visit = ++this.visit;
    let slots = 1;
    gates.length = stack.length = this.inputs.length = this.inputSlots.length = this.facts.length = 0;
    stack.push(literal >> 1);
    while (stack.length > 0) {
      const node = stack.data[stack.length - 1];
      const left = aig.left[node];
      const right = aig.right[node];
      const constant = this.constantOf(node);
      if (constant < 2) {
        slotOf[node] = constant;
        this.facts.push(2 * node + 1 - constant);
      } else if (left < 0) {
        this.inputs.push(2 * node);
        this.inputSlots.push(slots);
        slotOf[node] = 2 * slots++;
      } else if (visited[left >> 1] !== visit || visited[right >> 1] !== visit) {
        stack.push((visited[left >> 1] !== visit ? left : right) >> 1);
        continue;
      } else {
        gates.push(slots);
        gates.push(slotOf[left >> 1] ^ (left & 1));
        gates.push(slotOf[right >> 1] ^ (right & 1));
        slotOf[node] = 2 * slots++;
      }
      visited[node] = visit;
      stack.length--;
    }
    this.root = slotOf[literal >> 1] ^ (literal & 1);
  }

  /** A row in which the literal is 1, as the input literals that are 1 there, or `undefined` if there is none. */
  *search(): Generator<undefined, AigLiteral[] | undefined> {
    const { inputs, root, wordCount } = this;
    const width = Math.min(BLOCK, wordCount);
    if (this.words.length < (this.size + 1) * width) this.words = new Int32Array(2 * (this.size + 1) * width);
    const { words } = this;
    words.fill(0, 0, width);
    for (let first = 0, steps = 0; first < wordCount; first += width) {
      this.simulate(first, width);
      for (let word = 0; word < width; word++) {
        const rows = words[(root >> 1) * width + word] ^ -(root & 1);
        if (rows === 0) continue;
        const row = 32 * (first + word) + 31 - Math.clz32(rows);
        return Array.from({ length: inputs.length }, (_, i) => inputs.data[i] ^ (~(row >> i) & 1));
      }
      steps += this.size * width;
      if (steps < STEPS_PER_PAUSE) continue;
      steps = 0;
      yield;
    }
    return undefined;
  }

  private simulate(first: number, width: number): void {
    const { words, inputSlots } = this;
    const { data: gates, length } = this.gates;
    for (let i = 0; i < inputSlots.length; i++)
      for (let word = 0; word < width; word++)
        words[inputSlots.data[i] * width + word] = i < 5 ? TABLE_COLUMNS[i] : -(((first + word) >> (i - 5)) & 1);
    for (let gate = 0; gate < length; gate += 3) {
      const out = gates[gate] * width;
      const a = (gates[gate + 1] >> 1) * width;
      const b = (gates[gate + 2] >> 1) * width;
      const flipA = -(gates[gate + 1] & 1);
      const flipB = -(gates[gate + 2] & 1);
      for (let word = 0; word < width; word++)
        words[out + word] = (words[a + word] ^ flipA) & (words[b + word] ^ flipB);
    }
  }
}
