// The memory of a reduced graph. A literal is twice a node's id, plus 1 for its negation; node 0 is the constant 0.
// Ids are topological. A node is a record of 32 bytes and, in each block of samples, its value in 128 lanes.

/** An AND's operands, with LEFT < RIGHT. A split has its two cases, and an input 0 in both. */
export const LEFT: usize = 0;
export const RIGHT: usize = 4;
/** The next older node in the same hash bucket. */
export const CHAIN: usize = 8;
/** The node's own literal, or an older one that is proved equal to it. */
export const REPLACEMENT: usize = 12;
/** The search's fields. Between searches all are 0, but for the VALUE of a node that is proved constant. */
export const ENTRY: usize = 16;
export const READERS: usize = 20;
export const WATCHES: usize = 24;
/** 0, or 2 plus the lowest bit of the node's literal that is true. */
export const VALUE: usize = 28;
/** Scratch for any walk, which leaves it 0. */
export const MARK: usize = 29;
export const STATUS: usize = 30;
/** For the search: 0, or how many gates deep the node is linked to what it reads. */
export const LINKED: usize = 31;

/** Bits of STATUS. */
export const SEEN_ZERO: u8 = 1;
export const SEEN_ONE: u8 = 2;
export const SEEN_BOTH: u8 = 3;
export const GIVEN_UP: u8 = 4;
/** The bits from here up are the rank of a split, and 0 for any other node. */
export const RANK_SHIFT: u8 = 3;

/** An input's origin: the netlist's node at which its unknown entered, or CUT, and the frame. */
const SOURCE: usize = 0;
const FRAME: usize = 4;
/** For samples.ts: how often in 256 a witness has differed in this input from the nearest earlier one. */
export const VOLATILITY: usize = 8;
export const CUT: i32 = -1;

const FIRST_CAPACITY: u32 = 1024;
/** A graph whose samples would take more memory than this makes do with fewer blocks. */
const MOST_SAMPLE_BYTES: u32 = 1 << 27;
const FEWEST_BLOCKS: u32 = 2;

export let size: u32 = 0;
export let capacity: u32 = 0;
export let blocks: u32 = 0;
export let blockBytes: usize = 0;
export let records: usize = 0;
/** Laid out as one more block, just before the samples. */
export let origins: usize = 0;
export let samples: usize = 0;
/** Hash tables of `capacity` words: by operands, and by the values in block 0. */
export let buckets: usize = 0;
export let twins: usize = 0;
/** For the search: a bit for each node, and 32 bytes for each. Between searches the latter is anyone's scratch. */
export let frontier: usize = 0;
export let trail: usize = 0;
/** For the search: 16 bytes for each node. */
export let links: usize = 0;
/** For uses.ts: a word for each node, which lasts while `layouts` stays the same. */
export let uses: usize = 0;
export let layouts: u32 = 0;

export function recordOf(literal: u32): usize {
  return records + ((literal & ~1) << 4);
}

export function originOf(literal: u32): usize {
  return origins + ((literal & ~1) << 3);
}

export function sourceOf(input: u32): i32 {
  return load<i32>(originOf(input), SOURCE);
}

export function frameOf(input: u32): u32 {
  return load<u32>(originOf(input), FRAME);
}

export function setOrigin(input: u32, source: i32, frame: u32): void {
  store<i32>(originOf(input), source, SOURCE);
  store<u32>(originOf(input), frame, FRAME);
}

export function leftOf(literal: u32): u32 {
  return load<u32>(recordOf(literal), LEFT);
}

export function rightOf(literal: u32): u32 {
  return load<u32>(recordOf(literal), RIGHT);
}

/** Or the constant. */
export function isInput(literal: u32): bool {
  return !load<u64>(recordOf(literal), LEFT);
}

export function rankOf(literal: u32): u32 {
  return load<u8>(recordOf(literal), STATUS) >> RANK_SHIFT;
}

export function replacementOf(literal: u32): u32 {
  return load<u32>(recordOf(literal), REPLACEMENT) ^ (literal & 1);
}

/** The values that a literal is known to take, as bits of STATUS. */
export function seenOf(literal: u32): u8 {
  const seen = load<u8>(recordOf(literal), STATUS) & SEEN_BOTH;
  return literal & 1 ? ((seen >> 1) | (seen << 1)) & SEEN_BOTH : seen;
}

export function addStatus(literal: u32, bits: u8): void {
  store<u8>(recordOf(literal), load<u8>(recordOf(literal), STATUS) | bits, STATUS);
}

/** Records the proof that `literal` is always 1. */
export function setAlwaysTrue(literal: u32): void {
  store<u32>(recordOf(literal), (literal & 1) ^ 1, REPLACEMENT);
  store<u8>(recordOf(literal), 2 | (literal & 1), VALUE);
  addStatus(literal, SEEN_ONE >> u8(literal & 1));
}

/** The address of 16 bytes for each node, which hold anything until the next search or new node. */
export function scratch(): usize {
  return links;
}

/** `layOut` must follow. */
export function keepBlocks(most: u32): void {
  blocks = min(blocks, most);
}

export function setSize(nodes: u32): void {
  size = nodes;
}

/** The literal of a new node, for which there must be room. */
export function append(left: u32, right: u32): u32 {
  const literal = 2 * size++;
  v128.store(recordOf(literal), i32x4(left, right, 0, literal));
  v128.store(recordOf(literal), i32x4.splat(0), 16);
  return literal;
}

/** Leaves only the constant. The graph takes all memory from `address` on. */
export function clear(address: usize, sampleBlocks: u32): void {
  records = address;
  blocks = sampleBlocks;
  size = 0;
  layOut(FIRST_CAPACITY);
  setAlwaysTrue(append(0, 0) ^ 1);
  for (let block: u32 = 0; block < blocks; block++) v128.store(samples + block * blockBytes, i32x4.splat(0));
}

/** Makes room for `nodes`, no fewer than before, and empties the hash tables. */
export function layOut(nodes: u32): void {
  const oldOrigins = origins;
  const oldBlockBytes = blockBytes;
  layouts++;
  capacity = nodes;
  blocks = min(blocks, max(FEWEST_BLOCKS, MOST_SAMPLE_BYTES / 16 / nodes));
  // The padding keeps a node's blocks out of each other's cache sets.
  blockBytes = 16 * nodes + 320;
  origins = records + 32 * nodes;
  samples = origins + blockBytes;
  buckets = samples + blocks * blockBytes;
  twins = buckets + 4 * nodes;
  frontier = twins + 4 * nodes;
  trail = frontier + (nodes >> 3);
  links = trail + 32 * nodes + 32;
  uses = links + 16 * nodes;
  const missing = i32((uses + 4 * nodes) >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  for (let block: u32 = origins === oldOrigins ? 0 : blocks + 1; block-- > 0; )
    memory.copy(origins + block * blockBytes, oldOrigins + block * oldBlockBytes, 16 * size);
  memory.fill(buckets, 0, trail + 32 - buckets);
}
