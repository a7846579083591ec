import { IntList } from '../../../base/int-list.ts';
import { Random } from '../../../base/random.ts';
import { Aig, type AigLiteral, wordOf } from '../../../solvers/aig/aig.ts';
import { compacted } from '../../../solvers/aig/compact.ts';
import { ConstantFinder, UNDECIDED } from '../../../solvers/aig/constants.ts';

/** The source of an input that stands for a function which grew too large. It may take values that the function cannot. */
export const CUT = -1;

/** Of the sample assignments, lane 0 is all zeros and lane 1 all ones. These lanes are given to witnesses in turn. */
const FIRST_WITNESS_LANE = 16;
const WITNESS_LANES = 16;
/** BDDs of more unknowns than this seldom stay small, and trying them costs more than all else. */
const FEW_INPUTS = 64;

/** Functions of a run's unknowns, on one AIG whose inputs remember where they entered the circuit. */
export class Functions {
  readonly aig = new Aig();
  readonly finder: ConstantFinder;
  /** Counts the times that all literals have lost their meaning. */
  generation = 0;
  /** Steps spent on proofs and on compacting. */
  private spent = 0;
  /** By input: the source node or `CUT`, the frame of entry, and its value in 32 sample assignments. */
  private sources = new IntList();
  private frames = new IntList();
  private samples = new IntList();
  /** By AIG node, as far as it is filled: whether it reads a cut. */
  private readonly readsCut = new IntList();
  private readonly random = new Random(1);
  private witnesses = 0;

  constructor(readonly conflicts: number) {
    this.finder = new ConstantFinder(this.aig, conflicts);
  }

  get proofWork(): number {
    return this.finder.prover.work + this.spent;
  }

  reset(): void {
    this.finder.rollback(1);
    this.generation++;
    this.sources.length = this.frames.length = this.samples.length = this.readsCut.length = 0;
  }

  unknown(source: number, frame: number): AigLiteral {
    this.sources.push(source);
    this.frames.push(frame);
    this.samples.push((this.random.word() & ~3) | 2);
    return this.aig.input();
  }

  /** Of an input node of the AIG. */
  sourceOf(input: number): number {
    return this.sources.data[this.aig.inputIndex(input)];
  }

  frameOf(input: number): number {
    return this.frames.data[this.aig.inputIndex(input)];
  }

  sampleOf(input: number): number {
    return this.samples.data[this.aig.inputIndex(input)];
  }

  /** Whether a literal is a function of true unknowns alone, so that it is real if it varies. */
  isExact(literal: AigLiteral): boolean {
    const { readsCut, aig } = this;
    for (let node = readsCut.length; node <= literal >> 1; node++)
      readsCut.push(
        aig.isAnd(node)
          ? readsCut.data[aig.left[node] >> 1] | readsCut.data[aig.right[node] >> 1]
          : Number(node > 0 && this.sourceOf(node) === CUT),
      );
    return readsCut.data[literal >> 1] === 0;
  }

  /** Settles which of `literals` are constant. Simulation is always done, and proofs until `proofWork` is `most`. */
  *settle(literals: readonly AigLiteral[], most = Infinity): Generator<undefined, void> {
    if (literals.every((literal) => this.finder.verdict(literal) !== UNDECIDED)) return;
    for (const _ of this.finder.settle(literals)) {
      if (this.proofWork > most) return;
      yield;
    }
  }

  /** The values of `literals` under the sample assignments. */
  sampled(literals: ArrayLike<AigLiteral>): Int32Array {
    const { aig } = this;
    const words = new Int32Array(aig.size);
    for (const input of aig.inputs.toArray()) words[input] = this.sampleOf(input);
    aig.simulate(words);
    return Int32Array.from(literals, (literal) => wordOf(words, literal));
  }

  /** Makes one of the sample assignments satisfy these input literals. */
  addWitness(inputs: readonly AigLiteral[]): void {
    const lane = 1 << (FIRST_WITNESS_LANE + (this.witnesses++ % WITNESS_LANES));
    for (const literal of inputs) {
      const index = this.aig.inputIndex(literal >> 1);
      this.samples.data[index] = literal & 1 ? this.samples.data[index] & ~lane : this.samples.data[index] | lane;
    }
  }

  /** Forgets all functions but `roots`, and gives their new literals. */
  *keepOnly(roots: readonly AigLiteral[]): Generator<undefined, AigLiteral[]> {
    const { aig } = this;
    const cone = aig.cone(roots);
    const inputs = Array.from(cone.filter((node) => aig.isInput(node)));
    const facts = inputs.map((input) => [this.sourceOf(input), this.frameOf(input), this.sampleOf(input)]);
    const mixed = aig.cone(roots.filter((root) => aig.isAnd(root >> 1))).filter((node) => aig.isInput(node));
    const kept = yield* compacted(
      this.finder,
      [...roots, ...inputs.map((input) => 2 * input)],
      mixed.length <= FEW_INPUTS,
    );
    const lists = [this.sources, this.frames, this.samples];
    for (const list of lists) list.length = inputs.length;
    for (const [i, literal] of kept.slice(roots.length).entries())
      for (const [field, list] of lists.entries()) list.data[aig.inputIndex(literal >> 1)] = facts[i][field];
    this.readsCut.length = 0;
    this.generation++;
    this.spent += cone.length;
    return kept.slice(0, roots.length);
  }

  /** `roots` with 0 in place of each input for which `isZero` holds. */
  cofactors(roots: readonly AigLiteral[], isZero: (input: number) => boolean): AigLiteral[] {
    const { aig } = this;
    const copies = new Map([[0, 0]]);
    const copy = (literal: AigLiteral): AigLiteral => (copies.get(literal >> 1) as AigLiteral) ^ (literal & 1);
    for (const node of aig.cone(roots))
      copies.set(
        node,
        aig.isAnd(node) ? aig.and(copy(aig.left[node]), copy(aig.right[node])) : isZero(node) ? 0 : 2 * node,
      );
    this.spent += copies.size;
    return roots.map(copy);
  }
}
