import { invertEdges } from '../../circuit/graph.ts';
import type { CellPin, Lowering, Netlist, Site } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { renumbered } from '../../circuit/structure.ts';
import { siteAt, siteKey } from '../../circuit/written.ts';

/** The netlist with its lists of nodes renumbered, where node `n` has become `ids[n]` of `size`, and the order is kept. */
export function movedTables(netlist: Netlist, ids: Int32Array, size: number): Netlist {
  const { origins, drawing, lowering } = netlist;
  const moved = (node: number): number => ids[node];
  const pins = (list: readonly CellPin[]): CellPin[] => list.map(({ name, net }) => ({ name, net: ids[net] }));
  return {
    ...netlist,
    nets: netlist.nets.map(moved),
    inputs: netlist.inputs.map(moved),
    outputs: netlist.outputs.map(moved),
    outputPins: netlist.outputPins.map(moved),
    cells: netlist.cells.map((cell) => ({ ...cell, inputs: pins(cell.inputs), outputs: pins(cell.outputs) })),
    ...renumbered(netlist, ids),
    recorded: netlist.recorded?.map((source) => ({ ...source, node: ids[source.node] })),
    origins: origins && { others: new Map(Array.from(origins.others, ([node, place]) => [ids[node], place])) },
    drawing: drawing && {
      ...drawing,
      places: drawing.places.map((place) => (place.kind === 'block' ? place : { ...place, id: ids[place.id] })),
    },
    lowering: lowering && movedLowering(lowering, ids, size),
  };
}

function movedLowering({ written, sites, loops, still }: Lowering, ids: Int32Array, size: number): Lowering {
  const moved = (node: number): number => ids[node];
  const [op, faninStart] = [new Uint8Array(size).fill(Op.Zero), new Int32Array(size + 1)];
  for (let node = 0; node < ids.length; node++) {
    op[ids[node]] = written.op[node];
    faninStart[ids[node] + 1] = written.faninStart[node + 1] - written.faninStart[node];
  }
  for (let node = 0; node < size; node++) faninStart[node + 1] += faninStart[node];
  const fanin = written.fanin.map(moved);
  const { state, next } = written.flipFlops;
  const movedSites = new Map<number, Site>();
  for (const [key, { nodes, pin, free }] of sites) {
    const at = siteAt(key);
    movedSites.set(siteKey(ids[at.node], at.pin), {
      nodes: [ids[nodes[0]], ids[nodes[1]]],
      pin,
      free: free === undefined ? free : ids[free],
    });
  }
  return {
    written: {
      op,
      faninStart,
      fanin,
      ...invertEdges(faninStart, fanin),
      flipFlops: { ...written.flipFlops, state: state.map(moved), next: next.map(moved) },
      xSources: written.xSources.map((source) => ({ ...source, node: ids[source.node] })),
    },
    sites: movedSites,
    loops: loops.map(({ nets, inputs }) => ({ nets: nets.map(moved), inputs: inputs.map(moved) })),
    still: new Set(Array.from(still, moved)),
  };
}
