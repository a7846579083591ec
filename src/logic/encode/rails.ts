import { IntList } from '../../base/int-list.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import type { Value, ValueSystem } from '../values/value.ts';

/**
 * Three-valued logic as formulas: the hybrid encoding of Erb et al., section IV-A. A value has two rails, "is 1" and
 * "is 0", and is X when neither holds. Where no X can reach, one rail is the other's negation and costs no node.
 */
export class Rails implements ValueSystem {
  /** By value, its "is 1" rail. The "is 0" rail is that of its negation. It starts with 0, 1 and both spellings of X. */
  readonly table = new IntList();

  constructor(private readonly aig: Aig) {
    for (const rail of [0, 1, 0, 0]) this.table.push(rail);
  }

  isOne(value: Value): AigLiteral {
    return this.table.data[value];
  }

  twoValued(literal: AigLiteral): Value {
    return this.make(literal, literal ^ 1);
  }

  unknown(): Value {
    return X;
  }

  and(operands: Int32Array, count: number): Value {
    let one = 1;
    let zero = 0;
    for (let i = 0; i < count; i++) {
      one = this.aig.and(one, this.isOne(operands[i]));
      zero = this.aig.or(zero, this.isOne(operands[i] ^ 1));
    }
    return this.make(one, zero);
  }

  xor(operands: Int32Array, count: number): Value {
    let parity = operands[0];
    for (let i = 1; i < count; i++) parity = this.mux(parity, operands[i], operands[i] ^ 1, Op.Read);
    return parity;
  }

  mux(select: Value, low: Value, high: Value, op: number): Value {
    const { aig } = this;
    const rail = (flip: number): AigLiteral => {
      const [whenLow, whenHigh] = [this.isOne(low ^ flip), this.isOne(high ^ flip)];
      if (this.isTwoValued(select)) return aig.mux(this.isOne(select), whenLow, whenHigh);
      const chosen = aig.or(aig.and(this.isOne(select ^ 1), whenLow), aig.and(this.isOne(select), whenHigh));
      return op === Op.Mux ? aig.or(chosen, aig.and(whenLow, whenHigh)) : chosen;
    };
    const twoValued = this.isTwoValued(select) && this.isTwoValued(low) && this.isTwoValued(high);
    return twoValued ? this.twoValued(rail(0)) : this.make(rail(0), rail(1));
  }

  private isTwoValued(value: Value): boolean {
    return (this.isOne(value) ^ this.isOne(value ^ 1)) === 1;
  }

  private make(one: AigLiteral, zero: AigLiteral): Value {
    if (one < 2 && zero < 2) return one === zero ? X : one;
    this.table.push(one);
    this.table.push(zero);
    return this.table.length - 2;
  }
}
