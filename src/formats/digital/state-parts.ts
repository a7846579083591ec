// Digital's flip-flops, counters and memories.

import { and, mux, not, ONE, or, unknown, xor, ZERO } from '../../circuit/cells/expression.ts';
import { chosen, constantWord, hasValue, masked, type Signal, stepped } from '../drawings/parts/bit-vectors.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { type Contents, ram, rom, type Write } from '../drawings/parts/memory.ts';
import { type FlipFlop, flipFlop, JK_NEXT, STORED, setOrReset, store } from '../drawings/parts/storage.ts';
import { input, output, type PartKind, type Pin, triState } from '../drawings/sheet.ts';
import type { Attributes } from './attributes.ts';
import { box } from './shapes.ts';
import type { PartTable } from './wiring-parts.ts';

/**
 * The pins of a box. `inputs` has Digital's names, which its bubbles go by, and then `:width` for a bus. The clock `C`
 * becomes `CK`.
 */
function boxOf(attributes: Attributes, inputs: string, outputs: readonly Pin[], steps?: number): Pin[] {
  const pins = inputs.split(' ').map((item) => {
    const [name, width = '1'] = item.split(':');
    return { ...input(name === 'C' ? 'CK' : name, Number(width)), inverted: attributes.invertedInputs.includes(name) };
  });
  return box(pins, outputs, steps);
}

/** A part whose value counts as a measurement can be tested by its label. */
const measured = (attributes: Attributes, kind: PartKind): PartKind =>
  attributes.flag('valueIsProbe') ? { ...kind, naming: 'probe', probed: 'Q' } : kind;

function flipFlopPart(attributes: Attributes, inputs: string, model: FlipFlop, bits = 1): PartKind {
  const pins = boxOf(attributes, inputs, [output('Q', bits), output('QN', bits)]);
  // A file cannot tell a default of 0 from none, so only another value is the author's word on the start.
  return measured(attributes, flipFlop(pins, { ...model, initial: attributes.value('Default') || undefined }));
}

/** In Digital, set wins. */
const FORCED = { set: 'Set', reset: and<string>(['Clr', not('Set')]) };

function counter(attributes: Attributes, hasPreset: boolean): PartKind {
  const { bits } = attributes;
  const inputs = hasPreset ? `en C dir in:${bits} ld clr` : 'en C clr';
  const all = BigInt.asUintN(bits, -1n);
  const most = (hasPreset && attributes.value('maxValue') & all) || all;
  const build = (maker: PartMaker): void => {
    const [count, down, enable] = [maker.nets('Q'), maker.bit('dir', ZERO), maker.bit('en')];
    const atEnd = mux(down, hasValue(count, most), hasValue(count, 0n));
    const restart = masked(constantWord(most, bits), down);
    const next = most === all ? stepped(count, down) : chosen(atEnd, stepped(count, down), restart);
    const counted = chosen(enable, count, next);
    const loaded = hasPreset ? chosen(maker.bit('ld'), counted, maker.word('in')) : counted;
    store(maker, count, masked(loaded, not(maker.bit('clr'))));
    maker.drive('ovf', [and([atEnd, enable])]);
  };
  const pins = boxOf(attributes, inputs, [output('Q', bits), output('ovf', 1)]);
  return measured(attributes, { pins, build, sign: 'COUNTER' });
}

/** In `inputs`, `:a` is the width of an address and `:d` that of a word. */
function memory(
  attributes: Attributes,
  inputs: string,
  outputs: string,
  build: PartKind['build'],
  steps = 3,
): PartKind {
  const { bits } = attributes;
  const sized = inputs.replaceAll(':a', `:${attributes.whole('AddrBits', 2, 1, 24)}`).replaceAll(':d', `:${bits}`);
  const data = outputs.split(' ').map((name) => triState(name, bits));
  return { pins: boxOf(attributes, sized, data, steps), build, sign: /str|we/i.test(inputs) ? 'RAM' : 'ROM' };
}

function writePort(maker: PartMaker, address: string, data: string, enable: Signal): Write {
  const clock = maker.has('CK') ? maker.bit('CK') : undefined;
  return { address: maker.word(address), data: maker.word(data), enable, clock };
}

function romPart(attributes: Attributes, ports: readonly string[], loaded?: Contents): PartKind {
  const inputs = ports.map((port) => `A${port}:a ${port ? `s${port}` : 'sel'}`).join(' ');
  const kind = memory(attributes, inputs, ports.map((port) => `D${port}`).join(' '), (maker) => {
    for (const port of ports) {
      const word = rom(maker, maker.word(`A${port}`), attributes.bits, loaded ?? attributes.contents());
      maker.drive(`D${port}`, word, maker.bit(port ? `s${port}` : 'sel'));
    }
  });
  const isLoaded = attributes.flag('autoReload') || (attributes.flag('isProgramMemory') && !attributes.element('Data'));
  return isLoaded && !loaded ? { ...kind, sign: undefined, unknown: 'its contents are in another file' } : kind;
}

/** A ROM of this name whose words come from a file. */
export const loadedRom = (name: string, attributes: Attributes, words: Contents): PartKind =>
  romPart(attributes, name === 'ROM' ? [''] : ['1', '2'], words);

/** `data` is the pin that it writes from, which may be its output. */
const clockedRam =
  (data: string, contents?: Contents) =>
  (maker: PartMaker): void => {
    const [word] = ram(maker, [maker.word('A')], writePort(maker, 'A', data, maker.bit('str')), { contents });
    maker.drive('D', word, maker.bit('ld'));
  };

const readsChip = (maker: PartMaker): Signal => and([maker.bit('CS'), maker.bit('OE'), not(maker.bit('WE'))]);

export const STATE_PARTS: PartTable = {
  D_FF: (attributes) => flipFlopPart(attributes, `D:${attributes.bits} C`, { type: 'DFF', data: 'D' }, attributes.bits),
  D_FF_AS: (attributes) =>
    flipFlopPart(attributes, `Set D:${attributes.bits} C Clr`, { type: 'DFF', data: 'D', ...FORCED }, attributes.bits),
  JK_FF: (attributes) => flipFlopPart(attributes, 'J C K', { type: 'JK', data: JK_NEXT }),
  JK_FF_AS: (attributes) => flipFlopPart(attributes, 'Set J C K Clr', { type: 'JK', data: JK_NEXT, ...FORCED }),
  T_FF: (attributes) =>
    attributes.flag('withEnable', true)
      ? flipFlopPart(attributes, 'T C', { type: 'T', data: xor([STORED, 'T']) })
      : flipFlopPart(attributes, 'C', { type: 'T', data: not(STORED) }),
  RS_FF: (attributes) => flipFlopPart(attributes, 'S C R', { type: 'RS', data: setOrReset(unknown('contention')) }),
  RS_FF_AS: (attributes) =>
    flipFlopPart(attributes, 'S R', {
      type: 'RS',
      enable: or(['S', 'R']),
      data: mux<string>('R', ONE, and<string>(['S', unknown('contention')])),
      shows: [and<string>([STORED, not('R')]), not(or([STORED, 'S']))],
    }),
  Register(attributes) {
    const pins = boxOf(attributes, `D:${attributes.bits} C en`, [output('Q', attributes.bits)]);
    return measured(attributes, flipFlop(pins, { type: 'DFF', data: 'D', enable: 'en' }));
  },
  Counter: (attributes) => counter(attributes, false),
  CounterPreset: (attributes) => counter(attributes, true),
  ROM: (attributes) => romPart(attributes, ['']),
  ROMDualPort: (attributes) => romPart(attributes, ['1', '2']),
  RAMDualPort: (attributes) => memory(attributes, 'A:a Din:d str C ld', 'D', clockedRam('Din')),
  EEPROMDualPort: (attributes) =>
    memory(attributes, 'A:a Din:d str C ld', 'D', clockedRam('Din', attributes.contents())),
  RAMSinglePort: (attributes) => memory(attributes, 'A:a str C ld', 'D', clockedRam('D')),
  RAMSinglePortSel: (attributes) =>
    memory(attributes, 'A:a CS WE OE', 'D', (maker) => {
      const write = writePort(maker, 'A', 'D', and([maker.bit('CS'), maker.bit('WE')]));
      maker.drive('D', ram(maker, [write.address], write)[0], readsChip(maker));
    }),
  // It takes the address when a write begins, and the data when it ends.
  EEPROM: (attributes) =>
    memory(attributes, 'A:a CS WE OE', 'D', (maker) => {
      const [given, writing] = [maker.word('A'), maker.keep(and([maker.bit('CS'), maker.bit('WE')]))];
      const address = maker.newNets('.address', given.length);
      store(maker, address, given, { clock: writing });
      const write = { address, data: maker.word('D'), enable: ONE, clock: not(writing) };
      maker.drive('D', ram(maker, [given], write, { contents: attributes.contents() })[0], readsChip(maker));
    }),
  RAMAsync: (attributes) =>
    memory(attributes, 'A:a D:d we', 'Q', (maker) => {
      const write = writePort(maker, 'A', 'D', maker.bit('we'));
      maker.drive('Q', chosen(write.enable, ram(maker, [write.address], write)[0], write.data));
    }),
  BlockRAMDualPort: (attributes) =>
    memory(attributes, 'A:a Din:d str C', 'D', (maker) => {
      const write = writePort(maker, 'A', 'Din', maker.bit('str'));
      store(maker, maker.nets('D'), ram(maker, [write.address], write)[0]);
    }),
  RAMDualAccess: (attributes) =>
    memory(attributes, 'str C ld 1A:a 1Din:d 2A:a', '1D 2D', (maker) => {
      const write = writePort(maker, '1A', '1Din', maker.bit('str'));
      const [first, second] = ram(maker, [write.address, maker.word('2A')], write);
      maker.drive('1D', first, maker.bit('ld'));
      maker.drive('2D', second);
    }),
  RegisterFile(attributes) {
    const build = (maker: PartMaker): void => {
      const [a, b] = ram(maker, [maker.word('Ra'), maker.word('Rb')], writePort(maker, 'Rw', 'Din', maker.bit('we')));
      maker.drive('Da', a);
      maker.drive('Db', b);
    };
    return memory(attributes, 'Din:d we Rw:a C Ra:a Rb:a', 'Da Db', build, 4);
  },
};
