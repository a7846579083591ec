// Building the graph. Each new AND is sampled at once. If the samples make it look constant, or equal to an older node,
// a short search tries to prove that, and the simpler literal takes its place. So the logic behind a false X is never
// built, and a state that only holds its value stays the same literal (Mishchenko, Chatterjee, Jiang and Brayton,
// "FRAIGs: A Unifying Representation for Logic Synthesis and Verification").
//
// A few unknowns may be split on, each with a rank. A split is a decision node as in a BDD, above ANDs that do not read
// its unknown. Each case then has its own constants, and a search stays within one case.
import {
  append,
  buckets,
  CHAIN,
  capacity,
  clear,
  LEFT,
  layOut,
  leftOf,
  RANK_SHIFT,
  REPLACEMENT,
  RIGHT,
  rankOf,
  recordOf,
  replacementOf,
  rightOf,
  SEEN_BOTH,
  SEEN_ZERO,
  STATUS,
  samples,
  seenOf,
  setAlwaysTrue,
  setOrigin,
  size,
  twins,
} from './nodes';
import { agreeEverywhere, checkWitnessBlock, lanesOf, resetSamples, sampleAnd, sampleInput } from './samples';
import { CLAUSES_END, excludeEachOther } from './search';

const NO_RULE: u32 = u32.MAX_VALUE;
const MEMO_BITS: u32 = 13;
const MEMOS: usize = CLAUSES_END;
export const MEMOS_END: usize = MEMOS + (16 << MEMO_BITS);
let hasMemos = false;

/** As in src/logic/reduced/tuning.ts. */
let constantConflicts: u32 = 0;
let constantPatience: u32 = 0;
let twinConflicts: u32 = 0;
let twinPatience: u32 = 0;

export function tuneSearches(forConstant: u32, constantWait: u32, forTwin: u32, twinWait: u32): void {
  constantConflicts = forConstant;
  constantPatience = constantWait;
  twinConflicts = forTwin;
  twinPatience = twinWait;
}

export function reset(address: usize, sampleBlocks: u32): void {
  clear(address, sampleBlocks);
  resetSamples();
  forgetMemos();
}

export function bucketOf(left: u32, right: u32): usize {
  const mixed = left * 0x9e3779b1 + right * 0x85ebca6b;
  return buckets + (((mixed ^ (mixed >> 15)) & (capacity - 1)) << 2);
}

function link(literal: u32): void {
  const bucket = bucketOf(leftOf(literal), rightOf(literal));
  store<u32>(recordOf(literal), load<u32>(bucket), CHAIN);
  store<u32>(bucket, literal);
}

/** The literal of this node that is 0 in the first lane, so that opposite functions look alike. */
function normalised(literal: u32): u32 {
  return literal | (load<u8>(samples + (literal << 3)) & 1);
}

function twinSlotOf(literal: u32): usize {
  const lanes = lanesOf(samples, literal);
  const words = i32x4.mul(lanes, i32x4(0x1e3779b1, 0x45ebca6b, 0x42b2ae35, 0x27d4eb2f));
  const mixed = u64(i64x2.extract_lane(words, 0) + i64x2.extract_lane(words, 1));
  const folded = u32(mixed) + u32(mixed >> 32);
  return twins + (((folded ^ (folded >> 15)) & (capacity - 1)) << 2);
}

export function rehash(nodes: u32): void {
  layOut(nodes);
  checkWitnessBlock();
  for (let literal: u32 = 2; literal < 2 * size; literal += 2) {
    if (leftOf(literal) | rightOf(literal)) link(literal);
    if (replacementOf(literal) === literal && !rankOf(literal))
      store<u32>(twinSlotOf(normalised(literal)), normalised(literal));
  }
}

export function input(): u32 {
  if (size === capacity) rehash(2 * capacity);
  const literal = append(0, 0);
  setOrigin(literal, 0, 0);
  sampleInput(literal);
  store<u32>(twinSlotOf(normalised(literal)), normalised(literal));
  return literal;
}

function mergeWithTwin(literal: u32): void {
  const own = normalised(literal);
  const slot = twinSlotOf(own);
  const twin = load<u32>(slot);
  // After a rollback the slot may name a node that is gone, or another. That costs no more than a chance.
  if (
    twinPatience &&
    twin &&
    twin < literal &&
    !rankOf(twin) &&
    replacementOf(twin) === twin &&
    agreeEverywhere(own, twin) &&
    excludeEachOther(own, twin ^ 1, twinConflicts, twinPatience) &&
    excludeEachOther(own ^ 1, twin, twinConflicts, twinPatience)
  )
    store<u32>(recordOf(literal), twin ^ (own & 1), REPLACEMENT);
  else store<u32>(slot, own);
}

function newAnd(left: u32, right: u32): u32 {
  const literal = appendLinked(left, right);
  const seen = sampleAnd(literal, left, right);
  if (seen === SEEN_BOTH) mergeWithTwin(literal);
  else if (seen === SEEN_ZERO && constantPatience && excludeEachOther(literal, 1, constantConflicts, constantPatience))
    setAlwaysTrue(literal ^ 1);
  return replacementOf(literal);
}

/** The node with these operands and this rank, or 0. */
function find(left: u32, right: u32, rank: u32): u32 {
  let literal = load<u32>(bucketOf(left, right));
  while (literal && (leftOf(literal) !== left || rightOf(literal) !== right || rankOf(literal) !== rank))
    literal = load<u32>(recordOf(literal), CHAIN);
  return literal;
}

function appendLinked(left: u32, right: u32): u32 {
  if (size === capacity) rehash(2 * capacity);
  const literal = append(left, right);
  link(literal);
  return literal;
}

/** `low` where the unknown of this rank is 0, and `high` where it is 1. Both are of lower rank. */
export function split(rank: u32, low: u32, high: u32): u32 {
  if (low === high) return low;
  const negated = low & 1;
  let literal = find(low ^ negated, high ^ negated, rank);
  if (!literal) {
    literal = appendLinked(low ^ negated, high ^ negated);
    store<u8>(recordOf(literal), u8(rank << RANK_SHIFT) | seenOf(low ^ negated) | seenOf(high ^ negated), STATUS);
  }
  return replacementOf(literal) ^ negated;
}

/** `side` is LEFT or RIGHT. */
function cofactor(literal: u32, rank: u32, side: usize): u32 {
  return rankOf(literal) === rank ? replacementOf(load<u32>(recordOf(literal) + side) ^ (literal & 1)) : literal;
}

/** A gate on splits is the same gate in each case. Its results are remembered in a table that forgets on a collision. */
function muxOfSplits(select: u32, low: u32, high: u32): u32 {
  const mixed = select * 0x9e3779b1 + low * 0x85ebca6b + high * 0xc2b2ae35;
  const memo = MEMOS + ((mixed >> (32 - MEMO_BITS)) << 4);
  if (load<u32>(memo) === select && load<u32>(memo, 4) === low && load<u32>(memo, 8) === high)
    return replacementOf(load<u32>(memo, 12));
  const rank = max(rankOf(select), max(rankOf(low), rankOf(high)));
  const zero = mux(cofactor(select, rank, LEFT), cofactor(low, rank, LEFT), cofactor(high, rank, LEFT));
  const one = mux(cofactor(select, rank, RIGHT), cofactor(low, rank, RIGHT), cofactor(high, rank, RIGHT));
  const result = split(rank, zero, one);
  v128.store(memo, i32x4(select, low, high, result));
  hasMemos = true;
  return result;
}

export function forgetMemos(): void {
  if (hasMemos) memory.fill(MEMOS, 0, MEMOS_END - MEMOS);
  hasMemos = false;
}

/**
 * The rules of Brummayer and Biere, "Local Two-Level And-Inverter Graph Minimization without Blowup", that need no new
 * node. Gives NO_RULE when none applies. `a < b`, so only `b` can contain the other.
 */
function twoLevel(a: u32, b: u32): u32 {
  const b0 = leftOf(b);
  const b1 = rightOf(b);
  if (!b0) return NO_RULE;
  if (b0 === (a ^ 1) || b1 === (a ^ 1)) return b & 1 ? a : 0;
  if (b0 === a || b1 === a) return b & 1 ? NO_RULE : b;
  const a0 = leftOf(a);
  const a1 = rightOf(a);
  if (!a0) return NO_RULE;
  if (a & b & 1) {
    if ((a0 === b0 && a1 === (b1 ^ 1)) || (a0 === b1 && a1 === (b0 ^ 1))) return a0 ^ 1;
    return (a1 === b1 && a0 === (b0 ^ 1)) || (a1 === b0 && a0 === (b1 ^ 1)) ? a1 ^ 1 : NO_RULE;
  }
  if ((a0 ^ b0) !== 1 && (a0 ^ b1) !== 1 && (a1 ^ b0) !== 1 && (a1 ^ b1) !== 1) return NO_RULE;
  return a & 1 ? b : b & 1 ? a : 0;
}

function hashedAnd(left: u32, right: u32): u32 {
  if (rankOf(left) | rankOf(right)) return muxOfSplits(left, 0, right);
  const simpler = inline.always(twoLevel(left, right));
  if (simpler !== NO_RULE) return replacementOf(simpler);
  const found = inline.always(find(left, right, 0));
  return found ? replacementOf(replacementOf(found)) : newAnd(left, right);
}

export function and(first: u32, second: u32): u32 {
  const left = min(first, second);
  const right = max(first, second);
  if (left < 2) return left ? right : 0;
  if ((left ^ right) < 2) return left === right ? left : 0;
  return hashedAnd(left, right);
}

export function xor(first: u32, second: u32): u32 {
  // Negations move to the output, so that all spellings of one XOR share their nodes.
  const a = first & ~1;
  const b = second & ~1;
  const negated = (first ^ second) & 1;
  if (!a || !b || a === b) return a ^ b ^ negated;
  if (rankOf(a) | rankOf(b)) return muxOfSplits(min(a, b), max(a, b), max(a, b) ^ 1) ^ negated;
  return and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1) ^ negated;
}

export function mux(select: u32, low: u32, high: u32): u32 {
  if (select < 2) return select ? high : low;
  if (low === high) return low;
  if (low < 2) return and(select, high ^ low) ^ low;
  if (high < 2) return and(select ^ 1, low ^ high) ^ high;
  if ((low ^ high) === 1) return xor(select, low);
  if (rankOf(select) | rankOf(low) | rankOf(high)) return muxOfSplits(select, low, high);
  return and(and(select ^ 1, low) ^ 1, and(select, high) ^ 1) ^ 1;
}
