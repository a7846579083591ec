// What a register's states are called, and which register to watch when nobody has chosen one.
import { bitOf } from '../../circuit/buses.ts';
import { flipFlopNamer } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';

export interface NamedRegister {
  readonly name: string;
  /** Indices of flip-flops, the highest bit first. */
  readonly bits: readonly number[];
  /** By the bits of a state. */
  readonly names: ReadonlyMap<string, string>;
}

/** The registers whose values the file names, those with most names first. */
export const namedRegisters: (netlist: Netlist) => NamedRegister[] = perNetlist((netlist) => {
  const indices = new Map(netlist.flipFlops.names.map((name, bit) => [name, bit]));
  const found = netlist.buses.flatMap(({ name, nets, valueNames }) => {
    const bits = valueNames
      ? nets.flatMap((net) => indices.get(flipFlopNamer(netlist)(netlist.names[net] ?? '')) ?? [])
      : [];
    return valueNames && bits.length === nets.length ? { name, bits, names: new Map(valueNames) } : [];
  });
  const distinct = new Map(found.toReversed().map((register) => [register.bits.join(), register]));
  return [...distinct.values()].reverse().sort((a, b) => b.names.size - a.names.size);
});

/** `bits` with those of each bus together, the highest first, so that a state reads as the bus's value. */
export function inReadingOrder({ flipFlops: { names } }: Netlist, bits: readonly number[]): number[] {
  const groups = new Map<string, number[]>();
  for (const bit of bits.toSorted((a, b) => a - b)) {
    const key = bitOf(names[bit])?.bus ?? names[bit];
    if (!groups.get(key)?.push(bit)) groups.set(key, [bit]);
  }
  const indexOf = (bit: number): number => bitOf(names[bit])?.index ?? 0;
  return [...groups.values()].flatMap((group) => group.sort((a, b) => indexOf(b) - indexOf(a)));
}

/** The names of the states of `bits`, by their bits in that order. It has none unless `bits` are a named register's. */
export function stateNames(netlist: Netlist, bits: readonly number[]): Map<string, string> {
  const register = namedRegisters(netlist).find(
    (one) => one.bits.length === bits.length && bits.every((bit) => one.bits.includes(bit)),
  );
  const reordered = (state: string): string => bits.map((bit) => state[register?.bits.indexOf(bit) ?? 0]).join('');
  return new Map([...(register?.names ?? [])].map(([state, name]) => [reordered(state), name]));
}
