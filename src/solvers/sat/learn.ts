import { grown, IntList } from '../../base/int-list.ts';
import { GLUE, HEADER, USED } from './clauses.ts';
import type { VariableOrder } from './order.ts';
import { NO_REASON, type Trail } from './trail.ts';

/** Marks on variables: in the clause or implied by it, and known not to be implied by it. */
const SEEN = 1;
const POISON = 2;

/** Deeper chains of reasons count as not implied, which bounds the recursion. */
const MINIMISE_DEPTH = 200;

/** Conflict analysis for a `Sat`: first unique implication point, recursive minimisation, and cores. */
export class Learner {
  /** The asserting literal first, then one of the highest remaining level. */
  readonly learnt = new IntList();
  glue = 0;
  backjumpLevel = 0;
  private marks: Int32Array = new Int32Array(0);
  private readonly marked = new IntList();
  /** By level, `stamp` if the clause being looked at has a literal there. */
  private levelStamps: Int32Array = new Int32Array(0);
  private stamp = 0;
  /** Literals of the current level that are still to be resolved. */
  private open = 0;

  constructor(
    private readonly trail: Trail,
    private readonly order: VariableOrder,
  ) {}

  reserve(variables: number): void {
    this.marks = grown(this.marks, variables);
  }

  /** Derives `learnt` from a conflict above level 0. The first `assumed` levels add nothing to its glue. */
  analyse(conflict: number, assumed: number): void {
    const { trail, learnt, marks } = this;
    const { arena } = trail.clauses;
    const levels = trail.levelStarts.length;
    if (levels >= this.levelStamps.length) this.levelStamps = grown(this.levelStamps, 2 * levels);
    learnt.length = 1;
    this.open = 0;
    this.resolve(conflict < 0 ? trail.conflictLiteral : arena[conflict + HEADER]);
    let reason = conflict;
    let at = trail.size;
    for (;;) {
      if (reason < 0) this.resolve(~reason);
      else {
        const first = reason + HEADER;
        const end = first + arena[reason];
        for (let i = first + 1; i < end; i++) this.resolve(arena[i]);
        if (arena[reason + GLUE] > 2) {
          arena[reason + USED] = 1;
          arena[reason + GLUE] = Math.min(arena[reason + GLUE], this.countLevels(arena, first, end, assumed));
        }
      }
      do at--;
      while (marks[trail.literals[at] >> 1] === 0);
      if (--this.open === 0) break;
      reason = trail.reason[trail.literals[at] >> 1];
    }
    learnt.data[0] = trail.literals[at] ^ 1;
    this.minimise();
    this.glue = this.countLevels(learnt.data, 0, learnt.length, assumed);
    this.unmark();
  }

  /** The assumptions that make the assumption `failed` false, with it. Every decision on the trail is an assumption. */
  core(failed: number): number[] {
    const { trail, marks } = this;
    const { arena } = trail.clauses;
    const core = [failed];
    const reach = (literal: number): void => {
      if (marks[literal >> 1] === 0 && trail.level[literal >> 1] > 0) this.mark(literal >> 1, SEEN);
    };
    reach(failed);
    for (let at = trail.size - 1, done = 0; done < this.marked.length; at--) {
      const literal = trail.literals[at];
      if (marks[literal >> 1] === 0) continue;
      done++;
      const reason = trail.reason[literal >> 1];
      if (reason === NO_REASON) core.push(literal);
      else if (reason < 0) reach(~reason);
      else for (let i = 1; i < arena[reason]; i++) reach(arena[reason + HEADER + i]);
    }
    this.unmark();
    return core;
  }

  private resolve(literal: number): void {
    const variable = literal >> 1;
    const level = this.trail.level[variable];
    if (this.marks[variable] !== 0 || level === 0) return;
    this.mark(variable, SEEN);
    this.order.bump(variable);
    if (level === this.trail.levelStarts.length) this.open++;
    else this.learnt.push(literal);
  }

  private minimise(): void {
    const { level } = this.trail;
    const literals = this.learnt.data;
    this.countLevels(literals, 1, this.learnt.length, 0);
    let kept = 1;
    this.backjumpLevel = 0;
    for (let i = 1; i < this.learnt.length; i++) {
      const literal = literals[i];
      if (this.reasonIsImplied(literal >> 1, 0)) continue;
      literals[kept++] = literal;
      if (level[literal >> 1] <= this.backjumpLevel) continue;
      this.backjumpLevel = level[literal >> 1];
      literals[kept - 1] = literals[1];
      literals[1] = literal;
    }
    this.learnt.length = kept;
  }

  private reasonIsImplied(variable: number, depth: number): boolean {
    const reason = this.trail.reason[variable];
    if (reason <= NO_REASON) return reason !== NO_REASON && this.isImplied(~reason >> 1, depth);
    const { arena } = this.trail.clauses;
    for (let i = 1; i < arena[reason]; i++) if (!this.isImplied(arena[reason + HEADER + i] >> 1, depth)) return false;
    return true;
  }

  private isImplied(variable: number, depth: number): boolean {
    const level = this.trail.level[variable];
    if (level === 0) return true;
    if (this.marks[variable] !== 0) return this.marks[variable] === SEEN;
    if (this.levelStamps[level] !== this.stamp || depth > MINIMISE_DEPTH) return false;
    const implied = this.reasonIsImplied(variable, depth + 1);
    this.mark(variable, implied ? SEEN : POISON);
    return implied;
  }

  /** Stamps the levels above `assumed` in `literals[from .. to]` and counts them; at least 1, as 0 means "not learnt". */
  private countLevels(literals: Int32Array, from: number, to: number, assumed: number): number {
    const { levelStamps } = this;
    const { level } = this.trail;
    this.stamp = (this.stamp + 1) | 0;
    let count = assumed > 0 ? 1 : 0;
    for (let i = from; i < to; i++) {
      const at = level[literals[i] >> 1];
      if (at > assumed && levelStamps[at] !== this.stamp) count++;
      levelStamps[at] = this.stamp;
    }
    return Math.max(count, 1);
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }

  private unmark(): void {
    while (this.marked.length > 0) this.marks[this.marked.pop()] = 0;
  }
}
