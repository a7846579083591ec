import { listed } from '../../../base/wording.ts';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../../circuit/op.ts';
import { asWritten } from '../../../circuit/written.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { shownName } from '../../../logic/values/names.ts';
import type { Painter } from '../../../schematic/figure/paint.ts';
import { CLASS_WORDS } from './painter.ts';

/** What drives a net, in a word. */
export function driverOf(netlist: Netlist, net: number): string {
  const { op, cells, cellOf } = asWritten(netlist);
  if (cellOf[net] >= 0) return cells[cellOf[net]].type;
  if (op[net] === Op.Input) return 'input';
  return op[net] === Op.Unknown ? 'X source' : OP_NAMES[op[net]];
}

/** A net's name, class and immediate reason, for a screen reader and for the tooltip. Selecting it tells the rest. */
export function describeNet(netlist: Netlist, painter: Painter, net: number, frame: number): string {
  const { cells, cellOf } = netlist;
  const value = (node: number): string => {
    const { netClass, label, hidden } = painter(node, frame);
    if (hidden) return `a simulator ${hidden}`;
    if (netClass === undefined) return 'not shown';
    if (label === undefined || netClass < NetClass.Pex) return label ?? CLASS_WORDS[netClass];
    return label === 'X' ? label : `${CLASS_WORDS[netClass]}, ${label}`;
  };
  const reads =
    cellOf[net] >= 0 ? cells[cellOf[net]].inputs.map((pin) => pin.net) : [...faninOf(asWritten(netlist), net)];
  const operands = reads.slice(0, 4).map((node) => `${shownName(netlist, node)} (${value(node)})`);
  if (reads.length > 4) operands.push(`${reads.length - 4} more`);
  return `${shownName(netlist, net)}: ${value(net)}. ${driverOf(netlist, net)}${reads.length > 0 ? ` of ${listed(operands)}` : ''}.`;
}
