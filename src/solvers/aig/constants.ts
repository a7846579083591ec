import { grown } from '../../base/int-list.ts';
import { Random } from '../../base/random.ts';
import type { Aig, AigLiteral } from './aig.ts';
import { AigProver } from './prover.ts';
import { TABLE_COLUMNS } from './table.ts';

/** What `verdict` gives besides 0 and 1. */
export const VARIES = 2;
export const UNDECIDED = 3;

/** The conflicts that one literal may take, unless the caller says otherwise. */
export const DEFAULT_CONFLICTS = 20_000;

/** Bits of a node's status. */
const SEEN_ZERO = 1;
const SEEN_ONE = 2;
const SEEN_BOTH = 3;
const PROVED = 4;
const WANTED = 8;
const GIVEN_UP = 16;

/** Words of assignments for each node. With up to `TABLE_INPUTS` inputs they are the whole truth table. */
const WORDS = 4;
const TABLE_INPUTS = 7;
const WORK_PER_PAUSE = 200_000;

/**
 * Finds which literals of a growing AIG are constant. Assignments are simulated bit-parallel, and two that disagree
 * settle a literal. The rest go to an `AigProver` from the inputs on, with each constant fed forward and the
 * counterexamples fed back. What is found stays, so asking again after the AIG has grown costs only the new part.
 */
export class ConstantFinder {
  readonly prover: AigProver;
  private status: Int32Array = new Int32Array(0);
  private words: Int32Array = new Int32Array(0);
  private simulated = 0;
  private random = new Random(1);
  /** By node, 32 assignments: counterexamples, and after them near misses of the latest one. */
  private examples: Int32Array = new Int32Array(0);
  private exampleCount = 0;

  constructor(
    readonly aig: Aig,
    private readonly conflicts = DEFAULT_CONFLICTS,
  ) {
    this.prover = new AigProver(aig, (node) => (this.status[node] & PROVED ? this.verdict(2 * node) : VARIES));
  }

  /** Rolls the AIG back to `size` nodes, keeping what is known of those. `rollback(1)` starts afresh. */
  rollback(size: number): void {
    this.aig.rollback(size);
    this.prover.forget(size);
    this.simulated = Math.min(this.simulated, size);
    this.exampleCount = 0;
    this.random = new Random(size);
  }

  /** 0, 1, `VARIES`, or `UNDECIDED` for a literal that is not settled, or not yet. */
  verdict(literal: AigLiteral): number {
    if (literal < 2) return literal;
    const status = literal >> 1 < this.simulated ? this.status[literal >> 1] : 0;
    if (status & PROVED) return ((status >> 1) ^ literal) & 1;
    return (status & SEEN_BOTH) === SEEN_BOTH ? VARIES : UNDECIDED;
  }

  /** Settles `literals`, as far as the budget goes. Verdicts may be read at each pause. */
  *settle(literals: ArrayLike<AigLiteral>): Generator<undefined, void> {
    const { aig, prover } = this;
    this.simulateNewNodes();
    const { status } = this;
    const [first, last] = this.want(literals);
    if (first > last) return;
    yield;
    let pausedAt = prover.work;
    let fedBackAt = prover.work;
    for (let node = this.nextWanted(first, last); node <= last; node = this.nextWanted(node + 1, last)) {
      const outcome = yield* prover.satisfy(2 * node + (status[node] & SEEN_ONE ? 1 : 0), this.conflicts);
      status[node] |= outcome === 'unsat' ? PROVED : outcome === 'undecided' ? GIVEN_UP : SEEN_BOTH;
      if (typeof outcome !== 'string') this.addExample(outcome);
      // Simulating again visits every node, so it waits until the proofs have cost as much.
      if (this.exampleCount > 0 && 4 * (prover.work - fedBackAt) > aig.size) {
        this.feedBack();
        fedBackAt = prover.work;
      }
      if (prover.work - pausedAt < WORK_PER_PAUSE) continue;
      pausedAt = prover.work;
      yield;
    }
  }

  /** Marks the open ones of `literals`, and gives the range of their nodes. */
  private want(literals: ArrayLike<AigLiteral>): [first: number, last: number] {
    const { status } = this;
    let first = this.aig.size;
    let last = 0;
    for (let i = 0; i < literals.length; i++) {
      const node = literals[i] >> 1;
      if (status[node] & (PROVED | GIVEN_UP) || (status[node] & SEEN_BOTH) === SEEN_BOTH) continue;
      status[node] |= WANTED;
      first = Math.min(first, node);
      last = Math.max(last, node);
    }
    return [first, last];
  }

  /** The next node that needs a proof of its own. On the way, constants are carried forward. */
  private nextWanted(from: number, last: number): number {
    const { status } = this;
    for (let node = from; node <= last; node++) {
      if (status[node] & PROVED || (status[node] & SEEN_BOTH) === SEEN_BOTH) continue;
      const a = this.verdict(this.aig.left[node]);
      const b = this.verdict(this.aig.right[node]);
      if (a === 0 || b === 0 || (a === 1 && b === 1)) status[node] |= PROVED;
      else if (a + b === 1 + VARIES) status[node] |= SEEN_BOTH;
      else if ((status[node] & (WANTED | GIVEN_UP)) === WANTED) return node;
    }
    return last + 1;
  }

  private simulateNewNodes(): void {
    const { aig, random } = this;
    const { left, right, size } = aig;
    if (this.status.length < size) {
      this.status = grown(this.status, left.length);
      this.words = grown(this.words, WORDS * left.length);
      this.examples = grown(this.examples, left.length);
    }
    const { status, words } = this;
    const exhaustive = aig.inputs.length <= TABLE_INPUTS;
    status[0] = SEEN_ZERO | PROVED;
    for (let node = Math.max(1, this.simulated); node < size; node++) {
      const at = WORDS * node;
      if (left[node] < 0) {
        const index = aig.inputIndex(node);
        for (let word = 0; word < WORDS; word++)
          words[at + word] =
            index >= TABLE_INPUTS ? random.word() : index < 5 ? TABLE_COLUMNS[index] : -((word >> (index - 5)) & 1);
        this.examples[node] = random.word();
        status[node] = SEEN_BOTH;
        continue;
      }
      const a = WORDS * (left[node] >> 1);
      const b = WORDS * (right[node] >> 1);
      const flipA = -(left[node] & 1);
      const flipB = -(right[node] & 1);
      let any = 0;
      let all = -1;
      for (let word = 0; word < WORDS; word++) {
        const bits = (words[a + word] ^ flipA) & (words[b + word] ^ flipB);
        words[at + word] = bits;
        any |= bits;
        all &= bits;
      }
      const seen = (all === -1 ? 0 : SEEN_ZERO) | (any === 0 ? 0 : SEEN_ONE);
      status[node] = exhaustive && seen !== SEEN_BOTH ? seen | PROVED : seen;
    }
    this.simulated = size;
  }

  private addExample(inputs: readonly AigLiteral[]): void {
    const { examples, random } = this;
    const lane = this.exampleCount++ & 31;
    const earlier = (1 << lane) - 1;
    for (const input of inputs) {
      const noise = random.word() & random.word() & random.word() & ~(1 << lane);
      examples[input >> 1] = (examples[input >> 1] & earlier) | ((((input & 1) - 1) ^ noise) & ~earlier);
    }
  }

  private feedBack(): void {
    const { aig, examples, status } = this;
    aig.simulate(examples);
    for (let node = 1; node < aig.size; node++)
      status[node] |= (examples[node] === -1 ? 0 : SEEN_ZERO) | (examples[node] === 0 ? 0 : SEEN_ONE);
    this.exampleCount = 0;
  }
}
