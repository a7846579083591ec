// The partial assignment of a search, and its propagation. The gates are read as they stand, with no clauses: a 1 on an
// AND sets both operands, and a 0 waits until one operand is 1 or is chosen to be 0. The graph has no lists of readers.
// The gates just below a waiting AND are linked to their operands for as long as it waits, and only they hear of values.
import {
  ENTRY,
  frontier,
  LEFT,
  LINKED,
  leftOf,
  links,
  READERS,
  RIGHT,
  recordOf,
  rightOf,
  trail,
  VALUE,
  WATCHES,
} from './nodes';

/** An entry of the trail is 32 bytes. Entry 0 stands for all constants, at level 0. */
export const LITERAL: usize = 0;
export const LEVEL: usize = 4;
/** Two true literals that imply this one, of which either may be the constant 1; or 0 and a learnt clause. */
export const REASON: usize = 8;
/** For a decision: `highest`, `earliest` and `linksTop` as they were before it. */
const SAVED: usize = 16;

/** A gate's entry in `links` is 16 bytes: the next link in the READERS of each operand, and then the gate. */
const LINKED_GATE: usize = 8;
/** Values propagate upwards only this many gates below an AND that waits, which is enough to see through an adder. */
const LINK_DEPTH: u32 = 3;

/** A learnt clause is 16-byte aligned: a link in WATCHES for each of its first two literals, its end, its literals. */
export const CLAUSE_END: usize = 8;
export const CLAUSE_LITERALS: usize = 12;

/** The offsets in `trail` of its end, and of the first entry that is not propagated. */
export let top: usize = 32;
let propagated: usize = 32;
let linksTop: usize = 0;
export let level: u32 = 0;
/** No gate that waits and is unjustified has a higher literal than `highest`, or an earlier entry than `earliest`. */
export let highest: u32 = 0;
export let earliest: usize = 32;
/** Assignments made, ever. */
export let work: u64 = 0;
/** After a conflict: a literal that is true, and the reason for its negation. */
export let conflictLiteral: u32 = 0;
export let conflictFirst: u32 = 0;
export let conflictSecond: u32 = 0;

export function isTrue(literal: u32): bool {
  return load<u8>(recordOf(literal), VALUE) === (2 | (literal & 1));
}

export function isFalse(literal: u32): bool {
  return load<u8>(recordOf(literal), VALUE) === (3 ^ (literal & 1));
}

/** False on a conflict. */
export function imply(literal: u32, first: u32, second: u32): bool {
  const record = recordOf(literal);
  const value: u32 = load<u8>(record, VALUE);
  if (value) {
    if (((value ^ literal) & 1) === 0) return true;
    conflictLiteral = literal ^ 1;
    conflictFirst = first;
    conflictSecond = second;
    return false;
  }
  const entry = trail + top;
  store<u8>(record, 2 | (literal & 1), VALUE);
  store<u32>(record, top, ENTRY);
  store<u32>(entry, literal, LITERAL);
  store<u32>(entry, level, LEVEL);
  store<u32>(entry, first, REASON);
  store<u32>(entry, second, REASON + 4);
  top += 32;
  return true;
}

export function decide(literal: u32): void {
  level++;
  v128.store(trail + top, i32x4(highest, earliest, linksTop, 0), SAVED);
  imply(literal, 1, 1);
}

function frontierWordOf(literal: u32): usize {
  return frontier + ((literal >> 7) << 3);
}

export function backtrack(target: u32): void {
  if (level <= target) return;
  let entry = trail + top - 32;
  for (; load<u32>(entry, LEVEL) > target; entry -= 32) {
    const literal = load<u32>(entry, LITERAL);
    store<u8>(recordOf(literal), 0, VALUE);
    store<u32>(recordOf(literal), 0, ENTRY);
    store<u64>(frontierWordOf(literal), load<u64>(frontierWordOf(literal)) & ~(u64(1) << u64(literal >> 1)));
  }
  const decision = entry + 32;
  highest = load<u32>(decision, SAVED);
  earliest = load<u32>(decision, SAVED + 4);
  const kept: usize = load<u32>(decision, SAVED + 8);
  for (let link = links + linksTop - 16; link >= links + kept; link -= 16) {
    const record = recordOf(load<u32>(link, LINKED_GATE));
    store<u8>(record, 0, LINKED);
    store<u32>(recordOf(load<u32>(record, LEFT)), load<u32>(link), READERS);
    store<u32>(recordOf(load<u32>(record, RIGHT)), load<u32>(link, 4), READERS);
  }
  linksTop = kept;
  top = decision - trail;
  propagated = top;
  level = target;
}

/** Puts the word at `link` at the head of the list whose head is at `head`. */
export function push(head: usize, link: usize): void {
  store<u32>(link, load<u32>(head));
  store<u32>(head, link);
}

/** Has a gate hear of its operands' values from now on. */
function linkGate(gate: u32, depth: u32): void {
  const record = recordOf(gate);
  if (!load<u8>(record, LINKED)) {
    const link = links + linksTop;
    linksTop += 16;
    store<u32>(link, gate & ~1, LINKED_GATE);
    push(recordOf(load<u32>(record, LEFT)) + READERS, link);
    push(recordOf(load<u32>(record, RIGHT)) + READERS, link + 4);
  }
  store<u8>(record, depth, LINKED);
}

function isWorthLinking(literal: u32, depth: u32): bool {
  const record = recordOf(literal);
  return !load<u8>(record, VALUE) && load<u8>(record, LINKED) < depth && load<u32>(record, LEFT) !== 0;
}

/** Links the unassigned gates down to `depth` below a literal, and assigns those whose operands decide them already. */
function linkCone(literal: u32, depth: u32): void {
  const gate = literal & ~1;
  const left = leftOf(gate);
  const right = rightOf(gate);
  if (!isFalse(right) && inline.always(isWorthLinking(left, depth - 1))) linkCone(left, depth - 1);
  if (!isFalse(left) && inline.always(isWorthLinking(right, depth - 1))) linkCone(right, depth - 1);
  if (isFalse(left)) imply(gate ^ 1, left ^ 1, 1);
  else if (isFalse(right)) imply(gate ^ 1, right ^ 1, 1);
  else if (isTrue(left) && isTrue(right)) imply(gate, left, right);
  else inline.always(linkGate(gate, depth));
}

function propagateGate(literal: u32): bool {
  const left = leftOf(literal);
  const right = rightOf(literal);
  if (!left) return true;
  if (!(literal & 1)) return inline.always(imply(left, literal, 1)) && inline.always(imply(right, literal, 1));
  if (isFalse(left) || isFalse(right)) return true;
  if (isTrue(left)) return imply(right ^ 1, literal, left);
  if (isTrue(right)) return imply(left ^ 1, literal, right);
  inline.always(linkGate(literal, LINK_DEPTH + 1));
  if (isWorthLinking(left, LINK_DEPTH)) linkCone(left, LINK_DEPTH);
  if (!isFalse(left) && isWorthLinking(right, LINK_DEPTH)) linkCone(right, LINK_DEPTH);
  store<u64>(frontierWordOf(literal), load<u64>(frontierWordOf(literal)) | (u64(1) << u64(literal >> 1)));
  highest = max(highest, literal);
  return true;
}

function tellReaders(literal: u32): bool {
  for (let link: usize = load<u32>(recordOf(literal), READERS); link; link = load<u32>(link)) {
    const side = link & 4;
    const gate = load<u32>(link - side, LINKED_GATE);
    const other = load<u32>(recordOf(gate) + (side ^ 4));
    if (load<u32>(recordOf(gate) + side) !== literal) {
      if (!inline.always(imply(gate ^ 1, literal, 1))) return false;
    } else if (isFalse(gate)) {
      if (!inline.always(imply(other ^ 1, gate ^ 1, literal))) return false;
    } else if (isTrue(other)) imply(gate, literal, other);
  }
  return true;
}

function visitClauses(falsified: u32): bool {
  let from = recordOf(falsified) + WATCHES;
  for (let link: usize = load<u32>(from); link; link = load<u32>(from)) {
    const other = load<u32>(link ^ 4, CLAUSE_LITERALS);
    if (load<u32>(link, CLAUSE_LITERALS) === falsified && !isTrue(other)) {
      const clause = link & ~4;
      const end: usize = load<u32>(clause, CLAUSE_END);
      let at = clause + CLAUSE_LITERALS + 8;
      while (at < end && isFalse(load<u32>(at))) at += 4;
      if (at < end) {
        store<u32>(from, load<u32>(link));
        push(recordOf(load<u32>(at)) + WATCHES, link);
        store<u32>(link, load<u32>(at), CLAUSE_LITERALS);
        store<u32>(at, falsified);
        continue;
      }
      if (!imply(other, 0, clause)) return false;
    }
    from = link;
  }
  return true;
}

/** False on a conflict. It stops short when `work` passes the limit. */
export function propagate(workLimit: u64): bool {
  for (; propagated < top && work <= workLimit; propagated += 32) {
    const literal = load<u32>(trail + propagated, LITERAL);
    work++;
    if (!inline.always(propagateGate(literal)) || !inline.always(tellReaders(literal))) return false;
    if (load<u32>(recordOf(literal), WATCHES) && !visitClauses(literal ^ 1)) return false;
  }
  return true;
}

function isJustified(gate: u32): bool {
  return isFalse(leftOf(gate)) || isFalse(rightOf(gate));
}

/** The AND that has waited longest and is still unjustified, or 0. This keeps a search near where it began. */
export function nearestUnjustified(): u32 {
  for (; earliest < top; earliest += 32) {
    const gate = load<u32>(trail + earliest, LITERAL);
    if (gate & 1 && !isJustified(gate)) return gate;
  }
  return 0;
}

/** The newest unjustified AND, or 0. This walks back through the frames in order, which keeps conflicts local. */
export function newestUnjustified(): u32 {
  while (highest > 1) {
    const node = highest >> 1;
    const below = load<u64>(frontier + ((node >> 6) << 3)) << u64(63 - (node & 63));
    if (!below) highest = node < 64 ? 0 : 2 * (node & ~63) - 1;
    else {
      highest = 2 * (node - u32(clz(below))) + 1;
      if (!isJustified(highest)) return highest;
      highest -= 2;
    }
  }
  return 0;
}
