/**
 * Exact verdicts for a few nets over a long run. A follower walks the run in three values (walker.ts, ternary.ts) and
 * keeps the function of each X (symbolic.ts, functions.ts). When the functions grow too large it cuts them off, and
 * then true runs (witnesses.ts) and the exact engine (referee.ts) decide what the cut has left open.
 */
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Run } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { DEFAULT_CONFLICTS, VARIES } from '../../../solvers/aig/constants.ts';
import { CUT } from './functions.ts';
import { SymbolicRun } from './symbolic.ts';
import { Walker } from './walker.ts';
import { Witnesses } from './witnesses.ts';

export interface FollowOptions {
  /** The conflicts that one proof may take. */
  readonly conflicts?: number;
  /** The AIG nodes that the state may take before it is cut. */
  readonly mostNodes?: number;
  /** The steps that following may take at first, although no verdict waits for them. */
  readonly spareWork?: number;
  /** The steps that the referee may take. */
  readonly refereeWork?: number;
}

const MOST_NODES = 100_000;
/** The first cut spares functions that have passed no more gates than this. */
const SHALLOW = 64;
/** Steps for proofs that no verdict waits for: at the start, and more with each step of three-valued simulation. */
const SPARE_PROOFS = { first: 3_000_000, share: 0.25 };

export class Follower {
  readonly walker: Walker;
  readonly symbolic: SymbolicRun;
  private witnesses?: Witnesses;
  private compactAt = 0;
  private readonly mostNodes: number;

  constructor(
    readonly netlist: Netlist,
    run: Run,
    { conflicts = DEFAULT_CONFLICTS, mostNodes = MOST_NODES }: FollowOptions,
  ) {
    this.walker = new Walker(netlist, run);
    this.symbolic = new SymbolicRun(this.walker.ternary, conflicts);
    this.mostNodes = mostNodes;
    this.planCompaction();
  }

  /** All the steps that exactness has cost so far. */
  get work(): number {
    return this.symbolic.work + this.symbolic.functions.proofWork;
  }

  /** The `proofWork` up to which proofs are made that no verdict waits for. */
  get spareProofs(): number {
    return SPARE_PROOFS.first + SPARE_PROOFS.share * this.walker.ternary.work;
  }

  *advance(): Generator<undefined, void> {
    const { walker, symbolic } = this;
    if (walker.atStart) {
      symbolic.start(walker.frame + 1, walker.startingState);
      this.witnesses = undefined;
    } else if (symbolic.functions.aig.size > this.compactAt) yield* this.shrink();
    walker.advance();
    symbolic.step(walker.row, walker.frame);
    // A constant in the state is put in as one, so that what follows from it needs no proof.
    const { captured, state, functions } = symbolic;
    const mixed: number[] = [];
    for (let i = 0; i < captured.length; i++)
      if (functions.aig.isAnd(state[captured.data[i]] >> 1)) mixed.push(captured.data[i]);
    if (mixed.length === 0) return;
    yield* functions.settle(
      mixed.map((flipFlop) => state[flipFlop]),
      this.spareProofs,
    );
    for (const flipFlop of mixed) {
      const verdict = functions.finder.verdict(state[flipFlop]);
      if (verdict < VARIES) state[flipFlop] = verdict;
    }
  }

  /** Works out the classes of `nodes` in the last frame, for `classOf`. Unless it is `urgent`, it may give up early. */
  *settle(nodes: readonly number[], urgent: boolean): Generator<undefined, void> {
    const { symbolic } = this;
    const { functions } = symbolic;
    const isCut = (node: number): boolean => !functions.isExact(symbolic.literalOf(node));
    if (this.witnesses && nodes.some(isCut)) yield* this.witnesses.reach(this.walker.frame);
    const open = this.witnesses ? nodes.filter((node) => !isCut(node) || !this.witnesses?.differAt(node)) : nodes;
    yield* functions.settle(
      open.map((node) => symbolic.literalOf(node)),
      urgent ? Infinity : this.spareProofs,
    );
  }

  /** After `settle`. */
  classOf(node: number): NetClass {
    const { functions } = this.symbolic;
    const value = this.walker.ternary.valueOf(node);
    if (value !== X) return value as NetClass;
    const literal = this.symbolic.literalOf(node);
    const verdict = functions.finder.verdict(literal);
    if (verdict < VARIES) return verdict ? NetClass.Fex1 : NetClass.Fex0;
    const varies = verdict === VARIES || functions.aig.isInput(literal >> 1);
    const real = !this.witnesses || functions.isExact(literal) ? varies : this.witnesses.differAt(node);
    return real ? NetClass.Rex : NetClass.Pex;
  }

  /**
   * A number that stays the same from frame to frame only while an X holder keeps its class and its source: it has the
   * same function, or is in each frame just a new unknown of the same source.
   */
  identityOf(holder: number): number {
    const { functions, values } = this.symbolic;
    const literal = values[holder];
    if (literal < 2) return literal;
    const source = functions.aig.isAnd(literal >> 1) ? CUT : functions.sourceOf(literal >> 1);
    if (source !== CUT) return -1 - source;
    // Only the true runs can tell whether a cut function varies, and they do so frame by frame.
    return this.witnesses && !functions.isExact(literal) ? Number.NaN : functions.generation * 2 ** 31 + literal;
  }

  /** True runs that go on from here to the end of this test, for a caller that leaves the follower behind. */
  witnessesFromHere(): Witnesses {
    this.witnesses ??= new Witnesses(this.walker, this.symbolic);
    return this.witnesses;
  }

  private *shrink(): Generator<undefined, void> {
    const { symbolic, walker } = this;
    const { aig } = symbolic.functions;
    yield* symbolic.compact();
    for (const depth of aig.size - aig.inputs.length > this.mostNodes ? [SHALLOW, -1] : []) {
      this.witnessesFromHere();
      symbolic.cut(depth, walker.frame + 1);
      yield* symbolic.compact();
      if (2 * (aig.size - aig.inputs.length) < this.mostNodes) break;
    }
    this.planCompaction();
  }

  private planCompaction(): void {
    const slack = Math.min(this.mostNodes, 10_000 + 2 * this.netlist.size);
    this.compactAt = 2 * this.symbolic.functions.aig.size + slack;
  }
}
