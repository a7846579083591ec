// Finds the nets that an assertion speaks of. It may only name nets that are there, so the netlist stays as it is.
import { InputError } from '../../../base/errors.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import type { Context } from '../expressions/context.ts';
import { slotsOf, targetsOf } from '../expressions/parts.ts';
import type { Check, Term } from '../syntax/tree.ts';

type NetValue = readonly [net: number, value: number];

/** An assertion over the nets of a design. One that cannot be read has none. */
export interface DesignAssertion extends Pick<Check, 'kind' | 'line'> {
  readonly nets: readonly number[];
  readonly when: readonly NetValue[];
}

const unread = (): never => {
  throw new InputError('This assertion is not read.');
};

/** The lowest bit first. */
const netsOf = (context: Context, term: Term): number[] =>
  slotsOf(context, targetsOf(context, term)).map((slot) => slot?.signal.usedNet(slot.offset) ?? unread());

/** The values that nets must all have for `term` to be `wanted`. */
function valuesFor(context: Context, term: Term, wanted: boolean): NetValue[] {
  if (typeof term === 'string' || term.kind !== 'operator') {
    const nets = netsOf(context, term);
    return wanted && nets.length > 1 ? unread() : nets.map((net) => [net, Number(wanted)]);
  }
  const { sign, of } = term;
  const [first, second] = of;
  if (sign === '!' || (sign === '~' && netsOf(context, first).length === 1)) return valuesFor(context, first, !wanted);
  const isOfBits = (): boolean => of.every((one) => valuesFor(context, one, true).length > 0);
  if (of.length > 1 && (sign === (wanted ? '&&' : '||') || (sign === (wanted ? '&' : '|') && isOfBits())))
    return of.flatMap((one) => valuesFor(context, one, wanted));
  if (!/^[=!]==?$/.test(sign) || typeof second !== 'object' || second.kind !== 'number' || /[xz]/.test(second.bits))
    return unread();
  const isEqual = (sign[0] === '=') === wanted;
  if (!second.bits.includes('1') && second.fill !== '1') return valuesFor(context, first, !isEqual);
  const nets = netsOf(context, first);
  if (second.bits.slice(nets.length).includes('1') || (!isEqual && nets.length > 1)) return unread();
  return nets.map((net, bit) => [net, Number((second.bits[bit] ?? second.fill) === '1') ^ Number(!isEqual)]);
}

export function assertionOf(context: Context, { kind, line, known, when }: Check): DesignAssertion {
  try {
    const nets = known.flatMap((term) => netsOf(context, term).reverse()).filter((net) => net !== NO_NET);
    const values = when.flatMap((term) => valuesFor(context, term, true));
    return values.some(([net]) => net === NO_NET) ? unread() : { kind, line, nets, when: values };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind, line, nets: [], when: [] };
  }
}
