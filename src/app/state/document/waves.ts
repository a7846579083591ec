import type { WaveChoice } from '../../../document/document.ts';
import { usualWaves } from '../../../schematic/blocks/wave-rows.ts';
import { useStore } from '../store.ts';
import { setView } from './history.ts';

/** Changes the rows of the waveforms. */
export function editWaves(change: (waves: readonly WaveChoice[]) => readonly WaveChoice[]): void {
  const { netlist, document } = useStore.getState();
  if (netlist) setView({ waves: [...change(document.view.waves ?? usualWaves(netlist))] });
}

/** Puts a net or a bus first among the waveforms. */
export function watch(name: string): void {
  editWaves((waves) => [
    waves.find((wave) => wave.name === name) ?? { name },
    ...waves.filter((wave) => wave.name !== name),
  ]);
}
