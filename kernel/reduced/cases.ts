// Choosing an unknown to split on.
import { leftOf, rankOf, rightOf, size, trail } from './nodes';

/**
 * Simulates the graph in three values, with a lane for each value of each of the `count` inputs at `inputs`, up to 32.
 * Writes a word for each at `counts`: how many ANDs its two values make constant.
 */
export function probe(inputs: usize, count: u32, counts: usize): void {
  const lanes = trail + 32;
  memory.fill(lanes, 0, 16 * size);
  for (let i: u32 = 0; i < count; i++) {
    const input = load<u32>(inputs + 4 * i);
    store<u64>(lanes + 8 * input, u64(1) << (2 * i));
    store<u64>(lanes + 8 * (input ^ 1), u64(2) << (2 * i));
    store<u32>(counts + 4 * i, 0);
  }
  for (let literal: u32 = 2; literal < 2 * size; literal += 2) {
    const left = leftOf(literal);
    const right = rightOf(literal);
    if (!left || rankOf(literal)) continue;
    const ones = load<u64>(lanes + 8 * left) & load<u64>(lanes + 8 * right);
    const zeros = load<u64>(lanes + 8 * (left ^ 1)) | load<u64>(lanes + 8 * (right ^ 1));
    store<u64>(lanes + 8 * literal, ones);
    store<u64>(lanes + 8 * literal, zeros, 8);
    for (let known = ones | zeros; known; known &= known - 1) {
      const at = counts + 4 * (u32(ctz(known)) >> 1);
      store<u32>(at, load<u32>(at) + 1);
    }
  }
}
