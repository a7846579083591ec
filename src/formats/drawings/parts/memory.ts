// ROM and RAM. Of a large RAM only the first words are kept, and the others read as X.

import { times } from '../../../base/times.ts';
import { and, constantOf, type Expression, not, ONE, unknown, ZERO } from '../../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../../circuit/cells/models.ts';
import { LIMITS } from '../../../circuit/limits.ts';
import { X } from '../../../circuit/test.ts';
import { bitOfValue, bitsFor, chosen, hasValue, masked, type Signal, selected, type Word } from './bit-vectors.ts';
import type { PartMaker } from './maker.ts';
import { store } from './storage.ts';

const MOST_RAM_BITS = 2 ** 15;
/** A RAM that can be cleared is made of registers, which cost more. */
const MOST_CLEARED_BITS = 2 ** 12;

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

/** How many address lines the part that is kept has. */
function keptLines(maker: PartMaker, lines: number, width: number, mostBits: number): number {
  const kept = Math.min(lines, Math.floor(Math.log2(mostBits / width)));
  if (kept < lines)
    maker.warn(
      `Only the first ${(2 ** kept).toLocaleString('en')} words of ${maker.name} are simulated. The others read as X.`,
    );
  return kept;
}

const isKept = (address: Word, lines: number): Signal => and(address.slice(lines).map((line) => not(line)));

const unknownWord = (width: number): Word => times(width, () => unknown('black-box'));

/** The word at `address`. */
export function rom(maker: PartMaker, address: Word, width: number, contents: Contents): Word {
  const filled = Math.min(address.length, bitsFor(Math.max(contents.length - 1, 0)));
  const lines = keptLines(maker, filled, width, LIMITS.memoryBits);
  const [word] = addMemory(maker, [address.slice(0, lines)], width, contents);
  const known = chosen(isKept(address.slice(0, filled), lines), unknownWord(width), word);
  return masked(known, isKept(address, filled));
}

interface RamOptions {
  readonly contents?: Contents;
  /** Asynchronous. */
  readonly clear?: Signal;
}

/** The word at each of `reads`, as it is before this frame's write. */
export function ram(maker: PartMaker, reads: readonly Word[], write: Write, options: RamOptions = {}): Word[] {
  const { contents, clear } = options;
  const width = write.data.length;
  const lines = keptLines(maker, write.address.length, width, clear === undefined ? MOST_RAM_BITS : MOST_CLEARED_BITS);
  const enable = and([write.enable, isKept(write.address, lines)]);
  const port = { ...write, address: write.address.slice(0, lines), enable };
  const kept = reads.map((address) => address.slice(0, lines));
  const words =
    clear === undefined ? addMemory(maker, kept, width, contents, port) : addRegisters(maker, kept, port, clear);
  return words.map((word, index) => chosen(isKept(reads[index], lines), unknownWord(width), word));
}

function addRegisters(maker: PartMaker, reads: readonly Word[], write: Write, reset: Signal): Word[] {
  const words = times(2 ** write.address.length, (address) => {
    const nets = maker.newNets(`[${address}]`, write.data.length);
    const enable = and([write.enable, hasValue(write.address, BigInt(address))]);
    const timing = write.clock === undefined ? ({ clock: ONE, trigger: 'high' } as const) : { clock: write.clock };
    store(maker, nets, write.data, { enable, reset, ...timing });
    return nets;
  });
  return reads.map((address) => selected(address, words));
}

function addMemory(
  maker: PartMaker,
  reads: readonly Word[],
  width: number,
  contents?: Contents,
  write?: Write,
): Word[] {
  const pins = new Map<string, number>();
  const pin = (name: string, value: Signal): Expression => {
    if (constantOf(value) >= 0) return constantOf(value) ? ONE : ZERO;
    pins.set(name, maker.netOf(value));
    return name;
  };
  const bus = (name: string, word: Word, suffix = ''): Expression[] =>
    times(word.length, (i) => word.length - 1 - i)
      .map((bit) => pin(`${name}${bit}${suffix}`, word[bit]))
      .reverse();
  const suffixOf = (port: number): string => (port ? `.${port}` : '');
  const writes = (write ? [write] : []).map(({ address, data, enable }) => ({
    address: bus('A', address),
    data: bus('D', data),
    enable: new Array<Expression>(width).fill(pin('WE', enable)),
  }));
  const addresses = reads.map((address, port) => bus(write ? 'R' : 'A', address, suffixOf(port)));
  const words = 2 ** reads[0].length;
  const initial = new Uint8Array(words * width).map((_, at) =>
    contents ? bitOfValue(contents[Math.floor(at / width)] ?? 0n, at % width) : X,
  );
  const outputs = reads.flatMap((_, port) => times(width, (i) => `Q${width - 1 - i}${suffixOf(port)}`));
  const type = write ? 'RAM' : 'ROM';
  const shape = { words, width, first: 0, initial, reads: addresses, writes };
  const model: MemoryModel = { type, symbol: 'memory', inputs: [...pins.keys()], outputs, ...shape };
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
