import { grown, IntList } from '../../base/int-list.ts';
import { BINARY, ClauseStore, HEADER } from './clauses.ts';

/** The reason of a decision or a unit. Any other is a clause, or `~literal` for the rest of a binary clause. */
export const NO_REASON = 0;

/** The partial assignment of a `Sat`, in the order in which it was made, and unit propagation over it. */
export class Trail {
  readonly clauses = new ClauseStore();
  /** By literal: 1 true, -1 false, 0 free. */
  truth = new Int8Array(0);
  /** By variable, while it is assigned. A clause that is a reason has the implied literal first. */
  level: Int32Array = new Int32Array(0);
  reason: Int32Array = new Int32Array(0);
  literals: Int32Array = new Int32Array(0);
  size = 0;
  propagated = 0;
  /** Where each decision level starts; its length is the current level. */
  readonly levelStarts = new IntList();
  /** After a conflict, the false literal that completes it when it is a binary clause. */
  conflictLiteral = 0;
  propagations = 0;

  reserve(variables: number): void {
    const truth = new Int8Array(2 * variables);
    truth.set(this.truth);
    this.truth = truth;
    this.level = grown(this.level, variables);
    this.reason = grown(this.reason, variables);
    this.literals = grown(this.literals, variables);
    this.clauses.reserve(2 * variables);
  }

  reset(variables: number): void {
    this.truth.fill(0, 0, 2 * variables);
    this.clauses.reset(2 * variables);
    this.size = this.propagated = this.levelStarts.length = this.propagations = 0;
  }

  assign(literal: number, reason: number): void {
    this.truth[literal] = 1;
    this.truth[literal ^ 1] = -1;
    this.level[literal >> 1] = this.levelStarts.length;
    this.reason[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  /** Propagates to a fixed point. Gives the falsified clause, spelt as a reason, or `NO_REASON`. */
  propagate(): number {
    const { truth, clauses, literals } = this;
    const { arena, watchStart, watchEnd } = clauses;
    let { watches } = clauses;
    let conflict = NO_REASON;
    while (conflict === NO_REASON && this.propagated < this.size) {
      const falsified = literals[this.propagated++] ^ 1;
      const end = watchEnd[falsified];
      let read = watchStart[falsified];
      let write = read;
      this.propagations++;
      while (read < end) {
        const blocker = watches[read++];
        const clause = watches[read++];
        watches[write++] = blocker;
        watches[write++] = clause;
        if (truth[blocker] > 0) continue;
        if (clause === BINARY) {
          if (truth[blocker] === 0) {
            this.assign(blocker, ~falsified);
            continue;
          }
          this.conflictLiteral = blocker;
          conflict = ~falsified;
          break;
        }
        const first = clause + HEADER;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        watches[write - 2] = other;
        if (truth[other] > 0) continue;
        const last = first + arena[clause];
        let at = first + 2;
        while (at < last && truth[arena[at]] < 0) at++;
        arena[first] = other;
        if (at < last) {
          const replacement = arena[at];
          arena[first + 1] = replacement;
          arena[at] = falsified;
          write -= 2;
          clauses.watch(replacement, other, clause);
          watches = clauses.watches;
          continue;
        }
        arena[first + 1] = falsified;
        if (truth[other] < 0) {
          conflict = clause;
          break;
        }
        this.assign(other, clause);
      }
      while (read < end) watches[write++] = watches[read++];
      watchEnd[falsified] = write;
    }
    return conflict;
  }
}
