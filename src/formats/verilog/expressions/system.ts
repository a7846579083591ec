// The system functions that have a meaning in hardware.
import { quoted } from '../../../base/errors.ts';
import { add, equal } from '../../../elaborate/words/arithmetic.ts';
import { constantWord } from '../../../elaborate/words/constants.ts';
import { type Bit, ONE, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import type { Call } from '../syntax/tree.ts';
import { type Context, integer, numberOf, type Operand, ownBits, realOperand, selfDetermined } from './context.ts';
import { literalOf } from './operators.ts';
import { BIT, lengthOf, rangeOf, type Type, vector } from './types.ts';

const INTEGER = vector(32, true);

const MATHEMATICS = new Map<string, (...of: number[]) => number>(
  Object.entries({
    $itor: (x: number) => x,
    $ceil: Math.ceil,
    $floor: Math.floor,
    $sqrt: Math.sqrt,
    $pow: Math.pow,
    $exp: Math.exp,
    $ln: Math.log,
    $log10: Math.log10,
    $sin: Math.sin,
    $cos: Math.cos,
    $tan: Math.tan,
    $asin: Math.asin,
    $acos: Math.acos,
    $atan: Math.atan,
    $atan2: Math.atan2,
    $sinh: Math.sinh,
    $cosh: Math.cosh,
    $tanh: Math.tanh,
  }),
);

const OF_RANGE = new Map<string, (range: readonly [number, number]) => number>([
  ['$size', lengthOf],
  ['$left', ([left]) => left],
  ['$right', ([, right]) => right],
  ['$low', (range) => Math.min(...range)],
  ['$high', (range) => Math.max(...range)],
  ['$increment', ([left, right]) => (left >= right ? 1 : -1)],
]);

export function systemOperand(context: Context, { name, actuals }: Call): Operand {
  const { gates } = context;
  const unsupported = (): never => context.fail(`The system function ${quoted(name)} is not supported.`);
  if (/^\$(u?random|anyseq)$/.test(name))
    return selfDetermined(context, vector(32, name === '$random'), () => gates.word(32, () => gates.unknown(name)));
  // No command line reaches the design.
  if (/^\$(test|value)\$plusargs$/.test(name)) return selfDetermined(context, BIT, () => [ZERO]);
  const [term, second] = actuals;
  if (term === undefined) return selfDetermined(context, vector(64), unsupported);
  const whole = (value: () => number): Operand => selfDetermined(context, INTEGER, () => constantWord(value(), 32));
  const ofRange = OF_RANGE.get(name);
  if (ofRange || name === '$bits') {
    const typeOfValue = ({ type, width }: Operand): Type => type ?? vector(width);
    let type = context.namedType(term) ?? typeOfValue(context.operand(term));
    for (let skipped = second ? integer(context, second, 'A dimension') - 1 : 0; skipped > 0; skipped--)
      type = type.element ?? context.fail('There is no such dimension.');
    return whole(() => (ofRange ? ofRange(rangeOf(type)) : type.width));
  }
  const operand = context.operand(term);
  const formula = MATHEMATICS.get(name);
  if (formula)
    return realOperand(context, () =>
      formula(...actuals.map((one) => numberOf(context, context.operand(one ?? term)))),
    );
  const ones = (): Word => {
    const A = ownBits(operand);
    const width = Math.ceil(Math.log2(A.length + 1));
    const zero: Word = constantWord(0, width);
    return gates.operator('+', { A }, () =>
      A.reduce<Word>((sum, bit) => add(gates, sum, gates.resized([gates.twoState(bit)], width)), zero),
    );
  };
  const count = (value: number, word: Word): Bit => equal(gates, word, constantWord(value, word.length));
  switch (name) {
    case '$signed':
    case '$unsigned':
      return selfDetermined(context, vector(operand.width, name === '$signed'), () => ownBits(operand));
    case '$rtoi':
      return realOperandAsInteger(context, operand);
    case '$clog2':
      return selfDetermined(context, INTEGER, () =>
        gates.arithmetic([ownBits(operand)], ([bits]) => ceilingLog(context, bits)),
      );
    case '$isunknown':
      return selfDetermined(context, BIT, () => {
        const bits = ownBits(operand);
        return [bits.some(literalOf) ? ONE : gates.not(gates.known(bits, 'comparison'))];
      });
    case '$countones':
      return selfDetermined(context, INTEGER, () => gates.resized(ones(), 32).map((bit) => gates.solid(bit)));
    case '$onehot':
      return selfDetermined(context, BIT, () => [gates.solid(count(1, ones()))]);
    case '$onehot0':
      return selfDetermined(context, BIT, () => [gates.not(gates.or(ones().slice(1)))]);
    default:
      return selfDetermined(context, INTEGER, unsupported);
  }
}

function realOperandAsInteger(context: Context, operand: Operand): Operand {
  const cut = realOperand(context, () => Math.trunc(numberOf(context, operand)));
  return selfDetermined(context, INTEGER, () => ownBits(cut).slice(0, 32));
}

/** The number of bits in `value - 1`, and 0 for 0. */
function ceilingLog({ gates }: Context, value: Word): Word {
  const less = add(
    gates,
    value,
    gates.word(value.length, () => ONE),
  );
  const zero = constantWord(0, 32);
  const length = less.reduce<Word>((below, bit, at) => gates.choose(bit, below, constantWord(at + 1, 32)), zero);
  return gates.choose(gates.or(value), zero, length);
}
