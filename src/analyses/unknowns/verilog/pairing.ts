// Which node of a twin is which node of the hardware. The two come from one text, so what the text names is in both.
import { InputError, quoted } from '../../../base/errors.ts';
import { withXSources } from '../../../circuit/graph.ts';
import { netsByName } from '../../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import type { Twin } from '../../../circuit/twin.ts';
import { asWritten } from '../../../circuit/written.ts';
import { topologicalOrder } from '../../../elaborate/order.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { readTwin } from '../../../formats/verilog/read.ts';

export interface Pairing {
  /** With the hardware's marked X sources. */
  readonly twin: Twin;
  /** By node of the hardware, the twin's node or -1. */
  readonly nodes: Int32Array;
  /** By input and then by X source of the twin, the position of its value among a frame's entries, or -1. */
  readonly entries: Int32Array;
  /** By flip-flop of the twin, that of the hardware or -1. */
  readonly flipFlops: Int32Array;
  /** By scope of the twin, that of the hardware. */
  readonly scopes: readonly number[];
  /** The hardware's other gates, each after all that it reads. A simulator has no such nets. */
  readonly between: Int32Array;
}

/** By source, for marking X sources makes many netlists of one. */
const twins = new WeakMap<CircuitSource, Twin>();

export const pairingOf: (netlist: Netlist) => Pairing = perNetlist((netlist) => {
  const source = netlist.rtl as CircuitSource;
  const plain = twins.get(source) ?? readTwin(source);
  twins.set(source, plain);
  const scopes = netlist.scopes.flatMap(({ kind }, index) => (kind === 'module' ? index : []));
  const nodes = pairedNets(netlist, plain, scopes);
  const written = asWritten(netlist);
  const marked = written.xSources.flatMap(({ node, kind }) => {
    if (kind === 'marked' && nodes[node] < 0)
      throw new InputError(`A simulator has no net ${quoted(netlist.names[node])} that could be made an X source.`);
    return kind === 'marked' ? nodes[node] : [];
  });
  const twin = { ...plain, netlist: withXSources(plain.netlist, marked) };
  const own = new Map(netlist.flipFlops.names.map((name, index) => [name, index]));
  const { names, state } = twin.netlist.flipFlops;
  const flipFlops = state.map((_, index) => own.get(names[index]) ?? -1);
  for (const [index, other] of flipFlops.entries())
    if (other >= 0 && nodes[written.flipFlops.state[other]] < 0)
      nodes[written.flipFlops.state[other]] = asWritten(twin.netlist).flipFlops.state[index];
  const positions = new Map(sourceKeys(netlist).map((key, position) => [key, position]));
  const entries = Int32Array.from(sourceKeys(twin.netlist), (key) => positions.get(key) ?? -1);
  return { twin, nodes, entries, flipFlops, scopes, between: unpaired(netlist, nodes) };
});

function pairedNets(
  netlist: Netlist,
  { netlist: twin, declared, results }: Twin,
  scopes: readonly number[],
): Int32Array {
  const nodes = new Int32Array(netlist.size).fill(-1);
  const byName = netsByName(twin);
  for (const net of netlist.nets) {
    const other = byName.get(netlist.names[net]) ?? -1;
    if (declared.has(other) || results.has(other)) nodes[net] = other;
  }
  // A port that is given an expression has a made-up name.
  for (const [scope, { ports }] of twin.scopes.entries())
    for (const [port, { nets }] of ports.entries())
      for (const [at, other] of nets.entries()) {
        const net = netlist.scopes[scopes[scope]]?.ports[port]?.nets[at] ?? NO_NET;
        if (net !== NO_NET && other !== NO_NET && nodes[net] < 0) nodes[net] = other;
      }
  return nodes;
}

function sourceKeys({ inputs, xSources, recorded = [], names }: Netlist): string[] {
  const own = Array.from(inputs.subarray(0, inputs.length - recorded.length), (node) => ({ node, kind: 'input' }));
  const counts = new Map<string, number>();
  return [...own, ...recorded, ...xSources].map(({ node, kind }) => {
    const key = `${kind} ${names[node]}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return `${counts.get(key)} ${key}`;
  });
}

function unpaired(netlist: Netlist, nodes: Int32Array): Int32Array {
  const { size, fanin, faninStart } = asWritten(netlist);
  const counts = nodes.map((other, node) => (other < 0 ? faninStart[node + 1] - faninStart[node] : 0));
  const sorted = topologicalOrder(size, faninStart, counts, fanin);
  return ('order' in sorted ? sorted.order : Int32Array.from(nodes.keys())).filter((node) => nodes[node] < 0);
}
