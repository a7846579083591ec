import { fanoutCone, invertEdges } from '../../../circuit/graph.ts';
import { type CellPin, faninOf, fanoutOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { renumbered } from '../../../circuit/structure.ts';
import { type Feeds, pinBuffers } from './holding.ts';

/**
 * Puts a multiplexer behind each net of `cut`, which gives the net's constant when the `select` input is 1, and one
 * before each pin of `feeds`, which then gives the pin's feed.
 */
export function withMultiplexers(
  old: Netlist,
  cut: ReadonlyMap<number, number>,
  feeds: Feeds,
  keepsName: (net: number) => boolean,
  select?: number,
): Netlist {
  const taken = new Set([...old.names, ...old.flipFlops.names, ...old.clocks]);
  const fresh = (name: string): string => {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name}_${copy}`;
    taken.add(free);
    return free;
  };
  /** For each new node, the old one that it copies, or -1. */
  const origin: number[] = [];
  const [op, names, fanin, faninStart]: [number[], string[], number[], number[]] = [[], [], [], [0]];
  const add = (type: number, name: string, reads: Iterable<number> = [], from = -1): number => {
    op.push(type);
    names.push(name);
    for (const read of reads) fanin.push(read);
    faninStart.push(fanin.length);
    return origin.push(from) - 1;
  };
  const mode = select === undefined ? add(Op.Input, fresh('test_mode')) : add(Op.Input, old.names[select], [], select);
  const id = new Int32Array(old.size).fill(mode);
  /** By old node, what its readers read now. */
  const seen = id.slice();
  const outputs = new Set(old.outputs);
  const renamed = new Map<string, string>();
  /** By fed pin, the multiplexer that it reads now. */
  const before = new Map<number, number>();
  for (const node of feedbackLast(old, feeds)) {
    if (node === select) continue;
    const reads = faninOf(old, node).map((read) => seen[read]);
    if (cut.size > 0 && holdsRegister(old, node, select)) reads[2] = id[faninOf(old, node)[2]];
    const feed = feeds.get(node);
    if (feed) {
      const name = old.names[node];
      const held = 'net' in feed ? id[feed.net] : add(feed.constant ? Op.One : Op.Zero, fresh(`${name}_idle`));
      reads[0] = add(Op.Mux, fresh(`${name}_held`), [mode, reads[0], held]);
      before.set(node, reads[0]);
    }
    id[node] = seen[node] = add(old.op[node], old.names[node], reads, node);
    const value = cut.get(node);
    if (value === undefined) continue;
    const name = old.names[node];
    const givesName = outputs.has(node) && !keepsName(node);
    if (givesName) renamed.set(name, fresh(`${name}_raw`));
    names[id[node]] = renamed.get(name) ?? name;
    const constant = add(value ? Op.One : Op.Zero, fresh(`${name}_safe`));
    seen[node] = add(Op.Mux, givesName ? name : fresh(`${name}_isolated`), [mode, id[node], constant]);
  }

  const copied = (values: ArrayLike<number>, otherwise: number): Int32Array =>
    Int32Array.from(origin, (from) => (from < 0 ? otherwise : values[from]));
  const moved = (nodes: Int32Array, to = id): Int32Array => nodes.map((node) => to[node]);
  const outputPins = (list: readonly CellPin[]): CellPin[] => list.map((pin) => ({ ...pin, net: id[pin.net] }));
  const fedCells = new Set(Array.from(feeds.keys(), (pin) => old.cellOf[pin]));
  const inputPins = (list: readonly CellPin[], cell: number): CellPin[] => {
    const buffers = fedCells.has(cell) ? pinBuffers(old, cell) : [];
    return list.map((pin, position) => ({ ...pin, net: before.get(buffers[position]) ?? seen[pin.net] }));
  };
  const owner = Int32Array.from(origin, (from, node) => {
    return from < 0 ? node : (old.role[from] === Role.Output ? seen : id)[old.owner[from]];
  });
  const inputs = [...moved(old.inputs), ...(select === undefined ? [mode] : [])];
  const added = [...origin.keys()].filter((node) => origin[node] < 0 && node !== mode);
  const edges = { faninStart: Int32Array.from(faninStart), fanin: Int32Array.from(fanin) };
  return {
    ...old,
    size: op.length,
    op: Uint8Array.from(op),
    role: Uint8Array.from(copied(old.role, Role.Net)),
    ...edges,
    ...invertEdges(edges.faninStart, edges.fanin),
    owner,
    names: Array.from(owner, (net) => names[net]),
    lines: copied(old.lines, 0),
    nets: Int32Array.from([...inputs, ...moved(old.nets.subarray(old.inputs.length)), ...added]),
    inputs: Int32Array.from(inputs),
    outputs: moved(old.outputs, seen),
    outputPins: moved(old.outputPins),
    flipFlops: {
      ...old.flipFlops,
      names: old.flipFlops.names.map((name) => renamed.get(name) ?? name),
      state: moved(old.flipFlops.state),
      next: moved(old.flipFlops.next),
    },
    xSources: old.xSources.map((source) => ({ ...source, node: id[source.node] })),
    cells: old.cells.map((cell, index) => ({
      ...cell,
      inputs: inputPins(cell.inputs, index),
      outputs: outputPins(cell.outputs),
    })),
    cellOf: copied(old.cellOf, -1),
    ...renumbered(old, id),
    scopeOf: copied(old.scopeOf, 0),
  };
}

/** The nodes in an order in which a register's output comes before each pin that it is fed back to. */
function feedbackLast(netlist: Netlist, feeds: Feeds): number[] {
  const pins = [...feeds].flatMap(([pin, feed]) => ('net' in feed ? pin : []));
  const late = new Set(fanoutCone(netlist, pins));
  return [...[...netlist.op.keys()].filter((node) => !late.has(node)), ...late];
}

/**
 * Whether a node is the multiplexer by which an earlier isolation feeds a register back to itself in test mode. It has
 * to go on reading the register itself, and not the constant that the register's other readers now get.
 */
function holdsRegister(netlist: Netlist, node: number, select?: number): boolean {
  if (netlist.op[node] !== Op.Mux) return false;
  const [steering, , held] = faninOf(netlist, node);
  const { role, owner } = netlist;
  const isOwnPin = (reader: number): boolean =>
    (role[reader] === Role.Pin || role[reader] === Role.Capture) &&
    (owner[reader] === held || (netlist.cellOf[held] >= 0 && netlist.cellOf[reader] === netlist.cellOf[held]));
  return steering === select && fanoutOf(netlist, node).every(isOwnPin);
}
