// Dropping nodes: the newest ones, or all that nothing needs any more.
import { bucketOf, forgetMemos, rehash } from './graph';
import {
  blockBytes,
  blocks,
  CHAIN,
  capacity,
  LEFT,
  leftOf,
  MARK,
  origins,
  REPLACEMENT,
  RIGHT,
  recordOf,
  replacementOf,
  rightOf,
  samples,
  setSize,
  size,
  trail,
} from './nodes';

/** Drops the nodes made since the graph had this many. Hash chains run from newer to older, so each is a head. */
export function rollback(nodes: u32): void {
  for (let literal = 2 * size - 2; literal >= 2 * nodes; literal -= 2)
    if (leftOf(literal) | rightOf(literal))
      store<u32>(bucketOf(leftOf(literal), rightOf(literal)), load<u32>(recordOf(literal), CHAIN));
  setSize(nodes);
  forgetMemos();
}

/** Has the next `collect` keep this literal's cone. */
export function keep(literal: u32): void {
  store<u8>(recordOf(literal), 1, MARK);
}

/** What a kept literal is called straight after `collect`. */
export function moved(literal: u32): u32 {
  return load<u32>(trail + 32 + ((literal >> 1) << 2)) ^ (literal & 1);
}

/** Drops all nodes but the kept ones, and closes the gaps. */
export function collect(): void {
  for (let literal = 2 * size - 2; literal > 0; literal -= 2) {
    if (!load<u8>(recordOf(literal), MARK)) continue;
    keep(leftOf(literal));
    keep(rightOf(literal));
    keep(replacementOf(literal));
  }
  keep(0);
  const formerly = trail + 32 + 4 * size;
  let kept: u32 = 0;
  let unmoved: u32 = 0;
  for (let literal: u32 = 0; literal < 2 * size; literal += 2) {
    const from = recordOf(literal);
    if (!load<u8>(from, MARK)) continue;
    const to = recordOf(2 * kept);
    store<u8>(from, 0, MARK);
    store<u32>(trail + 32 + 2 * literal, 2 * kept);
    store<u32>(formerly + 4 * kept++, literal << 3);
    if (from === to) unmoved = kept;
    store<u32>(to, moved(load<u32>(from, LEFT)), LEFT);
    store<u32>(to, moved(load<u32>(from, RIGHT)), RIGHT);
    store<u32>(to, moved(load<u32>(from, REPLACEMENT)), REPLACEMENT);
    v128.store(to, v128.load(from, 16), 16);
  }
  for (let block = origins, end = samples + blocks * blockBytes; block < end; block += blockBytes)
    for (let node = unmoved; node < kept; node++)
      v128.store(block + 16 * node, v128.load(block + load<u32>(formerly + 4 * node)));
  setSize(kept);
  forgetMemos();
  rehash(capacity);
}
