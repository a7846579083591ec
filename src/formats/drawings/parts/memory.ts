// ROM and RAM.

import { times } from '../../../base/times.ts';
import { and, constantOf, type Expression, not, ONE, or, ZERO } from '../../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../../circuit/cells/models.ts';
import { LIMITS } from '../../../circuit/limits.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import {
  checkSize,
  FIRST_RAM_BITS,
  modelStart,
  type Shape,
  sparseContents,
} from '../../../elaborate/memories/contents.ts';
import { bitOfValue, bitsFor, chosen, hasValue, masked, type Signal, selected, type Word } from './bit-vectors.ts';
import type { PartMaker } from './maker.ts';
import { store } from './storage.ts';

/**
 * The first words of a memory, up to so many bits, are told from the others by gates of their own. Documents name those
 * gates' nets, and the registers that the first words of a RAM with a clear are made of, so both must stay.
 */
const FIRST_BITS = { rom: LIMITS.memoryBits, ram: FIRST_RAM_BITS, cleared: 2 ** 12 };

/** The words of a memory from address 0. Those past the end are 0. */
export type Contents = readonly bigint[];

/** Reads words in hexadecimal, where `4*ff` is a run of four. Gives nothing for a list that is not like that. */
export function contentsOf(items: readonly string[], most: number): Contents | undefined {
  const words: bigint[] = [];
  for (const item of items) {
    const match = /^(?:(\d+)\*)?([\da-f]{1,16})$/i.exec(item);
    if (!match) return undefined;
    const [count, word] = [Math.min(Number(match[1] ?? 1), most - words.length), BigInt(`0x${match[2]}`)];
    for (let i = 0; i < count; i++) words.push(word);
  }
  return words.slice(0, words.findLastIndex((word) => word !== 0n) + 1);
}

export interface Write {
  readonly address: Word;
  readonly data: Word;
  readonly enable: Signal;
  /** Without it, the port writes in every frame in which it is enabled. */
  readonly clock?: Signal;
}

/** How many address lines the first words have. */
const firstLines = (lines: number, width: number, bits: number): number =>
  Math.min(lines, Math.floor(Math.log2(bits / width)));

const isFirst = (address: Word, lines: number): Signal => and(address.slice(lines).map((line) => not(line)));

/** `first` where `address` has no more than `lines` lines set, and else `later`. */
const either = (address: Word, lines: number, first: Word, later: Word): Word =>
  chosen(
    isFirst(address, lines),
    later.map((bit) => ({ op: Op.Buf, of: [bit] })),
    first,
  );

/** The word at `address`. */
export function rom(maker: PartMaker, address: Word, width: number, contents: Contents): Word {
  const filled = address.slice(0, bitsFor(Math.max(contents.length - 1, 0)));
  const [word] = addMemory(maker, [filled], { width, first: 0, words: 2 ** filled.length }, { contents });
  return masked(
    either(filled, firstLines(filled.length, width, FIRST_BITS.rom), word, word),
    isFirst(address, filled.length),
  );
}

interface RamOptions {
  readonly contents?: Contents;
  /** Asynchronous. */
  readonly clear?: Signal;
}

/** The word at each of `reads`, as it is before this frame's write. */
export function ram(maker: PartMaker, reads: readonly Word[], write: Write, options: RamOptions = {}): Word[] {
  const { contents, clear } = options;
  const [width, words] = [write.data.length, 2 ** write.address.length];
  checkSize(maker.design, { width, words, first: 0 });
  const lines = firstLines(write.address.length, width, clear === undefined ? FIRST_BITS.ram : FIRST_BITS.cleared);
  const firstEnable = and([write.enable, isFirst(write.address, lines)]);
  if (clear === undefined) {
    const all = addMemory(maker, reads, { width, words, first: 0 }, { contents, write, firstEnable, lines });
    return all.map((word, port) => either(reads[port], lines, word, word));
  }
  const firstWrite = { ...write, address: write.address.slice(0, lines), enable: firstEnable };
  const firstReads = reads.map((address) => address.slice(0, lines));
  const registers = addRegisters(maker, firstWrite, clear, 0, 2 ** lines);
  const first = firstReads.map((address) => selected(address, registers));
  if (2 ** lines === words) return first;
  let later: Word[];
  if (maker.design.sparse)
    later = addMemory(maker, reads, { width, words: words - 2 ** lines, first: 2 ** lines }, { write, clear });
  else {
    const all = [...registers, ...addRegisters(maker, write, clear, 2 ** lines, words)];
    later = reads.map((address) => selected(address, all));
  }
  return reads.map((address, port) => either(address, lines, first[port], later[port]));
}

/** The words from `from` up to `to`. */
function addRegisters(maker: PartMaker, write: Write, reset: Signal, from: number, to: number): Word[] {
  return times(to - from, (index) => {
    const nets = maker.newNets(`[${from + index}]`, write.data.length);
    const enable = and([write.enable, hasValue(write.address, BigInt(from + index))]);
    const timing = write.clock === undefined ? ({ clock: ONE, trigger: 'high' } as const) : { clock: write.clock };
    store(maker, nets, write.data, { enable, reset, ...timing });
    return nets;
  });
}

interface Ports extends RamOptions {
  readonly write?: Write;
  /** What enables a write to the first words, which have `lines` address lines. */
  readonly firstEnable?: Signal;
  readonly lines?: number;
}

function addMemory(maker: PartMaker, reads: readonly Word[], shape: Shape, ports: Ports): Word[] {
  const { contents, clear, write, firstEnable, lines = Infinity } = ports;
  const { width } = shape;
  checkSize(maker.design, shape);
  const pins = new Map<string, number>();
  // A fault on a branch is named by its pin's position, so the pins that only the later words need come last.
  const laterPins = new Map<string, number>();
  const pin = (name: string, value: Signal, isLater = false): Expression => {
    if (constantOf(value) >= 0) return constantOf(value) ? ONE : ZERO;
    (isLater ? laterPins : pins).set(name, maker.netOf(value));
    return name;
  };
  const bus = (name: string, word: Word, suffix = ''): Expression[] =>
    times(word.length, (i) => word.length - 1 - i)
      .map((bit) => pin(`${name}${bit}${suffix}`, word[bit], name !== 'D' && bit >= lines))
      .reverse();
  const suffixOf = (port: number): string => (port ? `.${port}` : '');
  const writes = (write ? [write] : []).map(({ address, data, enable }) => {
    const port = { address: bus('A', address), data: bus('D', data) };
    const enables = [pin('WE', firstEnable ?? enable)];
    if (lines < address.length) enables.push(and([pin('WE.later', enable, true), or(port.address.slice(lines))]));
    return { ...port, enable: new Array<Expression>(width).fill(or(enables)) };
  });
  const addresses = reads.map((address, port) => bus(write ? 'R' : 'A', address, suffixOf(port)));
  const given = { fill: contents ? 0 : X, words: new Map<number, Uint8Array>() };
  contents?.forEach((word, address) => {
    if (word !== 0n && address < shape.words)
      given.words.set(
        address,
        Uint8Array.from({ length: width }, (_, bit) => bitOfValue(word, bit)),
      );
  });
  const start =
    clear === undefined
      ? modelStart(maker.design, given, shape)
      : { ...sparseContents(given, shape), clear: pin('CLR', clear) };
  for (const [name, net] of laterPins) pins.set(name, net);
  const outputs = reads.flatMap((_, port) => times(width, (i) => `Q${width - 1 - i}${suffixOf(port)}`));
  const type = write ? 'RAM' : 'ROM';
  const model: MemoryModel = {
    type,
    symbol: 'memory',
    inputs: [...pins.keys()],
    outputs,
    ...shape,
    ...start,
    reads: addresses,
    writes,
  };
  const portClocks = write && [write.clock === undefined ? undefined : pin('CK', write.clock)];
  const nets = reads.map((_, port) => maker.newNets(`.read${port || ''}`, width));
  maker.design.instance(
    { type, inputs: [...pins.keys()], outputs: outputs.map((name) => ({ name })), storage: [], model, portClocks },
    [...pins.values()],
    nets.flatMap((word) => word.toReversed()),
    maker.name,
  );
  return nets;
}
