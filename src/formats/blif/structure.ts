import { bitOf } from '../../circuit/buses.ts';
import { NO_NET, type ScopePort } from '../../circuit/structure.ts';
import type { Design } from '../../elaborate/design.ts';
import type { Model } from './parse.ts';

/** A port, or the bits that BLIF lists one by one as `a[0] a[1] …`. */
export interface PinGroup {
  readonly name: string;
  /** The highest index first. */
  readonly pins: readonly string[];
  readonly range?: { readonly left: number; readonly right: number };
}

/** Joins the bits of each bus, where their indices have no gaps. */
export function pinGroups(pins: Iterable<string>): PinGroup[] {
  const byBus = new Map<string, { pin: string; index?: number }[]>();
  for (const pin of pins) {
    const { bus = pin, index } = bitOf(pin) ?? {};
    if (!byBus.has(bus)) byBus.set(bus, []);
    byBus.get(bus)?.push({ pin, index });
  }
  return [...byBus].flatMap(([name, bits]): PinGroup[] => {
    const sorted = bits.toSorted((a, b) => (b.index ?? 0) - (a.index ?? 0));
    const left = sorted[0].index ?? Number.NaN;
    if (sorted.some(({ index }, i) => index !== left - i)) return bits.map(({ pin }) => ({ name: pin, pins: [pin] }));
    return [{ name, pins: sorted.map(({ pin }) => pin), range: { left, right: left - sorted.length + 1 } }];
  });
}

/** Records an instance of `model` as a block of the design's current scope, and gives the block's index. */
export function addScope(
  design: Design,
  model: Model,
  { name, path }: { readonly name: string; readonly path: string },
  netOf: (pin: string) => number | undefined,
): number {
  const scope = design.scopes.length;
  const portsOf = (pins: Iterable<string>, direction: ScopePort['direction']): ScopePort[] =>
    pinGroups(pins).map(({ name, pins, range }) => {
      const nets = pins.map((pin) => netOf(pin) ?? NO_NET);
      if (range && nets.length > 1) design.buses.push({ name: `${path}.${name}`, nets, ...range, scope });
      return { name, direction, nets };
    });
  const inputs = new Set([...model.inputs.keys(), ...model.clocks.keys()]);
  const outputs = [...model.outputs.keys()].filter((pin) => !inputs.has(pin));
  const ports = [...portsOf(inputs, 'input'), ...portsOf(outputs, 'output')];
  design.scopes.push({ name, type: model.name, kind: 'module', parent: design.scope, ports });
  return scope;
}
