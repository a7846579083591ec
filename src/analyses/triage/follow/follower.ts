/**
 * Exact verdicts for a few nets over a long run. A follower walks the run in three values (walker.ts, ternary.ts), and
 * takes the exact engine along. It asks for proofs only about the state and the nets that are watched.
 */
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Run } from '../../../circuit/run.ts';
import { startingState } from '../../../circuit/written.ts';
import { CUT } from '../../../logic/reduced/graph.ts';
import { ExactRun } from '../../../logic/reduced/run.ts';
import type { NetClass } from '../../../logic/values/classes.ts';
import { Functions } from './functions.ts';
import { Walker } from './walker.ts';

export interface FollowOptions {
  /** The conflicts that one proof may take. */
  readonly conflicts?: number;
  /** The nodes that the state's functions may take before they are cut. */
  readonly mostNodes?: number;
  /** The steps that following may take at first, although no verdict waits for them. */
  readonly spareWork?: number;
}

/** Steps for exactness that no verdict waits for: at the start, and more with each step of three-valued simulation. */
const SPARE_WORK = { first: 100_000_000, share: 1 };

export class Follower {
  readonly walker: Walker;
  readonly functions: Functions;
  private readonly firstSpareWork: number;
  private readonly workBefore: number;

  /** It may take over the engine of an earlier follower with the same options, which is cheaper than a new one. */
  constructor(
    readonly netlist: Netlist,
    run: Run,
    { conflicts, mostNodes, spareWork = SPARE_WORK.first }: FollowOptions,
    readonly exact = new ExactRun(netlist, { conflicts, mostNodes, blaming: true }),
  ) {
    this.walker = new Walker(netlist, run);
    this.functions = new Functions(exact);
    this.firstSpareWork = spareWork;
    this.workBefore = exact.work;
  }

  /** All the steps that exactness has cost so far. */
  get work(): number {
    return this.exact.work - this.workBefore;
  }

  /** The steps that are left for what no verdict waits for. */
  get spareWork(): number {
    return this.firstSpareWork + SPARE_WORK.share * this.walker.ternary.work - this.work;
  }

  *advance(): Generator<undefined, void> {
    const { walker, exact, netlist } = this;
    if (walker.atStart) exact.start(startingState(netlist, walker.startingState), walker.frame + 1);
    walker.advance();
    yield* exact.advance(walker.row);
    // A constant in the state is put in as one, so that what follows from it needs no proof.
    const { next } = netlist.flipFlops;
    yield* exact.settle(
      exact.circuit.captured().map((flipFlop) => next[flipFlop]),
      this.spareWork,
    );
  }

  /** Works out the classes of `nodes` in the last frame, for `classOf`. Unless it is `urgent`, it may give up early. */
  settle(nodes: readonly number[], urgent: boolean): Generator<undefined, void> {
    return this.exact.settle(nodes, urgent ? Infinity : this.spareWork);
  }

  /** After `settle`. */
  classOf(node: number): NetClass {
    return this.exact.classOf(node);
  }

  /**
   * A number that stays the same from frame to frame only while an X node keeps its class and its source: it has the
   * same function, or is in each frame just a new unknown of the same source.
   */
  identityOf(node: number): number {
    const { graph } = this.exact;
    const literal = this.exact.literalOf(node);
    if (literal < 2) return literal;
    const source = graph.isUnknown(literal) ? graph.originOf(literal).source : CUT;
    return source === CUT ? graph.generation * 2 ** 31 + literal : -1 - source;
  }
}
