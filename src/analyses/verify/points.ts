// What is checked, and when: the user's watches, or else the outputs and the design's own assertions.
import type { Assertion } from '../../circuit/assertions.ts';
import { faninCone } from '../../circuit/graph.ts';
import { findNet, netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { observationName, observationsOf } from '../../circuit/observations.ts';
import { X } from '../../circuit/test.ts';
import { type Condition, watchesOf } from '../triage/watch.ts';

/** Holds where all the conditions of one of its lists do. */
export type Occasions = readonly (readonly Condition[])[];

export interface ObservationPoint {
  readonly name: string;
  readonly node: number;
  /** Where the point is not always watched: it is, unless each list has a condition that surely fails. */
  readonly when?: Occasions;
}

const conditionsOf = (netlist: Netlist, { when }: Assertion): Condition[] =>
  when.map(({ name, value }) => ({ net: findNet(netlist, name), value: value ? 1 : 0 }));

/** Why each assertion that is not used was passed over. */
export const passedOver: (netlist: Netlist) => ReadonlyMap<Assertion, string> = perNetlist((netlist) => {
  const { assertions = [], inputs } = netlist;
  const known = netsByName(netlist);
  const isThere = ({ nets, when }: Assertion): boolean =>
    nets.length > 0 && [...nets, ...when.map(({ name }) => name)].every((name) => known.has(name));
  const assumed = assertions.filter((one) => one.kind === 'assume' && isThere(one));
  const promised = new Set(assumed.flatMap(({ nets }) => nets.map((name) => known.get(name))));
  const reasonFor = (assertion: Assertion): string | undefined => {
    if (!isThere(assertion)) return 'it is not of the form `c |-> !$isunknown(e)` over plain nets, outside a process';
    if (assertion.kind === 'assert') return undefined;
    if (assertion.nets.some((name) => !inputs.includes(known.get(name) as number)))
      return 'it is an assumption about a net that is no input';
    const cone = faninCone(netlist, netsOfOccasions([conditionsOf(netlist, assertion)]), () => false);
    const waitsFor = (net: number): boolean =>
      promised.has(net) && assumed.some(({ nets, when }) => when.length > 0 && nets.includes(netlist.names[net]));
    return cone.some(waitsFor) ? 'its condition reads an input that may itself be unknown' : undefined;
  };
  return new Map(assertions.flatMap((one) => (reasonFor(one) ? [[one, reasonFor(one) as string]] : [])));
});

/** By net, when the assertions of one kind say that it is known. */
export function assertedOccasions(netlist: Netlist, kind: Assertion['kind']): Map<number, Occasions> {
  const occasions = new Map<number, Occasions>();
  for (const assertion of netlist.assertions ?? []) {
    if (assertion.kind !== kind || passedOver(netlist).has(assertion)) continue;
    for (const net of assertion.nets.map((name) => findNet(netlist, name)))
      occasions.set(net, [...(occasions.get(net) ?? []), conditionsOf(netlist, assertion)]);
  }
  return occasions;
}

export const isAlways = (when: Occasions): boolean => when.some((conditions) => conditions.length === 0);

export const netsOfOccasions = (when: Occasions = []): number[] => when.flat().map(({ net }) => net);

/** Whether `when` may hold, or with `surely` must, among values in which an entry above 1 is in doubt. */
export const holdsIn = (values: ArrayLike<number>, when?: Occasions, surely = false): boolean =>
  when?.some((all) => all.every(({ net, value }) => values[net] === value || (!surely && values[net] >= X))) ?? true;

/** The watched nets, and then the D pins of the scan flip-flops. */
export function pointsOf(netlist: Netlist, scan: readonly number[], watch: readonly string[] = []): ObservationPoint[] {
  const { outputs, outputPins, names } = netlist;
  const observed = Array.from(observationsOf(netlist, scan).last, (node, position) => ({
    name: observationName(netlist, scan, position),
    node,
  }));
  const asserted = watch.length > 0 ? undefined : assertedOccasions(netlist, 'assert');
  if (asserted?.size === 0) return observed;
  const watched = new Map<number, Occasions>(
    asserted
      ? [...Array.from(outputs, (net) => [net, [[]]] as [number, Occasions]), ...asserted]
      : watchesOf(netlist, watch).map(({ net, when }) => [net, [when]]),
  );
  const pinOf = new Map(Array.from(outputs, (net, position) => [net, outputPins[position]]));
  const chosen = Array.from(watched, ([net, when]) => ({
    name: names[net],
    node: pinOf.get(net) ?? net,
    ...(!isAlways(when) && { when }),
  }));
  return [...chosen, ...observed.slice(outputs.length)];
}

/** As `--watch` has it after "if". */
export const occasionsText = ({ names }: Netlist, when: Occasions): string =>
  when.map((all) => all.map(({ net, value }) => (value ? '' : '!') + names[net]).join(' & ')).join(' or ');
