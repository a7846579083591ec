import { netsByName, positionsOf } from './lookup.ts';
import { type AnyNetlist, faninOf, type Netlist, perNetlist, Role, type WrittenNetlist } from './netlist.ts';
import { controllingValue, isInverting, Op } from './op.ts';
import { asWritten, loopOf, siteAt, siteKey } from './written.ts';

/**
 * A stuck-at fault. On a stem, `node` is the net and `pin` is `STEM`. On a branch, `node` is the reader and `pin` the
 * position in its fan-in. Either way the fault first shows at `node`: outputs and flip-flops read through buffers.
 */
export interface Fault {
  readonly node: number;
  readonly pin: number;
  readonly value: 0 | 1;
}

export const STEM = -1;

/** The node whose value the fault replaces. In a lowered netlist that may be a copy of the user's net, or a switch. */
export const faultNet = ({ fanin, faninStart }: AnyNetlist, { node, pin }: Fault): number =>
  pin === STEM ? node : fanin[faninStart[node] + pin];

/** The user's net that the fault sits on, or on a branch of: for naming it and for showing it. */
export const writtenNet = (netlist: Netlist, fault: Fault): number =>
  faultNet(asWritten(netlist), writtenFault(netlist, fault));

/** Where a fault of the written circuit acts. In a lowered netlist, that may be a switch for all copies of its gate. */
function loweredFault({ lowering }: Netlist, fault: Fault): Fault | undefined {
  if (!lowering) return fault;
  const site = lowering.sites.get(siteKey(fault.node, fault.pin));
  return site && { node: site.nodes[fault.value], pin: site.pin, value: fault.value };
}

const writtenSites = perNetlist(({ lowering }) => {
  const written = new Map<number, number>();
  for (const [key, { nodes, pin }] of lowering?.sites ?? [])
    for (const node of nodes) written.set(siteKey(node, pin), key);
  return written;
});

/** A fault as it sits in the user's circuit: for naming it and for showing it, never for simulating it. */
export function writtenFault(netlist: Netlist, fault: Fault): Fault {
  const key = netlist.lowering && writtenSites(netlist).get(siteKey(fault.node, fault.pin));
  return key === undefined ? fault : { ...siteAt(key), value: fault.value };
}

/** A reader inside a cell is no branch of the user's circuit. */
export function hasBranches({ fanoutStart, fanout, role }: AnyNetlist, net: number): boolean {
  let branches = 0;
  for (let i = fanoutStart[net]; i < fanoutStart[net + 1]; i++) if (role[fanout[i]] !== Role.Inner) branches++;
  return branches > 1;
}

/** Adds the faults of one net to `faults`: the stem and then its branches, stuck-at 0 before stuck-at 1. */
export function faultsOnNet(netlist: Netlist, net: number, faults: Fault[] = []): Fault[] {
  if (!netlist.lowering) return faultsAsWritten(asWritten(netlist), net, faults);
  for (const fault of faultsAsWritten(asWritten(netlist), net, []).flatMap((one) => loweredFault(netlist, one) ?? []))
    faults.push(fault);
  return faults;
}

function faultsAsWritten(netlist: WrittenNetlist, net: number, faults: Fault[]): Fault[] {
  const { faninStart, fanin, fanoutStart, fanout, role } = netlist;
  const add = (node: number, pin: number): number => faults.push({ node, pin, value: 0 }, { node, pin, value: 1 });
  add(net, STEM);
  if (!hasBranches(netlist, net)) return faults;
  for (let i = fanoutStart[net]; i < fanoutStart[net + 1]; i++) {
    const reader = fanout[i];
    if (role[reader] === Role.Inner || (i > fanoutStart[net] && reader === fanout[i - 1])) continue;
    for (let edge = faninStart[reader]; edge < faninStart[reader + 1]; edge++)
      if (fanin[edge] === net) add(reader, edge - faninStart[reader]);
  }
  return faults;
}

/** Every fault, net by net in file order. */
export const allFaults: (netlist: Netlist) => readonly Fault[] = perNetlist((netlist) => {
  const faults: Fault[] = [];
  for (const net of netlist.nets) faultsOnNet(netlist, net, faults);
  return faults;
});

/**
 * The equivalent fault on the output of the gate that this fault feeds, if there is one. Following it to the end gives
 * the fault that stands for the class. Equivalence crosses neither a flip-flop nor the inside of a cell.
 */
export function equivalentDownstream(netlist: Netlist, fault: Fault): Fault | undefined {
  if (!netlist.lowering) return equivalentAsWritten(asWritten(netlist), fault);
  const next = equivalentAsWritten(asWritten(netlist), writtenFault(netlist, fault));
  // Around a ring, the faults of a class would follow each other for ever.
  const { node, pin } = writtenFault(netlist, fault);
  if (!next || (pin === STEM && loopOf(netlist, node) && next.node <= node)) return undefined;
  return loweredFault(netlist, next);
}

function equivalentAsWritten(netlist: WrittenNetlist, { node, pin, value }: Fault): Fault | undefined {
  const { fanoutStart, fanout, op, role } = netlist;
  if (pin === STEM && fanoutStart[node + 1] - fanoutStart[node] !== 1) return undefined;
  let gate = pin === STEM ? fanout[fanoutStart[node]] : node;
  if (role[gate] === Role.Pin && netlist.cells[netlist.cellOf[gate]].symbol === 'gate') gate = netlist.owner[gate];
  if (role[gate] !== Role.Net || op[gate] >= Op.Mux) return undefined;
  const passesBoth = netlist.faninStart[gate + 1] - netlist.faninStart[gate] === 1;
  if (!passesBoth && controllingValue(op[gate]) !== value) return undefined;
  return { node: gate, pin: STEM, value: isInverting(op[gate]) ? (value ? 0 : 1) : value };
}

/** One fault of each class of gate-level equivalence: the one nearest the outputs. */
export const collapsedFaults: (netlist: Netlist) => readonly Fault[] = perNetlist((netlist) =>
  allFaults(netlist).filter((fault) => !equivalentDownstream(netlist, fault)),
);

/** `G8/0`, `G8->G15/1`, `G8->G15#2/1` or `G8->(out)/0`. */
export function faultName(netlist: Netlist, fault: Fault): string {
  return nameAsWritten(asWritten(netlist), writtenFault(netlist, fault));
}

function nameAsWritten(netlist: WrittenNetlist, fault: Fault): string {
  const { names, role } = netlist;
  const { node, pin, value } = fault;
  const net = faultNet(netlist, fault);
  if (pin === STEM) return `${names[net]}/${value}`;
  if (role[node] === Role.Output) return `${names[net]}->(out)/${value}`;
  const { reads, position } = readerPins(netlist, fault);
  const repeated = reads.indexOf(net) !== reads.lastIndexOf(net);
  return `${names[net]}->${names[node]}${repeated ? `#${position + 1}` : ''}/${value}`;
}

/** The fault with this name, if there is one, found without listing all faults. */
export function faultNamed(netlist: Netlist, name: string): Fault | undefined {
  // A net's own name may hold either separator.
  for (const { index } of name.matchAll(/->|\/[01]$/g)) {
    const net = netsByName(netlist).get(name.slice(0, index));
    const fault = net === undefined ? net : faultsOnNet(netlist, net).find((each) => faultName(netlist, each) === name);
    if (fault) return fault;
  }
  return undefined;
}

/** The faults with these names, collapsed or not. An unknown name is an error that suggests the nearest one. */
export function findFaults(netlist: Netlist, names: readonly string[]): Fault[] {
  const faults = allFaults(netlist);
  const known = faults.map((fault) => faultName(netlist, fault));
  return positionsOf(names, known, 'fault').map((position) => faults[position]);
}

/** The nets that a branch's gate or cell reads, and the branch's position among them. */
function readerPins(netlist: AnyNetlist, fault: Fault): { reads: number[]; position: number } {
  const { node, pin } = fault;
  if (netlist.role[node] !== Role.Pin) return { reads: [...faninOf(netlist, node)], position: pin };
  const cell = netlist.cellOf[node];
  const net = faultNet(netlist, fault);
  const reads = netlist.cells[cell].inputs.map((input) => input.net);
  // The pins that read one net lie on one level, so their ids follow the order of the cell's inputs.
  let position = reads.indexOf(net);
  if (position !== reads.lastIndexOf(net))
    for (let i = netlist.fanoutStart[net]; netlist.fanout[i] !== node; i++)
      if (netlist.cellOf[netlist.fanout[i]] === cell) position = reads.indexOf(net, position + 1);
  return { reads, position };
}
