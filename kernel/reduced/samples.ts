// The pool of assignments. Block 0 is random and never changes. The others start random, and take in the witnesses
// that searches find, so that a value which was hard to reach once is at hand in later frames.
import {
  blockBytes,
  blocks,
  CUT,
  LEFT,
  leftOf,
  originOf,
  RIGHT,
  rankOf,
  recordOf,
  rightOf,
  SEEN_BOTH,
  SEEN_ONE,
  SEEN_ZERO,
  STATUS,
  samples,
  size,
  sourceOf,
  VOLATILITY,
} from './nodes';

/** Of a witness's near misses, so many have one to three of its literals flipped. The others flip the volatile ones. */
const EVEN_MISSES: u32 = 32;
const MOST_FLIPS: u32 = 3;
const LEAST_VOLATILITY: u32 = 7;

let randomState: u32 = 0;
let witnesses: u32 = 0;
/** The block with the latest witness. */
let witnessBlock: usize = 0;
/** After a cut the inputs are no longer independent, so the pool must stay as it is. */
let frozen = false;

export function freezeSamples(): void {
  frozen = true;
  witnessBlock = 0;
}

export function isFrozen(): bool {
  return frozen;
}

export function resetSamples(): void {
  frozen = false;
  randomState = 0;
  witnesses = 0;
  witnessBlock = 0;
}

/** As `Random` in src/base/random.ts. */
function randomWord(): u32 {
  randomState += 0x9e3779b9;
  let mixed = (randomState ^ (randomState >> 16)) * 0x21f0aaad;
  mixed = (mixed ^ (mixed >> 15)) * 0x735a2d97;
  return mixed ^ (mixed >> 15);
}

export function randomLanes(): v128 {
  return i32x4(randomWord(), randomWord(), randomWord(), randomWord());
}

/** The values of a literal in the block at this address. */
export function lanesOf(block: usize, literal: u32): v128 {
  return v128.xor(v128.load(block + ((literal & ~1) << 3)), i32x4.splat(-(literal & 1)));
}

/** As `lanesOf`, for any literal. The cases of a split share the lanes, by a pattern for each rank. */
export function runsOf(block: usize, literal: u32): v128 {
  const rank = rankOf(literal);
  if (!rank) return lanesOf(block, literal);
  const high = i32x4.mul(
    i32x4(0x1e3779b1, 0x45ebca6b, 0x42b2ae35, 0x27d4eb2f),
    i32x4.splat(2 * rank * rank * rank + 1),
  );
  const lanes = v128.bitselect(runsOf(block, rightOf(literal)), runsOf(block, leftOf(literal)), high);
  return v128.xor(lanes, i32x4.splat(-(literal & 1)));
}

export function seenIn(any: v128, all: v128): u8 {
  return (v128.any_true(any) ? SEEN_ONE : 0) | (v128.any_true(v128.not(all)) ? SEEN_ZERO : 0);
}

export function sampleInput(literal: u32): void {
  for (let block: u32 = 0; block < blocks; block++)
    v128.store(samples + block * blockBytes + (literal << 3), randomLanes());
  store<u8>(recordOf(literal), SEEN_BOTH, STATUS);
  store<u8>(originOf(literal), 0, VOLATILITY);
}

/** Gives an input that nothing reads yet the values of another literal. */
export function copySamples(input: u32, from: u32): void {
  for (let block = samples, end = block + blocks * blockBytes; block < end; block += blockBytes)
    v128.store(block + (input << 3), lanesOf(block, from));
}

/** A literal's values in 32 of the first 128 lanes. */
export function sampleWord(literal: u32, word: u32): u32 {
  const lanes = runsOf(samples, literal);
  const half = u64(word & 2 ? i64x2.extract_lane(lanes, 1) : i64x2.extract_lane(lanes, 0));
  return u32(half >> (32 * u64(word & 1)));
}

/** Gives an input that nothing reads yet these values in every block. */
export function setSamples(input: u32, a: u32, b: u32, c: u32, d: u32): void {
  const lanes = i32x4(a, b, c, d);
  for (let block: u32 = 0; block < blocks; block++) v128.store(samples + block * blockBytes + (input << 3), lanes);
  if (sourceOf(input) === CUT) store<u8>(recordOf(input), seenIn(lanes, lanes), STATUS);
  frozen = true;
}

/** Gives a new AND its samples, and says which values are among them. */
export function sampleAnd(literal: u32, left: u32, right: u32): u8 {
  let any = i32x4.splat(0);
  let all = i32x4.splat(-1);
  const stride = blockBytes;
  for (let block = samples, end = block + blocks * stride; block < end; block += stride) {
    const lanes = v128.and(inline.always(lanesOf(block, left)), inline.always(lanesOf(block, right)));
    v128.store(block + (literal << 3), lanes);
    any = v128.or(any, lanes);
    all = v128.and(all, lanes);
  }
  const seen = seenIn(any, all);
  store<u8>(recordOf(literal), seen, STATUS);
  return seen;
}

/** After blocks were dropped, the latest witness may be gone. */
export function checkWitnessBlock(): void {
  if (witnessBlock >= blocks) witnessBlock = 0;
}

/** Adds to a node's status what the block at this address shows, and says whether the node is now seen to vary. */
export function variesWith(block: usize, literal: u32): bool {
  const lanes = lanesOf(block, literal & ~1);
  const status = load<u8>(recordOf(literal), STATUS) | seenIn(lanes, lanes);
  store<u8>(recordOf(literal), status, STATUS);
  return (status & SEEN_BOTH) === SEEN_BOTH;
}

export function agreeEverywhere(first: u32, second: u32): bool {
  for (let block = samples, end = block + blocks * blockBytes; block < end; block += blockBytes)
    if (v128.any_true(v128.xor(lanesOf(block, first), lanesOf(block, second)))) return false;
  return true;
}

/** How good a bet it is that `literal` can be 1: first whether it is under the latest witness, then how often. */
export function promiseOf(literal: u32): u32 {
  const byte: u32 = load<u8>(samples + witnessBlock * blockBytes + ((literal & ~1) << 3));
  const lanes = lanesOf(samples, literal);
  const often = u32(popcnt(i64x2.extract_lane(lanes, 0)) + popcnt(i64x2.extract_lane(lanes, 1)));
  return (((byte ^ literal) & 1) << 8) | often;
}

/** The address of the block with the latest witness. */
export function latestWitness(): usize {
  return samples + witnessBlock * blockBytes;
}

function isFalseIn(block: usize, literal: u32): u32 {
  return ((load<u8>(block + ((literal & ~1) << 3)) ^ literal) & 1) ^ 1;
}

function flip(block: usize, input: u32, lane: u32): void {
  const byte = block + ((input & ~1) << 3) + (lane >> 3);
  store<u8>(byte, u32(load<u8>(byte)) ^ (1 << (lane & 7)));
}

/** Learns in which inputs one witness tends to differ from the next, such as the low bits of a counter. */
function noteVolatility(cube: usize, count: u32): void {
  let nearest: usize = 0;
  let fewest = count / 4;
  for (let block = samples + blockBytes; block < samples + blocks * blockBytes; block += blockBytes) {
    let differing: u32 = 0;
    for (let at = cube; at < cube + 4 * count; at += 4) differing += isFalseIn(block, load<u32>(at));
    if (differing >= fewest) continue;
    fewest = differing;
    nearest = block;
  }
  for (let at = cube; at < cube + 4 * count && nearest; at += 4) {
    const rate: u32 = load<u8>(originOf(load<u32>(at)), VOLATILITY);
    store<u8>(originOf(load<u32>(at)), rate - ((rate + 15) >> 4) + 15 * isFalseIn(nearest, load<u32>(at)), VOLATILITY);
  }
}

/**
 * Simulates a witness, the `count` input literals at `cube`, in the block that has gone longest without one. All lanes
 * but the first get a near miss, with a few literals flipped: the next frames tend to ask for such a neighbour, as when
 * a counter has moved on. Inputs outside the cube keep their values.
 */
export function addWitness(cube: usize, count: u32): void {
  if (frozen) return;
  noteVolatility(cube, count);
  witnessBlock = 1 + (witnesses++ % (blocks - 1));
  const block = samples + witnessBlock * blockBytes;
  for (let at = cube; at < cube + 4 * count; at += 4)
    v128.store(block + ((load<u32>(at) & ~1) << 3), i32x4.splat((load<u32>(at) & 1) - 1));
  for (let lane: u32 = 1; lane < EVEN_MISSES && count > 0; lane++)
    for (let flips: u32 = 0; flips <= lane % MOST_FLIPS; flips++)
      flip(block, load<u32>(cube + 4 * (randomWord() % count)), lane);
  for (let at = cube; at < cube + 4 * count; at += 4) {
    const volatility: u32 = load<u8>(originOf(load<u32>(at)), VOLATILITY);
    const chance = min(128, volatility + volatility / 2);
    for (let lane = EVEN_MISSES; lane < 128 && volatility >= LEAST_VOLATILITY; lane++)
      if ((randomWord() & 255) < chance) flip(block, load<u32>(at), lane);
  }
  let record = recordOf(2);
  for (let at = block + 16, end = block + 16 * size; at < end; at += 16, record += 32) {
    const left = load<u32>(record, LEFT);
    if (left)
      v128.store(
        at,
        v128.and(inline.always(lanesOf(block, left)), inline.always(lanesOf(block, load<u32>(record, RIGHT)))),
      );
  }
}
