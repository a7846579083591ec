import { IntList } from '../../base/int-list.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { VARIES } from '../../solvers/aig/constants.ts';
import { AigProver, type ProofOutcome } from '../../solvers/aig/prover.ts';
import type { ReducedKernel } from './kernel.ts';

const UNCOPIED = -1;

/** A copy, made as far as it is asked for, of a reduced graph in an ordinary `Aig`, on which the other solvers work. */
export class Mirror {
  readonly aig = new Aig();
  /** By node of the kernel, its literal in `aig`. */
  private readonly copies = new IntList();
  /** By node of `aig`, the kernel's literal for it, or `UNCOPIED`. */
  private readonly originals = new IntList();
  /** By rank, the input of `aig` that stands for the unknown which is split on. */
  private readonly splitInputs: AigLiteral[] = [];
  private madeProver?: AigProver;
  private workAtReset = 0;
  /** The questions in a row that BDDs have not answered. */
  private bddMisses = 0;

  constructor(
    private readonly kernel: ReducedKernel,
    private readonly mostBddMisses: number,
  ) {}

  /** The solvers, which know the constants that the kernel has proved. */
  get prover(): AigProver {
    const { kernel, originals } = this;
    this.madeProver ??= new AigProver(this.aig, (node) => {
      const original = node === 0 ? 0 : node < originals.length ? originals.data[node] : UNCOPIED;
      return original === UNCOPIED ? VARIES : kernel.verdict(original);
    });
    return this.madeProver;
  }

  get work(): number {
    return this.madeProver?.work ?? 0;
  }

  /** The work that the solvers have done on this copy. What they have learnt from it goes with `reset`. */
  get recentWork(): number {
    return this.work - this.workAtReset;
  }

  /** As `reset`, and also forgets which solvers have paid. */
  restart(): void {
    this.reset();
    this.bddMisses = 0;
  }

  /** Call it whenever the kernel drops or moves nodes. */
  reset(): void {
    if (this.copies.length === 0) return;
    this.aig.reset();
    this.madeProver?.forget(1);
    this.workAtReset = this.work;
    this.copies.length = this.originals.length = this.splitInputs.length = 0;
  }

  copyOf(root: AigLiteral): AigLiteral {
    const { kernel, aig, originals } = this;
    while (this.copies.length < kernel.nodeCount()) this.copies.push(this.copies.length === 0 ? 0 : UNCOPIED);
    const copies = this.copies.data;
    const copy = (literal: AigLiteral): AigLiteral => copies[literal >> 1] ^ (literal & 1);
    const stack = [kernel.replacementOf(root) & ~1];
    while (stack.length > 0) {
      const literal = stack[stack.length - 1];
      const left = kernel.replacementOf(kernel.leftOf(literal));
      const right = kernel.replacementOf(kernel.rightOf(literal));
      if (copies[literal >> 1] !== UNCOPIED) stack.pop();
      else if (copies[left >> 1] === UNCOPIED) stack.push(left & ~1);
      else if (copies[right >> 1] === UNCOPIED) stack.push(right & ~1);
      else {
        const rank = kernel.rankOf(literal);
        if (rank > 0) this.splitInputs[rank] ??= aig.input();
        let made: AigLiteral;
        if (rank > 0) made = aig.mux(this.splitInputs[rank], copy(left), copy(right));
        else made = kernel.rightOf(literal) === 0 ? aig.input() : aig.and(copy(left), copy(right));
        copies[literal >> 1] = made;
        this.padOriginals();
        if (originals.data[made >> 1] === UNCOPIED) originals.data[made >> 1] = literal ^ (made & 1);
      }
    }
    return copy(kernel.replacementOf(root));
  }

  /** The kernel's literal for one of `aig`. What was built there alone is built in the kernel too. */
  originalOf(root: AigLiteral): AigLiteral {
    const { kernel, aig } = this;
    this.padOriginals();
    const originals = this.originals.data;
    const original = (literal: AigLiteral): AigLiteral => kernel.replacementOf(originals[literal >> 1] ^ (literal & 1));
    const stack = [root >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (originals[node] !== UNCOPIED) stack.pop();
      else if (!aig.isAnd(node)) originals[node] = kernel.split(this.splitInputs.indexOf(2 * node), 0, 1);
      else if (originals[aig.left[node] >> 1] === UNCOPIED) stack.push(aig.left[node] >> 1);
      else if (originals[aig.right[node] >> 1] === UNCOPIED) stack.push(aig.right[node] >> 1);
      else originals[node] = kernel.and(original(aig.left[node]), original(aig.right[node]));
    }
    return original(root);
  }

  /** As `AigProver.satisfy`, in the kernel's literals. The goal must be no split. */
  *satisfy(goal: AigLiteral, conflicts: number): Generator<undefined, ProofOutcome> {
    const { prover } = this;
    const outcome = yield* prover.satisfy(this.copyOf(goal), conflicts, this.bddMisses > this.mostBddMisses);
    this.bddMisses = prover.answeredByBdd ? 0 : this.bddMisses + 1;
    return typeof outcome === 'string' ? outcome : outcome.map((input) => this.originalOf(input));
  }

  private padOriginals(): void {
    const { originals } = this;
    while (originals.length < this.aig.size) originals.push(originals.length === 0 ? 0 : UNCOPIED);
  }
}
