// Forgetting the past, when the graph has grown too large. An old AND becomes an input that keeps its samples. So a
// proof still holds, as it holds for any value of that input, and the samples are still true runs. Only a search's
// witness may be impossible, if it assigns such an input.
import { rehash } from './graph';
import {
  blockBytes,
  blocks,
  CUT,
  capacity,
  isInput,
  keepBlocks,
  LEFT,
  leftOf,
  rankOf,
  recordOf,
  replacementOf,
  rightOf,
  SEEN_BOTH,
  STATUS,
  samples,
  setOrigin,
  size,
  trail,
} from './nodes';
import { freezeSamples, runsOf, sampleAnd } from './samples';

/** Cuts each AND among the first `nodes` that lies more than `depth` gates above the inputs. `collect` must follow. */
export function cut(nodes: u32, depth: u32, frame: u32): void {
  const depths = trail + 32;
  store<u32>(depths, 0);
  for (let literal: u32 = 2; literal < 2 * nodes; literal += 2) {
    const below = max(load<u32>(depths + 2 * (leftOf(literal) & ~1)), load<u32>(depths + 2 * (rightOf(literal) & ~1)));
    store<u32>(depths + 2 * literal, isInput(literal) ? 0 : below + 1);
    if (below < depth || isInput(literal) || rankOf(literal) || replacementOf(literal) !== literal) continue;
    store<u64>(recordOf(literal), 0, LEFT);
    setOrigin(literal, CUT, frame);
    freezeSamples();
  }
}

/** Makes the pool smaller, and has it stay as it is. */
export function narrowPool(mostBlocks: u32): void {
  freezeSamples();
  keepBlocks(mostBlocks);
  rehash(capacity);
}

/**
 * For each of the `count` pairs of an input and a literal at `pairs`, gives the input that literal's samples, all at once.
 * `resample` must follow.
 */
export function carrySamples(pairs: usize, count: u32): void {
  const held = trail + 32;
  for (let block = samples, end = block + blocks * u32(blockBytes); block < end; block += blockBytes) {
    for (let i: u32 = 0; i < count; i++) v128.store(held + 16 * i, runsOf(block, load<u32>(pairs + 8 * i, 4)));
    for (let i: u32 = 0; i < count; i++) v128.store(block + (load<u32>(pairs + 8 * i) << 3), v128.load(held + 16 * i));
  }
}

/** Simulates the graph again, and forgets which values each node was seen to take before. */
export function resample(): void {
  for (let literal: u32 = 2; literal < 2 * size; literal += 2) {
    if (rankOf(literal)) continue;
    const kept = load<u8>(recordOf(literal), STATUS) & ~SEEN_BOTH;
    const seen = isInput(literal)
      ? inline.always(sampleAnd(literal, literal, literal))
      : inline.always(sampleAnd(literal, leftOf(literal), rightOf(literal)));
    store<u8>(recordOf(literal), kept | seen, STATUS);
  }
}
