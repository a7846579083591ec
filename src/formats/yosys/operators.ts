// Yosys's word-level cells without state, as its cell library defines them.
import {
  add,
  addWithCarries,
  divide,
  equal,
  inverted,
  less,
  multiply,
  negated,
  power,
  shift,
  subtract,
} from '../../elaborate/words/arithmetic.ts';
import { constantWord } from '../../elaborate/words/constants.ts';
import { type Bit, type Gates, level, type Word, ZERO } from '../../elaborate/words/gates.ts';
import { pick } from '../../elaborate/words/indexing.ts';

/** One cell, as its lowering sees it. */
export interface WordCell {
  readonly type: string;
  readonly gates: Gates;
  /** The bits on a pin; none if it is not connected. */
  pin(name: string): Word;
  number(parameter: string): number;
  /** A parameter's binary digits, the lowest first. */
  digits(parameter: string): string[];
  /** The number of bits on a pin. */
  width(pin: string): number;
}

const SIGNS: Readonly<Record<string, string>> = {
  ...{
    add: '+',
    sub: '-',
    neg: '-',
    mul: '*',
    div: '/',
    mod: '%',
    divfloor: '/',
    modfloor: '%',
    pow: '**',
    alu: '+',
    macc: '+',
    macc_v2: '+',
  },
  ...{ shl: '<<', sshl: '<<', shr: '>>', sshr: '>>>', shift: '>>', shiftx: '[]', bmux: '[]', pmux: '?:' },
  ...{ lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=', eqx: '==', nex: '!=' },
};

export const OPERATOR_CELLS: RegExp =
  /^\$(not|pos|buf|neg|and|or|xn?or|reduce_(and|or|xn?or|bool)|logic_(not|and|or)|s?sh[lr]|shiftx?|[lg][te]|(eq|ne)x?|add|sub|mul|(div|mod)(floor)?|pow|(p|b|bw|de)?mux|bweqx|tribuf|slice|concat|lut|sop|alu|lcu|fa|macc(_v2)?|anyseq)$/;

/** The words on the cell's outputs, by pin. */
export function lowerOperator(cell: WordCell): Record<string, Word> {
  const { gates } = cell;
  const kind = cell.type.slice(1);
  const others: Record<string, Word> = {};
  const [A, B, S] = [...'ABS'].map((name) => cell.pin(name));
  const build = (): Word => resultOf(cell, kind, { A, B, S }, others);
  const Y = kind in SIGNS ? gates.operator(SIGNS[kind], { A, B, S }, build) : build();
  const passesZ = /mux|tribuf|slice|concat|pos|buf/.test(kind);
  return { ...others, Y: gates.resized(passesZ ? Y : Y.map((bit) => gates.solid(bit)), cell.width('Y')) };
}

function resultOf(cell: WordCell, kind: string, { A, B, S }: Record<string, Word>, others: Record<string, Word>): Word {
  const { gates } = cell;
  const size = cell.width('Y');
  const [isASigned, isBSigned] = [cell.number('A_SIGNED') !== 0, cell.number('B_SIGNED') !== 0];
  const isSigned = isASigned && (isBSigned || B.length === 0);
  const width = Math.max(size, A.length, B.length, 1);
  const [a, b] = [A, B].map((word) => gates.resized(word, width, isSigned));
  const each = (bit: (at: number) => Bit): Word => gates.word(size, bit);
  const slice = (word: Word, index: number): Word => each((at) => word[index * size + at] ?? ZERO);
  const unknowns = (cause: string): Word => each(() => gates.unknown(cause));
  const shifted = gates.resized(A, Math.max(size, A.length, 1), isASigned);
  switch (kind) {
    case 'pos':
    case 'buf':
      return a;
    case 'not':
      return inverted(gates, a);
    case 'neg':
      return negated(gates, a);
    case 'and':
    case 'or':
    case 'xor':
      return each((at) => gates[kind]([a[at], b[at]]));
    case 'xnor':
    case 'bweqx':
      return each((at) => gates.not(gates.xor([a[at], b[at]])));
    case 'reduce_and':
      return [gates.and(A)];
    case 'reduce_or':
    case 'reduce_bool':
      return [gates.or(A)];
    case 'reduce_xor':
      return [gates.xor(A)];
    case 'reduce_xnor':
      return [gates.not(gates.xor(A))];
    case 'logic_not':
      return [gates.not(gates.or(A))];
    case 'logic_and':
      return [gates.and([gates.or(A), gates.or(B)])];
    case 'logic_or':
      return [gates.or([...A, ...B])];
    case 'shl':
    case 'sshl':
      return shift(gates, shifted, B, 'left');
    case 'shr':
    case 'sshr':
      return shift(gates, shifted, B, 'right', kind === 'sshr' && isASigned ? shifted[shifted.length - 1] : ZERO);
    case 'shift':
    case 'shiftx': {
      const [from, outside] = kind === 'shift' ? [shifted, each(() => ZERO)] : [A, unknowns('index out of range')];
      const index = { bits: B, isSigned: isBSigned, lowest: 1 - size, highest: from.length - 1 };
      return pick(gates, index, (value) => each((at) => from[value + at] ?? outside[at]), outside);
    }
    case 'lt':
    case 'gt':
      return [kind === 'lt' ? less(gates, a, b, isSigned) : less(gates, b, a, isSigned)];
    case 'le':
    case 'ge':
      return [gates.not(kind === 'ge' ? less(gates, a, b, isSigned) : less(gates, b, a, isSigned))];
    case 'eq':
    case 'ne':
    case 'eqx':
    case 'nex': {
      const same = kind.endsWith('x') ? matchesExactly(gates, a, b) : equal(gates, a, b);
      return [kind[0] === 'n' ? gates.not(same) : same];
    }
    case 'add':
      return add(gates, a, b);
    case 'sub':
      return subtract(gates, a, b);
    case 'mul':
      return multiply(gates, a, b);
    case 'div':
    case 'mod':
      return divide(gates, a, b, isSigned, kind === 'div' ? 'quotient' : 'remainder');
    case 'divfloor':
    case 'modfloor': {
      const remainder = divide(gates, a, b, isSigned, 'remainder');
      const roundsUp = isSigned ? gates.and([gates.or(remainder), gates.xor([a[width - 1], b[width - 1]])]) : ZERO;
      if (kind === 'modfloor') return gates.choose(roundsUp, remainder, add(gates, remainder, b));
      return subtract(gates, divide(gates, a, b, isSigned, 'quotient'), gates.resized([roundsUp], width));
    }
    case 'pow':
      return power(gates, shifted, B, isASigned, isBSigned);
    case 'mux':
      return gates.choose(S[0] ?? ZERO, slice(A, 0), slice(B, 0));
    case 'bwmux':
      return each((at) => gates.mux(S[at] ?? ZERO, a[at], b[at]));
    case 'pmux':
      return S.reduce<Word>((below, select, index) => gates.choose(select, below, slice(B, index)), slice(A, 0));
    case 'bmux':
    case 'lut': {
      const [bits, table] = kind === 'lut' ? [A, cell.digits('LUT').map((digit) => level(digit === '1'))] : [S, A];
      const index = { bits: [...bits, ZERO], isSigned: false, lowest: 0, highest: 2 ** bits.length - 1 };
      return pick(
        gates,
        index,
        (value) => slice(table, value),
        each(() => ZERO),
      );
    }
    case 'demux':
      return each((at) =>
        gates.and([
          a[at % Math.max(A.length, 1)],
          equal(gates, S, constantWord(Math.floor(at / Math.max(A.length, 1)), S.length)),
        ]),
      );
    case 'sop': {
      const table = cell.digits('TABLE');
      const literal = (row: number, bit: Bit, at: number): Bit[] =>
        [gates.not(bit), bit].filter((_, value) => table[2 * (row * A.length + at) + value] === '1');
      return [
        gates.or(gates.word(cell.number('DEPTH'), (row) => gates.and(A.flatMap((bit, at) => literal(row, bit, at))))),
      ];
    }
    case 'tribuf':
      return gates.choose(
        cell.pin('EN')[0] ?? ZERO,
        each(() => gates.unknown('floating net', 'floating')),
        slice(A, 0),
      );
    case 'slice':
      return A.slice(cell.number('OFFSET'));
    case 'concat':
      return [...A, ...B];
    case 'alu': {
      const addend = b.map((bit) => gates.xor([bit, cell.pin('BI')[0] ?? ZERO]));
      const { sum, carries } = addWithCarries(gates, a, addend, cell.pin('CI')[0] ?? ZERO);
      Object.assign(others, { CO: carries, X: a.map((bit, at) => gates.xor([bit, addend[at]])) });
      return sum;
    }
    case 'lcu': {
      const generates = cell.pin('G');
      let carry = cell.pin('CI')[0] ?? ZERO;
      others.CO = cell.pin('P').map((propagates, at) => {
        carry = gates.or([generates[at] ?? ZERO, gates.and([propagates, carry])]);
        return carry;
      });
      return [];
    }
    case 'fa': {
      const adders = cell.pin('C').map((carry, at) => addWithCarries(gates, [a[at] ?? ZERO], [b[at] ?? ZERO], carry));
      others.X = adders.map(({ carries }) => carries[0]);
      return adders.map(({ sum }) => sum[0]);
    }
    case 'macc':
    case 'macc_v2':
      return termsOf(cell, A, B).reduce<Word>(
        (sum, { factors, isSigned: extendsSign, isNegated }) => {
          const words = factors.map((factor) => gates.resized(factor, size, extendsSign));
          return (isNegated ? subtract : add)(
            gates,
            sum,
            words.reduce((x, y) => multiply(gates, x, y)),
          );
        },
        each(() => ZERO),
      );
    default:
      return unknowns('free signal');
  }
}

/** In hardware a net is 0 or 1, so an x equals no net. */
function matchesExactly(gates: Gates, a: Word, b: Word): Bit {
  const isUnknown = (bit: Bit): boolean => typeof bit !== 'number' && 'cause' in bit;
  if (a.some((bit, at) => isUnknown(bit) !== isUnknown(b[at]))) return ZERO;
  const [x, y] = [a, b].map((word) => word.filter((bit) => !isUnknown(bit)));
  return equal(gates, x, y);
}

interface Summand {
  readonly factors: readonly Word[];
  readonly isSigned: boolean;
  readonly isNegated: boolean;
}

/** The products and addends of a multiply-accumulate cell, in either of its encodings. */
function termsOf(cell: WordCell, A: Word, B: Word): Summand[] {
  const taker = <Item>(items: readonly Item[]): ((count: number) => Item[]) => {
    const rest = [...items];
    return (count) => rest.splice(0, count);
  };
  const numberIn = (digits: readonly string[]): number => Number.parseInt(digits.toReversed().join('') || '0', 2);
  const [a, b, c] = [A, B, cell.pin('C')].map(taker);
  const terms: Summand[] = [];
  if (cell.type === '$macc') {
    const config = taker(cell.digits('CONFIG'));
    const size = numberIn(config(4));
    for (let flags = config(2); flags.length === 2; flags = config(2)) {
      const [x, y] = [a(numberIn(config(size))), a(numberIn(config(size)))];
      terms.push({ factors: y.length > 0 ? [x, y] : [x], isSigned: flags[0] === '1', isNegated: flags[1] === '1' });
    }
    return [...terms, ...B.map((bit) => ({ factors: [[bit]], isSigned: false, isNegated: false }))];
  }
  const widthOf = (pin: string, at: number): number =>
    numberIn(cell.digits(`${pin}_WIDTHS`).slice(16 * at, 16 * at + 16));
  const flag = (name: string, at: number): boolean => cell.digits(name)[at] === '1';
  for (let at = 0; at < Math.min(cell.number('NPRODUCTS'), A.length); at++)
    terms.push({
      factors: [a(widthOf('A', at)), b(widthOf('B', at))],
      isSigned: flag('A_SIGNED', at),
      isNegated: flag('PRODUCT_NEGATED', at),
    });
  for (let at = 0; at < Math.min(cell.number('NADDENDS'), cell.width('C')); at++)
    terms.push({
      factors: [c(widthOf('C', at))],
      isSigned: flag('C_SIGNED', at),
      isNegated: flag('ADDEND_NEGATED', at),
    });
  return terms;
}
