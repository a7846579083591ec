// A quick layered layout for graphs on which ELK would keep the user waiting. It reads and answers ELK's graph, so that
// all around it is the same for both. Parts go into columns (columns.ts), each column is ordered (ranks.ts) and stacked
// (heights.ts), and the wires get upright tracks in the channels between the columns (tracks.ts). It is quick because
// it treats a net as one trunk, where ELK leads a wire to each reader.
import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api.js';
import type { Point } from '../geometry.ts';
import { CLEARANCE } from '../layout/elk-graph.ts';
import { assignColumns } from './columns.ts';
import { channelOf, EAST, heightOf, type Item, type Net, type Port, readGraph, threaded, WEST } from './graph.ts';
import { assignHeights } from './heights.ts';
import { assignRanks } from './ranks.ts';
import { assignTracks, type Riser } from './tracks.ts';

export function layered(graph: ElkNode): ElkNode {
  const spacing = (name: string): number => Number(graph.layoutOptions?.[`elk.layered.spacing.${name}BetweenLayers`]);
  const [gap, margin, pitch] = ['nodeNode', 'edgeNode', 'edgeEdge'].map(spacing);
  const { parts, nets } = readGraph(graph);
  assignColumns(parts, nets);
  const { columns, channels } = threaded(parts, nets);
  assignRanks(columns);
  let height = assignHeights(columns);

  const turns = new Map<Port, { x: number; jog?: number }>();
  const lefts = new Map<Item, number>();
  let width = 0;
  for (const [i, channel] of channels.entries()) {
    const risers = assignTracks(channel);
    const xOf = ({ track }: Riser): number => width + margin + track * pitch;
    for (const riser of risers) {
      for (const port of riser.ports) turns.set(port, { x: xOf(riser), jog: riser.jog });
      height = Math.max(height, riser.bottom);
    }
    if (risers.length > 0) width = Math.max(...risers.map(xOf)) + margin;
    else if (i > 0 && i < columns.length) width += gap;
    const standing = columns[i]?.filter(({ node }) => node) ?? [];
    const widest = Math.max(0, ...standing.map(({ node }) => node?.width ?? 0));
    for (const item of standing) {
      const isFlushRight = item.node?.layoutOptions?.['elk.alignment'] === 'RIGHT';
      lefts.set(item, width + (isFlushRight ? widest - (item.node?.width ?? 0) : 0));
    }
    width += widest;
  }

  const bendsBetween = (from: Port, to: Port): Point[] => {
    const [one, other] = [turns.get(from), turns.get(to)];
    if (!one || !other) return [];
    const jog = one.jog === undefined || one.x === other.x ? [] : [one, other].map(({ x }) => ({ x, y: one.jog ?? 0 }));
    return [{ x: one.x, y: heightOf(from) }, ...jog, { x: other.x, y: heightOf(to) }];
  };
  const edgeTo = ({ driver, passes }: Net, reader: Port): ElkExtendedEdge => {
    const bendPoints: Point[] = [];
    let from = driver;
    while (channelOf(from) !== channelOf(reader)) {
      const forwards = channelOf(from) < channelOf(reader);
      const { ports } = passes.get(channelOf(from) - (forwards ? 0 : 1)) as Item;
      bendPoints.push(...bendsBetween(from, ports[forwards ? WEST : EAST][0]));
      from = ports[forwards ? EAST : WEST][0];
    }
    bendPoints.push(...bendsBetween(from, reader));
    const startPoint = { x: (lefts.get(driver.item) ?? 0) + (driver.item.node?.width ?? 0), y: heightOf(driver) };
    const endPoint = { x: lefts.get(reader.item) ?? 0, y: heightOf(reader) };
    const id = `e${reader.id}`;
    return { id, sources: [driver.id], targets: [reader.id], sections: [{ id, startPoint, bendPoints, endPoint }] };
  };
  return {
    id: graph.id,
    width,
    height,
    children: parts.map((item) => ({ ...(item.node as ElkNode), x: lefts.get(item), y: item.y + CLEARANCE })),
    edges: nets.flatMap((net) => net.readers.map((reader) => edgeTo(net, reader))),
  };
}
