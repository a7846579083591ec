/**
 * The gates of a twin (circuit/twin.ts). Verilog's bitwise operators and its `?:` are three-valued gates as they stand.
 * What differs is built here: tests that take an X as false, and operators that one X turns wholly X.
 */
import { Op } from '../../circuit/op.ts';
import { type DecisionKind, TwinOp } from '../../circuit/twin.ts';
import {
  type Bit,
  Gate,
  Gates,
  isLevel,
  level,
  ONE,
  type Operator,
  passesZ,
  Unknown,
  unbuffered,
  type Word,
  ZERO,
} from './gates.ts';

/** A `Decision`, with its line as the elaborator numbers them. */
export interface Site {
  readonly kind: DecisionKind;
  readonly line: number;
}

/** A `Branching`, before its gates have nodes. */
export interface Fork {
  readonly scope: number;
  readonly reached: Bit;
  readonly arms: readonly { readonly select: Bit; readonly test: Site; readonly line: number }[];
  readonly otherwise?: number;
}

/** `value`, or X while `poison` is unknown. */
class Poisoned extends Gate {}

/** How far `canBeOne` looks. It only has to see through the condition of a loop. */
const DEPTH = 6;

/** Whether `bit` may ever be 1 or, with `inverts`, 0. */
function canBeOne(value: Bit, inverts = false, depth = DEPTH): boolean {
  const bit = unbuffered(value);
  if (isLevel(bit)) return (bit === ONE) !== inverts;
  if (typeof bit === 'number' || depth === 0) return true;
  if (bit instanceof Poisoned) return canBeOne(bit.of[1], inverts, depth - 1);
  if (bit.op === Op.Not) return canBeOne(bit.of[0], !inverts, depth - 1);
  if (bit.op < Op.And || bit.op > Op.Nor) return true;
  const wantsZero = inverts !== (bit.op === Op.Nand || bit.op === Op.Nor);
  const can = (operand: Bit): boolean => canBeOne(operand, wantsZero, depth - 1);
  return bit.op <= Op.Nand !== wantsZero ? bit.of.every(can) : bit.of.some(can);
}

export class FourStateGates extends Gates {
  readonly sites = new Map<Gate, Site>();
  readonly forks: Fork[] = [];
  /** The nets of the flip-flops that remember whether a block has run. */
  readonly awake: number[] = [];
  /** When the statement that is running is reached. */
  reached: Bit = ONE;
  private site: Site | undefined;

  /** A twin is never drawn, so it has no blocks. */
  override operator(_sign: string, _inputs: Operator['inputs'], build: () => Word): Word {
    return build();
  }

  /** A buffer would let a Z through, so this is a gate. */
  override solid(bit: Bit): Bit {
    return passesZ(bit) ? this.gate(Op.And, [unbuffered(bit)]) : bit;
  }

  override decide(kind: DecisionKind, line: number, condition: () => Bit): Bit {
    const outer = this.site;
    this.site = { kind, line };
    const bit = condition();
    const decided = canBeOne(bit) ? this.tested(bit, ZERO, ONE, this.site) : ZERO;
    this.site = outer;
    return decided;
  }

  override arithmetic(operands: readonly Word[], build: (operands: readonly Word[]) => Word): Word {
    const poisons = new Set<Bit>();
    // The constants among an operand's bits stay in view, for the end of a loop may hang on them.
    const plain = operands.map((word) =>
      word.map((value) => {
        const bit = unbuffered(value);
        if (!isLevel(bit)) poisons.add(bit instanceof Poisoned ? bit.of[0] : bit);
        if (!(bit instanceof Poisoned)) return bit;
        if (!isLevel(bit.of[1])) poisons.add(bit.of[1]);
        return bit.of[1];
      }),
    );
    const word = build(plain);
    if (poisons.size === 0) return word;
    const poison = this.xor([...poisons]);
    const made = new Map<Bit, Bit>();
    const site: Site = { kind: 'operator', line: this.place.line };
    return this.word(word.length, (at) => {
      const bit = word[at];
      if (!made.has(bit)) {
        this.budget.spendOnGate();
        const gate = new Poisoned(Op.Read, [poison, bit, bit], this.place);
        this.sites.set(gate, site);
        made.set(bit, gate);
      }
      return made.get(bit) as Bit;
    });
  }

  override known(word: Word, kind: DecisionKind): Bit {
    return this.isKnown(this.xor(word), { kind, line: this.place.line });
  }

  override twoState(bit: Bit): Bit {
    return this.tested(bit, ZERO, ONE, { kind: 'two-state', line: this.place.line });
  }

  /** As `===`, `==?` and each style of `case` compare, with the X's and Z's that the bits have while the design runs. */
  matches(style: string, subject: Word, label: Word): Bit {
    const site: Site = style !== '===' && this.site ? this.site : { kind: 'comparison', line: this.place.line };
    const isOpen = (bit: Bit): Bit => this.not(this.isKnown(bit, site));
    const floats = (bit: Bit): Bit => this.and([this.floats(bit), isOpen(bit)]);
    const areAlike = (a: Bit, b: Bit): Bit =>
      isLevel(a) || isLevel(b) ? ZERO : this.and([isOpen(a), isOpen(b), this.not(this.xor([floats(a), floats(b)]))]);
    const all = this.and(
      this.word(subject.length, (at) => {
        const [a, b] = [subject[at], label[at]];
        const equal = this.not(this.xor([a, b]));
        if (style === 'inside') return this.or([equal, isOpen(b)]);
        if (style === 'casex') return this.or([equal, isOpen(a), isOpen(b)]);
        return this.or(style === 'casez' ? [equal, floats(a), floats(b), areAlike(a, b)] : [equal, areAlike(a, b)]);
      }),
    );
    return style === 'inside' ? all : this.tested(all, ZERO, ONE, site);
  }

  /** Whether `bit` is Z. */
  floats(bit: Bit): Bit {
    if (bit instanceof Unknown) return level(bit.floats);
    return passesZ(bit) ? this.gate(TwinOp.Floats, [bit, ZERO, ZERO]) : ZERO;
  }

  /** Notes a statement's arms, and gives when each is reached, with its `else` last. */
  fork(arms: Fork['arms'], otherwise?: number): Bit[] {
    this.forks.push({ scope: this.place.scope, reached: this.reached, arms, otherwise });
    let rest = this.reached;
    const each = arms.map(({ select }) => {
      const reached = this.and([rest, select]);
      rest = this.and([rest, this.not(select)]);
      return reached;
    });
    return [...each, rest];
  }

  /** An AND or an OR would make X of a Z. */
  protected override foldedMux(select: Bit, low: Bit, high: Bit): Bit {
    return passesZ(low) || passesZ(high) ? this.gate(Op.Mux, [select, low, high]) : super.foldedMux(select, low, high);
  }

  private isKnown(bit: Bit, site: Site): Bit {
    return bit instanceof Unknown && bit.isLiteral ? ZERO : this.tested(bit, ONE, ONE, site);
  }

  private tested(bit: Bit, low: Bit, high: Bit, site: Site): Bit {
    if (isLevel(bit)) return bit === ONE ? high : low;
    if (typeof bit !== 'number' && bit.op === TwinOp.Test) return low === high ? low : bit;
    const gate = this.gate(TwinOp.Test, [bit, low, high]);
    this.sites.set(gate, site);
    return gate;
  }
}
