// Names that stand for several nets.
import { InputError, quoted, suggestion } from '../base/errors.ts';
import { bitOf, busesOf } from './buses.ts';
import { namesOf, netsByName } from './lookup.ts';
import type { Netlist } from './netlist.ts';
import { NO_NET } from './structure.ts';

/** Whether `name` fits a pattern in which `*` is any text and `?` any character. */
export function fits(pattern: string, name: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let i = 0; i < name.length; ) {
    if (pattern[at] === '*') [star, resume] = [at++, i];
    else if (pattern[at] === '?' || pattern[at] === name[i]) [at, i] = [at + 1, i + 1];
    else if (star < 0) return false;
    else [at, i] = [star + 1, ++resume];
  }
  return /^\**$/.test(pattern.slice(at));
}

/** The nets that a name stands for: a net, a bus, a part of one such as `data[7:4]`, or a pattern with wildcards. */
export function netsMatching(netlist: Netlist, name: string): number[] {
  const byName = netsByName(netlist);
  const one = byName.get(name);
  if (one !== undefined) return [one];
  const [, whole = name, left, right = left] = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/s.exec(name) ?? [];
  const isInPart = (index: number): boolean => (index - Number(left)) * (index - Number(right)) <= 0;
  const isWanted = (bus: string, index: number): boolean => fits(name, bus) || (fits(whole, bus) && isInPart(index));
  const found = new Set<number>();
  const indices = new Set<number>();
  for (const bus of busesOf(netlist))
    for (const [position, net] of bus.nets.entries()) {
      const index = bus.left + (bus.left > bus.right ? -position : position);
      if (!isWanted(bus.name, index)) continue;
      indices.add(index);
      if (net !== NO_NET) found.add(net);
    }
  for (const [full, net] of byName) {
    const bit = bitOf(full);
    if (bit && isWanted(bit.bus, bit.index)) indices.add(bit.index);
    if (fits(name, full) || (bit && (isWanted(bit.bus, bit.index) || bitOf(bit.bus)?.bus === name))) found.add(net);
  }
  // A stretch that reaches beyond its bus stands for bits that are not there.
  const isWhole = left === right || (indices.has(Number(left)) && indices.has(Number(right)));
  return isWhole ? [...found] : [];
}

/** The same, but a name that stands for none is an error that suggests the nearest one. */
export function netsCalled(netlist: Netlist, name: string): number[] {
  const found = netsMatching(netlist, name);
  if (found.length > 0) return found;
  const known = [...busesOf(netlist).map((bus) => bus.name), ...namesOf(netlist, netlist.nets)];
  throw new InputError(`No net or bus is called ${quoted(name)}.${suggestion(name, known)}`);
}
