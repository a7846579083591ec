import { listed } from '../base/wording.ts';
import { type Netlist, perNetlist } from './netlist.ts';
import { type Bus, NO_NET } from './structure.ts';

/** `data[3]` as its bus and its index. */
export function bitOf(name: string): { bus: string; index: number } | undefined {
  const match = name.endsWith(']') ? /^(.+)\[(0|-?[1-9]\d{0,8})\]$/s.exec(name) : null;
  return match ? { bus: match[1], index: Number(match[2]) } : undefined;
}

/** Names with wider gaps than this between their indices are no bus. */
const MOST_INDICES_PER_NET = 8;

/** The buses that the file declares, and then those that only the names of its nets show, highest index first. */
export const busesOf: (netlist: Netlist) => readonly Bus[] = perNetlist(({ buses, nets, names, scopeOf }) => {
  const declared = new Set(buses.map(({ name }) => name));
  const found = new Map<string, Map<number, number>>();
  for (const net of nets) {
    const bit = bitOf(names[net]);
    if (bit && !declared.has(bit.bus)) found.set(bit.bus, (found.get(bit.bus) ?? new Map()).set(bit.index, net));
  }
  const inferred = [...found].flatMap(([name, bits]): Bus[] => {
    const indices = [...bits.keys()].sort((a, b) => b - a);
    const [left, right] = [indices[0], indices[indices.length - 1]];
    if (bits.size < 2 || left - right >= MOST_INDICES_PER_NET * bits.size) return [];
    const members = Array.from({ length: left - right + 1 }, (_, i) => bits.get(left - i) ?? NO_NET);
    const scope = scopeOf[members[0]];
    const together = members.every((net) => net === NO_NET || scopeOf[net] === scope);
    return [{ name, nets: members, left, right, scope: together ? scope : 0 }];
  });
  return [...buses, ...inferred];
});

/** The names with each run of bits as one range, such as `data[7:0]` or `words[3:0][7:0]`, in their order. */
export function groupedNames(names: Iterable<string>): string[] {
  return joinedAt(/^(.+)\[(\d{1,9})\](\[\d+(?::\d+)?\])$/s, joinedAt(/^(.+)\[(\d{1,9})\]()$/s, names));
}

/** Joins the names that differ only in the index that `pattern` finds between a head and a tail. */
function joinedAt(pattern: RegExp, names: Iterable<string>): string[] {
  const groups = new Map<string, { head: string; tail: string; indices: Set<number> }>();
  for (const name of names) {
    const [, head = name, index, tail = ''] = pattern.exec(name) ?? [];
    const key = index === undefined ? name : `${head}\0${tail}`;
    const group = groups.get(key) ?? { head, tail, indices: new Set() };
    if (index !== undefined) group.indices.add(Number(index));
    groups.set(key, group);
  }
  return [...groups.values()].flatMap(({ head, tail, indices }) => {
    if (indices.size === 0) return head;
    const highs = [...indices].filter((index) => !indices.has(index + 1)).sort((a, b) => b - a);
    return highs.map((high) => {
      let low = high;
      while (indices.has(low - 1)) low--;
      return `${head}[${low < high ? `${high}:${low}` : high}]${tail}`;
    });
  });
}

/** "a, data[7:0] and q". */
export const listedNames = (names: Iterable<string>, most?: number): string => listed(groupedNames(names), most);

/** Names with their bits, a run of a bus being one name: `a` and `1`, or `data[3:0]` and `0110`. */
export function groupedValues(values: ReadonlyMap<string, number>): [name: string, bits: string][] {
  const buses = new Map<string, string[]>();
  for (const name of values.keys()) {
    const bus = bitOf(name) ? `${bitOf(name)?.bus}[` : name;
    if (!buses.get(bus)?.push(name)) buses.set(bus, [name]);
  }
  const indexOf = (name: string): number => bitOf(name)?.index ?? 0;
  return [...buses.values()].flatMap((names) => {
    names.sort((a, b) => indexOf(b) - indexOf(a));
    return groupedNames(names).map((run): [string, string] => [
      run,
      names.flatMap((name) => (isAmong(name, run) ? (values.get(name) ?? []) : [])).join(''),
    ]);
  });
}

/** A list of columns, whose order matters: only neighbours join, and `d[0], d[1]` is `d[0:1]`. */
export function listedColumns(names: readonly string[], most?: number): string {
  const ranges: string[] = [];
  for (let at = 0, end = 1; at < names.length; at = end++) {
    const bit = bitOf(names[at]);
    const step = bit && [-1, 1].find((by) => names[at + 1] === `${bit.bus}[${bit.index + by}]`);
    while (step && names[end] === `${bit.bus}[${bit.index + step * (end - at)}]`) end++;
    ranges.push(step ? `${bit.bus}[${bit.index}:${bit.index + step * (end - at - 1)}]` : names[at]);
  }
  return listed(ranges, most);
}

/** Whether `name` is one of those that `group`, from `groupedNames`, stands for. */
export function isAmong(name: string, group: string): boolean {
  const [own, ranges] = [name.split('['), group.split('[')];
  const fits = (range: string, i: number): boolean => {
    const [, high, low] = /^(\d+):(\d+)\]$/.exec(range) ?? [];
    const index = Number(/^(\d+)\]$/.exec(own[i])?.[1]);
    return range === own[i] || (index <= Number(high) && index >= Number(low));
  };
  return own.length === ranges.length && ranges.every(fits);
}

/** `names` with each bus or range, such as `data` or `data[3:0]`, replaced by those of its bits that are in `known`. */
export function withBits(names: readonly string[], known: readonly string[]): string[] {
  const exact = new Set(names.length > 0 ? known : []);
  return names.flatMap((name) => {
    const bits = exact.has(name) ? [] : known.filter((bit) => bit.startsWith(`${name}[`) || isAmong(bit, name));
    return bits.length > 0 ? bits : name;
  });
}

/** The bus that a bit is on, or else the name itself. */
export const busName = (name: string): string => bitOf(name)?.bus ?? name;
