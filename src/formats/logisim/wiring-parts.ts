// Logisim's libraries Wiring, Gates and Input/Output.

import { times } from '../../base/times.ts';
import { and, constant, mux, not, unknown, xor } from '../../circuit/cells/expression.ts';
import { resized, type Signal, signOf } from '../drawings/parts/bit-vectors.ts';
import { constantPart, driver, gate, operator } from '../drawings/parts/logic.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import {
  type GridPoint,
  input,
  movedPins,
  output,
  type PartKind,
  type Pin,
  passive,
  triState,
  turned,
} from '../drawings/sheet.ts';
import { type Attributes, faced, type PartTable } from './attributes.ts';

export const facedPins = (pins: readonly Pin[], { facing }: Attributes): Pin[] =>
  movedPins(pins, (point) => faced(point, facing));

const turnedPins = (pins: readonly Pin[], { facing }: Attributes): Pin[] =>
  movedPins(pins, (point) => turned(point, facing));

/** 1 if the select pin of a part that is drawn facing east is below its axis. Bottom and left go together. */
export const selectSide = (attributes: Attributes, fallback = 'bl'): number =>
  (attributes.text('selloc', fallback) === 'bl') === (attributes.facing % 2 === 0) ? 1 : -1;

/** How far from a gate's axis each input is. */
function inputRows(count: number, size: number, { dialect }: Attributes): number[] {
  if (count === 4 && size >= 60) return dialect.isUpTo(2, 99) ? [-20, 0, 20, 40] : [-30, -10, 10, 30];
  const half = Math.floor(count / 2);
  const roomy = count === 3 && size >= 60 ? 30 : 20;
  const pitch = count <= 3 && size >= 40 ? roomy : 10;
  return times(count, (index) => pitch * (index - half + (count % 2 === 0 && index >= half ? 1 : 0)));
}

function gateOutput(attributes: Attributes): { pin: Pin; drivesOnly?: 0 | 1 } {
  const drivesOnly = ({ '0Z': 0, Z1: 1 } as const)[attributes.text('out')];
  return { pin: (drivesOnly === undefined ? output : triState)('Y', attributes.width()), drivesOnly };
}

function gatePart(name: string, attributes: Attributes, isParity = false): PartKind {
  const size = attributes.whole('size', 50, 10, 200);
  const isExclusive = name.startsWith('X') && !isParity;
  const length = size + (isExclusive ? 10 : 0) + (/^N|XN/.test(name) && !isParity ? 10 : 0);
  const inputs = inputRows(attributes.whole('inputs', 5, 1, 64), size, attributes).map((y, index) => {
    const inverted = attributes.flag(`negate${index}`);
    return { ...input(`A${index}`, attributes.width(), -length - (inverted ? 10 : 0), y), inverted };
  });
  const { pin, drivesOnly } = gateOutput(attributes);
  const oneHot = isExclusive && attributes.text('xor', '1') === '1';
  return gate(name, facedPins([...inputs, pin], attributes), {
    ignoresOpenInputs: true,
    failsOnOpenInput: attributes.dialect.openIsError,
    oneHot,
    drivesOnly,
  });
}

function buffer(name: string, length: number, attributes: Attributes): PartKind {
  const { pin, drivesOnly } = gateOutput(attributes);
  return gate(name, facedPins([input('A', attributes.width(), -length), pin], attributes), { drivesOnly });
}

function controlledBuffer(attributes: Attributes, inverts: boolean): PartKind {
  const length = inverts ? attributes.whole('size', 30, 20, 30) : 20;
  const side = attributes.text('control') === 'left' ? -10 : 10;
  const width = attributes.width();
  const pins = [input('D', width, -length), input('EN', 1, 10 - length, side), triState('Y', width)];
  return driver(turnedPins(pins, attributes), inverts);
}

/** For each bit, an end: as evenly as can be, the first ends taking what is left over. */
const evenSpread = (bits: number, ends: number): number[] =>
  times(ends, (end) => times(Math.floor(bits / ends) + (end < bits % ends ? 1 : 0), () => end)).flat();

function splitter(attributes: Attributes): PartKind {
  const [bits, ends] = [attributes.width(2, 'incoming'), attributes.width(2, 'fanout')];
  const gap = 10 * attributes.whole('spacing', 1, 1, 9);
  const look = attributes.text('appear', attributes.dialect.isUpTo(2, 6, 3, 201) ? 'legacy' : 'left');
  const { facing } = attributes;
  // A file leaves out each bit that goes to the end of its own number.
  const endOf = evenSpread(bits, ends).map((fallback, bit) =>
    attributes.text(`bit${bit}`) === 'none' ? -1 : attributes.whole(`bit${bit}`, bit < ends ? bit : fallback, 0, 64),
  );
  // The ends count downward, or from right to left.
  const pointOf = (end: number): GridPoint => {
    const isUpright = facing % 2 === 0;
    const outward = facing === 0 || facing === 3 ? 20 : -20;
    const startsAtStem = (look === 'right') === outward > 0;
    const middle = isUpright ? Math.floor(ends / 2) : Math.ceil(ends / 2) - 1;
    const sideways = startsAtStem ? 10 + gap * end : -10 - gap * (ends - 1 - end);
    const along = look === 'left' || look === 'right' ? sideways : gap * (end - middle);
    return isUpright ? { x: outward, y: along } : { x: -along, y: outward };
  };
  const branches = times(ends, (end) => {
    const threads = [...endOf.keys()].filter((bit) => endOf[bit] === end);
    return { ...passive(`end${end}`, threads.length), ...pointOf(end), threads };
  });
  const stem = { ...passive('stem', bits), threads: [...endOf.keys()] };
  return { pins: [stem, ...branches.filter(({ width }) => width > 0)] };
}

function pinPart(attributes: Attributes): PartKind {
  const isInput = !attributes.flag('output') && attributes.text('type') !== 'output';
  const pulled = attributes.text('pull', attributes.text('behavior').replace('pull', ''));
  const pull = isInput ? ({ down: 0, up: 1 } as const)[pulled] : undefined;
  return { pins: [passive('Y', attributes.width())], terminal: { isInput }, pull };
}

/** All clocks that tick alike are one input. */
function clock(attributes: Attributes): PartKind {
  const timing = [attributes.text('highDuration', '1'), attributes.text('lowDuration', '1')];
  if (attributes.text('phaseOffset', '0') !== '0') timing.push(attributes.text('phaseOffset'));
  const sharedAs = timing.join() === '1,1' ? 'clock' : `clock_${timing.join('_')}`;
  return { pins: [passive('Y', 1)], terminal: { isInput: true, anywhere: true, sharedAs } };
}

function bitExtender(attributes: Attributes): PartKind {
  const type = attributes.text('type', attributes.dialect.isEvolution ? 'sign' : 'zero');
  const width = attributes.width(16, 'out_width');
  const pins = [input('A', attributes.width(8, 'in_width'), -40), output('Y', width)];
  if (type === 'input') pins.push(input('fill', 1, -20, -20));
  return operator('EXTEND', pins, (maker) => {
    const word = maker.word('A');
    return resized(word, width, type === 'sign' ? signOf(word) : maker.bit('fill', constant(type === 'one')));
  });
}

/** Logisim's transistors conduct one way only. The second of `gates` is opposite the first. */
function transistor(
  attributes: Attributes,
  gates: readonly string[],
  conducts: (maker: PartMaker) => Signal,
): PartKind {
  const isOld =
    attributes.text('selloc') === '' && (attributes.text('gate') !== '' || attributes.dialect.isUpTo(3, 5, 0));
  const side = 20 * (isOld ? (attributes.text('gate') === 'br' ? 1 : -1) : selectSide(attributes, 'tr'));
  const controls = gates.map((name, index) => input(name, 1, -20, index === 0 ? side : -side));
  const pins = [input('A', attributes.width(), -40), ...controls, triState('Y', attributes.width())];
  return { pins: facedPins(pins, attributes), build: (maker) => maker.pass('A', 'Y', maker.keep(conducts(maker))) };
}

/** Off the grid, so that no wire can end on it. */
export const SWITCH_LEVER: GridPoint = { x: -7, y: 3 };

/** Evolution's switch passes its input on while it is closed. The reader puts a button on its lever. */
function passSwitch(attributes: Attributes): PartKind {
  const pins = turnedPins([input('A', attributes.width(), -20), triState('Y', attributes.width())], attributes);
  const lever = input('G', 1, SWITCH_LEVER.x, SWITCH_LEVER.y);
  return { pins: [...pins, lever], build: (maker) => maker.pass('A', 'Y', maker.keep(maker.bit('G'))) };
}

function dipSwitch(attributes: Attributes): PartKind {
  const count = attributes.width(8, 'number');
  const fromNorth = (attributes.assuming({ facing: 'north' }).facing + 3) % 4;
  // Facing south, it is not turned but moved, so that its first switch stays on the left.
  const pointOf = (place: number): GridPoint =>
    fromNorth === 2 ? { x: 10 * (place - count - 1), y: 0 } : turned({ x: 10 * place, y: 0 }, fromNorth);
  const pins = times(count, (index) => ({ ...passive(`${index + 1}`, 1), ...pointOf(index + 1) }));
  return { pins, terminal: { isInput: true, anywhere: true } };
}

const display = (...pins: Pin[]): PartKind => ({ pins, terminal: { isInput: false } });

/** Left to right along the top, and then along the bottom. */
const SEGMENTS = ['g', 'f', 'a', 'b', 'e', 'd', 'c', 'dp'];

export const WIRING_PARTS: PartTable = {
  Pin: pinPart,
  Clock: clock,
  Splitter: splitter,
  Tunnel: (attributes) => ({ pins: [passive('A', attributes.width())], naming: 'tunnel' }),
  Probe: () => ({ pins: [passive('A', 0)], naming: 'probe' }),
  Constant: (attributes) => constantPart(attributes.value('value', 1n), attributes.width()),
  Power: (attributes) => constantPart(-1n, attributes.width()),
  Ground: (attributes) => constantPart(0n, attributes.width()),
  'Pull Resistor': (attributes) => ({
    pins: [passive('Y', 0)],
    pull: ({ 0: 0, 1: 1 } as const)[attributes.text('pull', '0')],
  }),
  'Bit Extender': bitExtender,
  Transistor: (attributes) =>
    transistor(attributes, ['G'], (maker) => (attributes.text('type') === 'n' ? maker.bit('G') : not(maker.bit('G')))),
  'Transmission Gate': (attributes) =>
    transistor(attributes, ['P', 'N'], (maker) => {
      const [p, n] = [maker.bit('P'), maker.bit('N')];
      return mux(xor([p, n]), unknown('contention'), and([n, not(p)]));
    }),
  'AND Gate': (attributes) => gatePart('AND', attributes),
  'OR Gate': (attributes) => gatePart('OR', attributes),
  'NAND Gate': (attributes) => gatePart('NAND', attributes),
  'NOR Gate': (attributes) => gatePart('NOR', attributes),
  'XOR Gate': (attributes) => gatePart('XOR', attributes),
  'XNOR Gate': (attributes) => gatePart('XNOR', attributes),
  'Odd Parity': (attributes) => gatePart('XOR', attributes, true),
  'Even Parity': (attributes) => gatePart('XNOR', attributes, true),
  'NOT Gate': (attributes) => buffer('NOT', attributes.whole('size', 30, 20, 30), attributes),
  Buffer: (attributes) => buffer('BUF', 20, attributes),
  'Controlled Buffer': (attributes) => controlledBuffer(attributes, false),
  'Controlled Inverter': (attributes) => controlledBuffer(attributes, true),
  Button: () => ({ pins: [passive('Y', 1)], terminal: { isInput: true, anywhere: true } }),
  DipSwitch: dipSwitch,
  Switch: passSwitch,
  LED: () => display(passive('A', 1)),
  '7-Segment Display': () => display(...SEGMENTS.map((name, i) => passive(name, 1, 10 * (i % 4), i < 4 ? 0 : 60))),
  'Hex Digit Display': () => display(passive('d', 4), passive('dp', 1, 10)),
};

/** Parts that drive nothing, and so can be left out. */
export const IDLE_PARTS: ReadonlySet<string> = new Set([
  'Text',
  'NoConnect',
  'TTY',
  'DotMatrix',
  'LedBar',
  'RGBLED',
  'RGB Video',
  'Buzzer',
  'Image',
]);
