// Initial states that give single words of a large memory, which its stub has no flip-flops for.

import { InputError } from '../../base/errors.ts';
import { LIMITS } from '../../circuit/limits.ts';
import { fillName, fillSuffix, type LargeMemory, MEMORY_BIT } from '../../circuit/memories.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { givenNames } from '../../circuit/written.ts';
import { FIRST_RAM_BITS, startingBit } from '../../elaborate/memories/contents.ts';
import type { WordPlace } from '../../elaborate/memories/splice.ts';
import { withListedWords } from '../../logic/memories/fit.ts';

/** Tests, and the netlist that they were read with. It has flip-flops for the words that are `listed`. */
export interface ListedTests {
  readonly netlist: Netlist;
  readonly listed: readonly WordPlace[];
  readonly tests: Test[];
}

const wordsWithin = (bits: number, { words, width }: LargeMemory): number => (words * width > bits ? 0 : words);

/** The flip-flops of a stub as a netlist with every bit has them. Of a memory it takes `wordsOf` words, if any. */
function everyBitOf(stub: Netlist, wordsOf: (memory: LargeMemory) => number): { names: string[]; initial: number[] } {
  const memoryAt = new Map(
    stub.memories?.list.flatMap((memory) => memory.fills.map((fill) => [fill, memory] as const)),
  );
  memoryAt.delete(-1);
  const [names, initial]: [string[], number[]] = [[], []];
  for (const [index, name] of givenNames(stub).entries()) {
    const memory = memoryAt.get(index);
    const words = memory ? wordsOf(memory) : 0;
    if (!memory || words === 0) {
      names.push(name);
      initial.push(stub.flipFlops.initial[index]);
    } else if (memoryAt.get(index - 1) !== memory)
      for (let address = memory.first; address < memory.first + words; address++)
        for (let bit = 0; bit < memory.width; bit++) {
          names.push(`${memory.name}[${address}][${bit}]`);
          initial.push(startingBit(memory.contents, address, bit));
        }
  }
  return { names, initial };
}

/** The names of a circuit's flip-flops, with each bit of every memory that is within the limit for that. */
export const flipFlopNames = (netlist: Netlist): readonly string[] =>
  netlist.memories
    ? everyBitOf(netlist, (memory) => wordsWithin(LIMITS.memoryBits, memory)).names
    : netlist.flipFlops.names;

/** A netlist that is fit only for reading tests whose initial states have these columns. */
const withColumns = (stub: Netlist, names: readonly string[], initial: readonly number[]): Netlist => ({
  ...stub,
  memories: undefined,
  flipFlops: { ...stub.flipFlops, names, initial: Uint8Array.from(initial) },
});

/** Reads tests whose initial states go by these names, as a document's do. The columns keep their meaning for the netlist. */
export function readWithColumns(
  stub: Netlist,
  columns: readonly string[],
  read: (netlist: Netlist) => Test[],
): ListedTests {
  const own = new Set(stub.flipFlops.names);
  const bits = columns.flatMap((name) => {
    const place = own.has(name) ? undefined : placeOfBit(stub, name);
    return place ? { name, initial: startingBit(place.memory.contents, place.address, place.bit) } : [];
  });
  if (bits.length === 0) return { netlist: stub, listed: [], tests: read(stub) };
  const names = [...own, ...bits.map(({ name }) => name)];
  const initial = [...stub.flipFlops.initial.subarray(0, own.size), ...bits.map((bit) => bit.initial)];
  return listing(stub, names, read(withColumns(stub, names, initial)), false);
}

/** Reads tests for a stub. Their initial states may also have a value for every bit of its memories. */
export function readListing(stub: Netlist, read: (netlist: Netlist) => Test[]): ListedTests {
  try {
    return { netlist: stub, listed: [], tests: read(stub) };
  } catch (error) {
    const firstDrawn = ({ words, width }: LargeMemory): number =>
      Math.min(words, 2 ** Math.floor(Math.log2(FIRST_RAM_BITS / width)));
    const ways = [
      (memory: LargeMemory) => wordsWithin(LIMITS.memoryBits, memory),
      ...(stub.drawing ? [firstDrawn] : []),
    ];
    for (const wordsOf of stub.memories && error instanceof InputError ? ways : [])
      try {
        const { names, initial } = everyBitOf(stub, wordsOf);
        return listing(stub, names, read(withColumns(stub, names, initial)), true);
      } catch (other) {
        if (!(other instanceof InputError)) throw other;
      }
    throw error;
  }
}

function placeOfBit(
  { memories }: Netlist,
  name: string,
): { index: number; memory: LargeMemory; address: number; bit: number } | undefined {
  const [, own, word, bit] = MEMORY_BIT.exec(name) ?? [];
  const [index, address] = [memories?.list.findIndex((one) => one.name === own && !one.isRom) ?? -1, Number(word)];
  const memory = memories?.list[index];
  const isInside =
    memory && address >= memory.first && address < memory.first + memory.words && Number(bit) < memory.width;
  return isInside ? { index, memory, address, bit: Number(bit) } : undefined;
}

/**
 * Lists the words that some test starts unlike the rest of their memory. The tests' initial states have these columns.
 * With `infersRest`, what the rest is may follow from the columns of single bits.
 */
function listing(stub: Netlist, columns: readonly string[], tests: readonly Test[], infersRest: boolean): ListedTests {
  const inits = tests.flatMap(({ init }) => (init ? [init] : []));
  const position = new Map(columns.map((name, column) => [name, column]));
  const bits = (inits.length > 0 ? columns : []).flatMap((name, column) => {
    const place = placeOfBit(stub, name);
    return place
      ? {
          ...place,
          column,
          fill: place.memory.name + fillSuffix(startingBit(place.memory.contents, place.address, place.bit)),
        }
      : [];
  });
  // Where every bit has a column, the last one speaks for those that are like it.
  const counts = new Map<LargeMemory, number>();
  for (const { memory } of infersRest ? bits : []) counts.set(memory, (counts.get(memory) ?? 0) + 1);
  const speakers = new Map(
    bits
      .filter(({ memory }) => counts.get(memory) === memory.words * memory.width)
      .map(({ fill, column }) => [fill, column]),
  );
  const fillColumn = (fill: string): number | undefined => position.get(fill) ?? speakers.get(fill);
  const places = new Map<string, WordPlace>();
  for (const { index, memory, address, bit, column, fill } of bits) {
    const usual = (init: Int32Array): number =>
      init[fillColumn(fill) ?? -1] ?? startingBit(memory.contents, address, bit);
    if (inits.some((init) => init[column] !== usual(init))) places.set(`${index} ${address}`, [index, address]);
  }
  const listed = [...places.values()];
  const netlist = withListedWords(stub, listed);
  const { initial } = netlist.flipFlops;
  const sources = Int32Array.from(givenNames(netlist), (name, index) => {
    const fill = fillName(name, initial[index]);
    return fillColumn(name) ?? (index < stub.flipFlops.names.length ? undefined : fillColumn(fill)) ?? -1;
  });
  const converted = (init: Int32Array): Int32Array => sources.map((column, index) => init[column] ?? initial[index]);
  return { netlist, listed, tests: tests.map((test) => (test.init ? { ...test, init: converted(test.init) } : test)) };
}
