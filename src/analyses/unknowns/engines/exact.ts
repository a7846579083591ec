import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';
import { Aig, type AigLiteral } from '../../../solvers/aig/aig.ts';
import { compacted } from '../../../solvers/aig/compact.ts';
import { ConstantFinder } from '../../../solvers/aig/constants.ts';
import type { Simulator } from './frames.ts';
import { XCone } from './x-cone.ts';

/** By the finder's verdict. */
const CLASS_OF_VERDICT = [NetClass.Fex0, NetClass.Fex1, NetClass.Rex, NetClass.Pex];

const GATES_PER_PAUSE = 100_000;
const FIRST_COMPACTION = 10_000;

/** Builds the X cone of each frame on one AIG, and asks which of its literals are constant. */
export const exactSimulator: Simulator = (netlist, { conflicts, drafts, focus }) => {
  const cone = new XCone(netlist);
  const aig = new Aig();
  const finder = new ConstantFinder(aig, conflicts);
  const inputs: AigLiteral[] = [];
  const evaluator = new Evaluator(
    netlist,
    functionSystem(
      aig,
      remembered(() => aig.input(), inputs),
    ),
  );
  const values = new Int32Array(netlist.size);

  /** Says whether any class changed. */
  const sharpen = (classes: Uint8Array, nodes: Int32Array): boolean => {
    let changed = false;
    for (let i = 0; i < nodes.length; i++) {
      const netClass = CLASS_OF_VERDICT[finder.verdict(values[nodes[i]])];
      changed ||= classes[nodes[i]] !== netClass;
      classes[nodes[i]] = netClass;
    }
    return changed;
  };

  return function* (test) {
    finder.rollback(1);
    inputs.length = 0;
    cone.start(test);
    const state = evaluator.initialState(test);
    const named = [...test.unknowns.keys()].filter((index) => test.unknowns[index].name !== undefined);
    let compactAt = FIRST_COMPACTION;
    for (const [frame, entries] of test.frames.entries()) {
      const classes = cone.step(entries);
      const unknownNodes = cone.handOver(values);
      const nodes = focus?.[frame] ?? unknownNodes;
      evaluator.load(values, state, entries);
      for (let from = 0; from < nodes.length; from += GATES_PER_PAUSE) {
        if (from > 0) yield;
        evaluator.settleNodes(values, nodes.subarray(from, from + GATES_PER_PAUSE));
      }
      for (const _ of finder.settle(nodes.map((node) => values[node])))
        yield drafts && sharpen(classes, nodes) ? { frame, classes: classes.slice(), done: false } : undefined;
      sharpen(classes, nodes);
      yield { frame, classes, done: true };
      evaluator.capture(values, state);
      for (let i = 0; i < state.length; i++) if (finder.verdict(state[i]) < 2) state[i] = finder.verdict(state[i]);
      if (aig.size < compactAt || frame === test.frames.length - 1) continue;
      // Later frames can read only the state and the named unknowns.
      const live = yield* compacted(finder, [...state, ...named.map((index) => evaluator.system.unknown(index))]);
      state.set(live.slice(0, state.length));
      for (const [i, index] of named.entries()) inputs[index] = live[state.length + i];
      compactAt = 3 * aig.size + FIRST_COMPACTION;
    }
  };
};
