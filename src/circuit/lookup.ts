import { InputError, quoted, suggestion } from '../base/errors.ts';
import { type AnyNetlist, type Netlist, perNetlist } from './netlist.ts';
import { Op } from './op.ts';
import { asWritten } from './written.ts';

/** Each net's node, by name. */
export const netsByName: (netlist: AnyNetlist) => ReadonlyMap<string, number> = perNetlist((netlist) => {
  const byName = new Map<string, number>();
  for (const net of netlist.nets) byName.set(netlist.names[net], net);
  return byName;
});

/** By node, the flip-flop whose state or next state it is, or -1. */
export const flipFlopOfNode: (netlist: AnyNetlist) => Int32Array = perNetlist(({ size, flipFlops }) => {
  const index = new Int32Array(size).fill(-1);
  for (let i = 0; i < flipFlops.state.length; i++) index[flipFlops.state[i]] = index[flipFlops.next[i]] = i;
  return index;
});

/** Whether the node is one of the flip-flops that lowering adds, to remember a loop or a clock. */
export const isHiddenState = (netlist: Netlist, node: number): boolean =>
  flipFlopOfNode(netlist)[node] >= netlist.flipFlops.names.length;

/**
 * Makes a function that gives a flip-flop's name for that of a net which only copies it, as `q` does after `assign q = r`.
 * Stored documents may call a flip-flop by such a net. Any other name stays as it is.
 */
export const flipFlopNamer: (netlist: Netlist) => (name: string) => string = perNetlist((netlist) => {
  const own = new Set(netlist.flipFlops.names);
  return (name) => {
    if (own.has(name)) return name;
    const { op, names, fanin, faninStart } = asWritten(netlist);
    const seen = new Set<number>();
    let net = netsByName(netlist).get(name);
    while (net !== undefined && op[net] === Op.Buf && !seen.has(net)) {
      seen.add(net);
      net = fanin[faninStart[net]];
      if (own.has(names[net])) return names[net];
    }
    return name;
  };
});

export function namesOf(netlist: AnyNetlist, nodes: ArrayLike<number>): string[] {
  return Array.from(nodes, (node) => netlist.names[node]);
}

/** The node of the net called `name`. An unknown name is an error that suggests the nearest one. */
export function findNet(netlist: AnyNetlist, name: string): number {
  const net = netsByName(netlist).get(name);
  if (net === undefined) throw noSuch('net', name, namesOf(netlist, netlist.nets));
  return net;
}

/** The positions of `names` in `known`, where `what` is the noun for the error on an unknown name. */
export function positionsOf(names: readonly string[], known: readonly string[], what: string): number[] {
  const positions = new Map(known.map((name, position) => [name, position]));
  return names.map((name) => {
    const position = positions.get(name);
    if (position === undefined) throw noSuch(what, name, known);
    return position;
  });
}

function noSuch(what: string, name: string, known: readonly string[]): InputError {
  return new InputError(`There is no ${what} ${quoted(name)}.${suggestion(name, known)}`);
}
