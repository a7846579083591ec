// Logisim's ROM and RAM. Those of 2.7 and of Evolution share little but their names.

import { times } from '../../base/times.ts';
import { and, mux, not, ONE } from '../../circuit/cells/expression.ts';
import { chosen, type Signal } from '../drawings/parts/bit-vectors.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { type Contents, contentsOf, ram, rom } from '../drawings/parts/memory.ts';
import { activeClock, store } from '../drawings/parts/storage.ts';
import { input, output, type PartKind, triState } from '../drawings/sheet.ts';
import type { Attributes, PartTable } from './attributes.ts';
import { triggerOf } from './state-parts.ts';

const shapeOf = (attributes: Attributes): [lines: number, width: number] => [
  attributes.whole('addrWidth', 8, 1, 32),
  attributes.width(8, 'dataWidth'),
];

function contents(attributes: Attributes): Contents {
  const items = attributes
    .text('contents')
    .replace(/^\s*addr\/data:.*|#.*/g, '')
    .split(/\s+/);
  const words = contentsOf(items.filter(Boolean), 2 ** Math.min(24, shapeOf(attributes)[0]));
  return words ?? attributes.fail('The contents of this memory are not words in hexadecimal.');
}

const clearOf = (maker: PartMaker): Signal | undefined => (maker.isOff('CLR') ? undefined : maker.bit('CLR'));

const SEVERAL_WORDS: PartKind = {
  pins: [],
  unknown: 'xlens knows no memory with several words a line',
};

function romPart(attributes: Attributes): PartKind {
  const [lines, width] = shapeOf(attributes);
  if (attributes.text('line', 'single') !== 'single') return SEVERAL_WORDS;
  const pins = attributes.dialect.isEvolution
    ? [input('A', lines, 0, 10), output('D', width, 240, width === 1 && !attributes.isClassic ? 70 : 60)]
    : [input('A', lines, -140), input('CS', 1, -90, 40, 1), triState('D', width)];
  const words = contents(attributes);
  const build = (maker: PartMaker): void =>
    maker.drive('D', rom(maker, maker.word('A'), width, words), maker.bit('CS'));
  return { pins, build, sign: 'ROM' };
}

function originalRam(attributes: Attributes): PartKind {
  const [lines, width] = shapeOf(attributes);
  const bus = attributes.text('bus', 'combined');
  const pins = [input('A', lines, -140), input('CS', 1, -90, 40, 1), input('OE', 1, -50, 40, 1)];
  pins.push(input('CLR', 1, -30, 40, 0), triState('D', width));
  if (bus !== 'asynch') pins.push(input('CK', 1, -70, 40));
  if (bus === 'separate') pins.push(input('WE', 1, -110, 40, 1), input('Din', width, -140, 20));
  const build = (maker: PartMaker): void => {
    const [address, selects, reads] = [maker.word('A'), maker.bit('CS'), maker.bit('OE')];
    const write = {
      address,
      data: maker.word(bus === 'separate' ? 'Din' : 'D'),
      enable: and([selects, maker.bit('WE', not(reads))]),
      clock: maker.has('CK') ? maker.bit('CK') : undefined,
    };
    maker.drive('D', ram(maker, [address], write, { clear: clearOf(maker) })[0], and([selects, reads]));
  };
  return { pins, build, sign: 'RAM' };
}

function evolutionRam(attributes: Attributes): PartKind {
  const [lines, width] = shapeOf(attributes);
  const { isClassic, dialect } = attributes;
  if (attributes.text('line', 'single') !== 'single') return SEVERAL_WORDS;
  const bus = attributes.text('databus', 'bibus');
  const isShared = bus === 'bidir';
  const byLine = attributes.text('enables', dialect.isHolyCross ? 'line' : 'byte') === 'line';
  const trigger = triggerOf(attributes);
  const isClocked = byLine || trigger === 'rising' || trigger === 'falling';
  const isShort = byLine && isClassic;
  const hasBytes = attributes.text('byteenables') === 'byteEnables' && width > 8 && isClocked && !byLine;
  const bytes = hasBytes ? Math.ceil(width / 8) : 0;
  const y = (isShort ? 60 : isClocked ? 90 + 10 * bytes : 80) + (width === 1 && !isClassic ? 10 : 0);
  const pins = [input('A', lines, 0, 10), input('WE', 1, 0, isShort ? 30 : 50, 0)];
  pins.push(triState('D', width, isShared && !isClassic ? 250 : 240, y));
  if (!isShared) pins.push(input('Din', width, 0, y));
  if (isShared || !byLine) pins.push(input('OE', 1, 0, isShort ? 20 : 60, 1));
  if (isClocked) pins.push(input('CK', 1, 0, isShort ? 40 : 70 + 10 * bytes));
  pins.push(...times(bytes, (byte) => input(`BE${byte}`, 1, 0, 60 + 10 * (bytes - byte), 0)));
  if (attributes.flag('clearpin')) pins.push(input('CLR', 1, 40, 0, 0));
  const build = (maker: PartMaker): void => {
    const [address, given, reads] = [maker.word('A'), maker.word(isShared ? 'D' : 'Din'), maker.bit('OE')];
    // A byte that is not enabled is written back as it was.
    const merged = hasBytes ? maker.newNets('.word', width) : [];
    const data = hasBytes ? merged : given;
    const enable = isClocked ? maker.bit('WE') : activeClock(maker.bit('WE'), trigger);
    const clock = isClocked ? activeClock(maker.bit('CK'), trigger) : undefined;
    const clear = clearOf(maker);
    const kept = attributes.text('type') === 'nonvolatile' ? contents(attributes) : undefined;
    const [stored] = ram(maker, [address], { address, data, enable, clock }, { clear, contents: kept });
    for (const [bit, net] of merged.entries())
      maker.design.assign(net, mux(maker.bit(`BE${Math.floor(bit / 8)}`), stored[bit], given[bit]));
    const written = isShared ? stored : chosen(enable, stored, data);
    const readsAtOnce = !isClocked || byLine || attributes.flag('asyncread');
    const floats = !byLine ? bus !== 'bibus' : isShared;
    let word = isClocked ? stored : written;
    // While it does not read, an output of its own keeps the last word.
    if (!readsAtOnce || (!floats && maker.has('OE') && maker.isDriven('OE'))) {
      const nets = maker.newNets('.out', width);
      if (readsAtOnce) store(maker, nets, word, { clock: reads, trigger: 'high', reset: clear });
      else store(maker, nets, attributes.text('readbehav') === 'war' ? stored : written, { clock, enable: reads });
      word = nets;
    }
    maker.drive('D', word, floats ? reads : ONE);
  };
  return { pins, build, sign: 'RAM' };
}

export const MEMORY_PARTS: PartTable = {
  ROM: romPart,
  RAM: (attributes) => (attributes.dialect.isEvolution ? evolutionRam : originalRam)(attributes),
};
