import {
  add,
  divide,
  equal,
  inverted,
  less,
  multiply,
  negated,
  power,
  shift,
  subtract,
} from '../../../elaborate/words/arithmetic.ts';
import { FourStateGates } from '../../../elaborate/words/four-state.ts';
import { type Bit, type Gates, isLevel, level, ONE, Unknown, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import type { Member, OperatorTerm } from '../syntax/tree.ts';
import { type Context, numberOf, type Operand, ownBits, realOperand, selfDetermined, truthOf } from './context.ts';
import { spelling } from './spelling.ts';
import { BIT } from './types.ts';

type Arithmetic = (gates: Gates, a: Word, b: Word, isSigned: boolean) => Word;

const ARITHMETIC: Readonly<Record<string, Arithmetic>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': (gates, a, b, isSigned) => divide(gates, a, b, isSigned, 'quotient'),
  '%': (gates, a, b, isSigned) => divide(gates, a, b, isSigned, 'remainder'),
};

const ON_REALS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** The width and the sign that operands share. */
export function commonType(operands: readonly Operand[]): { width: number; isSigned: boolean } {
  return {
    width: operands.reduce((widest, { width }) => Math.max(widest, width), 0),
    isSigned: operands.every(({ isSigned }) => isSigned),
  };
}

function alike(operands: readonly Operand[]): Word[] {
  const { width, isSigned } = commonType(operands);
  return operands.map((operand) => operand.bits(width, isSigned));
}

/** `&`, `~&`, `^~` and the like, over `of`. */
function combined(gates: Gates, sign: string, of: Word): Bit {
  const plain = sign.includes('&') ? gates.and(of) : sign.includes('|') ? gates.or(of) : gates.xor(of);
  return sign.includes('~') ? gates.not(plain) : plain;
}

export const literalOf = (bit: Bit): 'x' | 'z' | undefined =>
  bit instanceof Unknown && bit.isLiteral ? (bit.floats ? 'z' : 'x') : undefined;

/** Whether a position is left out of a comparison in `style`, which is a kind of `case` or an operator. */
export function isWildcard(style: string, subject: Bit, label: Bit): boolean {
  const [a, b] = [literalOf(subject), literalOf(label)];
  if (style === 'casez') return a === 'z' || b === 'z' || (a === 'x' && b === 'x');
  if (style === 'casex') return a !== undefined || b !== undefined;
  return style === 'inside' ? b !== undefined : a !== undefined && a === b;
}

/** As `===` and `case` compare. In hardware a net is 0 or 1, so an x or a z in the text equals only its like. */
export function matches(gates: Gates, style: string, subject: Word, label: Word): Bit {
  if (gates instanceof FourStateGates) return gates.matches(style, subject, label);
  gates.isRtl ||= !subject.every(isLevel) || !label.every(isLevel);
  const [A, B]: Bit[][] = [[], []];
  gates.budget.spend(subject.length);
  for (const [at, bit] of subject.entries()) {
    if (isWildcard(style, bit, label[at])) continue;
    if (style !== 'inside' && (literalOf(bit) || literalOf(label[at]))) return ZERO;
    if (isLevel(bit) && isLevel(label[at]) && bit === label[at]) continue;
    A.push(bit);
    B.push(label[at]);
  }
  return compared(gates, '==', A, B, () => equal(gates, A, B));
}

/** A comparison of more than one bit is a block. */
function compared(gates: Gates, sign: string, A: Word, B: Word, build: () => Bit): Bit {
  const isWide = A.some((bit, at) => at > 0 && !(isLevel(bit) && isLevel(B[at])));
  return isWide ? gates.operator(sign, { A, B }, () => [build()])[0] : build();
}

/** In a set, an unpacked array stands for its elements. */
function elementsOf(context: Context, operand: Operand): Operand[] {
  let { type } = operand;
  if (!type?.isUnpacked) return [operand];
  while (type.isUnpacked && type.element) type = type.element;
  const [bits, element, { width }] = [ownBits(operand), type, type];
  return Array.from({ length: bits.length / width }, (_, at) =>
    selfDetermined(context, element, () => bits.slice(at * width, (at + 1) * width)),
  );
}

/** Whether `subject` is one of a set's values, or within one of its ranges. */
export function isInside(context: Context, subject: Operand, member: Member): Bit {
  const { gates } = context;
  if (typeof member !== 'object' || member.kind !== 'range') {
    const each = elementsOf(context, context.operand(member)).map((element) => alike([subject, element]));
    return gates.or(each.map(([a, b]) => matches(gates, 'inside', a, b)));
  }
  const [low, high] = [member.low, member.high].map((bound) => context.operand(bound));
  return gates.and([comparison(gates, '>=', [subject, low]), comparison(gates, '<=', [subject, high])]);
}

function comparison(gates: Gates, sign: string, operands: readonly Operand[]): Bit {
  const [a, b] = alike(operands);
  if (sign.length === 3) {
    const same = matches(gates, sign.endsWith('?') ? 'inside' : '===', a, b);
    return sign[0] === '!' ? gates.not(same) : same;
  }
  return compared(gates, sign, a, b, () => {
    if (sign === '==' || sign === '!=') return sign === '==' ? equal(gates, a, b) : gates.not(equal(gates, a, b));
    const sides = sign === '<' || sign === '>=' ? [a, b] : [b, a];
    const [isLess] = gates.arithmetic(sides, ([x, y]) => [less(gates, x, y, commonType(operands).isSigned)]);
    return sign.length === 1 ? isLess : gates.not(isLess);
  });
}

export function operatorOperand(context: Context, { sign, of, line }: OperatorTerm): Operand {
  const { gates } = context;
  const operands: Operand[] = [];
  for (const term of of) operands.push(context.operand(term));
  const [first, second] = operands;
  const { path } = context.frame;
  const name = (): string => path + spelling(sign, of);
  if (sign === '?') return choiceOperand(context, operands, name);
  if (second && (first.type?.isUnpacked || second.type?.isUnpacked) && first.width !== second.width)
    context.fail(`The operator ${sign} takes an array only beside another of the same size.`);
  if (sign === '+' && !second) return first;
  if (!/^(!|&&|\|\|)$/.test(sign) && operands.some(({ real }) => real)) return onReals(context, sign, operands);

  /** An operator's gates are at its own line, and what they give is never Z. */
  const built = (build: () => Word): Word => {
    const outer = gates.place;
    gates.moveTo(line);
    const word = gates.named(name, build);
    const solid = gates.word(word.length, (index) => gates.solid(word[index]));
    gates.place = outer;
    return solid;
  };
  const oneBit = (build: () => Bit): Operand => selfDetermined(context, BIT, () => built(() => [build()]));
  const sized = (like: readonly Operand[], build: Operand['bits']): Operand => ({
    ...commonType(like),
    bits: (width, isSigned) => built(() => build(width, isSigned)),
  });

  if (sign === '!') return oneBit(() => gates.not(truthOf(context, first)));
  if (sign === '~') return sized(operands, (width, isSigned) => inverted(gates, first.bits(width, isSigned)));
  if (sign === '-' && !second)
    return sized(operands, (width, isSigned) => {
      const B = first.bits(width, isSigned);
      return gates.operator(sign, { B }, () => gates.arithmetic([B], ([b]) => negated(gates, b)));
    });
  if (!second) return oneBit(() => combined(gates, sign, ownBits(first)));
  if (sign === '&&' || sign === '||') return oneBit(() => logical(context, sign, operands));
  if (/^([=!]=[=?]?|[<>]=?)$/.test(sign)) return oneBit(() => comparison(gates, sign, operands));
  if (/^(<<|>>|\*\*)/.test(sign))
    return sized([first], (width, isSigned) => {
      const [A, B] = [first.bits(width, isSigned), ownBits(second)];
      return gates.operator(sign, { A, B }, () => {
        if (sign === '**') return gates.arithmetic([A, B], ([a, b]) => power(gates, a, b, isSigned, second.isSigned));
        const fill = sign === '>>>' && isSigned ? A[width - 1] : ZERO;
        return gates.arithmetic([B], ([b]) => shift(gates, A, b, sign[0] === '<' ? 'left' : 'right', fill));
      });
    });
  return sized(operands, (width, isSigned) => {
    const words = operands.map((operand) => operand.bits(width, isSigned));
    const [A, B] = words;
    if (sign in ARITHMETIC)
      return gates.operator(sign, { A, B }, () =>
        gates.arithmetic([A, B], ([a, b]) => ARITHMETIC[sign](gates, a, b, isSigned)),
      );
    return gates.word(width, (index) =>
      combined(
        gates,
        sign,
        words.map((word) => word[index]),
      ),
    );
  });
}

/** What a constant has already decided is not worked out, for it may be the guard of a recursion or of an index. */
function logical(context: Context, sign: string, operands: readonly Operand[]): Bit {
  const { gates, state } = context;
  const truths: Bit[] = [];
  for (const operand of operands) {
    const changes = state.trial(() => truths.push(truthOf(context, operand)));
    if (changes.size > 0) {
      // What a function assigns counts only where the operands before it have left the result open.
      const before = combined(gates, sign, truths.slice(0, -1));
      state.apply(state.merge(sign === '&&' ? before : gates.not(before), new Map(), changes));
    }
    if (truths.at(-1) === level(sign === '||')) break;
  }
  return combined(gates, sign, truths);
}

function choiceOperand(context: Context, [condition, yes, no]: readonly Operand[], name: () => string): Operand {
  const { gates } = context;
  if (yes.real || no.real)
    return realOperand(context, () => numberOf(context, numberOf(context, condition) !== 0 ? yes : no));
  return {
    ...commonType([yes, no]),
    bits(width, isSigned) {
      const select = truthOf(context, condition);
      if (isLevel(select)) return (select === ONE ? yes : no).bits(width, isSigned);
      // A function on either side may assign variables.
      const { state } = context;
      state.enter();
      const [high, ifHigh] = [yes.bits(width, isSigned), state.leave()];
      state.enter();
      const [low, ifLow] = [no.bits(width, isSigned), state.leave()];
      if (ifLow.size + ifHigh.size > 0) state.apply(state.merge(select, ifLow, ifHigh));
      return gates.named(name, () => gates.choose(select, low, high));
    },
  };
}

function onReals(context: Context, sign: string, operands: readonly Operand[]): Operand {
  const apply = ON_REALS[sign] ?? context.fail(`The operator ${sign} does not take a real number.`);
  const value = (): number => {
    const numbers = operands.map((operand) => numberOf(context, operand, 'What meets a real number'));
    return Number(numbers.length === 1 ? -numbers[0] : apply(numbers[0], numbers[1]));
  };
  return /[<=>]/.test(sign) ? selfDetermined(context, BIT, () => [level(value())]) : realOperand(context, value);
}
