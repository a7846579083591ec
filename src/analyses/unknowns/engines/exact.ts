import type { Netlist } from '../../../circuit/netlist.ts';
import { unknownOfEntry, X } from '../../../circuit/test.ts';
import { ReducedCircuit } from '../../../logic/reduced/circuit.ts';
import { ReducedGraph } from '../../../logic/reduced/graph.ts';
import { Tidier } from '../../../logic/reduced/tidy.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import { restoredCone, type SavedCone, savedCone } from '../../../solvers/aig/saved-cone.ts';
import type { Checkpoint, Extras, FrameResult, SteppedRun, StepperFactory, TestStart } from './frames.ts';

/** The pool has 128 assignments in each. */
const SAMPLE_BLOCKS = 16;

interface ExactMemory {
  /** The functions of the flip-flops, and then of the unknowns `named`. */
  readonly cone: SavedCone;
  readonly named: readonly number[];
}

/** Builds the X cone of each frame in one reduced graph, and asks which of its literals are constant. */
export const exactStepper: StepperFactory<ExactMemory> = (netlist, options) => {
  const graph = new ReducedGraph(SAMPLE_BLOCKS, options.conflicts);
  const circuit = new ReducedCircuit(netlist, graph);
  return { start: (test, from) => new ExactRun(netlist, graph, circuit, options, test, from) };
};

class ExactRun implements SteppedRun<ExactMemory> {
  private frame: number;
  /** By flip-flop, its three-valued value and its function. */
  private readonly ternary: Int32Array;
  private readonly state: Int32Array;
  /** The literals of the named unknowns that have entered. */
  private readonly named = new Map<number, AigLiteral>();
  private readonly tidier: Tidier;

  constructor(
    private readonly netlist: Netlist,
    private readonly graph: ReducedGraph,
    private readonly circuit: ReducedCircuit,
    private readonly extras: Extras,
    private readonly test: TestStart,
    from?: Checkpoint<ExactMemory>,
  ) {
    graph.reset();
    this.tidier = new Tidier(graph);
    this.frame = from?.frame ?? 0;
    this.ternary = from?.ternary.slice() ?? test.init.map((entry) => Math.min(entry, X));
    this.state = test.init.map((entry) => (from ? 0 : this.literalOf(entry)));
    if (from) this.adopt(restoredCone(graph, from.memory.cone), from.memory.named);
  }

  *step(entries: Int32Array): Generator<FrameResult | undefined, FrameResult> {
    const { graph, circuit, ternary, state, frame } = this;
    const { next } = this.netlist.flipFlops;
    if (frame > 0 && this.tidier.isDue) this.adopt(yield* this.tidier.tidy(this.roots()), [...this.named.keys()]);
    this.load(entries);
    circuit.settleTernary(this.extras.focus?.[frame]);
    const values = circuit.classes;
    for (let i = 0; i < next.length; i++) ternary[i] = values[next[i]];
    yield* circuit.build();
    for (let open = circuit.classify(); open.length > 0; open = circuit.classify()) {
      yield this.draft();
      const settling = graph.settle(open);
      let pause = settling.next();
      for (; !pause.done; pause = settling.next()) yield this.draft();
      // Building again leaves out the logic behind the new constants, so that the state does not carry it along.
      if (pause.value && next.length > 0) yield* circuit.build();
    }
    const { literals } = circuit;
    for (let i = 0; i < next.length; i++) state[i] = graph.kernel.replacementOf(literals[next[i]]);
    this.frame++;
    return { frame, classes: circuit.classes.slice(), done: true };
  }

  checkpoint(): Checkpoint<ExactMemory> {
    const { mirror } = this.graph;
    const cone = savedCone(
      mirror.aig,
      Array.from(this.roots(), (root) => mirror.copyOf(root)),
    );
    return { frame: this.frame, ternary: this.ternary.slice(), memory: { cone, named: [...this.named.keys()] } };
  }

  private draft(): FrameResult | undefined {
    if (!this.extras.drafts) return undefined;
    this.circuit.classify();
    return { frame: this.frame, classes: this.circuit.classes.slice(), done: false };
  }

  private load(entries: Int32Array): void {
    const { circuit, state, ternary } = this;
    const { flipFlops, inputs, xSources } = this.netlist;
    for (let i = 0; i < state.length; i++) circuit.setSource(flipFlops.state[i], state[i], ternary[i]);
    for (let i = 0; i < entries.length; i++) {
      const node = i < inputs.length ? inputs[i] : xSources[i - inputs.length].node;
      circuit.setSource(node, this.literalOf(entries[i]), Math.min(entries[i], X));
    }
  }

  private literalOf(entry: number): AigLiteral {
    if (entry < X) return entry;
    const unknown = unknownOfEntry(entry);
    const literal = this.named.get(unknown) ?? this.graph.input();
    if (this.test.isNamed(unknown)) this.named.set(unknown, literal);
    return literal ^ (entry & 1);
  }

  /** All that later frames can read. */
  private roots(): Int32Array {
    return Int32Array.from([...this.state, ...this.named.values()]);
  }

  private adopt(roots: ArrayLike<AigLiteral>, named: readonly number[]): void {
    const { state } = this;
    for (let i = 0; i < state.length; i++) state[i] = roots[i];
    for (const [i, unknown] of named.entries()) this.named.set(unknown, roots[state.length + i]);
  }
}
