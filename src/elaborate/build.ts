/**
 * Elaboration: how a netlist is made. A reader fills a `Design` with what its file says, which may have clocks, nets
 * with several drivers and library cells. `buildNetlist` resolves the drivers, finds the clocks, lowers each cell to
 * primitive nodes, and has the `NetlistBuilder` check and levelise the result, with loops and clock edges unrolled by
 * `time/`. A format that has none of these things fills the builder directly.
 */

import type { ClockMode } from '../circuit/clocking.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { NO_NET, renumbered } from '../circuit/structure.ts';
import { NetlistBuilder } from './builder.ts';
import type { Component } from './cell-type.ts';
import { prepareClocks } from './clocks/clocks.ts';
import type { Design } from './design.ts';
import { addComponent } from './instantiate.ts';
import { sealMemories } from './memories/seal.ts';
import { resolveSharedNets } from './shared-nets.ts';
import { lowerTime } from './time/time.ts';

/** Uses the design up. */
export function buildNetlist(design: Design, name: string, mode: ClockMode | undefined): Netlist {
  resolveSharedNets(design);
  const { ticking, columnless, gone, clocking } = prepareClocks(design, mode ?? 'cycle');
  const builder = new NetlistBuilder(design.file);
  builder.clocking = clocking;
  for (const clock of [...gone, ...columnless]) builder.clocks.push(design.names[clock]);
  for (const { reason, line = 0 } of design.warnings) builder.warn(reason, line);
  const handles = new Int32Array(design.names.length).fill(NO_NET);
  const handleOf = (net: number): number => {
    if (handles[net] === NO_NET) handles[net] = builder.newNet(design.names[net]);
    return handles[net];
  };
  for (const net of design.inputs) if (!columnless.includes(net)) builder.input(handleOf(net));
  for (const net of ticking) builder.clockInput(handleOf(net), !columnless.includes(net));
  // Popping lets go of each component as soon as the builder has it.
  for (const components = design.components.reverse(); components.length > 0; )
    addComponent(builder, components.pop() as Component, handleOf);
  builder.line = 0;
  builder.scope = 0;
  for (const net of design.outputs) builder.output(handleOf(net));
  Object.assign(builder, renumbered(design, handles));
  return sealMemories(lowerTime({ ...builder.draft(name), isTwin: design.twin !== undefined }));
}
