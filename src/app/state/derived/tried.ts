// While the X report tries a reset, the schematic and the waveforms show the run with that reset too.
import type { Netlist } from '../../../circuit/netlist.ts';
import { withResets } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { type Stimulus, sequenceReader } from '../../../document/stimulus.ts';
import { writeRow } from '../../../formats/patterns/patterns.ts';
import type { State } from '../store.ts';
import { memoLast } from './memo.ts';

const flipFlopsNamed = memoLast(({ flipFlops: { names }, memories }: Netlist, given: readonly unknown[]) => {
  const wanted = new Set(given);
  // The words of a large memory are reset with the flip-flop that stands for them all.
  const fillOf = (flipFlop: number): string => names[memories?.follows[flipFlop - memories.given] ?? flipFlop];
  const found = [...names.keys()].filter((flipFlop) => wanted.has(names[flipFlop]) || wanted.has(fillOf(flipFlop)));
  return found.length > 0 ? found : undefined;
});

/** The flip-flops that are tried at 0. No other panel says that some are, so none shows them so. */
export function triedResets({ netlist, document: { view, panels } }: State): readonly number[] | undefined {
  const names = (panels.triage as { resets?: unknown } | undefined)?.resets;
  return netlist && view.panel === 'triage' && Array.isArray(names) ? flipFlopsNamed(netlist, names) : undefined;
}

export const triedRun = memoLast(withResets);

export const triedStimulus = memoLast((netlist: Netlist, stimulus: Stimulus, resets: readonly number[]): Stimulus => {
  const read = sequenceReader(netlist, stimulus);
  const sequences = stimulus.sequences.map((sequence) => {
    const { init, names } = read({ init: sequence.init, frames: [] });
    const state = Int32Array.from(startingState(netlist, init)).subarray(0, netlist.flipFlops.names.length);
    for (const flipFlop of resets) if (state[flipFlop] >= X) state[flipFlop] = 0;
    return { ...sequence, init: writeRow(state, names) };
  });
  return { ...stimulus, flipFlops: [...netlist.flipFlops.names], sequences };
});
