import type { ReducedGraph } from '../../../logic/reduced/graph.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import { UNDECIDED, VARIES } from '../../../solvers/aig/constants.ts';
import type { Analysis } from '../../analysis.ts';
import { Open } from '../findings.ts';
import { type AppliedTest, type GoodResponse, observedAt } from '../symbolic/applied-test.ts';
import type { FaultyRun } from './faulty-run.ts';

/** The nodes that one fault may add to the graph: so many, and more for each conflict of the budget. */
const FREE_NODES = 10_000;
const NODES_PER_CONFLICT = 10;

/**
 * Decides what a test does to one fault after another. An error is the function that is 1 where a constant observation
 * differs: one that is always 1 detects the fault, and one that varies possibly detects it.
 */
export class Judge {
  /** The cells of the observations at which the good circuit may be constant, in order of time, and its verdict at each. */
  readonly cells: Int32Array;
  private readonly known: number[] = [];
  private readonly goodSize: number;
  private readonly mostNodes: number;

  constructor(
    private readonly applied: AppliedTest,
    response: GoodResponse,
    private readonly graph: ReducedGraph,
    private readonly faulty: FaultyRun,
    conflicts: number,
  ) {
    const cells: number[] = [];
    for (const [frame, known] of response.entries())
      for (const [at, node] of observedAt(applied, frame).entries()) {
        if (known[at] === VARIES) continue;
        cells.push(frame * applied.netlist.size + node);
        this.known.push(known[at]);
      }
    this.cells = Int32Array.from(cells);
    this.goodSize = graph.size;
    this.mostNodes = graph.size + FREE_NODES + NODES_PER_CONFLICT * conflicts;
  }

  /**
   * The fault was traced in `lane`, and `differing` has that lane's bit at each of `cells` that it may change.
   * `mayDetect` is false where a sample has shown that the test can miss it.
   */
  *decide(fault: number, lane: number, differing: Int32Array, mayDetect: boolean): Analysis<never, void> {
    this.faulty.start(this.applied.faults[fault], lane);
    // All errors are built before any is searched, because the samples alone may settle the fault at a later one.
    const errors = yield* this.buildErrors(fault, positionsWith(differing, 1 << lane), mayDetect);
    yield* this.settleErrors(fault, mayDetect, errors);
    this.graph.rollback(this.goodSize);
    yield;
  }

  /** Gives the errors that are still to be settled. */
  private *buildErrors(fault: number, positions: readonly number[], mayDetect: boolean): Analysis<never, AigLiteral[]> {
    const { graph, faulty } = this;
    const errors = new Set<AigLiteral>();
    for (const at of positions) {
      const known = this.known[at];
      if (known === UNDECIDED || graph.size > this.mostNodes) this.leaveOpen(fault, mayDetect);
      else {
        const error = (yield* faulty.literalAt(this.cells[at])) ^ known;
        if (this.concludes(fault, mayDetect, error)) return [];
        errors.add(error);
      }
    }
    return [...errors];
  }

  private *settleErrors(fault: number, mayDetect: boolean, errors: readonly AigLiteral[]): Analysis<never, void> {
    const { graph } = this;
    for (const error of errors) {
      const neverSeen = error > 1 && graph.kernel.nextGoal(error) === error;
      if (neverSeen && !this.wantsPossible(fault)) continue;
      yield* graph.settle([error]);
      if (this.concludes(fault, mayDetect, error)) return;
      if (graph.verdict(error) === UNDECIDED) this.leaveOpen(fault, mayDetect && !neverSeen);
    }
  }

  private wantsPossible(fault: number): boolean {
    return this.applied.possible && this.applied.found.possiblyBy[fault] < 0;
  }

  /** Records what is known of an error, and says whether nothing more is to be learnt about the fault. */
  private concludes(fault: number, mayDetect: boolean, error: AigLiteral): boolean {
    const { found, index } = this.applied;
    const verdict = this.graph.verdict(error);
    if (verdict === 1) found.detectedBy[fault] = index;
    else if (verdict === VARIES && this.wantsPossible(fault)) found.possiblyBy[fault] = index;
    return verdict === 1 || (!mayDetect && !this.wantsPossible(fault));
  }

  private leaveOpen(fault: number, mayDetect: boolean): void {
    this.applied.found.open[fault] |= Open.Possible | (mayDetect ? Open.Detection : 0);
  }
}

function positionsWith(words: Int32Array, bit: number): number[] {
  const positions: number[] = [];
  for (let at = 0; at < words.length; at++) if (words[at] & bit) positions.push(at);
  return positions;
}
