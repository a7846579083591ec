/**
 * The functions of the exact engine over many frames. They live in one and-inverter graph in WebAssembly, which keeps
 * itself small: it proves each new node constant, or equal to an older one, where a short search can. Every node has its
 * values under a pool of assignments, so most real X's cost no search at all. What stays open is settled in three
 * steps, each dearer than the last: the pool, a search on the graph itself, whose witness joins the pool, and the
 * portfolio of SAT, BDDs and truth tables, on a copy in an ordinary `Aig` (mirror.ts).
 *
 * Its inputs know where their unknowns entered. A graph that has been cut (kernel/reduced/cut.ts) also has inputs that
 * stand for forgotten functions. Its verdicts still hold, but more of them stay undecided.
 */
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { UNDECIDED, VARIES } from '../../solvers/aig/constants.ts';
import { Arena } from '../packed/wasm.ts';
import { newReducedKernel, toScratch } from './kernel.ts';
import { Mirror } from './mirror.ts';
import { type Tuning, tuned } from './tuning.ts';

/** The source of an input that stands for a forgotten function. */
export const CUT = -1;

/** Where an unknown entered: a source node of the netlist, or `CUT`, and a frame. */
export interface Origin {
  readonly source: number;
  readonly frame: number;
}

const WORK_PER_PAUSE = 300_000;

export class ReducedGraph {
  readonly kernel = newReducedKernel();
  readonly tuning: Tuning;
  readonly mirror: Mirror;
  /** These make it a `Functions`. */
  readonly and = this.kernel.and;
  readonly xor = this.kernel.xor;
  readonly mux = this.kernel.mux;
  readonly input = this.kernel.input;
  /** 0, 1, `VARIES`, or `UNDECIDED` for a literal that is not settled, or not yet. */
  readonly verdict = this.kernel.verdict;
  /** Memory that lasts. It is taken from the graph's, so `reset` must follow. */
  readonly arena = new Arena(this.kernel.memory, this.kernel.firstFreeAddress());
  /** By rank, the origin of the unknown that is split on. */
  readonly splitOrigins: Origin[] = [];
  /** Counts the times that literals have lost their meaning, or their verdicts. */
  generation = 0;
  /** Steps that neither the kernel's search nor the portfolio counts. */
  private otherWork = 0;
  private pausedAt = 0;

  constructor(tuning: Partial<Tuning> = {}) {
    this.tuning = tuned(tuning);
    this.mirror = new Mirror(this.kernel, this.tuning.bddMisses);
  }

  /** All steps so far, of about 100 ns each. */
  get work(): number {
    return this.kernel.workDone() + this.mirror.work + this.otherWork;
  }

  get isCut(): boolean {
    return this.kernel.isFrozen() !== 0;
  }

  get size(): number {
    return this.kernel.nodeCount();
  }

  /** Counts steps that a caller has spent on the graph's functions. */
  spend(steps: number): void {
    this.otherWork += steps;
  }

  /** Starts afresh, as a new graph must. Nothing that follows depends on what went before. */
  reset(): void {
    const { sampleBlocks, constantConflicts, constantPatience, twinConflicts, twinPatience } = this.tuning;
    this.kernel.tuneSearches(constantConflicts, constantPatience, twinConflicts, twinPatience);
    this.kernel.reset(this.arena.top, sampleBlocks);
    this.mirror.restart();
    this.generation++;
  }

  unknown(source: number, frame: number): AigLiteral {
    const input = this.input();
    this.kernel.setOrigin(input, source, frame);
    return input;
  }

  /** Whether a literal is one unknown or cut as it stands, or its negation. */
  isUnknown(literal: AigLiteral): boolean {
    const { kernel } = this;
    return literal > 1 && kernel.leftOf(literal) < 2 && kernel.rightOf(literal) < 2;
  }

  /** Of a literal for which `isUnknown` holds. */
  originOf(literal: AigLiteral): Origin {
    const { kernel } = this;
    const rank = kernel.rankOf(literal);
    return rank > 0 ? this.splitOrigins[rank] : { source: kernel.sourceOf(literal), frame: kernel.frameOf(literal) };
  }

  /** The unknowns and cuts that these functions read, and the number of nodes in their cone. */
  supportOf(roots: ArrayLike<AigLiteral>): { origins: Origin[]; size: number } {
    const { kernel } = this;
    const distinct = [...new Set(Array.from(roots, (root) => root & ~1))];
    const address = toScratch(kernel, distinct);
    const count = kernel.support(address, distinct.length);
    const found = new Int32Array(kernel.memory.buffer, address, count + 1);
    return { origins: Array.from(found.subarray(1), (literal) => this.originOf(literal)), size: found[0] };
  }

  /** After some inputs have been given other samples. Only the constants stay settled. */
  resample(): void {
    this.kernel.resample();
    this.generation++;
    this.spend(this.size / 8);
  }

  /** Drops the nodes made since the graph had `size` nodes. */
  rollback(size: number): void {
    this.kernel.rollback(size);
    this.mirror.reset();
  }

  /** Drops all but the functions `roots`, and gives their new literals. */
  collect(roots: Int32Array): Int32Array {
    const { kernel } = this;
    for (const root of roots) kernel.keep(root);
    this.spend(this.size / 4);
    kernel.collect();
    this.generation++;
    this.mirror.reset();
    return roots.map((root) => kernel.moved(root));
  }

  /**
   * Settles `literals` as far as the budget goes, or until it has taken `mostWork` steps. Says whether it found a
   * constant among or below them.
   */
  *settle(literals: ArrayLike<AigLiteral>, mostWork = Infinity): Generator<undefined, boolean> {
    const { kernel } = this;
    const { conflicts, quickConflicts, nodesPerQuickConflict, conflictsBesidePortfolio } = this.tuning;
    const open = Int32Array.from(literals).sort();
    // After a cut many goals are hopeless, and one of them must not take all the work that there is.
    const isBrief = this.isCut && mostWork < Infinity;
    let quickly = Math.min(conflicts, Math.max(quickConflicts, isBrief ? 0 : this.size / nodesPerQuickConflict));
    let foundConstant = false;
    const limit = this.work + mostWork;
    // A witness for the end of a chain, such as a comparator, is one for all of it, so the newest literals go first.
    // A hard one may owe that to a constant further back. From then on the oldest go first, each easing the next.
    let [oldest, newest] = [0, open.length - 1];
    let hard = false;
    while (oldest <= newest && this.work <= limit) {
      const goal = kernel.nextGoal(open[hard ? oldest : newest]);
      if (goal === 0) {
        if (hard) oldest++;
        else newest--;
        continue;
      }
      if (!kernel.pursue(goal, quickly)) {
        if (isBrief) kernel.setVerdict(goal, UNDECIDED);
        else if (hard) {
          yield* this.pursueByPortfolio(goal);
          quickly = Math.min(quickly, conflictsBesidePortfolio);
        }
        hard = true;
      }
      foundConstant ||= kernel.verdict(goal) === 0;
      // A witness is simulated over the whole graph.
      this.spend(kernel.verdict(goal) === VARIES && !this.isCut ? this.size / 32 : 1);
      if (this.work - this.pausedAt < WORK_PER_PAUSE) continue;
      this.pausedAt = this.work;
      yield;
    }
    return foundConstant || (!isBrief && open.some((literal) => kernel.verdict(literal) < VARIES));
  }

  private *pursueByPortfolio(goal: AigLiteral): Generator<undefined, void> {
    const { kernel } = this;
    const outcome = yield* this.mirror.satisfy(goal, this.tuning.conflicts);
    const isWitness = typeof outcome !== 'string' && outcome.every((input) => kernel.sourceOf(input) !== CUT);
    if (isWitness) kernel.addWitness(toScratch(kernel, outcome), outcome.length);
    kernel.setVerdict(goal, outcome === 'unsat' ? 0 : isWitness ? VARIES : UNDECIDED);
    yield;
  }
}
