// Digital's gates, plexers and arithmetic.

import { times } from '../../base/times.ts';
import { not, or, xor } from '../../circuit/cells/expression.ts';
import {
  bitsFor,
  chosen,
  constantWord,
  divided,
  extended,
  hasValue,
  highestOf,
  negative,
  onesIn,
  product,
  type Shift,
  selected,
  shifted,
  signOf,
  stepped,
  sum,
  type Word,
} from '../drawings/parts/bit-vectors.ts';
import { adder, comparator, demultiplexer, gate, multiplexer, operator } from '../drawings/parts/logic.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { rom } from '../drawings/parts/memory.ts';
import { input, output, type PartKind, type Pin } from '../drawings/sheet.ts';
import type { Attributes } from './attributes.ts';
import { box, STEP } from './shapes.ts';
import type { PartTable } from './wiring-parts.ts';

function gatePart(name: string, attributes: Attributes): PartKind {
  const { bits, invertedInputs } = attributes;
  const inputs = times(attributes.whole('Inputs', 2, 1, 1000), (index) => {
    const pin = input(`In_${index + 1}`, bits);
    return { ...pin, inverted: invertedInputs.includes(pin.name) };
  });
  const steps = (attributes.flag('wideShape') ? 4 : 3) + (['NAND', 'NOR', 'XNOR'].includes(name) ? 1 : 0);
  return gate(name, box(inputs, [output('Y', bits)], steps));
}

const selectBits = (attributes: Attributes): number => attributes.whole('Selector Bits', 1, 1, 8);

/** The pins of a plexer's long side, of which two stand further apart than more do. */
const fanned = (count: number, make: (index: number, y: number) => Pin): Pin[] =>
  times(count, (index) => make(index, index * (count === 2 ? 2 * STEP : STEP)));

function multiplexerPart(attributes: Attributes): PartKind {
  const [lines, { bits }] = [selectBits(attributes), attributes];
  const count = 2 ** lines;
  return multiplexer([
    input('S', lines, STEP, attributes.flag('flipSelPos') ? 0 : count * STEP),
    ...fanned(count, (index, y) => input(`D${index}`, bits, 0, y)),
    output('Y', bits, 2 * STEP, (count / 2) * STEP),
  ]);
}

function demultiplexerPart(attributes: Attributes, hasData: boolean): PartKind {
  const [lines, bits] = [selectBits(attributes), hasData ? attributes.bits : 1];
  const count = 2 ** lines;
  const height = (hasData || count === 2 ? count : count - 1) * STEP;
  const pins = [
    input('S', lines, STEP, attributes.flag('flipSelPos') ? 0 : height),
    ...(hasData ? [input('D', bits, 0, (count / 2) * STEP)] : []),
    ...fanned(count, (index, y) => output(`Y${index}`, bits, 2 * STEP, y)),
  ];
  return demultiplexer(pins, { others: hasData ? attributes.value('Default') : 0n });
}

function priorityEncoder(attributes: Attributes): PartKind {
  const lines = selectBits(attributes);
  const inputs = times(2 ** lines, (index) => input(`D${index}`, 1));
  const build = (maker: PartMaker): void => {
    const requests = inputs.map(({ name }) => maker.bit(name));
    maker.drive('num', highestOf(requests, lines));
    maker.drive('any', [or(requests)]);
  };
  return { pins: box(inputs, [output('num', lines), output('any', 1)], 4), build, sign: 'PRIORITY' };
}

const operands = (bits: number): Pin[] => [input('A', bits), input('B', bits)];

const adderPins = ({ bits }: Attributes): Pin[] =>
  box([...operands(bits), input('CI', 1)], [output('S', bits), output('CO', 1)]);

/** Digital divides by 1 in place of 0. */
function divider(attributes: Attributes): PartKind {
  const { bits } = attributes;
  const build = (maker: PartMaker): void => {
    const [a, given] = [maker.word('A'), maker.word('B')];
    const b = chosen(hasValue(given, 0n), given, constantWord(1n, bits));
    const size = (word: Word): Word => chosen(signOf(word), word, negative(word));
    const signed = attributes.flag('Signed');
    let { quotient, remainder } = signed ? divided(size(a), size(b), maker.keep) : divided(a, b, maker.keep);
    if (signed) {
      quotient = chosen(xor([signOf(a), signOf(b)]), quotient, negative(quotient));
      remainder = chosen(signOf(a), remainder, negative(remainder));
    }
    if (signed && attributes.flag('remainderPositive', true)) {
      const below = signOf(remainder);
      quotient = chosen(below, quotient, stepped(quotient, not(signOf(b))));
      remainder = chosen(below, remainder, sum(remainder, size(b)));
    }
    maker.drive('Q', quotient);
    maker.drive('R', remainder);
  };
  return { pins: box(operands(bits), [output('Q', bits), output('R', bits)]), build, sign: '/' };
}

function barrelShifter(attributes: Attributes): PartKind {
  const { bits } = attributes;
  const signed = attributes.flag('barrelSigned');
  const left = attributes.text('direction', 'left') === 'left';
  const how = attributes.text('barrelShifterMode', 'logical') as Shift;
  const pins = box([input('A', bits), input('by', bitsFor(bits) + (signed ? 1 : 0))], [output('Y', bits)]);
  return operator(left ? '<<' : '>>', pins, (maker) => {
    const [word, distance] = [maker.word('A'), maker.word('by')];
    const forward = shifted(word, distance, left, how);
    return signed ? chosen(signOf(distance), forward, shifted(word, negative(distance), !left, how)) : forward;
  });
}

const unary = (sign: string, from: number, to: number, value: (word: Word) => Word): PartKind =>
  operator(sign, box([input('A', from)], [output('Y', to)]), (maker) => value(maker.word('A')));

export const LOGIC_PARTS: PartTable = {
  And: (attributes) => gatePart('AND', attributes),
  NAnd: (attributes) => gatePart('NAND', attributes),
  Or: (attributes) => gatePart('OR', attributes),
  NOr: (attributes) => gatePart('NOR', attributes),
  XOr: (attributes) => gatePart('XOR', attributes),
  XNOr: (attributes) => gatePart('XNOR', attributes),
  Not: (attributes) =>
    gate(
      'NOT',
      box([input('A', attributes.bits)], [output('Y', attributes.bits)], attributes.flag('wideShape') ? 3 : 2),
    ),
  LookUpTable(attributes) {
    const inputs = times(attributes.whole('Inputs', 2, 1, 16), (index) => input(`A${index}`, 1));
    const address = (maker: PartMaker): Word => inputs.map(({ name }) => maker.bit(name));
    return operator('LUT', box(inputs, [output('Y', attributes.bits)]), (maker) =>
      rom(maker, address(maker), attributes.bits, attributes.contents()),
    );
  },
  Multiplexer: multiplexerPart,
  Demultiplexer: (attributes) => demultiplexerPart(attributes, true),
  Decoder: (attributes) => demultiplexerPart(attributes, false),
  BitSelector(attributes) {
    const lines = attributes.whole('Selector Bits', 1, 1, 6);
    const select = input('S', lines, STEP, attributes.flag('flipSelPos') ? -STEP : STEP);
    return operator('BIT', [input('A', 2 ** lines), select, output('Y', 1, 2 * STEP)], (maker) =>
      selected(
        maker.word('S'),
        maker.word('A').map((bit) => [bit]),
      ),
    );
  },
  PriorityEncoder: priorityEncoder,
  Add: (attributes) => adder(adderPins(attributes), false),
  Sub: (attributes) => adder(adderPins(attributes), true),
  Mul(attributes) {
    const width = 2 * attributes.whole('Bits', 1, 1, 32);
    const wide = (word: Word): Word => extended(word, width, attributes.flag('Signed'));
    return operator('*', box(operands(width / 2), [output('Y', width)]), (maker) =>
      product(wide(maker.word('A')), wide(maker.word('B'))),
    );
  },
  Div: divider,
  Comparator: (attributes) =>
    comparator(
      box(operands(attributes.bits), [output('GT', 1), output('EQ', 1), output('LT', 1)]),
      attributes.flag('Signed'),
    ),
  BarrelShifter: barrelShifter,
  Neg: ({ bits }) => unary('-', bits, bits, negative),
  BitCount: ({ bits }) => unary('ONES', bits, bitsFor(bits), (word) => onesIn(word, bitsFor(bits))),
  BitExtender(attributes) {
    const width = attributes.whole('outputBits', 16, 1, 64);
    return unary('EXTEND', attributes.whole('inputBits', 8, 1, 64), width, (word) => extended(word, width, true));
  },
};
