import { negated } from '../../base/literal.ts';
import { Op } from '../../circuit/op.ts';
import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import type { Value, ValueSystem } from '../values/value.ts';

/**
 * Values that are pairs of AIG literals. Both kinds show a value as a bit and a doubt, which is 1 where the X has
 * arrived. Latches store that form, so "no X here" is a unit clause for PDR and a constant for induction. Gates are
 * built so that the two halves of a pair hash together again when doubts are replaced by 0.
 */
export abstract class PairSystem implements ValueSystem {
  /** The pair of value `v` is at `2v` and `2v + 1`. */
  private readonly halves: AigLiteral[] = [0, 0, 1, 1];

  constructor(
    protected readonly aig: Aig,
    readonly unknown: (index: number) => Value,
  ) {}

  abstract of(bit: AigLiteral, doubt: AigLiteral): Value;
  abstract doubt(value: Value): AigLiteral;
  abstract xor(operands: Int32Array, count: number): Value;
  abstract mux(select: Value, low: Value, high: Value, op: number): Value;
  /** Whether negation also exchanges the halves. */
  protected abstract readonly swaps: boolean;

  /** How many values have been made. */
  get size(): number {
    return this.halves.length / 2;
  }

  /** Forgets the values made since there were `size`. */
  rollback(size: number): void {
    this.halves.length = 2 * size;
  }

  bit(value: Value): AigLiteral {
    return this.halves[2 * value];
  }

  and(operands: Int32Array, count: number): Value {
    let first = 1;
    let second = 1;
    for (let i = 0; i < count; i++) {
      first = this.aig.and(first, this.bit(operands[i]));
      second = this.aig.and(second, this.second(operands[i]));
    }
    return this.pair(first, second);
  }

  protected second(value: Value): AigLiteral {
    return this.halves[2 * value + 1];
  }

  protected pair(first: AigLiteral, second: AigLiteral): Value {
    if (first < 2 && first === second) return first;
    const { halves, swaps } = this;
    return halves.push(first, second, negated(swaps ? second : first), negated(swaps ? first : second)) / 2 - 2;
  }

  /** Unlike `Aig.mux` and `Aig.xor`, its shape does not depend on how the operands are spelt. */
  protected choose(select: AigLiteral, low: AigLiteral, high: AigLiteral): AigLiteral {
    const { aig } = this;
    return low === high ? low : aig.or(aig.and(negated(select), low), aig.and(select, high));
  }

  protected differ(a: AigLiteral, b: AigLiteral): AigLiteral {
    return this.choose(a, b, negated(b));
  }
}

/**
 * Three-valued logic on two rails: the value is surely 1, and it may be 1. Where no X can reach, the rails are one
 * literal and cost no more nodes, as in the hybrid encoding of Erb et al., section IV-A.
 */
export class DualRail extends PairSystem {
  protected readonly swaps = true;

  of(bit: AigLiteral, doubt: AigLiteral): Value {
    return this.pair(this.aig.and(bit, negated(doubt)), this.aig.or(bit, doubt));
  }

  doubt(value: Value): AigLiteral {
    return this.aig.and(negated(this.bit(value)), this.second(value));
  }

  xor(operands: Int32Array, count: number): Value {
    let bit = 0;
    let doubt = 0;
    for (let i = 0; i < count; i++) {
      bit = this.differ(bit, this.bit(operands[i]));
      doubt = this.aig.or(doubt, this.doubt(operands[i]));
    }
    return this.of(bit, doubt);
  }

  mux(select: Value, low: Value, high: Value, op: number): Value {
    const { aig } = this;
    const chosen = this.bit(select);
    let unsure = this.doubt(select);
    if (unsure !== 0 && op === Op.Mux) {
      const bothOne = aig.and(this.bit(low), this.bit(high));
      const bothZero = aig.and(this.bit(negated(low)), this.bit(negated(high)));
      unsure = aig.and(unsure, negated(aig.or(bothOne, bothZero)));
    }
    const doubt = aig.or(unsure, this.choose(chosen, this.doubt(low), this.doubt(high)));
    return this.of(this.choose(chosen, this.bit(low), this.bit(high)), doubt);
  }
}

/** The value in each of two copies of the circuit. Where no unknown reaches, they are one literal. */
export class TwoCopies extends PairSystem {
  protected readonly swaps = false;

  of(bit: AigLiteral, doubt: AigLiteral): Value {
    return this.pair(bit, this.differ(doubt, bit));
  }

  doubt(value: Value): AigLiteral {
    return this.differ(this.bit(value), this.second(value));
  }

  xor(operands: Int32Array, count: number): Value {
    let first = 0;
    let second = 0;
    for (let i = 0; i < count; i++) {
      first = this.differ(first, this.bit(operands[i]));
      second = this.differ(second, this.second(operands[i]));
    }
    return this.pair(first, second);
  }

  mux(select: Value, low: Value, high: Value): Value {
    return this.pair(
      this.choose(this.bit(select), this.bit(low), this.bit(high)),
      this.choose(this.second(select), this.second(low), this.second(high)),
    );
  }
}
