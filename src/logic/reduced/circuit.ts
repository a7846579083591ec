import { invertEdges } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import type { ReducedGraph } from './graph.ts';
import { slotWiringOf } from './wiring.ts';

/** What a net holds: 0 or 1 where three-valued simulation knows it, and otherwise `unknownSignal` of its function. */
export type Signal = number;

const UNKNOWN = 1 << 30;
const WITHOUT_FUNCTION = 1 << 29;

export const unknownSignal = (literal: AigLiteral): Signal => UNKNOWN | literal;
/** An X whose function nobody wants. All that it reaches stays `Pex`. */
export const BLANK: Signal = UNKNOWN | WITHOUT_FUNCTION;
/** Of a signal that is not blank. A false X has 0 or 1. */
export const literalOfSignal = (signal: Signal): AigLiteral => signal & (WITHOUT_FUNCTION - 1);
export const withLiteral = (signal: Signal, literal: AigLiteral): Signal => signal ^ literalOfSignal(signal) ^ literal;

const GATES_PER_PAUSE = 20_000;

/**
 * A netlist in the memory of a reduced graph, evaluated by events. After `restart` each flip-flop needs `setState`.
 * A frame is `latch`, `setEntry` for each input and X source, `propagate` and `capture`.
 */
export class ReducedCircuit {
  private readonly firstEntry: number;
  private readonly firstCapture: number;
  /** Addresses. */
  private readonly operandsOfNodes: number;
  private readonly values: number;
  private readonly blames: number;
  private readonly capturedList: number;
  private readonly scratch: number;
  private capturedCount = 0;
  private view = new Int32Array(0);

  /** With `blaming`, it keeps track of `blameOf`. */
  constructor(
    private readonly netlist: Netlist,
    private readonly graph: ReducedGraph,
    blaming = false,
  ) {
    const { arena, kernel } = graph;
    const wiring = slotWiringOf(netlist);
    const { slots, operandStart, operands } = wiring;
    const flipFlops = netlist.flipFlops.state.length;
    const readers = invertEdges(
      operandStart,
      operands.map((operand) => operand >> 1),
    );
    this.firstEntry = wiring.firstEntry;
    this.firstCapture = wiring.firstCapture;
    this.operandsOfNodes = arena.store(wiring.operandOf);
    this.values = arena.allocate(4 * slots);
    this.blames = blaming ? arena.allocate(8 * slots) : 0;
    this.capturedList = arena.allocate(4 * flipFlops);
    this.scratch = arena.allocate(Math.max(4 * slots, netlist.size));
    const store = (array: ArrayBufferView): number => arena.store(array);
    const sets = [0, 1, 2].map(() => arena.allocate(8 + slots / 8));
    kernel.configureSlots(wiring.firstGate, wiring.gatesEnd, wiring.firstCapture, flipFlops);
    kernel.configureGates(...[wiring.kinds, operandStart, operands].map(store), this.values, this.blames);
    kernel.configureFrame(
      ...[readers.fanoutStart, readers.fanout].map(store),
      arena.allocate(2 * slots),
      ...sets,
      this.capturedList,
    );
    for (const [i, node] of blaming ? entryNodes(netlist).entries() : []) this.setBlame(this.firstEntry + i, node);
    this.restart();
  }

  /** Makes room for kernel/reduced/archive.ts, which then needs `advanceArchive` in every frame. */
  openArchive(): void {
    const { arena, kernel, tuning } = this.graph;
    const flipFlops = this.netlist.flipFlops.state.length;
    const columnBytes = 16 * (this.firstCapture + flipFlops);
    const witnesses =
      flipFlops > 0 ? Math.min(tuning.archivedWitnesses, Math.floor(tuning.archiveBytes / columnBytes)) : 0;
    kernel.configureArchive(arena.allocate(witnesses * columnBytes), witnesses, tuning.archivingSteps);
  }

  /** Forgets the frame, as it must whenever the graph has dropped or renamed its functions. */
  restart(): void {
    this.graph.kernel.restart();
  }

  /** Between frames: overrides what a flip-flop holds in the next one. With a `source`, its X is blamed on that node. */
  setState(flipFlop: number, signal: Signal, source?: number): void {
    this.graph.kernel.setState(flipFlop, signal);
    if (this.blames && source !== undefined) this.setBlame(this.firstCapture + flipFlop, source);
  }

  latch(): void {
    this.graph.kernel.latch();
  }

  /** `column` counts the inputs, and then the X sources. */
  setEntry(column: number, signal: Signal): void {
    this.graph.kernel.setSource(this.firstEntry + column, signal);
  }

  *propagate(): Generator<undefined, void> {
    while (!this.graph.kernel.propagateFrame(GATES_PER_PAUSE)) yield;
  }

  /** Builds again what lies behind the constants that have been proved, so that the state does not carry it along. */
  *simplify(): Generator<undefined, void> {
    this.graph.kernel.simplify();
    yield* this.propagate();
  }

  /** It may be called again when the frame has changed. */
  capture(): void {
    this.capturedCount = this.graph.kernel.capture();
  }

  /** The flip-flops whose next state has changed in this frame. */
  captured(): Int32Array {
    return this.words.slice(this.capturedList >> 2, (this.capturedList >> 2) + this.capturedCount);
  }

  /** Brings `classes` up to date with what is known, and gives the literals that are still worth settling. */
  classify(): Int32Array {
    const count = this.graph.kernel.classify(this.scratch);
    return this.words.slice(this.scratch >> 2, (this.scratch >> 2) + count);
  }

  /** By node, its `NetClass` as of the last `classify`. */
  classes(): Uint8Array {
    const { size } = this.netlist;
    this.graph.kernel.gatherClasses(this.operandsOfNodes, size, this.scratch);
    return new Uint8Array(this.words.buffer, this.scratch, size).slice();
  }

  /** By node, its function. */
  literals(): Int32Array {
    const literals = new Int32Array(this.netlist.size);
    for (let node = 0; node < literals.length; node++) literals[node] = literalOfSignal(this.signalOf(node));
    return literals;
  }

  signalOf(node: number): Signal {
    const { words } = this;
    const operand = words[(this.operandsOfNodes >> 2) + node];
    return words[(this.values >> 2) + (operand >> 1)] ^ (operand & 1);
  }

  /** What a flip-flop holds in the next frame. */
  stateOf(flipFlop: number): Signal {
    return this.words[(this.values >> 2) + this.firstCapture + flipFlop];
  }

  /**
   * For a node whose function is no constant: the source node whose unknown has been mixed by the most gates on its way
   * there. Where many X's have met, this is the one that set the others going. It is a measure for ranking, and no proof.
   */
  blameOf(node: number): number {
    const { words } = this;
    return words[(this.blames >> 2) + (words[(this.operandsOfNodes >> 2) + node] & ~1)];
  }

  stateBlameOf(flipFlop: number): number {
    return this.words[(this.blames >> 2) + 2 * (this.firstCapture + flipFlop)];
  }

  private setBlame(slot: number, source: number): void {
    this.words.set([source, 0], (this.blames >> 2) + 2 * slot);
  }

  /** Memory that grows leaves its views empty. */
  private get words(): Int32Array {
    if (this.view.length === 0) this.view = new Int32Array(this.graph.kernel.memory.buffer);
    return this.view;
  }
}

/** By column of a frame's entries, its source node. */
export const entryNodes = ({ inputs, xSources }: Netlist): number[] => [...inputs, ...xSources.map(({ node }) => node)];
