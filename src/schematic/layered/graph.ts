import type { ElkNode } from 'elkjs/lib/elk-api.js';
import { CLEARANCE } from '../layout/elk-graph.ts';

export const [WEST, EAST] = [0, 1] as const;
export type Side = typeof WEST | typeof EAST;
export const opposite = (side: Side): Side => (side === WEST ? EAST : WEST);

/** What takes up a place in a column: a part with its clearance, or a wire that passes through. */
export interface Item {
  /** A passing wire has none. */
  readonly node?: ElkNode;
  readonly height: number;
  /** By side. */
  readonly ports: readonly [Port[], Port[]];
  /** Its inputs may change places. */
  readonly commutes: boolean;
  column: number;
  /** Its place in the column, from the top. */
  rank: number;
  y: number;
}

export interface Port {
  readonly id: string;
  readonly item: Item;
  readonly side: Side;
  /** From the top of the item. */
  offset: number;
  net?: Net;
  /** The ports that it is wired to across the channel on its side. */
  across: readonly Port[];
  /** Those on its own bank of that channel, itself included. */
  along: readonly Port[];
}

export interface Net {
  readonly driver: Port;
  readonly readers: Port[];
  /** How much it matters that it is short. */
  weight: number;
  /** By column. */
  readonly passes: Map<number, Item>;
}

/** The ports of one net on the west and the east bank of a channel. */
export type Crossover = readonly [Port[], Port[]];

export const heightOf = ({ item, offset }: Port): number => item.y + offset;

/** Channel `c` lies just west of column `c`. */
export const channelOf = ({ item, side }: Port): number => item.column + side;

function addPort(item: Item, id: string, side: Side, offset: number, net?: Net): Port {
  const port = { id, item, side, offset, net, across: [], along: [] };
  item.ports[side].push(port);
  return port;
}

function itemFor(node?: ElkNode): Item {
  const height = node ? (node.height ?? 0) + 2 * CLEARANCE : 0;
  const commutes = node?.layoutOptions?.['elk.portConstraints'] === 'FIXED_SIDE';
  return { node, height, ports: [[], []], commutes, column: 0, rank: 0, y: 0 };
}

/** The parts are ranked in the order of the graph's children. */
export function readGraph({ children = [], edges = [] }: ElkNode): { parts: Item[]; nets: Net[] } {
  const ports = new Map<string, Port>();
  const parts = children.map((node, rank) => {
    const item = itemFor(node);
    item.rank = rank;
    for (const { id, y = 0, layoutOptions } of node.ports ?? [])
      ports.set(id, addPort(item, id, layoutOptions?.['elk.port.side'] === 'WEST' ? WEST : EAST, y + CLEARANCE));
    return item;
  });
  const nets: Net[] = [];
  for (const { sources, targets, layoutOptions } of edges) {
    const [driver, reader] = [ports.get(sources[0]), ports.get(targets[0])];
    if (!driver || !reader) throw new Error(`The wire to ${targets[0]} has a loose end.`);
    if (!driver.net) {
      const weight = Number(layoutOptions?.['elk.layered.priority.shortness'] ?? 1);
      driver.net = { driver, readers: [], weight, passes: new Map() };
      nets.push(driver.net);
    }
    reader.net = driver.net;
    driver.net.readers.push(reader);
  }
  return { parts, nets };
}

/** Leads each net once through every column between its ends, however many parts read it, and in either direction. */
export function threaded(parts: readonly Item[], nets: readonly Net[]): { columns: Item[][]; channels: Crossover[][] } {
  const count = parts.reduce((most, { column }) => Math.max(most, column + 1), 0);
  const columns = Array.from({ length: count }, (): Item[] => []);
  const channels = Array.from({ length: count + 1 }, (): Crossover[] => []);
  for (const part of parts) columns[part.column].push(part);
  for (const net of nets) {
    const ports = [net.driver, ...net.readers];
    const [first, last] = [Math.min(...ports.map(channelOf)), Math.max(...ports.map(channelOf))];
    const crossovers: Crossover[] = [[[], []]];
    for (let column = first; column < last; column++) {
      const pass = itemFor();
      pass.column = column;
      ports.push(addPort(pass, '', WEST, 0, net), addPort(pass, '', EAST, 0, net));
      net.passes.set(column, pass);
      columns[column].push(pass);
      crossovers.push([[], []]);
    }
    for (const port of ports) {
      const banks = crossovers[channelOf(port) - first];
      port.across = banks[port.side];
      port.along = banks[opposite(port.side)];
      banks[opposite(port.side)].push(port);
    }
    for (let channel = first; channel <= last; channel++) channels[channel].push(crossovers[channel - first]);
  }
  return { columns, channels };
}
