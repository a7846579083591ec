import { grown } from '../../base/int-list.ts';

/** A clause in the arena is its length, its glue (0 unless learnt), its recent use, and then its literals. */
export const GLUE = 1;
export const USED = 2;
export const HEADER = 3;

/** In a watch, in place of a clause: the clause is binary, and the blocker is its other literal. */
export const BINARY = -1;

/** Learnt clauses with at most this glue stay for ever, and those up to `USEFUL_GLUE` for as long as they are used. */
const CORE_GLUE = 2;
const USEFUL_GLUE = 6;

/**
 * The clauses and watch lists of a `Sat`. A clause is its offset in `arena`, never 0, and watches its first two
 * literals. Binary clauses live in the watch lists alone. Both big arrays are replaced as they grow.
 */
export class ClauseStore {
  arena: Int32Array = new Int32Array(256);
  arenaSize = 1;
  /** Pairs of blocker and clause. A literal's list is `watches[watchStart[literal] .. watchEnd[literal]]`. */
  watches: Int32Array = new Int32Array(512);
  watchStart: Int32Array = new Int32Array(0);
  watchEnd: Int32Array = new Int32Array(0);
  private watchLimit: Int32Array = new Int32Array(0);
  private watchesSize = 0;

  reserve(literals: number): void {
    this.watchStart = grown(this.watchStart, literals);
    this.watchEnd = grown(this.watchEnd, literals);
    this.watchLimit = grown(this.watchLimit, literals);
  }

  reset(literals: number): void {
    this.arenaSize = 1;
    this.watchesSize = 0;
    this.watchStart.fill(0, 0, literals);
    this.watchEnd.fill(0, 0, literals);
    this.watchLimit.fill(0, 0, literals);
  }

  /** Adds `literals[0 .. count]`, two or more, and gives the reason with which it implies its first literal. */
  add(literals: Int32Array, count: number, glue: number): number {
    let clause = BINARY;
    if (count > 2) {
      clause = this.arenaSize;
      this.arenaSize += HEADER + count;
      if (this.arenaSize > this.arena.length) this.arena = grown(this.arena, 2 * this.arenaSize);
      const { arena } = this;
      arena[clause] = count;
      arena[clause + GLUE] = glue;
      arena[clause + USED] = 1;
      for (let i = 0; i < count; i++) arena[clause + HEADER + i] = literals[i];
    }
    this.watch(literals[0], literals[1], clause);
    this.watch(literals[1], literals[0], clause);
    return count > 2 ? clause : ~literals[1];
  }

  watch(literal: number, blocker: number, clause: number): void {
    if (this.watchEnd[literal] === this.watchLimit[literal]) this.relocate(literal);
    const end = this.watchEnd[literal];
    this.watches[end] = blocker;
    this.watches[end + 1] = clause;
    this.watchEnd[literal] = end + 2;
  }

  /** Marks the worse half of the learnt clauses for `compact` to drop, by glue and then length, as Glucose does. */
  condemnLearnts(): void {
    const { arena } = this;
    const candidates: number[] = [];
    for (let clause = 1; clause < this.arenaSize; clause += HEADER + arena[clause]) {
      const glue = arena[clause + GLUE];
      if (glue > (arena[clause + USED] ? USEFUL_GLUE : CORE_GLUE)) candidates.push(clause);
      arena[clause + USED] = 0;
    }
    candidates.sort((a, b) => arena[b + GLUE] - arena[a + GLUE] || arena[b] - arena[a]);
    for (let i = 0; i < candidates.length >> 1; i++) arena[candidates[i] + GLUE] = -1;
  }

  /**
   * Drops condemned and satisfied clauses and false literals, and closes the gaps. `truth` is by literal, and must be
   * the fully propagated assignment of level 0, so that every clause that stays keeps two free literals.
   */
  compact(truth: Int8Array, literals: number): void {
    const { arena, watches, watchStart, watchEnd } = this;
    for (let literal = 0; literal < literals; literal++) {
      let kept = watchStart[literal];
      for (let at = kept; at < watchEnd[literal] && truth[literal] === 0; at += 2) {
        if (watches[at + 1] !== BINARY || truth[watches[at]] !== 0) continue;
        watches[kept++] = watches[at];
        watches[kept++] = BINARY;
      }
      watchEnd[literal] = kept;
    }
    const free = new Int32Array(literals);
    const end = this.arenaSize;
    this.arenaSize = 1;
    for (let clause = 1, next = 1; clause < end; clause = next) {
      next = clause + HEADER + arena[clause];
      const glue = arena[clause + GLUE];
      const used = arena[clause + USED];
      let count = 0;
      let dropped = glue < 0;
      for (let at = clause + HEADER; at < next && !dropped; at++) {
        if (truth[arena[at]] === 0) free[count++] = arena[at];
        else dropped = truth[arena[at]] > 0;
      }
      const moved = dropped ? BINARY : this.add(free, count, glue);
      if (moved > 0) arena[moved + USED] = used;
    }
  }

  /** Moves a full list to the end with twice the room. The holes left behind add up to less than the lists. */
  private relocate(literal: number): void {
    const start = this.watchStart[literal];
    const length = this.watchEnd[literal] - start;
    const target = this.watchesSize;
    this.watchesSize += Math.max(8, 2 * length);
    if (this.watchesSize > this.watches.length) this.watches = grown(this.watches, 2 * this.watchesSize);
    const { watches } = this;
    for (let i = 0; i < length; i++) watches[target + i] = watches[start + i];
    this.watchStart[literal] = target;
    this.watchEnd[literal] = target + length;
    this.watchLimit[literal] = this.watchesSize;
  }
}
