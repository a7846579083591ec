import { netsByName } from '../../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { type Bus, NO_NET } from '../../../circuit/structure.ts';
import type { WaveChoice } from '../../../document/document.ts';
import { bundleOf, shownBuses, stretchesOf } from '../../../schematic/blocks/bundles.ts';

/** A row of the waveforms: one net, or a bus with its highest bit first. */
export interface WaveRow extends WaveChoice {
  readonly label: string;
  readonly nets: readonly number[];
}

/** Until the user chooses: the inputs, the flip-flops and the outputs, each bus as one row. */
export const usualWaves: (netlist: Netlist) => readonly WaveChoice[] = perNetlist((netlist) => {
  const { inputs, flipFlops, outputs, owner, names } = netlist;
  const stretches = [inputs, flipFlops.state.map((node) => owner[node]), outputs].flatMap((nets) =>
    stretchesOf(netlist, nets),
  );
  const all = stretches.map((nets) => (nets.length > 1 ? bundleOf(netlist, nets).name : names[nets[0]]));
  return [...new Set(all)].map((name) => ({ name }));
});

const busesByName = perNetlist((netlist) => new Map<string, Bus>(shownBuses(netlist).map((bus) => [bus.name, bus])));

/** The row for a net, a bus, or a stretch such as `data[3:0]`; nothing if the circuit no longer has it. */
export function waveRowOf(netlist: Netlist, choice: WaveChoice): WaveRow | undefined {
  const net = netsByName(netlist).get(choice.name);
  if (net !== undefined) return { ...choice, label: choice.name, nets: [net] };
  const [, name = choice.name, ...range] = /^(.+)\[(-?\d+):(-?\d+)\]$/s.exec(choice.name) ?? [];
  const bus = busesByName(netlist).get(name);
  if (!bus) return undefined;
  const [first = 0, last = bus.nets.length] = range.map((index) => Math.abs(bus.left - Number(index)));
  const nets = bus.nets.slice(first, last + 1).filter((bit) => bit !== NO_NET);
  if (nets.length === 0) return undefined;
  const { label, of } = bundleOf(netlist, nets);
  return { ...choice, label: range.length === 0 && of === name ? label : choice.name, nets };
}
