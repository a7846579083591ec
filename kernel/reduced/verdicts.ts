// Whether a literal is constant.
import { offerWitness } from './archive';
import {
  addStatus,
  blockBytes,
  blocks,
  GIVEN_UP,
  leftOf,
  rankOf,
  recordOf,
  replacementOf,
  rightOf,
  SEEN_BOTH,
  SEEN_ONE,
  STATUS,
  samples,
  seenOf,
  setAlwaysTrue,
} from './nodes';
import { isFrozen, variesWith } from './samples';
import { DOUBTFUL, findWitness, IMPOSSIBLE, POSSIBLE } from './search';
import { work } from './trail';

/** What `verdict` gives besides 0 and 1, as in src/solvers/aig/constants.ts. */
const VARIES: u32 = 2;
export const UNDECIDED: u32 = 3;

/** By what is known already. */
export function verdict(literal: u32): u32 {
  const replacement = replacementOf(literal);
  if (replacement < 2) return replacement;
  return (load<u8>(recordOf(literal), STATUS) & SEEN_BOTH) === SEEN_BOTH ? VARIES : UNDECIDED;
}

/** Takes over a verdict that was reached elsewhere. UNDECIDED means that no more is to be tried. */
export function setVerdict(literal: u32, found: u32): void {
  if (found < VARIES) setAlwaysTrue(literal ^ found ^ 1);
  else addStatus(literal, found === VARIES ? SEEN_BOTH : GIVEN_UP);
}

/**
 * Brings a literal's verdict up to date with the samples. If it is still undecided, gives a literal that has never been
 * seen to be 1: of its own node or, for a split, of one of its cases. Gives 0 if all those have been given up.
 */
export function nextGoal(literal: u32): u32 {
  const node = literal & ~1;
  if (verdict(node) !== UNDECIDED) return 0;
  if (!rankOf(node)) {
    for (let block: u32 = 1; block < blocks && !isFrozen(); block++)
      if (variesWith(samples + block * blockBytes, node)) return 0;
    return load<u8>(recordOf(node), STATUS) & GIVEN_UP ? 0 : node | u32(seenOf(node) === SEEN_ONE);
  }
  const low = leftOf(node);
  const high = rightOf(node);
  const lowGoal = nextGoal(low);
  const highGoal = nextGoal(high);
  addStatus(node, seenOf(low) | seenOf(high));
  if (verdict(low) < VARIES && verdict(low) === verdict(high)) setVerdict(node, verdict(low));
  return verdict(node) === UNDECIDED ? lowGoal || highGoal : 0;
}

/** Tries to make a goal 1, and says whether that leaves nothing more to try. */
export function pursue(goal: u32, conflicts: u32): bool {
  const before = work;
  const outcome = findWitness(goal, conflicts);
  if (outcome === POSSIBLE && !isFrozen()) offerWitness(work - before);
  if (outcome === IMPOSSIBLE) setVerdict(goal, 0);
  if (outcome === POSSIBLE) setVerdict(goal, VARIES);
  if (outcome === DOUBTFUL) setVerdict(goal, UNDECIDED);
  return outcome === DOUBTFUL || verdict(goal) !== UNDECIDED;
}
