import { throughLastEdge, waveRecorder } from '../../analyses/unknowns/waves.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { testsOf } from '../../document/stimulus.ts';
import type { Waves } from '../../formats/waves/waves.ts';
import { sequenceOf, shownStimulus } from '../state/derived/scene.ts';
import { pool } from '../state/pool.ts';
import { recordedNetlist } from '../state/recording/recorded.ts';
import { useStore } from '../state/store.ts';

/** Simulates the whole sequence on show afresh, since the page keeps the values of only some of its frames. */
export async function shownWaves(
  design: Netlist,
  nets: ArrayLike<number>,
  signal: AbortSignal,
  forDump = false,
): Promise<Waves> {
  const state = useStore.getState();
  const netlist = recordedNetlist(design, shownStimulus(state));
  const sequence = sequenceOf(state);
  const { waves, record } = waveRecorder(netlist, nets, 0, sequence.frames.length);
  const tests = testsOf(netlist, { ...shownStimulus(state), sequences: [sequence] });
  const { engine, nodeLimit } = state.document.settings;
  await pool.run(
    'unknowns.classify',
    netlist,
    { tests: forDump ? throughLastEdge(netlist, tests).tests : tests, engine, nodeLimit },
    {
      signal,
      onReports: (reports) => {
        for (const { chunk } of reports) if (chunk) record(chunk.classes);
      },
    },
  );
  return waves;
}
