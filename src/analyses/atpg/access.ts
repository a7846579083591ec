import { Random } from '../../base/random.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Access } from '../../logic/encode/access.ts';

const shareOf = (count: number, percent: number): number =>
  percent > 0 ? Math.max(1, Math.round((count * percent) / 100)) : 0;

const ascending = (a: number, b: number): number => a - b;

/** A seeded choice of `percent` of the flip-flops, at least one unless that is 0. */
export function randomScan({ flipFlops }: Netlist, percent: number, seed: number): number[] {
  const all = [...flipFlops.names.keys()];
  return new Random(seed).sample(all, shareOf(all.length, percent)).sort(ascending);
}

/**
 * The setting of Erb et al., section V: a seeded `percent` of the inputs and scan flip-flops that the tester has
 * become X sources. A chosen input gives a new unknown in every frame, and a chosen flip-flop leaves the scan chain.
 */
export function withRandomUnknowns(
  { inputs }: Netlist,
  { xInputs, scan }: Access,
  percent: number,
  seed: number,
): Access {
  const taken = new Set(xInputs);
  // A flip-flop stands in the pool as the complement of its index.
  const pool = [...[...inputs.keys()].filter((input) => !taken.has(input)), ...scan.map((index) => ~index)];
  const chosen = new Set(new Random(~seed).sample(pool, shareOf(pool.length, percent)));
  return {
    xInputs: [...xInputs, ...[...chosen].filter((item) => item >= 0)].sort(ascending),
    scan: scan.filter((index) => !chosen.has(~index)),
  };
}
