import { IntList } from '../../../base/int-list.ts';
import { Random } from '../../../base/random.ts';
import { CUT, type Origin, type ReducedGraph } from '../../../logic/reduced/graph.ts';
import type { ExactRun } from '../../../logic/reduced/run.ts';
import type { Aig, AigLiteral } from '../../../solvers/aig/aig.ts';
import type { ProofOutcome } from '../../../solvers/aig/prover.ts';

/** Of the sample assignments, lane 0 is all zeros and lane 1 all ones. These lanes are given to witnesses in turn. */
const FIRST_WITNESS_LANE = 16;
const WITNESS_LANES = 16;

/**
 * The functions of a run, copied into an ordinary AIG as far as they are asked for, to be experimented with. Its literals
 * last until the run advances.
 */
export class Functions {
  readonly aig: Aig;
  private readonly graph: ReducedGraph;
  /** By input, its value in 32 sample assignments; and by node, whether it reads a cut. Both are filled on demand. */
  private readonly samples = new IntList();
  private readonly readsCut = new IntList();
  private generation = -1;
  private readonly random = new Random(1);
  private witnesses = 0;

  constructor(private readonly run: ExactRun) {
    this.graph = run.graph;
    this.aig = run.graph.mirror.aig;
  }

  /** A node's function in the last frame. */
  of(node: number): AigLiteral {
    return this.graph.mirror.copyOf(this.run.literalOf(node));
  }

  /** Of an input node of the AIG. */
  originOf(input: number): Origin {
    return this.graph.originOf(this.graph.mirror.originalOf(2 * input));
  }

  sourceOf(input: number): number {
    return this.originOf(input).source;
  }

  sampleOf(input: number): number {
    return this.allSamples()[this.aig.inputIndex(input)];
  }

  /** Makes one of the sample assignments satisfy these input literals. */
  addWitness(inputs: readonly AigLiteral[]): void {
    const samples = this.allSamples();
    const lane = 1 << (FIRST_WITNESS_LANE + (this.witnesses++ % WITNESS_LANES));
    for (const literal of inputs) {
      const index = this.aig.inputIndex(literal >> 1);
      samples[index] = literal & 1 ? samples[index] & ~lane : samples[index] | lane;
    }
  }

  /** Whether a literal is a function of true unknowns alone. */
  isExact(literal: AigLiteral): boolean {
    if (!this.graph.isCut) return true;
    const { readsCut, aig } = this;
    this.forgetStale();
    for (let node = readsCut.length; node <= literal >> 1; node++)
      readsCut.push(
        aig.isAnd(node)
          ? readsCut.data[aig.left[node] >> 1] | readsCut.data[aig.right[node] >> 1]
          : Number(node > 0 && this.sourceOf(node) === CUT),
      );
    return readsCut.data[literal >> 1] === 0;
  }

  /** For each literal 0, 1, `VARIES` or `UNDECIDED`. */
  *verdicts(literals: readonly AigLiteral[]): Generator<undefined, number[]> {
    const { graph } = this;
    const originals = literals.map((literal) => graph.mirror.originalOf(literal));
    yield* graph.settle(originals);
    return originals.map((literal) => graph.verdict(literal));
  }

  satisfy(literal: AigLiteral): Generator<undefined, ProofOutcome> {
    return this.graph.mirror.prover.satisfy(literal, this.graph.tuning.conflicts);
  }

  /** `roots` with 0 in place of each input for which `isZero` holds. */
  cofactors(roots: readonly AigLiteral[], isZero: (input: number) => boolean): AigLiteral[] {
    const { aig } = this;
    const cone = aig.cone(roots);
    const copies = new Map([[0, 0]]);
    const copy = (literal: AigLiteral): AigLiteral => (copies.get(literal >> 1) as AigLiteral) ^ (literal & 1);
    for (const node of cone)
      copies.set(
        node,
        aig.isAnd(node) ? aig.and(copy(aig.left[node]), copy(aig.right[node])) : isZero(node) ? 0 : 2 * node,
      );
    this.graph.spend(cone.length);
    return roots.map(copy);
  }

  /** Goes on as if each input for which `isZero` holds had been 0 from the start. The last frame cannot be settled again. */
  assumeZero(isZero: (input: number) => boolean): void {
    const { run } = this;
    const { mirror } = this.graph;
    const state = Array.from(run.netlist.flipFlops.state, (_, i) => mirror.copyOf(run.stateLiteralOf(i)));
    run.restate(this.cofactors(state, isZero).map((literal) => mirror.originalOf(literal)));
  }

  private allSamples(): Int32Array {
    const { samples, aig, random } = this;
    this.forgetStale();
    while (samples.length < aig.inputs.length) samples.push((random.word() & ~3) | 2);
    return samples.data;
  }

  private forgetStale(): void {
    if (this.generation !== this.graph.generation) this.samples.length = this.readsCut.length = 0;
    this.generation = this.graph.generation;
  }
}
