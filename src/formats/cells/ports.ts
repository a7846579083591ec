import { listedNames } from '../../circuit/buses.ts';
import type { ClockMode } from '../../circuit/clocking.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { buildNetlist } from '../../elaborate/build.ts';
import { OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { isPowerName } from '../text.ts';
import type { CellLibrary } from './library.ts';

/** A port of the top module, with its highest bit first. */
export interface Port {
  readonly direction: 'input' | 'output' | 'inout';
  readonly nets: readonly number[];
}

/** Gives a flattened design its ports and black boxes, and builds it. */
export function finishDesign(
  design: Design,
  ports: readonly Port[],
  library: CellLibrary,
  name: string,
  clocks: ClockMode | undefined,
): Netlist {
  const driven = new Uint8Array(design.names.length);
  for (const { outputs } of design.components) for (const net of outputs) if (net !== OPEN) driven[net] = 1;
  const bidirectional: string[] = [];
  for (const { direction, nets } of ports)
    for (const net of nets) {
      if (direction === 'input' || (direction === 'inout' && !driven[net])) design.input(net);
      else design.output(net);
      if (direction === 'inout' && driven[net]) bidirectional.push(design.names[net]);
    }
  if (bidirectional.length > 0)
    design.warn(
      `An inout port that is driven inside counts as an output. While it is released it is X, or what a dump records: ${listedNames(bidirectional)}.`,
      0,
    );
  library.finish(design);
  const unusedSupplies = new Set(design.inputs.filter((net) => isPowerName(design.names[net])));
  if (unusedSupplies.size > 0)
    for (const { inputs } of design.components) for (const net of inputs) unusedSupplies.delete(net);
  design.inputs = design.inputs.filter((net) => !unusedSupplies.has(net));
  const netlist = buildNetlist(design, name, clocks);
  return bidirectional.length > 0 ? { ...netlist, inouts: bidirectional } : netlist;
}
