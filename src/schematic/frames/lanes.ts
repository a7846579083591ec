// What passes from one frame to the next, and the few lines in which a folded frame shows its ports.
import { bitOf, groupedNames } from '../../circuit/buses.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { stretchesOf } from '../blocks/bundles.ts';
import { isRegister } from '../cone.ts';
import { moved, type Point, shortened } from '../geometry.ts';
import type { Drawing } from '../layout/drawing.ts';

/** A net, a bus, or all that is left over when the lines run out. */
export interface Row {
  readonly name: string;
  readonly nets: readonly number[];
}

/** One wire of state. */
export interface Link extends Row {
  /** The drawing does not cut it: a latch or a loop. It shows what its nets were in the frame before. */
  readonly isHeld?: boolean;
  /** Where it leaves and enters the drawing. Without these it runs below the drawing. */
  readonly ends?: { readonly exit: Point; readonly entry: Point };
}

/** The links that cross a folded frame as one wire. */
export interface Lane {
  readonly name: string;
  readonly links: readonly Link[];
}

const NAME_LENGTH = 9;

function nameOf(netlist: Netlist, nets: readonly number[]): string {
  const [name] = groupedNames(namesOf(netlist, nets));
  return nets.length > 1 ? name.replace(/\[\d+:\d+\]$/, '') : name;
}

/** The first items as they are, and the rest merged into the last of `most`. */
const fewest = <T>(items: readonly T[], most: number, merged: (rest: T[]) => T): T[] =>
  items.length <= most ? [...items] : [...items.slice(0, most - 1), merged(items.slice(most - 1))];

const moreName = (count: number, most: number): string => (most > 1 ? `${count} more` : `all ${count}`);

export function rowsOf(netlist: Netlist, nets: Iterable<number>, most: number): Row[] {
  const rows = stretchesOf(netlist, nets).map((bits) => ({
    name: shortened(nameOf(netlist, bits), NAME_LENGTH),
    nets: bits,
  }));
  return fewest(rows, most, (rest) => {
    const all = rest.flatMap((row) => row.nets);
    return { name: moreName(all.length, most), nets: all };
  });
}

/** Of each kind of state that the drawing does not cut, at most this many wires run below it. */
const MOST_BELOW = 3;

const known = perNetlist(() => new WeakMap<Drawing, readonly Link[]>());

/** The cut flip-flops from the top down, and then all other state. They are the same objects each time. */
export function linksOf(netlist: Netlist, drawing: Drawing): readonly Link[] {
  const links = known(netlist).get(drawing) ?? findLinks(netlist, drawing);
  known(netlist).set(drawing, links);
  return links;
}

function findLinks(netlist: Netlist, drawing: Drawing): Link[] {
  const ids = netsByName(netlist);
  const wires = new Map(drawing.nets.map((net) => [net.name, net]));
  const cut = drawing.parts.flatMap((exit) =>
    (exit.part.carries ?? []).flatMap((name, k): Link | [] => {
      const wire = wires.get(name);
      const nets = (wire?.bundle?.bits ?? [name]).flatMap((bit) => ids.get(bit) ?? []);
      // A drawing stays on show for a moment after its circuit has gone.
      if (!wire || nets.length === 0) return [];
      const entry = { x: wire.driver.x, y: moved(wire.driver.glyph.outlets[0], wire.driver).y };
      return { name: nameOf(netlist, nets), nets, ends: { exit: moved(exit.glyph.outlets[k], exit), entry } };
    }),
  );
  const drawn = new Set(cut.flatMap(({ nets }) => nets));
  const named = netlist.flipFlops.names.flatMap((name) => ids.get(name) ?? []);
  const others = named.filter((net) => !drawn.has(net) && netlist.op[net] !== Op.Unknown);
  const loops = (netlist.lowering?.loops ?? []).map(
    ({ nets }) => nets.find((net) => netlist.outputs.includes(net)) ?? nets[0],
  );
  const held = [...others.filter((net) => !isRegister(netlist, net)), ...loops];
  const memories = netlist.cells.filter(({ symbol }) => symbol === 'memory');
  return [
    ...cut.sort((a, b) => (a.ends?.entry.y ?? 0) - (b.ends?.entry.y ?? 0)),
    ...rowsOf(
      netlist,
      others.filter((net) => isRegister(netlist, net)),
      1,
    ).map((row) => (row.nets.length > 1 ? { ...row, name: `${row.nets.length} others` } : row)),
    ...rowsOf(netlist, held, MOST_BELOW).map((row) => ({ ...row, isHeld: true })),
    // A memory's bits are no nets, so its wire has no value to show.
    ...(memories.length > 0 ? [{ name: 'memory', nets: [], isHeld: true }] : []),
  ];
}

/** A lane for each link if they are few, or else for each bus. */
export function lanesOf(netlist: Netlist, links: readonly Link[], most: number): Lane[] {
  const groups = new Map<string | Link, Link[]>();
  for (const link of links) {
    const key = (links.length > most && bitOf(link.name)?.bus) || link;
    groups.set(key, [...(groups.get(key) ?? []), link]);
  }
  const topBit = ({ nets }: Link): number => bitOf(netlist.names[nets[0]] ?? '')?.index ?? 0;
  const lanes = [...groups].map(([key, group]) => ({
    name: shortened(typeof key === 'string' && group.length > 1 ? key : group[0].name, NAME_LENGTH),
    links: group.sort((a, b) => topBit(b) - topBit(a)),
  }));
  return fewest(lanes, most, (rest) => {
    const all = rest.flatMap((lane) => lane.links);
    return { name: moreName(all.flatMap(({ nets }) => nets).length, most), links: all };
  });
}
