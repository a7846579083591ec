// The names and looks that several methods share.
import { listed } from '../../../base/wording.ts';
import { type Fault, faultName, faultNet, STEM } from '../../../circuit/faults.ts';
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../../circuit/op.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { shownName } from '../../../logic/values/names.ts';
import { marked, named } from '../../phrases.ts';
import type { Look, Painter } from './walk.ts';

export const netNamed = (netlist: Netlist, net: number): string => named(shownName(netlist, net));

export const allNamed = (names: readonly string[]): string => listed([...new Set(names)].map(named), 4);

/** Such as "NAND" or "AOI21". */
export const gateType = ({ cells, cellOf, op }: Netlist, net: number): string =>
  cellOf[net] >= 0 ? cells[cellOf[net]].type : OP_NAMES[op[net]];

/** The net whose value a node shows: itself, or what a pin, an output or a D input reads. */
export function netAt(netlist: Netlist, node: number): number {
  const role = netlist.role[node];
  return role === Role.Net || role === Role.Inner ? netlist.owner[node] : netAt(netlist, faninOf(netlist, node)[0]);
}

/** The nets on the input pins of the gate or cell that drives `net`. A flip-flop reads none within a frame. */
export function inputsOf(netlist: Netlist, net: number): number[] {
  const cell = netlist.cells[netlist.cellOf[net]];
  return cell && netlist.op[net] > Op.Unknown ? cell.inputs.map((pin) => pin.net) : [...faninOf(netlist, net)];
}

/** The nodes of the gate or cell that drives `net`, ascending. */
export const nodesOf = ({ cellOf }: Netlist, net: number): number[] =>
  cellOf[net] < 0 ? [net] : [...cellOf.keys()].filter((node) => cellOf[node] === cellOf[net]);

/** A 0 or a 1 as it is, and anything else as an X under this label. */
export const valueLook = (value: number, label = 'X', netClass: NetClass = NetClass.Pex): Look =>
  value < 2 ? { netClass: value as NetClass } : { netClass, label };

/** A good and a faulty value as `good/faulty`, unless they are the same constant. `labels` spell them. */
export function pairLook(good: number, faulty: number, labels = [good, faulty].map((value) => '01XX'[value])): Look {
  if (good === faulty && good < 2) return valueLook(good);
  return { netClass: good < 2 && faulty < 2 ? NetClass.One : NetClass.Pex, label: [...new Set(labels)].join('/') };
}

/** Such as "`a` stuck at 0". */
export const faultWords = (netlist: Netlist, fault: Fault): string =>
  `${marked(faultName(netlist, fault).slice(0, -2))} stuck at ${fault.value}`;

/** `paint`, with a tag on the fault's site. */
export function withSite(netlist: Netlist, fault: Fault, paint: Painter): Painter {
  const branch = netlist.role[fault.node] === Role.Output ? 'output' : netlist.names[faultNet(netlist, fault)];
  const tag = `${fault.pin === STEM ? '' : `${branch} `}stuck at ${fault.value}`;
  return (net, frame) => (net === netlist.owner[fault.node] ? { ...paint(net, frame), tag } : paint(net, frame));
}

/** `paint`, with a mark on the nets that pass `test`. */
export const withMark =
  (paint: Painter, mark: Look['mark'], test: (net: number, frame: number) => boolean): Painter =>
  (net, frame) =>
    test(net, frame) ? { ...paint(net, frame), mark } : paint(net, frame);

export const blank: Painter = () => undefined;
