import { busesOf, groupedNames } from '../../circuit/buses.ts';
import { netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { type Bus, NO_NET } from '../../circuit/structure.ts';
import type { Bundle, Pin } from '../parts.ts';

/** `A3, A2, A1, A0` are the bus `A[3:0]`, whatever the port that they reach is called. */
function byStem(netlist: Netlist, bus: Bus): Bus {
  const [, stem, top] = /^([A-Za-z_]+)(\d{1,4})$/.exec(netlist.names[bus.nets[0]] ?? '') ?? [];
  const left = Number(top);
  const isNamedSo = stem && bus.nets.every((net, i) => netlist.names[net] === `${stem}${left - i}`);
  if (!isNamedSo || netsByName(netlist).has(stem)) return bus;
  return { ...bus, name: stem, left, right: left - bus.nets.length + 1 };
}

/** The buses, and the wide ports of blocks. The outermost come first, for those names are the best known. */
export const shownBuses: (netlist: Netlist) => readonly Bus[] = perNetlist((netlist) => {
  const [paths, depths]: [string[], number[]] = [[], []];
  const ports = netlist.scopes.flatMap(({ name, parent, ports }, scope) => {
    paths.push(parent < 0 ? '' : `${paths[parent]}${name}.`);
    depths.push(parent < 0 ? 0 : depths[parent] + 1);
    return ports.map(
      ({ name, nets }): Bus => ({ name: paths[scope] + name, nets, left: nets.length - 1, right: 0, scope }),
    );
  });
  // Of two ports with the same nets, the one that drives them names them.
  const outputs = new Set(
    netlist.scopes.flatMap(({ ports }) =>
      ports.flatMap(({ direction, nets }) => (direction === 'output' ? [nets] : [])),
    ),
  );
  ports.sort((a, b) => Number(outputs.has(b.nets)) - Number(outputs.has(a.nets)));
  const taken = new Set<string>();
  const isNew = ({ name }: Bus): boolean => !taken.has(name) && Boolean(taken.add(name));
  // A net is named after the bus that drives it, which is a better name for it than that of any port.
  const rank = ({ name, nets, scope }: Bus): number =>
    netlist.names[nets[0]]?.startsWith(`${name}[`) ? -1 : depths[scope];
  return [...busesOf(netlist), ...ports]
    .filter(({ nets }) => new Set(nets.filter((net) => net !== NO_NET)).size > 1)
    .map((bus) => (bus.scope > 0 ? byStem(netlist, bus) : bus))
    .filter(isNew)
    .sort((a, b) => rank(a) - rank(b));
});

interface Seat {
  readonly bus: Bus;
  readonly position: number;
}

const seatsOf = perNetlist((netlist) => {
  const seats = new Map<number, Seat[]>();
  for (const bus of shownBuses(netlist))
    for (const [position, net] of bus.nets.entries()) {
      if (!seats.has(net)) seats.set(net, []);
      if (net !== NO_NET) seats.get(net)?.push({ bus, position });
    }
  return seats;
});

export const busesHolding = (netlist: Netlist, net: number): Bus[] =>
  (seatsOf(netlist).get(net) ?? []).map(({ bus }) => bus);

export const indexAt = ({ left, right }: Bus, position: number): number =>
  left > right ? left - position : left + position;

/** Sorts nets into stretches of buses, the highest bit first. A net that is on none is a stretch by itself. */
export function stretchesOf(netlist: Netlist, nets: Iterable<number>): number[][] {
  const left = new Set(nets);
  const stretches: number[][] = [];
  for (const net of left) {
    let best = [net];
    for (const { bus, position } of seatsOf(netlist).get(net) ?? []) {
      const taken = new Set([net]);
      const takes = (other: number): boolean => left.has(other) && !taken.has(other) && Boolean(taken.add(other));
      let [first, last] = [position, position];
      while (takes(bus.nets[first - 1])) first--;
      while (takes(bus.nets[last + 1])) last++;
      if (last - first >= best.length) best = bus.nets.slice(first, last + 1);
    }
    for (const member of best) left.delete(member);
    stretches.push(best);
  }
  return stretches;
}

/** What a list of nets is called: the bus of which it is a stretch, if there is one. */
export function bundleOf(netlist: Netlist, nets: readonly number[]): Bundle {
  const bits = nets.map((net) => netlist.names[net]);
  const seat = seatsOf(netlist)
    .get(nets[0])
    ?.find(({ bus, position }) => nets.every((net, i) => bus.nets[position + i] === net));
  if (!seat) {
    const ranges = groupedNames(bits);
    return {
      name: `${bits[0]} … ${bits.at(-1)}`,
      label: ranges.length === 1 ? ranges[0] : `${nets.length} nets`,
      bits,
    };
  }
  const { bus, position } = seat;
  const label = `${bus.name}[${indexAt(bus, position)}:${indexAt(bus, position + nets.length - 1)}]`;
  const isWhole = nets.length === bus.nets.filter((net) => net !== NO_NET).length;
  return { name: isWhole ? bus.name : label, label, bits, of: bus.name };
}

/** Makes the pins of one drawing, so that the same nets always travel under the same name. */
export class Bundler {
  private readonly pins = new Map<string, Pin>();
  private readonly keys = new Set<string>();

  constructor(
    readonly netlist: Netlist,
    /** The names of the buses that are drawn bit by bit. */
    private readonly split: ReadonlySet<string> | 'all',
  ) {}

  pin(nets: readonly number[]): Pin {
    if (nets.length === 1) return { net: this.netlist.names[nets[0]] };
    let pin = this.pins.get(nets.join());
    if (!pin) {
      const bundle = bundleOf(this.netlist, nets);
      let key = bundle.name;
      while (this.keys.has(key) || netsByName(this.netlist).has(key)) key += '′';
      this.keys.add(key);
      pin = { net: key, bundle };
      this.pins.set(nets.join(), pin);
    }
    return pin;
  }

  isSplit(nets: readonly number[]): boolean {
    const { split } = this;
    if (split === 'all' || split.size === 0 || nets.length === 1) return split === 'all';
    const { name, of = name } = bundleOf(this.netlist, nets);
    return split.has(name) || split.has(of);
  }

  /** One pin for a port, or one for each bit if it is split. */
  port(nets: readonly number[], name?: string): Pin[] {
    if (nets.length === 1 || !this.isSplit(nets)) return [{ ...this.pin(nets), name }];
    return nets.map((net, i) => ({ ...this.pin([net]), name: name && `${name}[${nets.length - 1 - i}]` }));
  }

  netsOn({ net, bundle }: Pin): number[] {
    return (bundle?.bits ?? [net]).flatMap((bit) => netsByName(this.netlist).get(bit) ?? []);
  }
}
