// ELK leads a wire to each of its readers separately, so a bus that feeds a row of blocks would be drawn once for each.
// Handing it on through invisible relays makes it one trunk.
import type { Part } from '../parts.ts';

export interface Relays {
  /** Each relay's bus, and the relay before it, or -1 for the driver. */
  readonly chain: readonly { readonly net: string; readonly after: number }[];
  /** The relay from which a part reads a wire, or -1 for the driver. */
  before(part: number, net: string): number;
}

export const NO_RELAYS: Relays = { chain: [], before: () => -1 };

/** The parts are in their order from left to right. */
export function relaysOf(parts: readonly Part[]): Relays {
  const drivers = new Map(parts.flatMap(({ outputs }, i) => outputs.map(({ net }) => [net, i] as const)));
  const depths: number[] = [];
  for (const { inputs } of parts)
    depths.push(inputs.reduce((most, { net }) => Math.max(most, 1 + (depths[drivers.get(net) ?? -1] ?? 0)), 0));
  // A tap stands just before the first part that it feeds.
  for (const [i, { symbol, outputs }] of parts.entries()) {
    if (symbol !== 'tap') continue;
    const fed = depths.filter((_, k) => k > i && parts[k].inputs.some(({ net }) => net === outputs[0].net));
    if (fed.length > 0) depths[i] = Math.min(...fed) - 1;
  }
  const stops = new Map<string, Set<number>>();
  for (const [i, { inputs }] of parts.entries())
    for (const { net, bundle } of inputs)
      if (bundle && depths[i] > depths[drivers.get(net) ?? i] + 1)
        stops.set(net, (stops.get(net) ?? new Set()).add(depths[i]));
  const chain: { net: string; after: number }[] = [];
  const byStop = new Map<string, number>();
  for (const [net, reached] of stops) {
    let after = -1;
    for (const depth of reached.size > 1 ? [...reached].sort((a, b) => a - b) : []) {
      after = chain.push({ net, after }) - 1;
      byStop.set(`${depth} ${net}`, after);
    }
  }
  return {
    chain,
    before: (part, net) => (part > (drivers.get(net) ?? part) ? (byStop.get(`${depths[part]} ${net}`) ?? -1) : -1),
  };
}
