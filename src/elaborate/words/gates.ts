/**
 * Word-level logic, as Verilog and Yosys's JSON describe it. A reader builds a graph of `Gate`s for what a statement
 * computes, and the `Emitter` enters those that reach a net into the `Design`. Only constants are folded, so no X is
 * ever treated as a free choice, and three-valued simulation is as pessimistic as the text that the user wrote.
 */
import { isInverting, Op, type XSourceKind } from '../../circuit/op.ts';
import type { DecisionKind } from '../../circuit/twin.ts';
import type { Budget } from './budget.ts';

/** A net of the design, or a gate that may become one. */
export type Bit = number | Gate;

/** The lowest bit first. */
export type Word = readonly Bit[];

/** An operator that views may draw as one block. */
export interface Operator {
  readonly sign: string;
  readonly inputs: Readonly<Record<string, Word>>;
  output: Word;
}

/** An expression, after which its gates' nets are named. */
export interface Origin {
  readonly name: () => string;
  output: Word;
}

/** The X's that one cause makes in a row, which are the bits of one word. */
export interface Series {
  length: number;
}

/** Where a gate comes from. */
export interface Place {
  readonly line: number;
  readonly scope: number;
  readonly operator?: Operator;
  readonly origin?: Origin;
}

/** A gate with `Op.Buf` is no gate in the design: it only turns a Z into an X. One with `Op.Input` is a memory's output. */
export class Gate {
  /** The net that carries it, once there is one. */
  net = -1;
  inverse: Bit | undefined = undefined;
  /** The select, and the values for 0 and 1, where it chooses between values that may be Z. */
  choice: Word | undefined = undefined;
  /** It is a Z, or chooses between values of which one is. */
  floats = false;

  constructor(
    readonly op: Op,
    readonly of: Word,
    readonly place: Place,
  ) {}
}

/** An X or a Z. A literal one is still the `x` or `z` of the text, which `===` and `casez` treat apart. */
export class Unknown extends Gate {
  constructor(
    place: Place,
    readonly kind: XSourceKind,
    readonly cause: string,
    readonly isLiteral = false,
    readonly series: Series = { length: 0 },
    readonly position: number = series.length++,
  ) {
    super(Op.Unknown, [], place);
    this.floats = kind === 'floating';
  }
}

const NOWHERE: Place = { line: 0, scope: 0 };
export const ZERO: Gate = new Gate(Op.Zero, [], NOWHERE);
export const ONE: Gate = new Gate(Op.One, [], NOWHERE);

export const level = (value: boolean | number): Gate => (value ? ONE : ZERO);

export const isLevel = (bit: Bit): boolean => bit === ZERO || bit === ONE;

export const floats = (bit: Bit): boolean => typeof bit !== 'number' && bit.floats;

/** Whether a Z that reaches a net could show in `bit`. */
export const passesZ = (bit: Bit): boolean => typeof bit === 'number' || bit.floats || bit.choice !== undefined;

export const unbuffered = (bit: Bit): Bit => (typeof bit !== 'number' && bit.op === Op.Buf ? bit.of[0] : bit);

export const areOpposite = (a: Bit, b: Bit): boolean =>
  (typeof a !== 'number' && (a.inverse === b || (a.op === Op.Not && a.of[0] === b))) ||
  (typeof b !== 'number' && b.op === Op.Not && b.of[0] === a);

/** `roots`, and the gates and nets that they read. */
export function coneOf(roots: Iterable<Bit>): Set<Bit> {
  const cone = new Set(roots);
  for (const bit of cone) if (typeof bit !== 'number') for (const operand of bit.of) cone.add(operand);
  return cone;
}

/** Makes gates at the current place. */
export class Gates {
  place: Place = NOWHERE;
  /** Whether new nets are named after their expressions and causes, and not after the net that they lead to. */
  namesExpressions = false;
  /** Whether a simulator could show something else than these gates do in three values. */
  isRtl = false;
  private lastUnknown: Unknown | undefined;

  constructor(readonly budget: Budget) {}

  moveTo(line: number, scope: number = this.place.scope): void {
    if (line !== this.place.line || scope !== this.place.scope) this.place = { line, scope };
  }

  /** The result of `build`, whose gates form one block. */
  operator(sign: string, inputs: Operator['inputs'], build: () => Word): Word {
    const outer = this.place;
    const operator: Operator = { sign, inputs, output: [] };
    this.place = outer.operator ? outer : { ...outer, operator };
    operator.output = build();
    this.place = outer;
    return operator.output;
  }

  /** The result of `build`, whose gates are named after an expression. */
  named(name: Origin['name'], build: () => Word): Word {
    if (!this.namesExpressions) return build();
    const outer = this.place;
    const origin: Origin = { name, output: [] };
    this.place = { ...outer, origin };
    origin.output = build();
    this.place = outer;
    return origin.output;
  }

  word(width: number, bitAt: (index: number) => Bit): Bit[] {
    this.budget.spend(width);
    const bits = new Array<Bit>(width);
    for (let index = 0; index < width; index++) bits[index] = bitAt(index);
    return bits;
  }

  /** A condition that a simulator takes as false where it is X. This and the next three differ only in `FourStateGates`. */
  decide(_kind: DecisionKind, _line: number, condition: () => Bit): Bit {
    const bit = condition();
    this.isRtl ||= !isLevel(bit);
    return bit;
  }

  /** The result of `build`, which a simulator makes wholly X where any bit of `operands` is. */
  arithmetic(operands: readonly Word[], build: (operands: readonly Word[]) => Word): Word {
    this.isRtl ||= !operands.every((word) => word.every(isLevel));
    return build(operands);
  }

  /** Whether no bit of `word` is X or Z, which in hardware none is. */
  known(word: Word, _kind: DecisionKind): Bit {
    this.isRtl ||= !word.every(isLevel);
    return ONE;
  }

  /** `bit` where a simulator makes 0 of an X, as in a variable of two states. */
  twoState(bit: Bit): Bit {
    this.isRtl ||= !isLevel(bit);
    return bit;
  }

  /** Cut or extended to `width`. */
  resized(word: Word, width: number, isSigned = false): Word {
    if (word.length === width) return word;
    const fill = isSigned && word.length > 0 ? word[word.length - 1] : ZERO;
    return this.word(width, (index) => (index < word.length ? word[index] : fill));
  }

  unknown(cause: string, kind: XSourceKind = 'constant', isLiteral = false): Unknown {
    this.budget.spendOnGate();
    const last = this.lastUnknown;
    const series = last?.place === this.place && last.cause === cause ? last.series : undefined;
    this.lastUnknown = new Unknown(this.place, kind, cause, isLiteral, series);
    return this.lastUnknown;
  }

  /** `bit` as a gate's output has it: X in place of Z. */
  solid(bit: Bit): Bit {
    return passesZ(bit) ? this.gate(Op.Buf, [bit]) : bit;
  }

  not(operand: Bit): Bit {
    const bit = unbuffered(operand);
    if (typeof bit === 'number') return this.gate(Op.Not, [bit]);
    if (isLevel(bit)) return level(bit === ZERO);
    if (bit.op === Op.Not) return bit.of[0];
    const { operator, scope } = this.place;
    const isOwn = bit.place.operator === operator && bit.place.scope === scope;
    if (!isOwn) return this.gate(Op.Not, [bit]);
    if (bit.inverse === undefined) {
      const fuses = bit.op >= Op.And && bit.op <= Op.Xnor && bit.net < 0;
      const inverse = fuses
        ? this.gate((bit.op + (isInverting(bit.op) ? -1 : 1)) as Op, bit.of)
        : this.gate(Op.Not, [bit]);
      inverse.inverse = bit;
      bit.inverse = inverse;
    }
    return bit.inverse;
  }

  and(of: Word): Bit {
    return this.junction(Op.And, of, ZERO, ONE);
  }

  or(of: Word): Bit {
    return this.junction(Op.Or, of, ONE, ZERO);
  }

  xor(operands: Word): Bit {
    const of: Bit[] = [];
    let inverts = false;
    for (const bit of operands)
      if (bit === ONE) inverts = !inverts;
      else if (bit !== ZERO) of.push(unbuffered(bit));
    const sum = of.length > 1 ? this.gate(Op.Xor, of) : (of[0] ?? ZERO);
    return inverts ? this.not(sum) : sum;
  }

  /** As `?:`, which lets a Z through. */
  mux(condition: Bit, low: Bit, high: Bit): Bit {
    if (isLevel(condition)) return condition === ONE ? high : low;
    if (low === high) return low;
    const select = unbuffered(condition);
    const hasZ = floats(low) || floats(high);
    // On an X, a simulator's `?:` drives an x, where a tri-state driver may be off.
    this.isRtl ||= hasZ;
    const chosen = hasZ ? this.gate(Op.Mux, [select, low, high]) : this.foldedMux(select, low, high);
    if (typeof chosen !== 'number' && (passesZ(low) || passesZ(high))) {
      chosen.choice = [select, low, high];
      chosen.floats = hasZ;
    }
    return isLevel(low) && isLevel(high) ? this.solid(chosen) : chosen;
  }

  /** A multiplexer of words, as one block. */
  choose(select: Bit, low: Word, high: Word): Word {
    if (isLevel(select)) return select === ONE ? high : low;
    const build = (): Word => this.word(low.length, (index) => this.mux(select, low[index], high[index]));
    return low.length > 1 ? this.operator('?:', { S: [select], A: low, B: high }, build) : build();
  }

  protected foldedMux(select: Bit, low: Bit, high: Bit): Bit {
    if (isLevel(low)) return low === ONE ? this.or([this.not(select), high]) : this.and([select, high]);
    if (isLevel(high)) return high === ONE ? this.or([select, low]) : this.and([this.not(select), low]);
    return this.gate(Op.Mux, [select, low, high]);
  }

  private junction(op: Op, operands: Word, controlling: Gate, neutral: Gate): Bit {
    const of: Bit[] = [];
    for (const bit of operands)
      if (bit === controlling) return controlling;
      else if (bit !== neutral) of.push(unbuffered(bit));
    return of.length > 1 ? this.gate(op, of) : (of[0] ?? neutral);
  }

  protected gate(op: Op, of: Word): Gate {
    this.budget.spendOnGate();
    // A copy has no spare capacity, which matters in a graph of millions.
    return new Gate(op, of.slice(), this.place);
  }
}
