// A fault on a gate acts on all its copies, yet every engine injects a fault at one node. So the guards of a site with
// several copies become multiplexers that two shared constants steer, and the site's faults sit on those constants.
import { STEM } from '../../circuit/faults.ts';
import type { Site } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { WrittenCircuit } from './circuit.ts';
import { type Handle, HIGH, type Nodes } from './nodes.ts';

export interface Resolution {
  /** By node, 1 where the netlist needs it. */
  readonly live: Uint8Array;
  /** The node that stands for one which was left out. */
  readonly resolved: (node: Handle) => Handle;
  /** For each site of the written circuit, where its faults act. */
  readonly sites: readonly { node: number; pin: number; site: Site }[];
}

interface Needed {
  /** By node: 1 where it is needed, how many needed nodes read it, and one of them. */
  readonly needed: Uint8Array;
  readonly readers: Int32Array;
  readonly lastReader: Int32Array;
  /** By site. */
  readonly guardsOf: ReadonlyMap<number, Handle[]>;
}

function findNeeded(
  nodes: Nodes,
  roots: [Int32Array, readonly Handle[]],
  nextOfHidden: ReadonlyMap<Handle, Handle>,
): Needed {
  const [needed, readers, lastReader] = [
    new Uint8Array(nodes.size),
    new Int32Array(nodes.size),
    new Int32Array(nodes.size),
  ];
  const guardsOf = new Map<number, Handle[]>();
  const { start, count, edges, op } = nodes;
  const pending = Array.from(roots[0]).concat(roots[1]);
  const found = { needed, readers, lastReader, guardsOf };
  while (pending.length > 0) {
    const node = pending.pop() as Handle;
    if (needed[node]) continue;
    needed[node] = 1;
    for (let pin = 0; pin < count.data[node]; pin++) {
      const operand = edges.data[start.data[node] + pin];
      readers[operand]++;
      lastReader[operand] = node;
      pending.push(operand);
    }
    const next = op.data[node] === Op.State ? nextOfHidden.get(node) : undefined;
    if (next !== undefined) pending.push(next);
    const site = nodes.site.data[node];
    if (site >= 0 && !guardsOf.get(site)?.push(node)) guardsOf.set(site, [node]);
  }
  return found;
}

/**
 * Drops what neither `observed` nor `states` need, and turns the guards into primitives, in place. A hidden bit that is
 * needed brings in its entry in `nextOfHidden`.
 */
export function resolveGuards(
  circuit: WrittenCircuit,
  observed: Int32Array,
  states: readonly Handle[],
  nextOfHidden: ReadonlyMap<Handle, Handle>,
): Resolution {
  const { nodes, netlist } = circuit;
  const made = nodes.size;
  const standIn = new Int32Array(made).map((_, node) => node);
  const resolved = (node: Handle): Handle => {
    let found = node;
    while (found < made && standIn[found] !== found) found = standIn[found];
    return found;
  };
  const isKept = new Uint8Array(made);
  for (let node = 0; node < observed.length; node++) isKept[observed[node]] = 1;
  for (const node of nextOfHidden.values()) isKept[node] = 1;
  const rewire = (): void => {
    const { data, length } = nodes.edges;
    for (let edge = 0; edge < length; edge++) data[edge] = resolved(data[edge]);
  };
  nodes.op.data.subarray(0, made).forEach((op, node) => {
    if (op === Op.Buf && !isKept[node]) standIn[node] = resolved(nodes.firstOperand(node));
  });
  rewire();
  const { needed, readers, lastReader, guardsOf } = findNeeded(nodes, [observed, states], nextOfHidden);

  const isGuard = (node: Handle): boolean => nodes.site.data[node] >= 0;
  const leaveOut = (guard: Handle): void => {
    standIn[guard] = nodes.firstOperand(guard);
    needed[guard] = 0;
  };
  const single = (guard: Handle, written: number, pin: number): Site => {
    const operand = nodes.firstOperand(guard);
    const reader = lastReader[guard];
    if (pin !== STEM && readers[guard] === 1 && !isKept[guard] && !isGuard(reader)) {
      leaveOut(guard);
      return {
        nodes: [reader, reader],
        pin: nodes.edges.data.indexOf(guard, nodes.start.data[reader]) - nodes.start.data[reader],
      };
    }
    const isOwn = operand > HIGH && !isGuard(operand) && (!isKept[operand] || operand === observed[written]);
    if (pin === STEM && isOwn && readers[operand] === 1) {
      leaveOut(guard);
      return { nodes: [operand, operand], pin };
    }
    nodes.op.data[guard] = Op.Buf;
    return { nodes: [guard, guard], pin: STEM };
  };
  const switched = (guards: readonly Handle[]): Site => {
    const [unstuck, stuckHigh] = [nodes.add(Op.One, []), nodes.add(Op.Zero, [])];
    const free = nodes.add(Op.Xor, [unstuck, stuckHigh]);
    for (const guard of guards) {
      const operand = nodes.firstOperand(guard);
      nodes.op.data[guard] = Op.Mux;
      nodes.start.data[guard] = nodes.edges.length;
      nodes.count.data[guard] = 3;
      for (const read of [free, stuckHigh, operand]) nodes.edges.push(read);
    }
    return { nodes: [unstuck, stuckHigh], pin: STEM, free };
  };
  const sites: { node: number; pin: number; site: Site }[] = [];
  const place = (node: number, pin: number, number: number): void => {
    const guards = guardsOf.get(number) ?? [];
    nodes.maker = node;
    if (guards.length === 1) sites.push({ node, pin, site: single(guards[0], node, pin) });
    else if (guards.length > 0 || pin !== STEM) sites.push({ node, pin, site: switched(guards) });
    else sites.push({ node, pin, site: { nodes: [observed[node], observed[node]], pin } });
  };
  observed.forEach((_, node) => {
    if (circuit.hasStemSite(node)) place(node, STEM, node);
    for (let pin = 0; pin < netlist.faninStart[node + 1] - netlist.faninStart[node]; pin++)
      if (circuit.hasBranchSite(node, pin)) place(node, pin, circuit.branchSite(node, pin));
  });
  rewire();
  const live = new Uint8Array(nodes.size).fill(1);
  live.set(needed);
  return { live, resolved, sites };
}
