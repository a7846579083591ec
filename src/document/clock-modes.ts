import type { ClockMode } from '../circuit/clocking.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { type NameTable, readRow, writeRow } from '../formats/patterns/patterns.ts';
import type { Sequence, Stimulus } from './stimulus.ts';

/**
 * The same tests for the other kind of frame, and for each sequence the old frame that each new one comes from.
 * A cycle becomes a frame with the clocks low and one with them high. Of edges, the frames just before a tick stay.
 */
export function inClockMode(
  { clocking }: Netlist,
  stimulus: Stimulus,
  mode: ClockMode,
): { stimulus: Stimulus; origins: number[][] } {
  const clocks = clocking?.inputs ?? [];
  const inputs = mode === 'edges' ? [...new Set([...stimulus.inputs, ...clocks])] : stimulus.inputs;
  const columns = clocks.map((name) => inputs.indexOf(name)).filter((column) => column >= 0);
  const active = clocking?.falling.includes(clocks[0]) ? 0 : 1;
  const origins: number[][] = [];
  const sequences = stimulus.sequences.map((sequence): Sequence => {
    const names: NameTable = new Map();
    const rows = sequence.frames.map((row) => readRow(row, stimulus.inputs.length, names));
    const level = (frame: number): number | undefined => rows[frame]?.[columns[0]];
    const beforeTicks = [...rows.keys()].filter((frame) => level(frame) === 1 - active && level(frame + 1) === active);
    const kept =
      mode === 'edges'
        ? [...rows.keys()].flatMap((frame) => [frame, frame])
        : beforeTicks.length > 0
          ? beforeTicks
          : [...rows.keys()];
    origins.push(kept);
    const isHigh = (frame: number): boolean => mode === 'edges' && frame % 2 === 1;
    const frames = kept.map((old, frame) => {
      const row = Int32Array.from(inputs, (_, column) => rows[old][column]);
      if (mode === 'edges') for (const column of columns) row[column] = Number(isHigh(frame));
      return writeRow(row, [...names.keys()]);
    });
    const { expected } = sequence;
    const rowsExpected = kept.map((old, frame) => (isHigh(frame) ? '' : (expected?.frames[old] ?? '')));
    return { ...sequence, frames, expected: expected && { ...expected, frames: rowsExpected } };
  });
  return { stimulus: { ...stimulus, inputs, sequences, invented: undefined }, origins };
}
