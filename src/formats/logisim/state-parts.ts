// Logisim's flip-flops, registers and counters, in their classic shapes and in Evolution's.

import { times } from '../../base/times.ts';
import { and, constant, type Expression, mux, not, ONE, or, xor, ZERO } from '../../circuit/cells/expression.ts';
import { chosen, constantWord, hasValue, less, masked, stepped, type Word } from '../drawings/parts/bit-vectors.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { flipFlop, JK_NEXT, STORED, store, type Trigger } from '../drawings/parts/storage.ts';
import { input, output, type PartKind, type Pin } from '../drawings/sheet.ts';
import type { Attributes, PartTable } from './attributes.ts';

export function triggerOf(attributes: Attributes): Trigger {
  const trigger = attributes.text('trigger', 'rising');
  return ['rising', 'falling', 'high', 'low'].includes(trigger)
    ? (trigger as Trigger)
    : attributes.fail('A trigger is rising, falling, high or low.');
}

function flipFlopPins({ isClassic, dialect }: Attributes, [first, second]: readonly string[]): Pin[] {
  if (!isClassic)
    return [
      input(first, 1, -10, 10),
      ...(second ? [input(second, 1, -10, 30)] : []),
      input('CK', 1, -10, 50),
      ...[input('CLR', 1, 20, 60, 0), input('SET', 1, 20, 0, 0), output('Q', 1, 50, 10), output('QN', 1, 50, 50)],
    ];
  return [
    ...(second ? [input(first, 1, -40, 0), input(second, 1, -40, 20)] : [input(first, 1, -40, 20)]),
    input('CK', 1, -40, second ? 10 : 0),
    ...(dialect.isEvolution ? [] : [input('EN', 1, -20, 30, 1)]),
    ...[input('CLR', 1, -10, 30, 0), input('SET', 1, -30, 30, 0), output('Q', 1), output('QN', 1, 0, 20)],
  ];
}

/** One whose data is left open only ever follows its set and its clear. */
function flipFlopPart(attributes: Attributes, inputs: string[], data: Expression, takes: Expression = ONE): PartKind {
  return flipFlop(flipFlopPins(attributes, inputs), (maker) => ({
    type: inputs.length > 1 || inputs[0] === 'T' ? inputs.join('') : 'DFF',
    data,
    trigger: triggerOf(attributes),
    enable: and([takes, maker.has('EN') ? 'EN' : ONE, constant(inputs.every((name) => maker.isDriven(name)))]),
    reset: 'CLR',
    set: 'SET',
  }));
}

function register(attributes: Attributes): PartKind {
  const width = attributes.width(8);
  const pins = attributes.isClassic
    ? [input('D', width, -30), input('EN', 1, -30, 10, 1), input('CK', 1, -20, 20), input('CLR', 1, -10, 20, 0)]
    : [input('D', width, 0, 30), input('EN', 1, 0, 50, 1), input('CK', 1, 0, 70), input('CLR', 1, 30, 90, 0)];
  pins.push(attributes.isClassic ? output('Q', width) : output('Q', width, 60, 30));
  const build = (maker: PartMaker): void => {
    const controls = { trigger: triggerOf(attributes), enable: maker.bit('EN'), reset: maker.bit('CLR') };
    store(maker, maker.nets('Q'), maker.word('D'), controls);
  };
  return { pins, build, sign: width > 1 ? 'REGISTER' : undefined };
}

function counterPins({ isClassic, dialect }: Attributes, width: number): Pin[] {
  if (isClassic)
    return [
      ...[input('D', width, -30, 0, 0), input('LD', 1, -30, -10, 0), input('EN', 1, -30, 10, 1)],
      ...(dialect.isEvolution ? [input('UP', 1, -20, -20, 1)] : []),
      ...[input('CK', 1, -20, 20), input('CLR', 1, -10, 20, 0), output('Q', width), output('carry', 1, 0, 10)],
    ];
  const [x, y] = [190 + 10 * Math.trunc((width - 8) / 5), width === 1 ? 120 : 110];
  return [
    ...[input('D', width, 0, y), input('LD', 1, 0, 30, 0), input('EN', 1, 0, 70, 1), input('UP', 1, 0, 50, 1)],
    ...[input('CK', 1, 0, 80), input('CLR', 1, 0, 20, 0), output('Q', width, x, y), output('carry', 1, x, 50)],
  ];
}

/** Logisim 2.7 has no pin for the direction: it counts down while it is told both to load and to count. */
function counter(attributes: Attributes): PartKind {
  const width = attributes.width(8);
  const most = BigInt.asUintN(width, attributes.value('max', 0xffn));
  const build = (maker: PartMaker): void => {
    const [count, load, enable, reset] = [maker.nets('Q'), maker.bit('LD'), maker.bit('EN'), maker.bit('CLR')];
    const down = maker.has('UP') ? not(maker.bit('UP')) : and([load, enable]);
    const [top, given] = [constantWord(most, width), maker.word('D')];
    const cut = given.map((bit, index) => and([bit, top[index]]));
    const loaded = chosen(less(top, given), given, cut);
    const atGoal = mux(down, hasValue(count, most), hasValue(count, 0n));
    const onward = stepped(count, down);
    const goal = attributes.text('ongoal', 'wrap');
    const wrapsByItself = goal === 'continue' || (goal === 'wrap' && most === BigInt.asUintN(width, -1n));
    const atEnd: Word = goal === 'stay' ? count : goal === 'load' ? loaded : masked(top, down);
    const counted = wrapsByItself ? onward : chosen(atGoal, onward, atEnd);
    const loads = maker.has('UP') ? load : and([load, not(enable)]);
    store(maker, count, chosen(loads, counted, loaded), {
      trigger: triggerOf(attributes),
      enable: or([load, enable]),
      reset,
    });
    maker.drive('carry', [and([atGoal, not(reset)])]);
  };
  return { pins: counterPins(attributes, width), build, sign: 'COUNTER' };
}

function shiftRegister(attributes: Attributes): PartKind {
  const [width, length] = [attributes.width(), attributes.whole('length', 8, 1, 64)];
  const { isClassic } = attributes;
  const isParallel = attributes.flag('parallel', true);
  const stages = times(isParallel ? length : 0, (stage) => {
    const [x, y] = [20 + 10 * stage, 90 + 20 * stage];
    if (isClassic) return [input(`D${stage}`, width, x, -20), output(`Q${stage}`, width, x, 20)];
    return [input(`D${stage}`, width, 0, y), ...(stage < length - 1 ? [output(`Q${stage}`, width, 120, y)] : [])];
  });
  const pins = isClassic
    ? [input('D', width), input('SH', 1, 0, -10, 1), input('CK', 1, 0, 10), input('CLR', 1, 10, 20, 0)]
    : [input('D', width, 0, 80), input('SH', 1, 0, 40, 1), input('CK', 1, 0, 50), input('CLR', 1, 0, 20, 0)];
  if (isParallel) pins.push(isClassic ? input('LD', 1, 10, -20, 0) : input('LD', 1, 0, 30, 0));
  const end = isParallel ? 20 + 10 * length : 30;
  pins.push(isClassic ? output('out', width, end) : output('out', width, 120, 70 + 20 * length), ...stages.flat());
  const build = (maker: PartMaker): void => {
    const load = maker.bit('LD', ZERO);
    const controls = { trigger: triggerOf(attributes), enable: or([load, maker.bit('SH')]), reset: maker.bit('CLR') };
    let before = maker.word('D');
    for (let stage = 0; stage < length; stage++) {
      const name = stage === length - 1 && !maker.has(`Q${stage}`) ? 'out' : `Q${stage}`;
      const nets = maker.has(name) ? maker.nets(name) : maker.newNets(`.${name}`, width);
      store(maker, nets, isParallel ? chosen(load, before, maker.word(`D${stage}`)) : before, controls);
      before = nets;
    }
    if (maker.has(`Q${length - 1}`)) maker.drive('out', before);
  };
  return { pins, build, sign: 'SHIFT' };
}

export const STATE_PARTS: PartTable = {
  'D Flip-Flop': (attributes) => flipFlopPart(attributes, ['D'], 'D'),
  'T Flip-Flop': (attributes) => flipFlopPart(attributes, ['T'], xor([STORED, 'T'])),
  'J-K Flip-Flop': (attributes) => flipFlopPart(attributes, ['J', 'K'], JK_NEXT),
  // With S and R both 1, it stays as it is.
  'S-R Flip-Flop': (attributes) => flipFlopPart(attributes, ['S', 'R'], 'S', xor(['S', 'R'])),
  Register: register,
  Counter: counter,
  'Shift Register': shiftRegister,
};
