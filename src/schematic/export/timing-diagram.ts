import type { Netlist } from '../../circuit/netlist.ts';
import type { Wave, Waves, WaveValue } from '../../formats/waves/waves.ts';
import { writeWaveDrom } from '../../formats/waves/write-wavedrom.ts';
import { CLASS_NAMES, type NetClass } from '../../logic/values/classes.ts';
import type { WaveRow } from '../blocks/wave-rows.ts';
import { type BusKind, kindsOf, valueText } from '../figure/bus-value.ts';

const LOOKS: Readonly<Record<BusKind, WaveValue>> = { known: '0', rex: 'rex', pex: 'pex', fex: 'fex0' };

/** WaveDrom with a lane for each row, as the page's waveforms have. `waves` must hold the nets of all rows. */
export function timingDiagram(netlist: Netlist, rows: readonly WaveRow[], waves: Waves): string {
  const byName = new Map(waves.waves.map((wave) => [wave.name, wave]));
  const lanes = rows.flatMap(({ label, nets, radix, expanded }): Wave[] => {
    const bits = nets.map((net) => byName.get(netlist.names[net]) as Wave);
    if (bits.length === 1) return bits;
    const frames = bits[0].values.map((_, frame) =>
      bits.map(({ values }) => CLASS_NAMES.indexOf(values[frame]) as NetClass),
    );
    const values = frames.map((classes) => LOOKS[kindsOf(classes)[0]]);
    return [
      { name: label, values, words: frames.map((classes) => valueText(classes, radix)) },
      ...(expanded ? bits : []),
    ];
  });
  return writeWaveDrom({ ...waves, waves: lanes });
}
