// The value that a term has when it is assigned. A pattern has no type of its own, and takes that of its target.
import { quoted, suggestion } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { type Bit, Unknown, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import type { Pattern, Term } from '../syntax/tree.ts';
import { type Context, integer, type Operand, ownBits, truthOf } from './context.ts';
import { areMatching, BIT, indexAt, isTwoState, lengthOf, rangeOf, type Type } from './types.ts';

/** Worked out at the greater width, and then cut. */
export function fitted(operand: Operand, width: number): Word {
  const bits = operand.bits(Math.max(width, operand.width), operand.isSigned);
  return bits.length === width ? bits : bits.slice(0, width);
}

/** Whether the term is a pattern, lists the elements of an unpacked array, or chooses between such terms. */
function needsType(term: Term, type: Type): boolean {
  if (typeof term === 'string') return false;
  if (term.kind === 'concatenation') return type.isUnpacked === true && term.times === undefined;
  if (term.kind === 'operator') return term.sign === '?' && term.of.slice(1).some((side) => needsType(side, type));
  return term.kind === 'pattern';
}

export function assignedValue(context: Context, term: Term, type: Type): Word {
  if (typeof term === 'object' && needsType(term, type)) {
    if (term.kind === 'pattern') return patternValue(context, term, type);
    if (term.kind === 'concatenation') return elementsValue(context, term.of, type);
    if (term.kind === 'operator') {
      const [condition, yes, no] = term.of;
      const select = truthOf(context, context.operand(condition));
      const { state } = context;
      let [low, high]: Word[] = [];
      const ifLow = state.trial(() => {
        low = context.assigned(no, type);
      });
      const ifHigh = state.trial(() => {
        high = context.assigned(yes, type);
      });
      state.apply(state.merge(select, ifLow, ifHigh));
      return context.gates.choose(select, low, high);
    }
  }
  const operand = context.operand(term);
  if (type.isUnpacked && operand.type?.isUnpacked && operand.width !== type.width)
    context.fail('An array can be assigned only to an array of the same size.');
  if (typeof term === 'string' || term.kind !== 'stream') {
    const bits = fitted(operand, type.width);
    return isTwoState(type)
      ? bits.map((bit) => (bit instanceof Unknown && bit.isLiteral ? ZERO : context.gates.twoState(bit)))
      : bits;
  }
  // Unlike any other value, a stream fills its target from the left.
  if (operand.width > type.width)
    context.fail(`The stream has ${operand.width} bits, but its target only ${type.width}.`);
  return [...context.gates.word(type.width - operand.width, () => ZERO), ...ownBits(operand)];
}

const depthOf = (type?: Type): number => (type?.isUnpacked ? 1 + depthOf(type.element) : 0);

/** In `{a, b}` for an unpacked array, each term is one element, or an array of them. */
function elementsValue(context: Context, terms: readonly Term[], type: Type): Word {
  const element = type.element ?? BIT;
  const words = terms.map((term) => {
    const operand = needsType(term, element) ? undefined : context.operand(term);
    return operand && depthOf(operand.type) === depthOf(type) ? ownBits(operand) : context.assigned(term, element);
  });
  const bits = words.reverse().flat();
  if (bits.length !== type.width)
    context.fail(
      `The braces give ${counted(Math.ceil(bits.length / element.width), 'element')} for an array of ${type.width / element.width}.`,
    );
  return bits;
}

interface Place {
  readonly key: string | number;
  readonly type: Type;
  readonly offset: number;
}

/** The fields or the elements, from left to right. */
function placesOf(type: Type): Place[] {
  if (type.fields) return [...type.fields].map(([key, field]) => ({ key, ...field }));
  const [range, element] = [rangeOf(type), type.element ?? BIT];
  return Array.from({ length: lengthOf(range) }, (_, at) => {
    const position = lengthOf(range) - 1 - at;
    return { key: indexAt(range, position), type: element, offset: position * element.width };
  });
}

/** What a pattern gives the places that it does not name. Of two types that match, the later counts. */
interface Fallbacks {
  readonly byType: { type: Type; term: Term }[];
  otherwise?: Term;
}

function patternValue(context: Context, { of, keys, times }: Pattern, type: Type): Word {
  const places = placesOf(type);
  if (!keys) {
    const count = of.length * (times === undefined ? 1 : integer(context, times, 'The count of a replication'));
    if (count !== places.length) context.fail(`The pattern has ${count} values for ${places.length} places.`);
    return joined(context, type, places, (place, at) => context.assigned(of[at % of.length], place.type));
  }
  const known = new Set(places.map(({ key }) => key));
  const given = new Map<Place['key'], Term>();
  const fallbacks: Fallbacks = { byType: [] };
  for (const [at, key] of keys.entries()) {
    const named = typeof key === 'string' && known.has(key) ? undefined : context.namedType(key);
    if (key === 'default') fallbacks.otherwise = of[at];
    else if (named) fallbacks.byType.push({ type: named, term: of[at] });
    else {
      const own = type.fields && typeof key === 'string' ? key : integer(context, key, 'An index in a pattern');
      if (!known.has(own))
        context.fail(
          `The target has no place ${quoted(`${own}`)}.${suggestion(`${own}`, [...(type.fields?.keys() ?? [])])}`,
        );
      given.set(own, of[at]);
    }
  }
  return joined(context, type, places, (place) => {
    const term = given.get(place.key);
    return term === undefined ? fallbackValue(context, place, fallbacks) : context.assigned(term, place.type);
  });
}

/** A value goes to a whole struct or array if it has that type, and otherwise to each of its parts (IEEE 1800, 10.9). */
function fallbackValue(context: Context, { key, type }: Place, fallbacks: Fallbacks): Word {
  const { byType, otherwise } = fallbacks;
  const typed = byType.findLast((one) => areMatching(one.type, type));
  if (typed) return context.assigned(typed.term, type);
  const isOwn = (term: Term): boolean => {
    if (needsType(term, BIT)) return true;
    const own = context.operand(term).type;
    return own !== undefined && areMatching(own, type);
  };
  const hasParts = type.fields ? !type.isUnion : type.isUnpacked || (!type.members && (type.element?.width ?? 1) > 1);
  if (hasParts && (otherwise === undefined || !isOwn(otherwise)))
    return joined(context, type, placesOf(type), (place) => fallbackValue(context, place, fallbacks));
  return context.assigned(otherwise ?? context.fail(`The pattern gives no value for ${quoted(`${key}`)}.`), type);
}

function joined(context: Context, type: Type, places: Place[], wordOf: (place: Place, at: number) => Word): Word {
  const bits = context.gates.word(type.width, (): Bit => ZERO);
  for (const [at, place] of places.entries())
    for (const [index, bit] of wordOf(place, at).entries()) bits[place.offset + index] = bit;
  return bits;
}
