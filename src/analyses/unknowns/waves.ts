import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { Test } from '../../circuit/test.ts';
import { asWritten } from '../../circuit/written.ts';
import type { Waves, WaveValue } from '../../formats/waves/waves.ts';
import { CLASS_NAMES } from '../../logic/values/classes.ts';

/** What a timing diagram shows: the inputs, the flip-flops and latches, and the outputs. */
export function portsAndState(netlist: Netlist): number[] {
  const { inputs, nets, outputs, op, cells, cellOf } = asWritten(netlist);
  const holdsState = (net: number): boolean =>
    op[net] === Op.State || ['flip-flop', 'latch'].includes(cells[cellOf[net]]?.symbol);
  return [...new Set([...inputs, ...nets.filter(holdsState), ...outputs])];
}

/** What a file may hold, in nets times frames. */
const MAX_VALUES = 20_000_000;

export interface WaveRecorder {
  readonly waves: Waves;
  /** Takes the classes of the next frame. */
  record(classes: Uint8Array): void;
}

/** Gathers the waveforms of `nets` over `count` frames from `first` on. */
export function waveRecorder(netlist: Netlist, nets: ArrayLike<number>, first: number, count: number): WaveRecorder {
  if (nets.length * count > MAX_VALUES)
    throw new InputError(`${counted(nets.length, 'net')} over ${counted(count, 'frame')} are too many for one file.`);
  const waves = Array.from(nets, (net) => ({ name: netlist.names[net], values: [] as WaveValue[] }));
  const ascending = netlist.buses.filter(({ left, right }) => left < right).map(({ name }) => name);
  return {
    waves: { title: netlist.name, first, count, waves, ascending, clocks: netlist.clocks },
    record(classes) {
      for (let i = 0; i < nets.length; i++) waves[i].values.push(CLASS_NAMES[classes[nets[i]]]);
    },
  };
}

/** A dump ends with the last clock edge, and must show what that leaves. So its last inputs stay for a frame more. */
export function throughLastEdge(
  { clocks, flipFlops }: Netlist,
  tests: readonly Test[],
): { tests: Test[]; added: number } {
  if (clocks.length === 0 || flipFlops.state.length === 0) return { tests: [...tests], added: 0 };
  return { tests: tests.map((test) => ({ ...test, frames: [...test.frames, ...test.frames.slice(-1)] })), added: 1 };
}
