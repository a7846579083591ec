import type { MemoryModel } from '../../circuit/cells/models.ts';
import { LIMITS, NEEDS_EVERY_BIT, pastLimit } from '../../circuit/limits.ts';
import type { Contents } from '../../circuit/memories.ts';
import type { Design } from '../design.ts';

export type Shape = Pick<MemoryModel, 'words' | 'width' | 'first'>;

/** A memory within either of these is small: each of its bits is a flip-flop, whatever is asked of it. */
const SMALL = { words: 512, bits: 8192 };

/** Whether a design keeps only the touched words of such a memory. */
export const isSparse = (design: Design, { words, width }: Shape): boolean =>
  design.sparse === 'all' ||
  (design.sparse === true &&
    (words * width > LIMITS.memoryBits || (words > SMALL.words && words * width > SMALL.bits)));

/** Version 1 simulated this many bits of a drawing's RAM, so its documents and pattern files speak of just those. */
export const FIRST_RAM_BITS = 2 ** 15;

export function checkSize(design: Design, shape: Shape): void {
  if (shape.words > LIMITS.memoryWords) design.fail(pastLimit('The memory is larger', LIMITS.memoryWords, 'words'));
  if (shape.words * shape.width > LIMITS.memoryBits && !isSparse(design, shape)) design.fail(NEEDS_EVERY_BIT);
}

/** 0, 1, or 2 for unknown. */
export const startingBit = ({ fill, words }: Contents, address: number, bit: number): number =>
  words.get(address)?.[bit] ?? fill;

/** A model's `initial`, which has each bit. */
export function everyBitOf(contents: Contents, { words, width, first }: Shape): Uint8Array {
  const initial = new Uint8Array(words * width).fill(contents.fill);
  for (const [address, word] of contents.words) initial.set(word, (address - first) * width);
  return initial;
}

/** A model's `contents`, which leave out the words that are like the rest. */
export function sparseContents({ fill, words }: Contents, shape: Shape): Pick<MemoryModel, 'initial' | 'contents'> {
  const unlike = (value: number): [number, Uint8Array][] =>
    [...words].filter(([, word]) => word.some((bit) => bit !== value));
  const fills = words.size < shape.words ? [fill] : [0, 1, 2];
  const [best] = fills.map((value) => ({ value, rest: unlike(value) })).sort((a, b) => a.rest.length - b.rest.length);
  return { initial: new Uint8Array(0), contents: { fill: best.value, words: new Map(best.rest) } };
}

/** The part of a model that says what the memory starts with. */
export const modelStart = (
  design: Design,
  contents: Contents,
  shape: Shape,
): Pick<MemoryModel, 'initial' | 'contents'> =>
  isSparse(design, shape) ? sparseContents(contents, shape) : { initial: everyBitOf(contents, shape) };
