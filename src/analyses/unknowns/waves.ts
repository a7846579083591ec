import { type Netlist, Op } from '../../circuit/netlist.ts';
import type { Waves } from '../../formats/waves.ts';
import { CLASS_NAMES } from './classes.ts';

/** What a timing diagram shows: the inputs, the flip-flops and latches, and the outputs. */
export function portsAndState({ inputs, nets, outputs, op, cells, cellOf }: Netlist): number[] {
  const holdsState = (net: number): boolean =>
    op[net] === Op.State || ['flip-flop', 'latch'].includes(cells[cellOf[net]]?.symbol);
  return [...new Set([...inputs, ...nets.filter(holdsState), ...outputs])];
}

/** The waveforms of `nets`, given the classes of the frames from `first` on. */
export function wavesOf(netlist: Netlist, nets: Iterable<number>, frames: readonly Uint8Array[], first = 0): Waves {
  const waves = Array.from(nets, (net) => ({
    name: netlist.names[net],
    values: frames.map((classes) => CLASS_NAMES[classes[net]]),
  }));
  return { title: netlist.name, first, count: frames.length, waves };
}
