// Logisim's libraries Plexers and Arithmetic.

import { times } from '../../base/times.ts';
import { and, not, or } from '../../circuit/cells/expression.ts';
import {
  bitsFor,
  chosen,
  constantWord,
  divided,
  extended,
  hasValue,
  highestOf,
  masked,
  negative,
  onesIn,
  product,
  resized,
  type Shift,
  selected,
  shifted,
  sum,
} from '../drawings/parts/bit-vectors.ts';
import { adder, comparator, demultiplexer, multiplexer, operator } from '../drawings/parts/logic.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { input, output, type PartKind, type Pin, triState } from '../drawings/sheet.ts';
import type { Attributes, PartTable } from './attributes.ts';
import { facedPins, selectSide } from './wiring-parts.ts';

const selectBits = (attributes: Attributes, fallback = 1): number => attributes.whole('select', fallback, 1, 8);

const hasEnable = (attributes: Attributes, isDecoder = false): boolean =>
  attributes.flag(
    'enable',
    !attributes.dialect.isUpTo(2, 6, 3, 219) && (isDecoder || attributes.dialect.isUpTo(3, 6, 1)),
  );

const floatsWhenOff = (attributes: Attributes): boolean =>
  attributes.text('disabled', attributes.dialect.isEvolution ? '0' : 'Z') === 'Z';

const rowOf = (index: number, count: number): number => (count === 2 ? 20 * index - 10 : 10 * index - 5 * count);

function multiplexerPart(attributes: Attributes): PartKind {
  const [lines, width] = [selectBits(attributes), attributes.width()];
  const count = 2 ** lines;
  const isNarrow = attributes.text('size') === '20';
  const length = isNarrow ? 20 : count === 2 ? 30 : 40;
  const side = selectSide(attributes);
  const isInset = isNarrow && count > 2 && side < 0;
  const [x, y] = [isNarrow ? -10 : -20, side * Math.max(20, 5 * count) - (isInset ? 10 : 0)];
  const floats = hasEnable(attributes) && floatsWhenOff(attributes);
  const pins = [
    ...times(count, (index) => input(`D${index}`, width, -length, rowOf(index, count))),
    input('S', lines, x, y),
    ...(hasEnable(attributes) ? [input('EN', 1, x + 10, y, 1)] : []),
    (floats ? triState : output)('Y', width),
  ];
  return multiplexer(facedPins(pins, attributes), floats);
}

function spreader(attributes: Attributes, inputs: readonly Pin[], outputs: readonly Pin[]): PartKind {
  const [others, floats] = [attributes.flag('tristate') ? ('Z' as const) : 0n, floatsWhenOff(attributes)];
  return demultiplexer(facedPins([...inputs, ...outputs], attributes), { others, floats });
}

function demultiplexerPart(attributes: Attributes): PartKind {
  const [lines, width] = [selectBits(attributes), attributes.width()];
  const count = 2 ** lines;
  const y = selectSide(attributes) * Math.max(20, 5 * count);
  const inputs = [input('D', width), input('S', lines, 20, y)];
  if (hasEnable(attributes)) inputs.push(input('EN', 1, 10, y, 1));
  const outputs = times(count, (index) => triState(`Y${index}`, width, count === 2 ? 30 : 40, rowOf(index, count)));
  return spreader(attributes, inputs, outputs);
}

/** Its anchor is its select pin. */
function decoder(attributes: Attributes): PartKind {
  const lines = selectBits(attributes);
  const count = 2 ** lines;
  const isBelow = selectSide(attributes) < 0;
  const row = (index: number): number =>
    count === 2 ? 20 * index + (isBelow ? 10 : -30) : 10 * (isBelow ? index : index - count);
  const inputs = [input('S', lines), ...(hasEnable(attributes, true) ? [input('EN', 1, -10, 0, 1)] : [])];
  return spreader(
    attributes,
    inputs,
    times(count, (index) => triState(`Y${index}`, 1, count === 2 ? 10 : 20, row(index))),
  );
}

function priorityEncoder(attributes: Attributes): PartKind {
  // CS61C's build of Logisim-evolution gives the attribute a name of its own.
  const lines = attributes.whole('select_enc', selectBits(attributes, 3), 1, 8);
  const count = 2 ** lines;
  const top = 10 - 5 * count;
  const requests = times(count, (index) => input(`D${index}`, 1, -40, top + 10 * index, 0));
  const others = [input('EN', 1, -20, top + 10 * count, 1), triState('Y', lines), output('EO', 1, -20, top - 10)];
  const build = (maker: PartMaker): void => {
    const [lit, enable] = [requests.map(({ name }) => maker.bit(name)), maker.bit('EN')];
    const found = and([enable, or(lit)]);
    const drives = floatsWhenOff(attributes) ? found : or([found, not(enable)]);
    maker.drive('Y', masked(highestOf(lit, lines), enable), drives);
    maker.drive('EO', [and([enable, not(or(lit))])]);
    maker.drive('GS', [found]);
  };
  return { pins: facedPins([...requests, ...others, output('GS', 1, 0, 10)], attributes), build, sign: 'PRIORITY' };
}

function bitSelector(attributes: Attributes): PartKind {
  const [width, group] = [attributes.width(8), attributes.width(1, 'group')];
  const lines = bitsFor(Math.ceil(width / group) - 1);
  const side = selectSide(attributes) * (attributes.facing === 2 && !attributes.dialect.isUpTo(2, 99) ? -1 : 1);
  const pins = [input('A', width, -30), input('S', lines, -10, 10 * side), output('Y', group)];
  return operator('BITS', facedPins(pins, attributes), (maker) =>
    selected(
      maker.word('S'),
      times(2 ** lines, (index) => resized(maker.word('A').slice(index * group), group)),
    ),
  );
}

const operands = (width: number, second = width): Pin[] => [input('A', width, -40, -10), input('B', second, -40, 10)];

/** The carries are above and below, and an open one is 0. */
const withCarries = (width: number, carry: number): Pin[] => [
  ...operands(width),
  input('CI', carry, -20, -20, 0),
  output('S', width),
  output('CO', carry, -20, 20),
];

const isSigned = (attributes: Attributes, fallback: boolean): boolean =>
  attributes.text('mode', fallback ? 'twosComplement' : 'unsigned') === 'twosComplement';

function multiplier(attributes: Attributes): PartKind {
  const width = attributes.width(8);
  const build = (maker: PartMaker): void => {
    const signed = isSigned(attributes, attributes.dialect.isOriginal && width === 32);
    const [a, b, carry] = ['A', 'B', 'CI'].map((name) => extended(maker.word(name), 2 * width, signed));
    const total = sum(product(a, b), carry);
    maker.drive('S', total);
    maker.drive('CO', total.slice(width));
  };
  return { pins: withCarries(width, width), build, sign: '*' };
}

/** `CI` is the upper half of the dividend. It divides by 1 in place of 0. */
function divider(attributes: Attributes): PartKind {
  const width = attributes.width(8);
  const pins = withCarries(width, width);
  if (isSigned(attributes, attributes.dialect.isOriginal && width === 32))
    return { pins, unknown: 'xlens does not divide numbers with a sign as Logisim does' };
  const build = (maker: PartMaker): void => {
    const divisor = chosen(hasValue(maker.word('B'), 0n), maker.word('B'), constantWord(1n, width));
    const dividend = [...maker.word('A'), ...(maker.isDriven('CI') ? maker.word('CI') : [])];
    const { quotient, remainder } = divided(dividend, divisor, maker.keep);
    maker.drive('S', quotient);
    maker.drive('CO', remainder);
  };
  return { pins, build, sign: '/' };
}

const SHIFTS = new Map<string, [left: boolean, how: Shift]>([
  ['ll', [true, 'logical']],
  ['lr', [false, 'logical']],
  ['ar', [false, 'arithmetic']],
  ['rl', [true, 'rotate']],
  ['rr', [false, 'rotate']],
]);

function shifter(attributes: Attributes): PartKind {
  const width = attributes.width(8);
  const [left, how] = SHIFTS.get(attributes.text('shift', 'll')) ?? attributes.fail('This is no kind of shift.');
  return operator(left ? '<<' : '>>', [...operands(width, bitsFor(width - 1)), output('Y', width)], (maker) =>
    shifted(maker.word('A'), maker.word('B'), left, how),
  );
}

function bitAdder(attributes: Attributes): PartKind {
  const [width, count] = [attributes.width(8), attributes.whole('inputs', 1, 1, 64)];
  const top = count === 1 ? 0 : count === 2 ? -10 : -10 * Math.floor((count - 1) / 2);
  const inputs = times(count, (index) => input(`A${index}`, width, -40, top + index * (count === 2 ? 20 : 10)));
  const total = bitsFor(width * count);
  return operator('ONES', [...inputs, output('Y', total)], (maker) =>
    onesIn(
      inputs.flatMap(({ name }) => maker.word(name)),
      total,
    ),
  );
}

function bitFinder(attributes: Attributes): PartKind {
  const [width, type] = [attributes.width(8), attributes.text('type', 'low1')];
  const lines = bitsFor(width - 1);
  const build = (maker: PartMaker): void => {
    const hits = maker.word('A').map((bit) => (type.endsWith('1') ? bit : not(bit)));
    const firstOnly = hits.map((hit, at) => and([hit, not(or(hits.slice(0, at)))]));
    maker.drive('present', [or(hits)]);
    maker.drive('index', highestOf(type.startsWith('low') ? firstOnly : hits, lines));
  };
  return { pins: [input('A', width, -40), output('present', 1, -20, 20), output('index', lines)], build, sign: 'FIND' };
}

export const LOGIC_PARTS: PartTable = {
  Multiplexer: multiplexerPart,
  Demultiplexer: demultiplexerPart,
  Decoder: decoder,
  'Priority Encoder': priorityEncoder,
  BitSelector: bitSelector,
  Adder: (attributes) => adder(withCarries(attributes.width(8), 1), false),
  Subtractor: (attributes) => adder(withCarries(attributes.width(8), 1), true),
  Multiplier: multiplier,
  Divider: divider,
  Negator: (attributes) =>
    operator('-', [input('A', attributes.width(8), -40), output('Y', attributes.width(8))], (maker) =>
      negative(maker.word('A')),
    ),
  Comparator: (attributes) =>
    comparator(
      [...operands(attributes.width(8)), output('GT', 1, 0, -10), output('EQ', 1), output('LT', 1, 0, 10)],
      isSigned(attributes, true),
    ),
  Shifter: shifter,
  BitAdder: bitAdder,
  BitFinder: bitFinder,
};
