import type { Netlist } from '../../../circuit/netlist.ts';
import { wordOf } from '../../../solvers/aig/aig.ts';
import { supportOf } from '../../../solvers/safety/machine.ts';
import type { Analysis } from '../../analysis.ts';
import { encode } from '../encode.ts';
import type { Meaning } from '../meanings.ts';
import { type Conditions, liveSources, problemFor } from '../problem.ts';
import type { Trace } from '../trace.ts';

interface AttributionTask {
  readonly conditions: Conditions;
  readonly meaning: Meaning;
  /** Indices of points. */
  readonly points: readonly number[];
  readonly traces: readonly Trace[];
}

/**
 * For each point, the sources that corrupt it all alone under the inputs of some trace. It simulates 32 sources at a
 * time, each unknown in a lane of its own.
 */
export function* sourcesSeen(netlist: Netlist, task: AttributionTask): Analysis<never, number[][]> {
  const problem = problemFor(netlist, task.conditions);
  const encoding = encode(problem, task.meaning, liveSources(problem), task.points, true);
  const { aig, next, bad } = encoding.machine;
  const { inputs, latches, gates } = supportOf(encoding.machine, bad);
  const sourceOfInput = inputs.map(encoding.doubtedSource);
  const sources = [...new Set(sourceOfInput)].filter((source) => source >= 0);
  const seen = task.points.map((): number[] => []);
  const words = new Int32Array(aig.size);
  for (let first = 0; first < sources.length; first += 32) {
    const batch = sources.slice(first, first + 32);
    const lanes = sourceOfInput.map((source) => (batch.includes(source) ? 1 << batch.indexOf(source) : 0));
    const hits = new Int32Array(bad.length);
    for (const trace of task.traces) {
      const state = new Int32Array(latches.length);
      for (let frame = 0; frame < trace.frames.length; frame++) {
        for (let i = 0; i < inputs.length; i++)
          words[inputs[i]] = sourceOfInput[i] >= 0 ? lanes[i] : -encoding.bitIn(trace, frame, inputs[i]);
        for (let i = 0; i < latches.length; i++) words[latches[i]] = state[i];
        aig.simulate(words, gates);
        for (let i = 0; i < latches.length; i++) state[i] = wordOf(words, next[latches[i]]);
        for (let i = 0; i < bad.length; i++) hits[i] |= wordOf(words, bad[i]);
      }
      yield;
    }
    for (const [i, list] of seen.entries()) list.push(...batch.filter((_, lane) => (hits[i] >>> lane) & 1));
  }
  return seen;
}
