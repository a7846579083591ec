import { IntList } from '../../base/int-list.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { VARIES } from '../../solvers/aig/constants.ts';
import { AigProver, type ProofOutcome } from '../../solvers/aig/prover.ts';
import type { ReducedKernel } from './kernel.ts';

const UNCOPIED = -1;
/** After so many questions in a row that BDDs have not answered, they get a smaller share of the work. */
const MOST_BDD_MISSES = 16;

/** A copy, made as far as it is asked for, of a reduced graph in an ordinary `Aig`, on which the other solvers work. */
export class Mirror {
  readonly aig = new Aig();
  /** By node of the kernel, its literal in `aig`. */
  private readonly copies = new IntList();
  /** By node of `aig`, the kernel's literal for it, or `UNCOPIED`. */
  private readonly originals = new IntList();
  /** By rank, the input of `aig` that stands for the unknown which is split on. */
  private readonly splitInputs: AigLiteral[] = [];
  private prover?: AigProver;
  private workAtReset = 0;
  /** The questions in a row that BDDs have not answered. */
  private bddMisses = 0;

  constructor(private readonly kernel: ReducedKernel) {}

  /** The work that the solvers have done on this copy. What they have learnt from it goes with `reset`. */
  get work(): number {
    return (this.prover?.work ?? 0) - this.workAtReset;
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
    this.prover?.forget(1);
    this.workAtReset += this.work;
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
        while (originals.length < aig.size) originals.push(UNCOPIED);
        if (originals.data[made >> 1] === UNCOPIED) originals.data[made >> 1] = literal ^ (made & 1);
      }
    }
    return copy(kernel.replacementOf(root));
  }

  /** As `AigProver.satisfy`, in the kernel's literals. The goal must be no split. */
  *satisfy(goal: AigLiteral, conflicts: number): Generator<undefined, ProofOutcome> {
    const { kernel, originals } = this;
    this.prover ??= new AigProver(this.aig, (node) => {
      const original = node === 0 ? 0 : originals.data[node];
      return original === UNCOPIED ? VARIES : kernel.verdict(original);
    });
    const outcome = yield* this.prover.satisfy(this.copyOf(goal), conflicts, this.bddMisses > MOST_BDD_MISSES);
    this.bddMisses = this.prover.answeredByBdd ? 0 : this.bddMisses + 1;
    if (typeof outcome === 'string') return outcome;
    return outcome.map((input) => originals.data[input >> 1] ^ (input & 1));
  }
}
