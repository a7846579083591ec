import { quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import { tooWide } from '../syntax/numbers.ts';
import type { Dimension, Fields, Term, TypeSyntax } from '../syntax/tree.ts';
import { type Context, integer } from './context.ts';
import { Signal } from './signal.ts';
import { BIT, BUILT_IN_TYPES, isTwoState, lengthOf, type Type } from './types.ts';

const PORTS_ADVICE = 'A larger one needs one dimension, and must be written only by "<=" on a clock\'s edge.';

export function namedType(context: Context, term: Term): Type | undefined {
  if (typeof term === 'object' && term.kind === 'slice') {
    const element = context.namedType(term.of);
    return element && arrayOf(context, element, term, false);
  }
  const entity =
    typeof term === 'string' ? context.find(term) : term.kind === 'scoped' ? context.entity(term) : undefined;
  if (!entity) return typeof term === 'string' ? BUILT_IN_TYPES.get(term) : undefined;
  return !(entity instanceof Signal) && entity.kind === 'type' ? entity.type : undefined;
}

/** Whether an array has the shape of a memory: one row of words, at addresses from 0 up. */
export const suitsMemory = ({ isUnpacked, element, range = [0, 0] }: Type): boolean =>
  isUnpacked === true && element !== undefined && !element.isUnpacked && Math.min(...range) >= 0;

/** What `mayBeMemory` is left to check its own size. */
export function resolveType(
  context: Context,
  { base, isSigned, packed, members }: TypeSyntax,
  unpacked: readonly Dimension[] = [],
  mayBeMemory = false,
): Type {
  let type = BIT;
  if (typeof base === 'object' && 'fields' in base) type = structure(context, base);
  else if (base !== undefined)
    type =
      (typeof base === 'string' ? BUILT_IN_TYPES.get(base) : undefined) ??
      context.namedType(base) ??
      context.fail(`${typeof base === 'string' ? quoted(base) : 'This'} is no type that xlens knows.`);
  for (const dimension of packed.toReversed()) type = arrayOf(context, type, dimension, false);
  if (isSigned !== undefined) type = { ...type, isSigned };
  if (members) type = { ...type, members: valuesOf(context, members), memberNames: members };
  for (const dimension of unpacked.toReversed()) type = arrayOf(context, type, dimension, true, mayBeMemory);
  return type;
}

/** They are looked up only when a method asks, in the frame that declares them. */
function valuesOf(context: Context, members: readonly string[]): Type['members'] {
  const { frame } = context;
  return () =>
    members.flatMap((name) => {
      const entity = context.find(name, frame);
      return entity && 'bits' in entity ? [entity.bits] : [];
    });
}

export function resolveRange(context: Context, { left, right }: Dimension): [number, number] {
  const first = integer(context, left, 'A bound of a range');
  if (right === undefined && first < 1) context.fail('An array must have at least one element.');
  return right === undefined ? [0, first - 1] : [first, integer(context, right, 'A bound of a range')];
}

function arrayOf(
  context: Context,
  element: Type,
  dimension: Dimension,
  isUnpacked: boolean,
  mayBeMemory = false,
): Type {
  const range = resolveRange(context, dimension);
  const type = { width: lengthOf(range) * element.width, isSigned: false, range, element, isUnpacked };
  const fits = type.width <= LIMITS.busWidth || (mayBeMemory && suitsMemory(type));
  if (!fits || range.some((bound) => Math.abs(bound) >= 2 ** 40))
    context.fail(
      isUnpacked ? `${pastLimit('The memory is larger', LIMITS.memoryBits, 'bits')} ${PORTS_ADVICE}` : tooWide(),
    );
  return type;
}

function structure(context: Context, { kind, isPacked, fields }: Fields): Type {
  const types = fields.map(({ type, unpacked }) => context.typeOf(type, unpacked));
  const width = types.reduce((sum, type) => (kind === 'union' ? Math.max(sum, type.width) : sum + type.width), 0);
  if (width > LIMITS.busWidth) context.fail(tooWide());
  let offset = width;
  const placed = fields.map(({ name }, at) => {
    offset = kind === 'union' ? 0 : offset - types[at].width;
    return [name, { type: types[at], offset }] as const;
  });
  return {
    width,
    isSigned: false,
    fields: new Map(placed),
    isUnion: kind === 'union',
    isUnpackedStruct: kind === 'struct' && !isPacked,
    isTwoState: types.every(isTwoState),
  };
}
