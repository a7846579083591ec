import { LIMITS } from '../../../circuit/limits.ts';
import { type Bit, level } from '../../../elaborate/words/gates.ts';
import { tooWide } from '../syntax/numbers.ts';
import type { NumberTerm, Stream, Term } from '../syntax/tree.ts';
import { fitted } from './assigned.ts';
import {
  type Context,
  integer,
  numberOf,
  type Operand,
  ownBits,
  realOperand,
  selfDetermined,
  withoutEffects,
} from './context.ts';
import { methodOperand } from './enumerations.ts';
import { isInside, operatorOperand } from './operators.ts';
import { partOf, readPart } from './parts.ts';
import { systemOperand } from './system.ts';
import { BIT, vector } from './types.ts';

export function operandOf(context: Context, term: Term): Operand {
  if (typeof term === 'string') return namedOperand(context, term);
  switch (term.kind) {
    case 'number':
      return numberOperand(context, term);
    case 'real':
      return realOperand(context, () => term.value);
    case 'operator':
      return operatorOperand(context, term);
    case 'call':
      return term.name[0] === '$' ? systemOperand(context, term) : context.call(term);
    case 'concatenation':
      return concatenation(context, term.of, term.times);
    case 'stream':
      return stream(context, term);
    case 'method':
      return methodOperand(context, term);
    case 'cast':
      return cast(context, term.to, term.of);
    case 'inside': {
      const { gates } = context;
      const subject = context.operand(term.of);
      const each = (): Bit[] => term.set.map((member) => isInside(context, subject, member));
      return selfDetermined(context, BIT, () => [gates.solid(gates.or(withoutEffects(context, '"inside"', each)))]);
    }
    case 'pattern':
      return context.fail("A pattern '{…} must be assigned directly, or have its type before it.");
    default:
      return namedOperand(context, term);
  }
}

function namedOperand(context: Context, term: Term): Operand {
  const entity = typeof term === 'string' || term.kind === 'scoped' ? context.entity(term) : undefined;
  const real = entity && 'real' in entity ? entity.real : undefined;
  if (real !== undefined) return realOperand(context, () => real);
  const part = partOf(context, term);
  if (part.type.isReal) context.fail('A real variable is not supported. A real parameter is.');
  return selfDetermined(context, part.type, () => readPart(context, part));
}

function numberOperand({ gates }: Context, { bits, fill, isSigned }: NumberTerm): Operand {
  const literal = (digit: string): Bit => {
    if (digit === 'x') return gates.unknown('explicit x', 'constant', true);
    return digit === 'z' ? gates.unknown('explicit z', 'floating', true) : level(digit === '1');
  };
  return {
    width: bits.length,
    isSigned,
    bits(width, extendsSign) {
      if (fill) return gates.word(width, (at) => literal(bits[at] ?? fill));
      return gates.resized(
        gates.word(bits.length, (at) => literal(bits[at])),
        width,
        extendsSign,
      );
    },
  };
}

function concatenation(context: Context, terms: readonly Term[], times?: Term): Operand {
  const count = times === undefined ? 1 : integer(context, times, 'The count of a replication');
  if (count < 0) context.fail('The count of a replication is negative.');
  const parts: Operand[] = [];
  for (const term of terms) parts.push(context.operand(term));
  const width = count * parts.reduce((sum, part) => sum + part.width, 0);
  if (width > LIMITS.busWidth) context.fail(tooWide());
  return selfDetermined(context, vector(width), () => {
    const once = count === 0 ? [] : parts.toReversed().flatMap(ownBits);
    return context.gates.word(width, (at) => once[at % once.length]);
  });
}

/** `<<` cuts the bits into slices from the right, and gives those in the opposite order. */
function stream(context: Context, { of, reverses, slice }: Stream): Operand {
  const operand = context.operand(of);
  if (!reverses) return operand;
  const size =
    slice === undefined ? 1 : (context.namedType(slice)?.width ?? integer(context, slice, 'The size of a slice'));
  if (size < 1) context.fail('The size of a slice must be at least 1.');
  return selfDetermined(context, vector(operand.width), () => {
    const bits = ownBits(operand);
    const slices = Array.from({ length: Math.ceil(bits.length / size) }, (_, at) =>
      bits.slice(at * size, (at + 1) * size),
    );
    return slices.reverse().flat();
  });
}

function cast(context: Context, to: Term, term: Term): Operand {
  const named = context.namedType(to);
  if (named?.isReal) return realOperand(context, () => numberOf(context, context.operand(term)));
  if (named) return selfDetermined(context, named, () => context.assigned(term, named));
  const operand = context.operand(term);
  if (to === 'signed' || to === 'unsigned')
    return selfDetermined(context, vector(operand.width, to === 'signed'), () => ownBits(operand));
  const width = integer(context, to, 'The width of a cast');
  if (width < 1 || width > LIMITS.busWidth)
    context.fail(width < 1 ? 'The width of a cast must be at least 1.' : tooWide());
  return selfDetermined(context, vector(width, operand.isSigned), () => fitted(operand, width));
}
