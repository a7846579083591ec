// Digital's terminals, wiring, switches and transistors.

import { times } from '../../base/times.ts';
import { and, constant, mux, not, ONE, unknown, xor, ZERO } from '../../circuit/cells/expression.ts';
import type { Signal } from '../drawings/parts/bit-vectors.ts';
import { constantPart, driver } from '../drawings/parts/logic.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { input, output, type PartKind, type Pin, passive, triState } from '../drawings/sheet.ts';
import type { Attributes } from './attributes.ts';
import { STEP } from './shapes.ts';

export type PartTable = Readonly<Record<string, (attributes: Attributes) => PartKind>>;

function inputPart(attributes: Attributes): PartKind {
  const idle =
    attributes.element('InDefault')?.attributes.z === 'true'
      ? 'Z'
      : attributes.value('InDefault', attributes.value('Default'));
  const pinNumber = attributes.text('pinNumber');
  const terminal = { isInput: true, idle, pinNumber, canFloat: attributes.flag('isHighZ') } as const;
  return { pins: [passive('Y', attributes.bits)], terminal };
}

const control = (idle: boolean): PartKind => ({
  pins: [passive('Y', 1)],
  terminal: { isInput: true, anywhere: true, idle: idle ? 1n : 0n },
});

const display = (...pins: Pin[]): PartKind => ({ pins, terminal: { isInput: false } });

/** For each port of one side of a splitter, the bits that it carries. Ports are like `4`, `1*8` and `4-7`. */
function splitting(attributes: Attributes, key: string, fallback: string): number[][] {
  const ports: number[][] = [];
  let next = 0;
  for (const item of attributes.text(key, fallback).replace(/\s/g, '').split(',').filter(Boolean)) {
    const [, first, sign, second] = /^(\d{1,2})(?:([*-])(\d{1,2}))?$/.exec(item) ?? [];
    const [a, b] = [Number(first), Number(second ?? 1)];
    const width = sign === '-' ? Math.abs(a - b) + 1 : a;
    if (!(width >= 1)) attributes.fail(key, 'A splitter takes widths and ranges such as "4,1*2,6-7".');
    for (let copy = 0; copy < (sign === '*' ? b : 1); copy++) {
      const from = sign === '-' ? Math.min(a, b) : next;
      ports.push(times(width, (bit) => from + bit));
      next = Math.max(next, from + width);
    }
  }
  return ports.length > 0 ? ports : [[0]];
}

const spreadingOf = (attributes: Attributes): number => STEP * attributes.whole('splitterSpreading', 1, 1, 100);

function splitter(attributes: Attributes): PartKind {
  const side = (name: string, ports: number[][], x: number): Pin[] =>
    ports.map((threads, row) => ({
      ...passive(name + row, threads.length, x, row * spreadingOf(attributes)),
      threads,
    }));
  return {
    pins: [
      ...side('in', splitting(attributes, 'Input Splitting', '4,4'), 0),
      ...side('out', splitting(attributes, 'Output Splitting', '8'), STEP),
    ],
  };
}

function busSplitter(attributes: Attributes): PartKind {
  const { bits } = attributes;
  const lines = times(bits, (bit) => triState(`D${bit}`, 1, STEP, bit * spreadingOf(attributes)));
  const build = (maker: PartMaker): void => {
    const outward = maker.bit('OE');
    for (const [bit, { name }] of lines.entries()) {
      maker.pass(['D', bit], [name, 0], outward);
      maker.pass([name, 0], ['D', bit], not(outward));
    }
  };
  return { pins: [triState('D', bits), input('OE', 1, 0, STEP), ...lines], build };
}

function driverPart(attributes: Attributes, invertsEnable: boolean): PartKind {
  const inverts = attributes.flag('invertDriverOutput');
  const pins = [
    input('D', attributes.bits, -STEP),
    input('EN', 1, 0, attributes.flag('flipSelPos') ? STEP : -STEP),
    triState('Y', attributes.bits, inverts ? 2 * STEP : STEP),
  ];
  return driver(pins, inverts, invertsEnable);
}

function conduct(maker: PartMaker, a: string, b: string, closed: Signal): void {
  maker.pass(a, b, closed);
  maker.pass(b, a, closed);
}

/** Two pins that are one wire, or that have nothing to do with each other. */
const contact = (pins: Pin[], closed: boolean): Pin[] =>
  pins.map((pin) => ({ ...pin, threads: closed ? times(pin.width, (bit) => bit) : undefined }));

/** A switch stays as its author left it. Each pole has a common pin, and one or two others. */
function switchPart(attributes: Attributes, doubleThrow: boolean): PartKind {
  const { bits } = attributes;
  const closed = attributes.flag('Closed');
  const poles = times(attributes.whole('poles', 1, 1, 32), (pole) => {
    const at = (name: string, x: number, y: number, joined: boolean): Pin => ({
      ...passive(name + pole, bits, x, 2 * STEP * pole + y),
      threads: joined ? times(bits, (bit) => pole * bits + bit) : undefined,
    });
    const pins = [at('A', 0, 0, true), at('B', 2 * STEP, 0, closed)];
    return doubleThrow ? [...pins, at('C', 2 * STEP, STEP, !closed)] : pins;
  });
  return { pins: poles.flat() };
}

function relay(attributes: Attributes, doubleThrow: boolean): PartKind {
  const contacts = switchPart(attributes, doubleThrow).pins.map(({ name, width, x, y }) => triState(name, width, x, y));
  const build = (maker: PartMaker): void => {
    const closed = xor([
      maker.bit('L1'),
      maker.bit('L2'),
      constant(!doubleThrow && attributes.flag('relayNormallyClosed')),
    ]);
    for (let pole = 0; maker.has(`A${pole}`); pole++) {
      conduct(maker, `A${pole}`, `B${pole}`, closed);
      if (doubleThrow) conduct(maker, `A${pole}`, `C${pole}`, not(closed));
    }
  };
  return { pins: [input('L1', 1, 0, -2 * STEP), input('L2', 1, 2 * STEP, -2 * STEP), ...contacts], build };
}

/** The source is the lower pin of an N-channel transistor, and the upper pin of a P-channel one. */
function transistor(attributes: Attributes, isN: boolean, isBlown = false): PartKind {
  const [source, drain] = isN ? [2 * STEP, 0] : [0, 2 * STEP];
  const { bits } = attributes;
  const pins = [input('G', 1, 0, source), triState('S', bits, STEP, source), triState('D', bits, STEP, drain)];
  const build = (maker: PartMaker): void => {
    const closed = isN ? maker.bit('G') : not(maker.bit('G'));
    maker.pass('S', 'D', closed);
    if (!attributes.flag('unidirectional')) maker.pass('D', 'S', closed);
  };
  return isBlown ? { pins: pins.map(({ name, width, x, y }) => passive(name, width, x, y)) } : { pins, build };
}

/** It drives `value` while its input has that value. */
function diode(attributes: Attributes, value: Signal, y: number): PartKind {
  if (attributes.flag('Blown')) return { pins: [] };
  const build = (maker: PartMaker): void => maker.drive('Y', [value], xor([maker.bit('A'), not(value)]));
  return { pins: [input('A', 1), triState('Y', 1, 0, y)], build };
}

/** It is active in the first frame alone. */
function reset(attributes: Attributes): PartKind {
  const after = attributes.flag('invertOutput', true) ? 1 : 0;
  const build = (maker: PartMaker): void =>
    maker.design.storage(maker.nets('Y')[0], { isLatch: false, data: constant(after), initial: 1 - after });
  return { pins: [output('Y', 1)], build };
}

const SEGMENTS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'dp'];
const DISPLAY_HEIGHT = 7 * STEP;

export const WIRING_PARTS: PartTable = {
  In: inputPart,
  Clock: inputPart,
  Button: (attributes) => control(attributes.flag('activeLow')),
  DipSwitch: (attributes) => control(attributes.flag('dipDefault')),
  Out: (attributes) => ({
    pins: [passive('A', attributes.bits)],
    terminal: { isInput: false, pinNumber: attributes.text('pinNumber') },
  }),
  LED: () => display(passive('A', 1)),
  'Seven-Seg': () =>
    display(...SEGMENTS.map((name, i) => passive(name, 1, (i % 4) * STEP, i < 4 ? 0 : DISPLAY_HEIGHT))),
  'Seven-Seg-Hex': () => display(passive('d', 4, 2 * STEP, DISPLAY_HEIGHT), passive('dp', 1, 3 * STEP, DISPLAY_HEIGHT)),
  Probe: () => ({ pins: [passive('A', 0)], naming: 'probe' }),
  Tunnel: () => ({ pins: [passive('A', 0)], naming: 'tunnel' }),
  Const: (attributes) => constantPart(attributes.value('Value', 1n), attributes.bits),
  Ground: ({ bits }) => constantPart(0n, bits),
  VDD: ({ bits }) => constantPart(-1n, bits),
  NotConnected: ({ bits }) => ({ pins: [passive('Y', bits)] }),
  PullUp: ({ bits }) => ({ pins: [passive('Y', bits)], pull: 1 }),
  PullDown: ({ bits }) => ({ pins: [passive('Y', bits)], pull: 0 }),
  Reset: reset,
  Splitter: splitter,
  BusSplitter: busSplitter,
  Driver: (attributes) => driverPart(attributes, false),
  DriverInvSel: (attributes) => driverPart(attributes, true),
  Delay: ({ bits }) => ({
    pins: [input('A', bits), output('Y', bits, 2 * STEP)],
    build: (maker) => maker.drive('Y', maker.word('A')),
    timing: 'delay',
  }),
  PinControl: ({ bits }) => ({
    pins: [
      input('wr', bits),
      input('oe', 1, STEP, -STEP),
      output('rd', bits, 2 * STEP, STEP),
      triState('pin', bits, 3 * STEP),
    ],
    build(maker) {
      maker.drive('pin', maker.word('wr'), maker.bit('oe'));
      maker.drive('rd', maker.word('pin'));
    },
  }),
  Switch: (attributes) => switchPart(attributes, false),
  SwitchDT: (attributes) => switchPart(attributes, true),
  Fuse: (attributes) => ({ pins: contact([passive('A', 1), passive('B', 1, STEP)], !attributes.flag('Blown')) }),
  Relay: (attributes) => relay(attributes, false),
  RelayDT: (attributes) => relay(attributes, true),
  NFET: (attributes) => transistor(attributes, true),
  PFET: (attributes) => transistor(attributes, false),
  FGNFET: (attributes) => transistor(attributes, true, attributes.flag('Blown')),
  FGPFET: (attributes) => transistor(attributes, false, attributes.flag('Blown')),
  TransGate: ({ bits }) => ({
    pins: [input('S', 1, STEP, -STEP), input('SN', 1, STEP, STEP), triState('A', bits), triState('B', bits, 2 * STEP)],
    build(maker) {
      // While its two controls agree, Digital's gate stays as it was, which is unknown here.
      const [on, off] = [maker.bit('S'), maker.bit('SN')];
      conduct(maker, 'A', 'B', maker.keep(mux(xor([on, off]), unknown('contention'), and([on, not(off)]))));
    },
  }),
  DiodeForward: (attributes) => diode(attributes, ONE, STEP),
  DiodeForeward: (attributes) => diode(attributes, ONE, STEP),
  Diode: () => ({
    pins: [0, -STEP].map((y, index) => ({ name: index ? 'A' : 'K', width: 1, role: 'guessed', x: 0, y })),
    unknown: 'xlens knows only diodes that pull to a supply',
  }),
  DiodeBackward: (attributes) => diode(attributes, ZERO, -STEP),
};

/** Parts that drive nothing, and so can be left out. */
export const IDLE_PARTS: ReadonlySet<string> = new Set(
  `Text Rectangle Data Testcase PowerSupply Break Stop AsyncSeq GenericInitCode ScopeTrigger LightBulb RGBLED
  PolarityAwareLED SixteenSeg LedMatrix Terminal VGA MIDI`.split(/\s+/),
);
