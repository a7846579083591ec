import { netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { type Bus, NO_NET } from '../../circuit/structure.ts';
import { loopOf } from '../../circuit/written.ts';
import type { WaveChoice } from '../../document/document.ts';
import { shownName } from '../../logic/values/names.ts';
import { bundleOf, shownBuses, stretchesOf } from './bundles.ts';

/** A row of the waveforms: one net, or a bus with its highest bit first. */
export interface WaveRow extends WaveChoice {
  readonly label: string;
  readonly nets: readonly number[];
}

/** A row for each bus, or stretch of one, among these nets, and for each other net. */
export function wavesFor(netlist: Netlist, nets: Iterable<number>): WaveChoice[] {
  return stretchesOf(netlist, nets).map((stretch) => ({
    name: stretch.length > 1 ? bundleOf(netlist, stretch).name : netlist.names[stretch[0]],
  }));
}

/** Until the user chooses: the inputs, whatever holds state, and the outputs. */
export const usualWaves: (netlist: Netlist) => readonly WaveChoice[] = perNetlist((netlist) => {
  const { inputs, flipFlops, outputs, owner, cells, cellOf } = netlist;
  // A loop is seen best at its outputs, where it has any, and a memory, whose bits are no nets, at what it reads out.
  const seenLoops = new Set(netlist.lowering && Array.from(outputs).flatMap((net) => loopOf(netlist, net) ?? []));
  const state = [...new Set(flipFlops.state.map((node) => owner[node]))].flatMap((net) => {
    const loop = loopOf(netlist, net);
    if (loop && seenLoops.has(loop)) return [];
    const cell = cells[cellOf[net]];
    return cell?.symbol === 'memory' ? cell.outputs.map((pin) => pin.net) : net;
  });
  const all = [inputs, state, outputs].flatMap((nets) => wavesFor(netlist, nets));
  return [...new Map(all.map((wave) => [wave.name, wave])).values()];
});

const busesByName = perNetlist((netlist) => new Map<string, Bus>(shownBuses(netlist).map((bus) => [bus.name, bus])));

/** The row for a net, a bus, or a stretch such as `data[3:0]`; nothing if the circuit no longer has it. */
export function waveRowOf(netlist: Netlist, choice: WaveChoice): WaveRow | undefined {
  const net = netsByName(netlist).get(choice.name);
  if (net !== undefined) return { ...choice, label: shownName(netlist, net), nets: [net] };
  const [, name = choice.name, ...range] = /^(.+)\[(-?\d+):(-?\d+)\]$/s.exec(choice.name) ?? [];
  const bus = busesByName(netlist).get(name);
  if (!bus) return undefined;
  if (range.some((index) => (Number(index) - bus.left) * (Number(index) - bus.right) > 0)) return undefined;
  const [first = 0, last = bus.nets.length] = range.map((index) => Math.abs(bus.left - Number(index)));
  const nets = bus.nets.slice(first, last + 1).filter((bit) => bit !== NO_NET);
  if (nets.length === 0) return undefined;
  const { label, of } = bundleOf(netlist, nets);
  return { ...choice, label: range.length === 0 && of === name ? label : choice.name, nets };
}

export const waveRowsOf = (netlist: Netlist, choices: readonly WaveChoice[]): WaveRow[] =>
  choices.flatMap((choice) => waveRowOf(netlist, choice) ?? []);
