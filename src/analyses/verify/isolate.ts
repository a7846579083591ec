import { InputError, quoted } from '../../base/errors.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { flipFlopOfNode, netsByName, positionsOf } from '../../circuit/lookup.ts';
import { type CellPin, faninOf, type Netlist, Op, Role } from '../../circuit/netlist.ts';
import { type Conditions, problemFor, type Source } from './problem.ts';

/** A cure for one source: the test-mode multiplexer of Dehbashi et al., figure 3, or an initial value. */
export interface Isolation {
  readonly source: string;
  readonly by: 'mux' | 'init';
  readonly value: number;
}

export const holdsState = ({ kind }: Source): boolean => kind === 'state' || kind === 'memory';

export interface Isolated {
  readonly netlist: Netlist;
  /** With the test mode on, and the initial values given. */
  readonly conditions: Conditions;
}

/**
 * Applies `isolations` to `target`, which is `netlist` before any of its nets were marked as X sources. The multiplexers
 * are steered by an input `test_mode` that is tied to 1, which is added unless the conditions already tie one so.
 */
export function isolate(
  netlist: Netlist,
  conditions: Conditions,
  isolations: readonly Isolation[],
  target = netlist,
): Isolated {
  const { sources } = problemFor(netlist, conditions);
  const chosen = positionsOf(
    isolations.map(({ source }) => source),
    sources.map(({ name }) => name),
    'X source',
  );
  const initial = target.flipFlops.initial.slice();
  const init = conditions.setUp?.init?.slice();
  const cut = new Map<number, number>();
  for (const [i, { source: name, by, value }] of isolations.entries()) {
    const source = sources[chosen[i]];
    if (by === 'init' && !holdsState(source))
      throw new InputError(`${quoted(name)} is no flip-flop or memory, so it cannot be given an initial value.`);
    for (const node of source.nodes) {
      const flipFlop = flipFlopOfNode(netlist)[node];
      if (by === 'mux') for (const net of netsShowing(netlist, node)) cut.set(net, value);
      else if (flipFlop >= 0) {
        initial[flipFlop] = value;
        if (init) init[flipFlop] = value;
      }
    }
  }
  const initialised = { ...target, flipFlops: { ...target.flipFlops, initial } };
  const { constraints = [], setUp: before } = conditions;
  const setUp = before && { ...before, init };
  const waived = conditions.waived?.filter((name) => !isolations.some(({ source }) => source === name));
  if (cut.size === 0) return { netlist: initialised, conditions: { ...conditions, setUp, waived } };

  const isModeInput = (name: string): boolean =>
    /^test_mode(_\d+)?$/.test(name) && netlist.op[netsByName(netlist).get(name) ?? -1] === Op.Input;
  const existing = constraints.find(({ name, value }) => value === 1 && isModeInput(name));
  // An input or a marked net is known by its name elsewhere, so only other sources may give their name away.
  const keepsName = (net: number): boolean => target.op[net] === Op.Input || netlist.op[net] !== target.op[net];
  const result = withMultiplexers(initialised, cut, keepsName, existing && netsByName(netlist).get(existing.name));
  if (existing) return { netlist: result, conditions: { ...conditions, setUp, waived } };
  const mode = { name: result.names[result.inputs[result.inputs.length - 1]], value: 1 };
  const widened = setUp && { ...setUp, frames: setUp.frames.map((cells) => Int32Array.from([...cells, 1])) };
  return {
    netlist: result,
    conditions: { ...conditions, setUp: widened, waived, constraints: [...constraints, mode] },
  };
}

/** The nets through which a source's node shows: itself, or the outputs of the cell that holds it. */
function netsShowing({ role, cells, cellOf }: Netlist, node: number): number[] {
  return role[node] === Role.Net ? [node] : cells[cellOf[node]].outputs.map(({ net }) => net);
}

/** Puts a multiplexer behind each net of `cut`, which gives the net's constant when the `select` input is 1. */
function withMultiplexers(
  old: Netlist,
  cut: ReadonlyMap<number, number>,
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
  for (let node = 0; node < old.size; node++) {
    if (node === select) continue;
    const reads = faninOf(old, node).map((read) => seen[read]);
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
  const pins = (list: readonly CellPin[], to: Int32Array): CellPin[] =>
    list.map((pin) => ({ ...pin, net: to[pin.net] }));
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
    cells: old.cells.map((cell) => ({ ...cell, inputs: pins(cell.inputs, seen), outputs: pins(cell.outputs, id) })),
    cellOf: copied(old.cellOf, -1),
  };
}
