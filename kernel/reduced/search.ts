// A SAT search on the graph itself, with clause learning, after Kuehlmann, Paruthi, Krohm and Ganai, "Robust Boolean
// Reasoning for Equivalence Checking and Functional Property Verification". It assigns only what is needed to justify
// its goal, so it has nothing to set up, and a short proof is cheap however deep the graph is.
import {
  CUT,
  ENTRY,
  leftOf,
  links,
  MARK,
  recordOf,
  rightOf,
  setAlwaysTrue,
  size,
  sourceOf,
  trail,
  WATCHES,
} from './nodes';
import { addWitness, promiseOf } from './samples';
import {
  backtrack,
  CLAUSE_END,
  CLAUSE_LITERALS,
  conflictFirst,
  conflictLiteral,
  conflictSecond,
  decide,
  imply,
  isFalse,
  isTrue,
  LEVEL,
  LITERAL,
  level,
  nearestUnjustified,
  newestUnjustified,
  propagate,
  push,
  REASON,
  top,
  work,
} from './trail';

export const IMPOSSIBLE = 0;
export const POSSIBLE = 1;
export const UNDECIDED = 2;
/** Possible only by a value of a cut, which the circuit may be unable to give it. */
export const DOUBTFUL = 3;

/** Learnt clauses last for one search, and lie at the start of memory. */
const CLAUSES: usize = 64;
export const CLAUSES_END: usize = 1 << 20;

/** In bytes of the trail. After a longer jump back, the search would only make most of the same assignments again. */
const LONGEST_JUMP: usize = 200 * 32;

let clausesTop: usize = CLAUSES;
/** While a clause is learnt: where its next literal goes, and how many of the current level are unresolved. */
let learntEnd: usize = 0;
let unresolved: u32 = 0;

function levelOf(literal: u32): u32 {
  return load<u32>(trail + load<u32>(recordOf(literal), ENTRY), LEVEL);
}

/** Takes a true literal into the conflict. */
function blame(literal: u32): void {
  const record = recordOf(literal);
  if (load<u8>(record, MARK) || !load<u32>(record, ENTRY)) return;
  store<u8>(record, 1, MARK);
  if (levelOf(literal) === level) unresolved++;
  else {
    store<u32>(learntEnd, literal ^ 1);
    learntEnd += 4;
  }
}

function blameReason(first: u32, second: u32): void {
  if (first) {
    blame(first);
    blame(second);
  } else
    for (let at: usize = second + CLAUSE_LITERALS; at < load<u32>(second, CLAUSE_END); at += 4)
      blame(load<u32>(at) ^ 1);
}

/**
 * Learns the clause of the first unique implication point, and goes back to where it implies something. In place of a
 * long jump it goes back one level (Nadel and Ryvchin, "Chronological Backtracking").
 */
function learn(): void {
  const clause = clausesTop;
  const literals = clause + CLAUSE_LITERALS;
  learntEnd = literals + 4;
  unresolved = 0;
  blame(conflictLiteral);
  blameReason(conflictFirst, conflictSecond);
  let asserted: u32 = 0;
  for (let entry = trail + top - 32; !asserted; entry -= 32) {
    const literal = load<u32>(entry, LITERAL);
    if (!load<u8>(recordOf(literal), MARK)) continue;
    if (--unresolved) blameReason(load<u32>(entry, REASON), load<u32>(entry, REASON + 4));
    else asserted = literal ^ 1;
    store<u8>(recordOf(literal), 0, MARK);
  }
  let target: u32 = 0;
  for (let at = literals + 4; at < learntEnd; at += 4) {
    const literal = load<u32>(at);
    store<u8>(recordOf(literal), 0, MARK);
    if (levelOf(literal) <= target) continue;
    target = levelOf(literal);
    store<u32>(at, load<u32>(literals + 4));
    store<u32>(literals + 4, literal);
  }
  const isFar = target > 0 && top - load<u32>(recordOf(load<u32>(literals + 4)), ENTRY) > LONGEST_JUMP;
  backtrack(isFar ? level - 1 : target);
  if (!target) {
    setAlwaysTrue(asserted);
    return;
  }
  store<u32>(literals, asserted);
  store<u32>(clause, learntEnd, CLAUSE_END);
  push(recordOf(asserted) + WATCHES, clause);
  push(recordOf(load<u32>(literals + 4)) + WATCHES, clause + 4);
  clausesTop = (learntEnd + 15) & ~15;
  imply(asserted, 0, clause);
}

function forgetClauses(): void {
  for (let clause = CLAUSES; clause < clausesTop; clause = (load<u32>(clause, CLAUSE_END) + 15) & ~15) {
    store<u32>(recordOf(load<u32>(clause, CLAUSE_LITERALS)), 0, WATCHES);
    store<u32>(recordOf(load<u32>(clause, CLAUSE_LITERALS + 4)), 0, WATCHES);
  }
  clausesTop = CLAUSES;
}

/** The literal to make true so that an AND is 0. */
function justification(gate: u32): u32 {
  const left = leftOf(gate) ^ 1;
  const right = rightOf(gate) ^ 1;
  return promiseOf(left) >= promiseOf(right) ? left : right;
}

/** Gives up after `conflictBudget` conflicts, or after `patience` assignments without one. */
function run(first: u32, second: u32, nearby: bool, conflictBudget: u32, patience: u32): i32 {
  let workLimit = work + patience;
  let left = conflictBudget;
  while (true) {
    if (!propagate(workLimit)) {
      if (left-- === 0 || clausesTop + (top >> 3) + 32 > CLAUSES_END) return UNDECIDED;
      learn();
      workLimit = work + patience;
    } else if (isFalse(first) || isFalse(second)) return IMPOSSIBLE;
    else if (work > workLimit) return UNDECIDED;
    else if (!isTrue(first)) decide(first);
    else if (!isTrue(second)) decide(second);
    else {
      const gate = nearby ? nearestUnjustified() : newestUnjustified();
      if (!gate) return POSSIBLE;
      decide(justification(gate));
    }
  }
}

function finish(outcome: i32): i32 {
  backtrack(0);
  forgetClauses();
  return outcome;
}

/**
 * Whether a search close to the two literals shows that they are never both 1. Where there is a short proof, conflicts
 * come early and often, so the search ends after `patience` assignments without one.
 */
export function excludeEachOther(first: u32, second: u32, conflictBudget: u32, patience: u32): bool {
  return finish(run(first, second, true, conflictBudget, patience)) === IMPOSSIBLE;
}

/** Searches for an assignment that makes `literal` 1. One that is found joins the samples. */
export function findWitness(literal: u32, conflictBudget: u32): i32 {
  const outcome = run(literal, 1, false, conflictBudget, u32.MAX_VALUE);
  if (outcome !== POSSIBLE) return finish(outcome);
  // The end of the memory for links is free, because inputs are never linked.
  let cube = links + 16 * size;
  for (let entry = trail + 32; entry < trail + top; entry += 32) {
    if (leftOf(load<u32>(entry, LITERAL))) continue;
    if (sourceOf(load<u32>(entry, LITERAL)) === CUT) return finish(DOUBTFUL);
    cube -= 4;
    store<u32>(cube, load<u32>(entry, LITERAL));
  }
  addWitness(cube, u32(links + 16 * size - cube) >> 2);
  return finish(outcome);
}
