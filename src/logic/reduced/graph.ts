/**
 * The functions of the exact engine over many frames. They live in one and-inverter graph in WebAssembly, which keeps
 * itself small: it proves each new node constant, or equal to an older one, where a short search can. Every node has its
 * values under a pool of assignments, so most real X's cost no search at all. What stays open is settled in three
 * steps, each dearer than the last: the pool, a search on the graph itself, whose witness joins the pool, and the
 * portfolio of SAT, BDDs and truth tables, on a copy in an ordinary `Aig` (mirror.ts).
 *
 * circuit.ts builds a netlist's frames in the graph. Between frames, tidy.ts drops what the state no longer needs, and
 * rewrites the rest where that makes it smaller.
 */
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { DEFAULT_CONFLICTS, UNDECIDED, VARIES } from '../../solvers/aig/constants.ts';
import { Arena } from '../packed/wasm.ts';
import { newReducedKernel, toScratch } from './kernel.ts';
import { Mirror } from './mirror.ts';

/** The kernel's search may spend so many conflicts on a goal, or one for so many nodes, as the portfolio must copy them. */
const QUICK_CONFLICTS = 50;
const NODES_PER_QUICK_CONFLICT = 128;
/** Once the portfolio has learnt clauses about a frame, it answers most questions at once. */
const CONFLICTS_BESIDE_PORTFOLIO = 3;
const WORK_PER_PAUSE = 300_000;

export class ReducedGraph {
  readonly kernel = newReducedKernel();
  readonly mirror = new Mirror(this.kernel);
  /** These make it a `Functions`. */
  readonly and = this.kernel.and;
  readonly xor = this.kernel.xor;
  readonly mux = this.kernel.mux;
  readonly input = this.kernel.input;
  /** 0, 1, `VARIES`, or `UNDECIDED` for a literal that is not settled, or not yet. */
  readonly verdict = this.kernel.verdict;
  /** Memory that lasts. It is taken from the graph's, so `reset` must follow. */
  readonly arena = new Arena(this.kernel.memory, this.kernel.firstFreeAddress());
  private pausedAt = 0;

  /** The pool has 128 assignments in each of `sampleBlocks`, at least 2. One goal may take `conflicts`. */
  constructor(
    private readonly sampleBlocks: number,
    private readonly conflicts = DEFAULT_CONFLICTS,
  ) {}

  get size(): number {
    return this.kernel.nodeCount();
  }

  /** Starts afresh, as a new graph must. Nothing that follows depends on what went before. */
  reset(): void {
    this.kernel.reset(this.arena.top, this.sampleBlocks);
    this.mirror.restart();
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
    kernel.collect();
    this.mirror.reset();
    return roots.map((root) => kernel.moved(root));
  }

  /** Settles `literals`, as far as the budget goes, and says whether it found a constant among or below them. */
  *settle(literals: ArrayLike<AigLiteral>): Generator<undefined, boolean> {
    const { kernel } = this;
    const open = Int32Array.from(literals).sort();
    let quickly = Math.min(this.conflicts, Math.max(QUICK_CONFLICTS, this.size / NODES_PER_QUICK_CONFLICT));
    let foundConstant = false;
    // A witness for the end of a chain, such as a comparator, is one for all of it, so the newest literals go first.
    // A hard one may owe that to a constant further back. From then on the oldest go first, each easing the next.
    let [oldest, newest] = [0, open.length - 1];
    let hard = false;
    while (oldest <= newest) {
      const goal = kernel.nextGoal(open[hard ? oldest : newest]);
      if (goal === 0) {
        if (hard) oldest++;
        else newest--;
        continue;
      }
      if (!kernel.pursue(goal, quickly)) {
        if (hard) {
          yield* this.pursueByPortfolio(goal);
          quickly = Math.min(quickly, CONFLICTS_BESIDE_PORTFOLIO);
        }
        hard = true;
      }
      foundConstant ||= kernel.verdict(goal) === 0;
      // Each witness is simulated over the whole graph, at a tenth of the cost of an assignment for each node.
      this.pausedAt -= this.size / 10;
      if (kernel.workDone() - this.pausedAt < WORK_PER_PAUSE) continue;
      this.pausedAt = kernel.workDone();
      yield;
    }
    return foundConstant;
  }

  private *pursueByPortfolio(goal: AigLiteral): Generator<undefined, void> {
    const { kernel } = this;
    const outcome = yield* this.mirror.satisfy(goal, this.conflicts);
    if (typeof outcome !== 'string') kernel.addWitness(toScratch(kernel, outcome), outcome.length);
    kernel.setVerdict(goal, outcome === 'unsat' ? 0 : outcome === 'undecided' ? UNDECIDED : VARIES);
    yield;
  }
}
