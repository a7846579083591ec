/**
 * Elaboration: how a netlist is made. A reader fills a `Design` with what its file says, which may have clocks, nets
 * with several drivers and library cells. `buildNetlist` resolves the drivers, takes the clocks out, lowers each cell
 * to primitive nodes, and has the `NetlistBuilder` check and levelise the result. A format that has none of these
 * things fills the builder directly.
 */
import type { ClockMode } from '../circuit/clocking.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { NO_NET, renumbered } from '../circuit/structure.ts';
import { NetlistBuilder } from './builder.ts';
import type { Component } from './cell-type.ts';
import { removeClocks } from './clocks.ts';
import type { Design } from './design.ts';
import { addComponent } from './instantiate.ts';
import { resolveSharedNets } from './shared-nets.ts';

/** Uses the design up. */
export function buildNetlist(design: Design, name: string, _mode: ClockMode | undefined): Netlist {
  resolveSharedNets(design);
  const clocks = removeClocks(design);
  const builder = new NetlistBuilder(design.file);
  for (const clock of clocks) builder.clocks.push(clock);
  for (const { reason, line = 0 } of design.warnings) builder.warn(reason, line);
  const handles = new Int32Array(design.names.length).fill(NO_NET);
  const handleOf = (net: number): number => {
    if (handles[net] === NO_NET) handles[net] = builder.newNet(design.names[net]);
    return handles[net];
  };
  for (const net of design.inputs) builder.input(handleOf(net));
  // Popping lets go of each component as soon as the builder has it.
  for (const components = design.components.reverse(); components.length > 0; )
    addComponent(builder, components.pop() as Component, handleOf);
  builder.line = 0;
  builder.scope = 0;
  for (const net of design.outputs) builder.output(handleOf(net));
  Object.assign(builder, renumbered(design, handles));
  return builder.build(name);
}
