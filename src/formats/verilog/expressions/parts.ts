// Names with their selects, as they are read and as they are assigned.
import { quoted } from '../../../base/errors.ts';
import { LIMITS } from '../../../circuit/limits.ts';
import { constantWord, integerOf, isConstant } from '../../../elaborate/words/constants.ts';
import { type Bit, ONE, Unknown, type Word } from '../../../elaborate/words/gates.ts';
import { decode, type Index, pick } from '../../../elaborate/words/indexing.ts';
import { tooWide } from '../syntax/numbers.ts';
import { METHODS } from '../syntax/terms.ts';
import type { Select, Term } from '../syntax/tree.ts';
import { type Context, integer, type Operand, ownBits } from './context.ts';
import { Signal } from './signal.ts';
import { BIT, indexAt, lengthOf, positionOf, rangeOf, type Type, vector } from './types.ts';

/** One select: `count` elements of `stride` bits, of which the rightmost is at `index + shift` in `range`. */
interface Step {
  readonly index: number | Operand;
  readonly shift: number;
  readonly range: readonly [number, number];
  readonly stride: number;
  readonly count: number;
}

/** A signal or a value, or a part of one. */
export interface BitRange {
  readonly whole: Signal | (() => Word);
  readonly steps: readonly Step[];
  readonly type: Type;
}

/** Where a part lies in its whole: from bit `start`, of which only those from `low` up to `high` exist. */
interface Window {
  readonly start: number;
  readonly low: number;
  readonly high: number;
}

export const isSelect = (term: Term): term is Select =>
  typeof term === 'object' && (term.kind === 'index' || term.kind === 'slice' || term.kind === 'member');

/** The name that a term with selects starts with. */
export function rootName(term: Term): string {
  if (typeof term === 'string') return term;
  if (term.kind === 'member') return `${rootName(term.of)}.${term.name}`;
  return isSelect(term) ? rootName(term.of) : term.kind === 'scoped' ? term.name : 'This';
}

export function partOf(context: Context, term: Term): BitRange {
  const { gates } = context;
  const entity = context.entity(term);
  if (entity instanceof Signal) return { whole: entity, steps: [], type: entity.type };
  if (entity?.kind === 'constant') {
    // Each use of a parameter that holds an x gives an unknown of its own.
    const fresh = (bit: Bit): Bit => (bit instanceof Unknown ? gates.unknown(bit.cause, bit.kind, true) : bit);
    return {
      whole: () => gates.word(entity.bits.length, (at) => fresh(entity.bits[at])),
      steps: [],
      type: entity.type,
    };
  }
  if (entity) context.fail(`${quoted(rootName(term))} is no signal and no parameter.`);
  if (!isSelect(term)) {
    const operand = context.operand(term);
    return { whole: () => ownBits(operand), steps: [], type: operand.type ?? vector(operand.width, operand.isSigned) };
  }
  const outer = partOf(context, term.of);
  if (term.kind === 'member' && outer.type.members && METHODS.test(term.name))
    return partOf(context, { kind: 'method', of: term.of, name: term.name });
  const { step, type } = stepOf(context, term, outer.type);
  return { whole: outer.whole, steps: [...outer.steps, step], type };
}

function stepOf(context: Context, term: Select, outer: Type): { step: Step; type: Type } {
  if (term.kind === 'member') {
    const { type, offset } =
      outer.fields?.get(term.name) ?? context.fail(`${quoted(rootName(term.of))} has no member ${quoted(term.name)}.`);
    return { step: { index: offset, shift: 0, range: [outer.width - 1, 0], stride: 1, count: type.width }, type };
  }
  const [range, element] = [rangeOf(outer), outer.element ?? BIT];
  const indexOf = (index: Term): Step['index'] =>
    (typeof index === 'object' && index.kind === 'number' ? index.value : undefined) ?? context.operand(index);
  const stride = element.width;
  if (term.kind === 'index')
    return { step: { index: indexOf(term.index), shift: 0, range, stride, count: 1 }, type: element };
  const descends = range[0] >= range[1];
  let step: Step;
  if (term.sign === ':') {
    const [left, right] = [term.left, term.right].map((bound) => integer(context, bound, 'A bound of a part-select'));
    if (left !== right && left > right !== descends && range[0] !== range[1])
      context.fail(
        `${quoted(`${rootName(term)}[${left}:${right}]`)} runs against the declaration, which has [${range.join(':')}].`,
      );
    step = { index: descends ? Math.min(left, right) : right, shift: 0, range, stride, count: lengthOf([left, right]) };
  } else {
    const count = integer(context, term.right, 'The width of a part-select');
    if (count < 1) context.fail('The width of a part-select must be at least 1.');
    const shift = term.sign === '+:' ? (descends ? 0 : count - 1) : descends ? 1 - count : 0;
    step = { index: indexOf(term.left), shift, range, stride, count };
  }
  if (step.count * stride > LIMITS.busWidth) context.fail(tooWide());
  const type = { width: step.count * stride, isSigned: false, element, isUnpacked: outer.isUnpacked };
  return { step, type: { ...type, range: [step.count - 1, 0] } };
}

/** The index of a step: its value if that is a constant. */
function indexOf({ index, shift, range, count }: Step): number | Index {
  if (typeof index === 'number') return index;
  const bits = ownBits(index);
  if (isConstant(bits)) return Number(integerOf(bits, index.isSigned));
  const ends = [1 - count, lengthOf(range) - 1].map((position) => indexAt(range, position) - shift);
  return { bits, isSigned: index.isSigned, lowest: Math.min(...ends), highest: Math.max(...ends) };
}

function narrow({ start, low, high }: Window, { shift, range, stride, count }: Step, index: number): Window {
  const first = start + positionOf(range, index + shift) * stride;
  return { start: first, low: Math.max(low, first), high: Math.min(high, first + count * stride) };
}

const wholeWindow = (width: number): Window => ({ start: 0, low: 0, high: width });

/** The memory that a part lies in, if it is within one word: the address, and the steps within the word. */
export function addressed(
  context: Context,
  { whole, steps }: BitRange,
): { address: Word; steps: readonly Step[] } | undefined {
  if (!(whole instanceof Signal) || !whole.memory || context.isStarting || steps[0]?.count !== 1) return undefined;
  const { index } = steps[0];
  const [bits, isSigned] =
    typeof index === 'number' ? [constantWord(index, 53), true] : [ownBits(index), index.isSigned];
  return { address: whole.memory.addressOf(bits, isSigned), steps: steps.slice(1) };
}

export function readPart(context: Context, part: BitRange): Word {
  const { whole, steps, type } = part;
  if (!(whole instanceof Signal)) {
    const word = whole();
    return steps.length === 0 ? word : readSteps(context, steps, word.length, type.width, (offset) => word[offset]);
  }
  const { memory } = whole;
  if (!memory || context.isStarting)
    return readSteps(context, steps, whole.type.width, type.width, (offset) => context.readBit(whole, offset), whole);
  context.noteRead(whole);
  const within = addressed(context, part);
  if (within) {
    const word = memory.read(within.address);
    return readSteps(context, within.steps, memory.width, type.width, (offset) => word[offset]);
  }
  const words: Word[] = [];
  return readSteps(context, steps, whole.type.width, type.width, (offset) => {
    const position = Math.floor(offset / memory.width);
    words[position] ??= memory.read(memory.addressOf(constantWord(indexAt(rangeOf(whole.type), position), 32), false));
    return words[position][offset % memory.width];
  });
}

function readSteps(
  context: Context,
  steps: readonly Step[],
  wholeWidth: number,
  width: number,
  bitAt: (offset: number) => Bit,
  signal?: Signal,
): Word {
  const { gates } = context;
  const indices = steps.map(indexOf);
  let missing: Word | undefined;
  const outside = (): Word => {
    missing ??= gates.word(width, () => gates.unknown('index out of range'));
    return missing;
  };
  const from = (depth: number, window: Window): Word => {
    if (depth === steps.length) {
      const { start, low, high } = window;
      return gates.word(width, (at) => (start + at >= low && start + at < high ? bitAt(start + at) : outside()[at]));
    }
    const index = indices[depth];
    const option = (value: number): Word => from(depth + 1, narrow(window, steps[depth], value));
    return typeof index === 'number' ? option(index) : pick(gates, index, option, outside());
  };
  const dynamic = indices.filter((index) => typeof index !== 'number');
  if (dynamic.length > 0) {
    const A: Bit[] = [];
    const [plain, S] = [bitAt, dynamic.flatMap(({ bits }) => bits)];
    const seen = new Map<number, Bit>();
    bitAt = (offset) => seen.get(offset) ?? (seen.set(offset, plain(offset)).get(offset) as Bit);
    const word = gates.operator('[]', { A, S }, () => gates.arithmetic([S], () => from(0, wholeWindow(wholeWidth))));
    for (const [, bit] of [...seen].sort(([a], [b]) => a - b)) A.push(bit);
    return word;
  }
  const word = from(0, wholeWindow(wholeWidth));
  if (missing && signal && !signal.isLocal && steps.every(({ index }) => typeof index === 'number'))
    context.warn(`A select does not fit the declaration of ${quoted(signal.name)}, so it gives X.`);
  return word;
}

/** Calls `visit` for each bit of the whole that bit `at` of the part may be. A bit out of range is passed over. */
export function eachTarget(
  context: Context,
  steps: readonly Step[],
  wholeWidth: number,
  visit: (offset: number, at: number, condition: Bit) => void,
  address: Word = [],
): void {
  const indices = steps.map(indexOf);
  const from = (depth: number, window: Window, condition: Bit): void => {
    if (depth === steps.length) {
      context.gates.budget.spend(Math.max(1, window.high - window.low));
      for (let offset = window.low; offset < window.high; offset++) visit(offset, offset - window.start, condition);
      return;
    }
    const index = indices[depth];
    const next = (value: number, when: Bit): void => from(depth + 1, narrow(window, steps[depth], value), when);
    if (typeof index === 'number') next(index, condition);
    else decode(context.gates, index, condition, next);
  };
  // A simulator writes nothing where an index, or the `address` of the word in its memory, has an X.
  const lines = [...address, ...indices.flatMap((index) => (typeof index === 'number' ? [] : index.bits))];
  from(0, wholeWindow(wholeWidth), context.gates.known(lines, 'index'));
}

/** The parts of something that is assigned, the lowest first. */
export function targetsOf(context: Context, term: Term): (BitRange & { whole: Signal })[] {
  if (typeof term === 'object' && term.kind === 'concatenation' && !term.times)
    return term.of.toReversed().flatMap((inner) => targetsOf(context, inner));
  const part = typeof term === 'string' || isSelect(term) ? partOf(context, term) : undefined;
  if (!(part?.whole instanceof Signal))
    return context.fail('Only a signal, a part of one or a concatenation can be driven.');
  if (part.type.isReal) context.fail('A real variable is not supported. A real parameter is.');
  context.checkTarget(part.whole);
  return [{ whole: part.whole, steps: part.steps, type: part.type }];
}

/** The type of all of them together. */
export function typeOfTargets(context: Context, parts: readonly BitRange[]): Type {
  const width = parts.reduce((sum, { type }) => sum + type.width, 0);
  if (width > LIMITS.busWidth) context.fail(tooWide());
  return parts.length === 1 ? parts[0].type : vector(width);
}

/** A bit of a signal. */
export interface Slot {
  readonly signal: Signal;
  readonly offset: number;
}

/** The bits of parts whose indices are constants, with a gap for each that is out of range. */
export function slotsOf(context: Context, parts: readonly (BitRange & { whole: Signal })[]): (Slot | undefined)[] {
  return parts.flatMap(({ whole: signal, steps, type }) => {
    const slots = new Array<Slot | undefined>(type.width).fill(undefined);
    eachTarget(context, steps, signal.type.width, (offset, at, condition) => {
      if (condition !== ONE)
        context.fail(`Outside a process, an index into ${quoted(signal.name)} that is driven must be a constant.`);
      slots[at] = { signal, offset };
    });
    if (slots.includes(undefined))
      context.warn(`A select does not fit the declaration of ${quoted(signal.name)}, so it drives nothing there.`);
    return slots;
  });
}
