import { flipFlopOfNode } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Painter } from './paint.ts';

/** Leaves only what the test gives, the inputs and the initial state, so that students can work out the rest. */
export function questionOnly(netlist: Netlist, painter: Painter): Painter {
  return (net, frame) => {
    const isState =
      flipFlopOfNode(asWritten(netlist))[net] >= 0 || netlist.cells[netlist.cellOf[net]]?.symbol === 'flip-flop';
    if (netlist.op[net] !== Op.Input && !(isState && frame === 0)) return {};
    const { netClass, label } = painter(net, frame);
    return { netClass: netClass === NetClass.Pex ? NetClass.Rex : netClass, label };
  };
}
