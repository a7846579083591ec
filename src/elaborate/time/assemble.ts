import { IntList } from '../../base/int-list.ts';
import { STEM } from '../../circuit/faults.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { type FlipFlops, type Loop, type Netlist, Role, type Site } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { renumbered } from '../../circuit/structure.ts';
import { siteKey } from '../../circuit/written.ts';
import { topologicalOrder } from '../order.ts';
import type { WrittenCircuit } from './circuit.ts';
import type { Frame } from './frame.ts';
import { type Handle, HIGH } from './nodes.ts';
import { resolveGuards } from './sites.ts';

/** Makes a netlist of the nodes that the unrolled frame needs. Each written node becomes the one that is observed. */
export function assemble(circuit: WrittenCircuit, frame: Frame): Netlist {
  const { nodes, netlist: written } = circuit;
  const shownBy = observedNodes(circuit, frame);
  const buffer = (maker: number, value: Handle): Handle => {
    nodes.maker = maker;
    return nodes.add(Op.Buf, [value]);
  };
  const hidden = [...frame.hidden.values()].map(({ state, initial, keeps }) => ({
    state,
    initial,
    next: buffer(nodes.origin.data[state], keeps === undefined ? HIGH : frame.last[keeps]),
  }));
  const states = Array.from(written.flipFlops.state, (state) => frame.sources.get(state) as Handle);
  const { live, resolved, sites } = resolveGuards(
    circuit,
    shownBy,
    states,
    new Map(hidden.map(({ state, next }) => [state, next])),
  );
  const bits = hidden.filter(({ state }) => live[state]);

  const sorted = topologicalOrder(nodes.size, nodes.start.data, nodes.count.data, nodes.edges.data);
  const order = (sorted as { order: Int32Array }).order.filter((node) => live[node] === 1);
  const size = order.length;
  const idOfHandle = new Int32Array(nodes.size);
  order.forEach((handle, id) => {
    idOfHandle[handle] = id;
  });
  const idOf = (handle: Handle): number => idOfHandle[resolved(handle)];
  const ids = shownBy.map(idOf);
  const moved = (list: ArrayLike<number>): Int32Array => new Int32Array(list).map((node) => ids[node]);
  const writtenAt = new Int32Array(size).fill(-1);
  ids.forEach((id, node) => {
    writtenAt[id] = node;
  });
  const origins = order.map((handle, id) => (writtenAt[id] < 0 ? nodes.origin.data[handle] : writtenAt[id]));
  const role = new Uint8Array(writtenAt.map((node) => (node < 0 ? Role.Inner : written.role[node])));
  for (const { next } of bits) role[idOf(next)] = Role.Capture;

  const own = written.flipFlops;
  const flipFlops: FlipFlops = {
    names: own.names,
    state: Int32Array.from([...states, ...bits.map(({ state }) => state)], idOf),
    next: Int32Array.from([...moved(own.next), ...bits.map(({ next }) => idOf(next))]),
    initial: Uint8Array.from([...own.initial, ...bits.map(({ initial }) => initial)]),
    scannable: Uint8Array.from([...own.scannable, ...bits.map(() => 0)]),
  };
  const movedPins = (pins: readonly { name: string; net: number }[]): { name: string; net: number }[] =>
    pins.map(({ name, net }) => ({ name, net: ids[net] }));
  const movedSites = new Map<number, Site>();
  sites.forEach(({ node, pin, site }) => {
    const both: Site['nodes'] = [idOf(site.nodes[0]), idOf(site.nodes[1])];
    const isFree = site.free !== undefined && pin === STEM;
    movedSites.set(
      siteKey(ids[node], pin),
      isFree ? { nodes: both, pin: site.pin, free: idOf(site.free) } : { nodes: both, pin: site.pin },
    );
  });
  return {
    ...written,
    size,
    op: new Uint8Array(order.map((handle) => nodes.op.data[handle])),
    role,
    ...edgesOf(order, nodes.start.data, (handle) => nodes.count.data[handle], nodes.edges.data, idOf),
    owner: origins.map((node) => ids[written.owner[node]]),
    names: Array.from(origins).map((node) => written.names[node]),
    lines: origins.map((node) => written.lines[node]),
    nets: moved(written.nets),
    inputs: moved(written.inputs),
    outputs: moved(written.outputs),
    outputPins: moved(written.outputPins),
    flipFlops,
    xSources: [
      ...written.xSources.map((source) => ({ ...source, node: idOf(frame.sources.get(source.node) as Handle) })),
      ...[...nodes.kinds]
        .filter(([handle]) => live[handle] && frame.sources.get(nodes.origin.data[handle]) !== handle)
        .map(([handle, kind]) => ({ node: idOf(handle), kind })),
    ],
    cells: written.cells.map((cell) => ({ ...cell, inputs: movedPins(cell.inputs), outputs: movedPins(cell.outputs) })),
    cellOf: writtenAt.map((node) => (node < 0 ? -1 : written.cellOf[node])),
    ...renumbered(written, ids),
    scopeOf: origins.map((node) => written.scopeOf[node]),
    lowering: {
      written: {
        op: new Uint8Array(writtenAt.map((node) => (node < 0 ? Op.Zero : written.op[node]))),
        ...edgesOf(
          writtenAt,
          written.faninStart,
          (node) => (node < 0 ? 0 : written.faninStart[node + 1] - written.faninStart[node]),
          written.fanin,
          (node) => ids[node],
        ),
        flipFlops: { ...own, state: moved(own.state), next: moved(own.next) },
        xSources: written.xSources.map((source) => ({ ...source, node: ids[source.node] })),
      },
      sites: movedSites,
      loops: loopsOf(circuit, frame).map(({ nets, inputs }) => ({
        nets: [...moved(nets)],
        inputs: [...moved(inputs)],
      })),
      still: new Set(moved([...frame.still])),
    },
  };
}

/** By written node, a lowered node of its own with the value that is observed. A capture has the next state. */
function observedNodes({ nodes, netlist }: WrittenCircuit, frame: Frame): Int32Array {
  const values = frame.observed.slice();
  for (const [index, state] of netlist.flipFlops.state.entries()) {
    nodes.maker = netlist.flipFlops.next[index];
    values[nodes.maker] = nodes.add(Op.Buf, [frame.finalState(state)]);
  }
  return values.map((value, node) => {
    const isOwnSource = netlist.op[node] === Op.Input || netlist.role[node] !== Role.Net;
    const source = isOwnSource ? frame.sources.get(node) : undefined;
    if (source !== undefined) return source;
    nodes.maker = node;
    return value > HIGH && nodes.origin.data[value] === node ? value : nodes.add(Op.Buf, [value]);
  });
}

/** Node `id` gets the edges that `sources[id]` has in another graph, renumbered by `idOf`. */
function edgesOf(
  sources: Int32Array,
  start: Int32Array,
  countOf: (source: number) => number,
  reads: Int32Array,
  idOf: (read: number) => number,
): Pick<Netlist, 'faninStart' | 'fanin' | 'fanoutStart' | 'fanout'> {
  const [faninStart, edges] = [new Int32Array(sources.length + 1), new IntList(2 * sources.length)];
  sources.forEach((source, id) => {
    for (let pin = 0, count = countOf(source); pin < count; pin++) edges.push(reads[start[source] + pin]);
    faninStart[id + 1] = edges.length;
  });
  const fanin = edges.toArray().map(idOf);
  return { faninStart, fanin, ...invertEdges(faninStart, fanin) };
}

function loopsOf(circuit: WrittenCircuit, { shapes }: Frame): Loop[] {
  const isNet = (node: number): boolean => circuit.netlist.role[node] === Role.Net;
  return [...shapes.values()]
    .filter(({ nets }) => nets.length > 0)
    .map(({ nets, inputs }) => ({ nets, inputs: [...circuit.cone(inputs, isNet)].filter(isNet) }));
}
