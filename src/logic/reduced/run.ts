/**
 * The exact engine over many frames, for `sim`, triage and the page. It keeps the function of every X in a reduced graph
 * (graph.ts), and evaluates a gate only when an operand has changed (circuit.ts), so an unknown that lies still in a
 * register costs nothing. Proofs are made on request, for all nets or for a few. Between frames the graph is kept small
 * (tidy.ts). Its inputs know where and when their unknowns entered (unknowns.ts). A run that outgrows all this
 * gives up its history (loose.ts).
 */
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { UNDECIDED, VARIES } from '../../solvers/aig/constants.ts';
import { NetClass } from '../values/classes.ts';
import { BLANK, entryNodes, literalOfSignal, ReducedCircuit, unknownSignal, withLiteral } from './circuit.ts';
import { ReducedGraph } from './graph.ts';
import { LooseState } from './loose.ts';
import { restoredFunctions, type SavedFunctions, savedFunctions } from './saved.ts';
import { Tidier } from './tidy.ts';
import { DEFAULT_TUNING, type Tuning } from './tuning.ts';
import { Unknowns } from './unknowns.ts';

export interface ExactOptions extends Partial<Tuning> {
  /** Keep track of `ReducedCircuit.blameOf`. */
  readonly blaming?: boolean;
}

/** All that later frames can read, as plain data. */
export interface SavedRun {
  /** Of the flip-flops, and then of the entries `named`. */
  readonly functions: SavedFunctions;
  readonly named: readonly number[];
  readonly isSwamped: boolean;
}

/** A larger budget buys a larger graph, and a graph must hold a few frames. */
function mostNodesFor({ size }: Netlist, { conflicts = 0 }: ExactOptions): number {
  return Math.max(DEFAULT_TUNING.mostNodes * Math.max(1, conflicts / DEFAULT_TUNING.conflicts), 4 * size);
}

/** Entries are as in a `Test`. One of these serves test after test, and no result depends on an earlier one. */
export class ExactRun {
  readonly graph: ReducedGraph;
  readonly circuit: ReducedCircuit;
  /** The frame that was made last. */
  frame = -1;
  private readonly unknowns: Unknowns;
  private readonly entryNodes: readonly number[];
  private tidier: Tidier;
  private firstFrame = 0;
  /** The steps that proofs may still take while the graph is large. */
  private allowance = 0;
  private loose?: LooseState;
  /** The nodes that the last frame added. */
  private growth = 0;

  constructor(
    readonly netlist: Netlist,
    options: ExactOptions = {},
  ) {
    this.graph = new ReducedGraph({ ...options, mostNodes: options.mostNodes ?? mostNodesFor(netlist, options) });
    this.circuit = new ReducedCircuit(netlist, this.graph, options.blaming);
    this.circuit.openArchive();
    this.graph.reset();
    this.entryNodes = entryNodes(netlist);
    this.unknowns = new Unknowns(this.graph, this.entryNodes.length);
    this.tidier = new Tidier(this.graph);
  }

  /** All the steps so far: gates, searches and tidying. */
  get work(): number {
    return this.graph.kernel.gatesEvaluated() + this.graph.work;
  }

  /** The literals of the named unknowns that have entered, by their entry without its sign. */
  get named(): ReadonlyMap<number, AigLiteral> {
    return this.unknowns.named;
  }

  /** The next frame is `frame`, and has these entries in the flip-flops. */
  start(init: ArrayLike<number>, frame = 0): void {
    const { state } = this.netlist.flipFlops;
    this.reset(frame);
    for (let i = 0; i < state.length; i++) {
      const signal = init[i] < X ? init[i] : unknownSignal(this.unknowns.literalOf(init[i], state[i], frame));
      this.circuit.setState(i, signal, state[i]);
    }
  }

  /** As `start`, from what `save` and `ternaryState` gave. */
  resume({ functions, named, isSwamped }: SavedRun, ternary: Int32Array, frame: number): void {
    this.reset(frame);
    const roots = restoredFunctions(this.graph, functions);
    for (const [i, value] of ternary.entries()) this.circuit.setState(i, value < X ? value : unknownSignal(roots[i]));
    for (const [i, entry] of named.entries()) this.unknowns.named.set(entry, roots[ternary.length + i]);
    if (isSwamped) this.loosen();
  }

  save(): SavedRun {
    return {
      functions: savedFunctions(this.graph, this.roots()),
      named: [...this.named.keys()],
      isSwamped: this.loose !== undefined,
    };
  }

  /** By flip-flop, its three-valued value in the next frame. */
  ternaryState(): Int32Array {
    return this.netlist.flipFlops.state.map((_, i) => Math.min(this.circuit.stateOf(i), X));
  }

  /**
   * Makes the next frame from an entry for each input, and perhaps for each X source. With `isWanted`, the X's at all
   * other sources and flip-flops get no function.
   */
  *advance(row: Int32Array, isWanted?: (source: number) => boolean): Generator<undefined, void> {
    const { graph, circuit, unknowns, entryNodes } = this;
    const frame = ++this.frame;
    if (frame > this.firstFrame) yield* this.prepare();
    const sizeBefore = graph.size;
    if (isWanted)
      for (const [i, node] of this.netlist.flipFlops.state.entries())
        if (circuit.stateOf(i) >= X && !isWanted(node)) circuit.setState(i, BLANK);
    this.loose?.cut();
    unknowns.areForgotten = this.loose !== undefined;
    circuit.latch();
    for (let column = 0; column < entryNodes.length; column++) {
      const entry = column < row.length ? row[column] : X;
      const node = entryNodes[column];
      if (entry < X) circuit.setEntry(column, entry);
      else if (isWanted && !isWanted(node)) circuit.setEntry(column, BLANK);
      else circuit.setEntry(column, unknownSignal(unknowns.literalOf(entry, node, frame, column)));
    }
    if (this.loose) {
      unknowns.redraw();
      graph.resample();
    }
    yield* circuit.propagate();
    circuit.capture();
    if (this.loose) graph.kernel.reopen();
    if (this.loose || this.named.size > 0) graph.kernel.clearArchive();
    else graph.kernel.advanceArchive();
    this.growth = graph.size - sizeBefore;
  }

  /**
   * Settles the classes of `nodes`, or of all nodes. No search begins after `mostWork` steps, which in a
   * large graph are by default what is left of the run's allowance.
   */
  *settle(nodes?: ArrayLike<number>, mostWork?: number): Generator<undefined, void> {
    const { graph, circuit, isLarge } = this;
    const before = graph.work;
    const limit = before + (mostWork ?? (isLarge ? this.allowance : Infinity));
    const findOpen = (): Int32Array => (nodes ? this.openAmong(nodes) : circuit.classify());
    for (let open = findOpen(); open.length > 0 && graph.work <= limit; open = findOpen()) {
      yield;
      const foundConstant = yield* graph.settle(open, limit - graph.work);
      if (!foundConstant || this.netlist.flipFlops.state.length === 0) continue;
      yield* circuit.simplify();
      circuit.capture();
    }
    if (isLarge) this.allowance -= graph.work - before;
  }

  /** By node, its class by what is known so far. */
  classes(): Uint8Array {
    this.circuit.classify();
    return this.circuit.classes();
  }

  classOf(node: number): NetClass {
    const signal = this.circuit.signalOf(node);
    if (signal < X) return signal as NetClass;
    const verdict = signal >= BLANK ? UNDECIDED : this.graph.verdict(literalOfSignal(signal));
    if (verdict < VARIES) return verdict ? NetClass.Fex1 : NetClass.Fex0;
    return verdict === VARIES ? NetClass.Rex : NetClass.Pex;
  }

  /** A node's function in the last frame. */
  literalOf(node: number): AigLiteral {
    return literalOfSignal(this.circuit.signalOf(node));
  }

  /** A flip-flop's function in the next frame. */
  stateLiteralOf(flipFlop: number): AigLiteral {
    return literalOfSignal(this.circuit.stateOf(flipFlop));
  }

  /** Replaces the functions of the next state. The frame that was made last can no longer be settled. */
  restate(literals: ArrayLike<AigLiteral>): void {
    this.graph.kernel.clearArchive();
    this.setState(literals);
  }

  private setState(literals: ArrayLike<AigLiteral>): void {
    const { circuit } = this;
    for (let i = 0; i < this.netlist.flipFlops.state.length; i++)
      circuit.setState(i, withLiteral(circuit.stateOf(i), literals[i]));
  }

  private reset(frame: number): void {
    this.graph.reset();
    this.graph.kernel.clearArchive();
    this.circuit.restart();
    this.unknowns.reset();
    this.tidier = new Tidier(this.graph);
    this.firstFrame = frame;
    this.allowance = this.graph.tuning.firstAllowance * this.graph.tuning.conflicts;
    this.loose = undefined;
    this.frame = frame - 1;
  }

  private openAmong(nodes: ArrayLike<number>): Int32Array {
    const open: AigLiteral[] = [];
    for (let i = 0; i < nodes.length; i++) {
      const literal = this.literalOf(nodes[i]);
      if (this.graph.kernel.nextGoal(literal) !== 0) open.push(literal & ~1);
    }
    return Int32Array.from(open);
  }

  /** All that later frames can read: the state, and then the named unknowns. */
  private roots(): Int32Array {
    const count = this.netlist.flipFlops.state.length;
    const roots = new Int32Array(count + this.named.size);
    for (let i = 0; i < count; i++) roots[i] = this.stateLiteralOf(i);
    roots.set([...this.named.values()], count);
    return roots;
  }

  /** A first frame is as large as the netlist makes it, and is not held to the allowance. */
  private get isLarge(): boolean {
    const { graph } = this;
    const hasHistory = this.frame > this.firstFrame && this.netlist.flipFlops.state.length > 0;
    return graph.isCut || (hasHistory && 4 * graph.size > graph.tuning.mostNodes);
  }

  private *prepare(): Generator<undefined, void> {
    const { tuning, isCut } = this.graph;
    const isSwamped = (this.allowance < 0 || isCut) && this.growth * tuning.swampedFrames > tuning.mostNodes;
    if (this.loose?.hasEased) this.loose = undefined;
    else if (!this.loose && isSwamped) this.loosen();
    else if (this.tidier.isDue(this.unknowns.takesTurns)) yield* this.tidy();
    // A swamped run seldom has a new function, and its first ones may take what is left.
    this.allowance += (this.loose ? 1 : tuning.allowancePerFrame) * tuning.conflicts;
  }

  private loosen(): void {
    const { graph, circuit, netlist, unknowns } = this;
    this.loose = new LooseState(graph, circuit, netlist.flipFlops.state.length, unknowns.named, this.frame);
    this.allowance = Math.max(this.allowance, 0);
    this.tidier.plan(0);
  }

  private *tidy(): Generator<undefined, void> {
    const { tidier, unknowns } = this;
    this.collect();
    if (tidier.isRewriteDue) {
      this.circuit.restart();
      unknowns.forgetTurns();
      const roots = yield* tidier.rewrite(this.roots());
      this.setState(roots);
      this.rename(roots.subarray(this.netlist.flipFlops.state.length));
    }
    // Only a frame that has been made can be collected, so a cut does not follow a rewrite at once.
    else if (!this.loose) tidier.cut(this.frame, () => this.collect());
    tidier.plan();
  }

  /** Drops all functions but those of the last frame and of the next state. */
  private collect(): void {
    const { graph } = this;
    const lists = [this.unknowns.spare, this.loose?.inputs ?? new Int32Array(0)];
    graph.kernel.keepValues();
    for (const list of lists) for (const literal of list) graph.kernel.keep(literal);
    const named = graph.collect(Int32Array.from(this.named.values()));
    graph.kernel.moveValues();
    for (const list of lists) list.set(list.map((literal) => graph.kernel.moved(literal)));
    this.rename(named);
  }

  private rename(literals: Int32Array): void {
    for (const [i, entry] of [...this.named.keys()].entries()) this.unknowns.named.set(entry, literals[i]);
  }
}
