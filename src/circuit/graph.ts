import { listed } from '../base/wording.ts';
import { flipFlopOfNode, netsByName } from './lookup.ts';
import { type AnyNetlist, type Lowering, type Netlist, perNetlist, Role, type Site } from './netlist.ts';
import { Op } from './op.ts';
import { asWritten, siteKey } from './written.ts';

/** Turns fan-in lists into fan-out lists, each ascending. */
export function invertEdges(faninStart: Int32Array, fanin: Int32Array): Pick<Netlist, 'fanoutStart' | 'fanout'> {
  const size = faninStart.length - 1;
  const fanoutStart = new Int32Array(size + 1);
  for (let edge = 0; edge < fanin.length; edge++) fanoutStart[fanin[edge] + 1]++;
  for (let node = 0; node < size; node++) fanoutStart[node + 1] += fanoutStart[node];
  const free = fanoutStart.slice(0, size);
  const fanout = new Int32Array(fanin.length);
  for (let node = 0; node < size; node++)
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) fanout[free[fanin[edge]]++] = node;
  return { fanoutStart, fanout };
}

/** By node, the most gates on a path from a source to it; a cell counts once. */
export const levels: (netlist: Netlist) => Int32Array = perNetlist(({ size, faninStart, fanin, role }) => {
  const level = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    const step = role[node] === Role.Net ? 1 : 0;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++)
      level[node] = Math.max(level[node], level[fanin[edge]] + step);
  }
  return level;
});

/** Whether a cone goes on through the flip-flop with this index. By default it stays within one frame. */
export type Crosses = (flipFlop: number) => boolean;

/** The nodes that `roots` depend on, themselves included, ascending. */
export function faninCone(netlist: AnyNetlist, roots: Iterable<number>, crosses?: Crosses): Int32Array {
  return cone(netlist, roots, netlist.faninStart, netlist.fanin, netlist.flipFlops.next, crosses);
}

/** The nodes that depend on `roots`, themselves included, ascending. */
export function fanoutCone(netlist: AnyNetlist, roots: Iterable<number>, crosses?: Crosses): Int32Array {
  return cone(netlist, roots, netlist.fanoutStart, netlist.fanout, netlist.flipFlops.state, crosses);
}

function cone(
  netlist: AnyNetlist,
  roots: Iterable<number>,
  start: Int32Array,
  edges: Int32Array,
  farSide: Int32Array,
  crosses?: Crosses,
): Int32Array {
  const flipFlopOf = flipFlopOfNode(netlist);
  const seen = new Uint8Array(netlist.size);
  const found: number[] = [];
  const visit = (node: number): void => {
    if (!seen[node]) found.push(node);
    seen[node] = 1;
  };
  for (const root of roots) visit(root);
  for (let i = 0; i < found.length; i++) {
    const node = found[i];
    for (let edge = start[node]; edge < start[node + 1]; edge++) visit(edges[edge]);
    if (flipFlopOf[node] >= 0 && crosses?.(flipFlopOf[node])) visit(farSide[flipFlopOf[node]]);
  }
  return Int32Array.from(found).sort();
}

/**
 * The netlist with `nets` cut from their drivers and made X sources. Node ids stay, so its results fit a drawing of the
 * original. A marked input or flip-flop keeps its place in the tests, and its value there is ignored.
 */
export function withXSources(netlist: Netlist, nets: readonly number[]): Netlist {
  return netlist.lowering ? withAllCopiesCut(netlist, netlist.lowering, nets) : withCut(netlist, nets);
}

/** The same by the names in a document. The netlist remembers those that it lacks. */
export function withXSourcesNamed(netlist: Netlist, names: readonly string[]): Netlist {
  if (names.length === 0) return netlist;
  const nets = netsByName(netlist);
  const marked = withXSources(
    netlist,
    names.flatMap((name) => nets.get(name) ?? []),
  );
  const lostSources = names.filter((name) => !nets.has(name));
  return lostSources.length > 0 ? { ...marked, lostSources } : marked;
}

export const noVerdictWithout = (lostSources: readonly string[]): string =>
  `There is no verdict, because the document marks ${listed(lostSources)} as X and the circuit has no such net.`;

/** Whether `withXSources` takes this net. It leaves alone one whose edges the lowered netlist could not follow. */
export const canBeMarked = ({ lowering }: Netlist, net: number): boolean =>
  !lowering || (lowering.sites.has(siteKey(net, -1)) && !lowering.still.has(net));

function withAllCopiesCut(netlist: Netlist, lowering: Lowering, nets: readonly number[]): Netlist {
  const marked = [...new Set(nets)].filter(
    (net) => canBeMarked(netlist, net) && lowering.written.op[net] !== Op.Unknown,
  );
  if (marked.length === 0) return netlist;
  const sites = new Map(lowering.sites);
  const shut: number[] = [];
  const sources = marked.map((net) => {
    const { nodes, pin, free } = sites.get(siteKey(net, -1)) as Site;
    // With their switch shut, all copies show the node that would make them stuck at 1.
    if (free !== undefined) shut.push(free);
    sites.set(siteKey(net, -1), { nodes: [nodes[1], nodes[1]], pin });
    return nodes[1];
  });
  const { op, faninStart, fanin, fanoutStart, fanout, flipFlops, xSources } = withCut(asWritten(netlist), marked);
  const written = { op, faninStart, fanin, fanoutStart, fanout, flipFlops, xSources };
  return { ...withCut(netlist, sources, shut), lowering: { ...lowering, written, sites } };
}

/** `nets` become X sources, and the nodes `zeros` the constant 0. */
function withCut<N extends AnyNetlist>(netlist: N, nets: readonly number[], zeros: readonly number[] = []): N {
  const marked = [...new Set(nets)].filter((net) => netlist.op[net] !== Op.Unknown);
  if (marked.length === 0) return netlist;
  const op = netlist.op.slice();
  for (const net of marked) op[net] = Op.Unknown;
  for (const node of zeros) op[node] = Op.Zero;
  const faninStart = new Int32Array(netlist.size + 1);
  const kept = new Int32Array(netlist.fanin.length);
  let edges = 0;
  for (let node = 0; node < netlist.size; node++) {
    if (op[node] > Op.One)
      for (let edge = netlist.faninStart[node]; edge < netlist.faninStart[node + 1]; edge++)
        kept[edges++] = netlist.fanin[edge];
    faninStart[node + 1] = edges;
  }
  const fanin = kept.slice(0, edges);
  const xSources = [...netlist.xSources, ...marked.map((node) => ({ node, kind: 'marked' as const }))];
  return { ...netlist, op, faninStart, fanin, ...invertEdges(faninStart, fanin), xSources };
}
