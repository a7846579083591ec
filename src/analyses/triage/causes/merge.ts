import { busName } from '../../../circuit/buses.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { sourceName } from '../../../circuit/sources/record.ts';
import type { RealCause } from './real.ts';

/** The register, the word of a memory or the bus that a source is on. A waiver calls a cause by this. */
export const sourceBus = (netlist: Netlist, node: number): string => busName(sourceName(netlist, node));

export const busOfCause = (netlist: Netlist, { sources }: RealCause): string => sourceBus(netlist, [...sources][0]);

/** The causes of several surveys, each once, in the place where it first stands. */
export function mergedCauses(netlist: Netlist, causes: readonly RealCause[]): RealCause[] {
  const merged = new Map<string, RealCause>();
  for (const cause of causes) {
    const key = `${netlist.op[[...cause.sources][0]]} ${busOfCause(netlist, cause)}`;
    const known = merged.get(key) ?? cause;
    const added = [...cause.nets].filter(([net]) => !known.nets.has(net));
    merged.set(key, {
      ...known,
      sources: new Set([...known.sources, ...cause.sources]),
      nets: new Map([...known.nets, ...added]),
      origins: new Map([...cause.origins, ...known.origins]),
    });
  }
  return [...merged.values()];
}
