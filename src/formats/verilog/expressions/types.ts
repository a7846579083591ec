import type { Word } from '../../../elaborate/words/gates.ts';

/** The shape of a value. Every type is a row of bits, in which the leftmost element or the first field is the highest. */
export interface Type {
  readonly width: number;
  readonly isSigned: boolean;
  /** The first dimension, whose elements are of the type `element`. */
  readonly range?: readonly [number, number];
  readonly element?: Type;
  /** That dimension stands after the name, as a memory's does. */
  readonly isUnpacked?: boolean;
  readonly fields?: ReadonlyMap<string, { readonly type: Type; readonly offset: number }>;
  readonly isUnion?: boolean;
  readonly isUnpackedStruct?: boolean;
  readonly isReal?: boolean;
  /** As `bit` and `int` are. An array of them says so in its `element`. */
  readonly isTwoState?: boolean;
  /** For an enumeration, its values in order. */
  readonly members?: () => readonly Word[];
  readonly memberNames?: readonly string[];
}

export const BIT: Type = { width: 1, isSigned: false };

export const vector = (width: number, isSigned = false): Type => ({
  width,
  isSigned,
  range: [width - 1, 0],
  element: BIT,
});

const TWO_STATE_BIT: Type = { ...BIT, isTwoState: true };
const twoStateInteger = (width: number): Type => ({ ...vector(width, true), element: TWO_STATE_BIT });
const REAL: Type = { width: 64, isSigned: true, isReal: true };

export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map([
  ['reg', BIT],
  ['logic', BIT],
  ['bit', TWO_STATE_BIT],
  ['byte', twoStateInteger(8)],
  ['shortint', twoStateInteger(16)],
  ['int', twoStateInteger(32)],
  ['integer', vector(32, true)],
  ['longint', twoStateInteger(64)],
  ['time', vector(64)],
  ['real', REAL],
  ['realtime', REAL],
  ['shortreal', REAL],
]);

/** Whether it has no x, and so starts at 0 where any other starts unknown. */
export const isTwoState = (type: Type): boolean => (type.element ? isTwoState(type.element) : type.isTwoState === true);

/** The same for one bit, since an unpacked struct may have members of both kinds. */
export function isTwoStateAt(type: Type, offset: number): boolean {
  if (type.element) return isTwoStateAt(type.element, offset % type.element.width);
  const field = type.isUnpackedStruct
    ? [...(type.fields?.values() ?? [])].find((one) => one.offset <= offset)
    : undefined;
  return field ? isTwoStateAt(field.type, offset - field.offset) : isTwoState(type);
}

/** Whether two types are the same, by the standard's rules for "matching" ones. */
export function areMatching(a: Type, b: Type): boolean {
  if (a.width !== b.width || a.isSigned !== b.isSigned || a.fields !== b.fields || a.members !== b.members)
    return false;
  if (!a.element || !b.element) return a.element === b.element && a.isTwoState === b.isTwoState;
  return !a.isUnpacked === !b.isUnpacked && `${a.range}` === `${b.range}` && areMatching(a.element, b.element);
}

export const rangeOf = (type: Type): readonly [number, number] => type.range ?? [type.width - 1, 0];

export const lengthOf = ([left, right]: readonly [number, number]): number => Math.abs(left - right) + 1;

/** How many elements lie to the right of the one at `index`. */
export const positionOf = ([left, right]: readonly [number, number], index: number): number =>
  left >= right ? index - right : right - index;

export const indexAt = ([left, right]: readonly [number, number], position: number): number =>
  left >= right ? right + position : right - position;

/** The indices under which the bits of a packed type are listed. Several dimensions are counted through. */
export const bitRangeOf = (type: Type): readonly [number, number] | undefined =>
  type.range && type.element?.width === 1 ? type.range : type.width > 1 ? [type.width - 1, 0] : undefined;
