import type { Netlist } from '../../circuit/netlist.ts';
import { type AigerForm, writeAigerModel } from '../../formats/aiger/write.ts';
import { supportOf } from '../../solvers/safety/machine.ts';
import { encode } from './encode.ts';
import type { Meaning } from './meanings.ts';
import { type Conditions, liveSources, problemFor } from './problem.ts';

/** The problem for another model checker: an output for each point, which is 1 when the X arrives there. */
export function problemAsAiger(
  netlist: Netlist,
  conditions: Conditions,
  meaning: Meaning,
  form: AigerForm,
): Uint8Array {
  const problem = problemFor(netlist, conditions);
  const { machine, nameOfLeaf } = encode(problem, meaning, liveSources(problem), [...problem.points.keys()]);
  // Model checkers refuse a circuit without latches, so the one that marks the first frame always stays.
  const support = supportOf(machine, [2, ...machine.bad]);
  const signal = (leaf: number): { name: string; literal: number } => ({ name: nameOfLeaf(leaf), literal: 2 * leaf });
  const model = {
    aig: machine.aig,
    inputs: Array.from(support.inputs, signal),
    latches: Array.from(support.latches, (leaf) => ({ ...signal(leaf), next: machine.next[leaf], initial: 0 })),
    outputs: problem.points.map(({ name }, i) => ({ name: `${name}$fails`, literal: machine.bad[i] })),
    comment: `X verification of ${netlist.name} (${meaning}). Step 0 is frame ${problem.setUp.frames.length + 1}.`,
  };
  return writeAigerModel(model, form);
}
