// Which nodes a function reads. For the state, which changes little by little, references are counted. Keeping the counts costs only the nodes that enter or leave the
// state's cone. They are dropped whenever the graph is laid out again, and are not kept until somebody asks.
import { isInput, layouts, leftOf, MARK, rankOf, recordOf, rightOf, size, trail, uses } from './nodes';

/** The layout for which the counts hold, and the nodes that have one. */
let countedLayout: u32 = 0;
let counted: u32 = 0;

export function hasUses(): bool {
  return countedLayout === layouts;
}

export function dropUses(): void {
  countedLayout = 0;
}

/** Starts with no node in use. */
export function countUses(): void {
  countedLayout = layouts;
  counted = 0;
}

export function usesOf(literal: u32): u32 {
  return literal >> 1 < counted ? load<u32>(uses + ((literal >> 1) << 2)) : 0;
}

/** Adds `step` to a count, and goes on below each node whose count was `turning`. */
function change(root: u32, step: i32, turning: u32): void {
  const bottom = trail + 32;
  store<u32>(bottom, root);
  for (let top = bottom + 4; top > bottom; ) {
    top -= 4;
    const literal = load<u32>(top);
    const at = uses + ((literal >> 1) << 2);
    const before = load<u32>(at);
    store<u32>(at, before + step);
    if (before !== turning || isInput(literal)) continue;
    store<u32>(top, leftOf(literal));
    store<u32>(top, rightOf(literal), 4);
    top += 8;
  }
}

export function retain(literal: u32): void {
  if (counted < size) memory.fill(uses + 4 * counted, 0, 4 * (size - counted));
  counted = size;
  change(literal, 1, 0);
}

export function release(literal: u32): void {
  change(literal, -1, 1);
}

function reach(literal: u32, end: usize): usize {
  if (literal < 2 || load<u8>(recordOf(literal), MARK)) return end;
  store<u8>(recordOf(literal), 1, MARK);
  store<u32>(end, literal & ~1);
  return end + 4;
}

/**
 * Overwrites the `count` literals at `list` with the size of their cone, then its inputs and one split of each rank in it.
 * Gives the number of those.
 */
export function support(list: usize, count: u32): u32 {
  const cone = trail + 32;
  let end = cone;
  for (let at = list; at < list + 4 * count; at += 4) end = reach(load<u32>(at), end);
  for (let at = cone; at < end; at += 4) end = reach(rightOf(load<u32>(at)), reach(leftOf(load<u32>(at)), end));
  let found: u32 = 0;
  let ranks: u32 = 1;
  for (let at = cone; at < end; at += 4) {
    const literal = load<u32>(at);
    store<u8>(recordOf(literal), 0, MARK);
    if (isInput(literal) || !((ranks >> rankOf(literal)) & 1)) store<u32>(list + 4 * ++found, literal);
    ranks |= 1 << rankOf(literal);
  }
  store<u32>(list, u32(end - cone) >> 2);
  return found;
}
