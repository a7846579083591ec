import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { Aig, type AigLiteral } from '../../../solvers/aig/aig.ts';
import { compacted, restoredCone, type SavedCone, savedCone } from '../../../solvers/aig/compact.ts';
import { ConstantFinder } from '../../../solvers/aig/constants.ts';
import type { StepperFactory } from './frames.ts';
import { XCone } from './x-cone.ts';

/** By the finder's verdict. */
const CLASS_OF_VERDICT = [NetClass.Fex0, NetClass.Fex1, NetClass.Rex, NetClass.Pex];

const GATES_PER_PAUSE = 100_000;
const FIRST_COMPACTION = 10_000;

interface ExactMemory {
  /** The functions of the flip-flops, and then of `named`. */
  readonly cone: SavedCone;
  readonly named: readonly number[];
}

/** Builds the X cone of each frame on one AIG, and asks which of its literals are constant. */
export const exactStepper: StepperFactory<ExactMemory> = (netlist, { conflicts, drafts, focus }) => {
  const cone = new XCone(netlist);
  const aig = new Aig();
  const finder = new ConstantFinder(aig, conflicts);
  /** The literals of the unknowns that have entered and may enter again. */
  const inputs = new Map<number, AigLiteral>();
  const unknown = (index: number): AigLiteral => {
    if (!inputs.has(index)) inputs.set(index, aig.input());
    return inputs.get(index) as AigLiteral;
  };
  const evaluator = new Evaluator(netlist, functionSystem(aig, unknown));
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

  return {
    start(test, from) {
      finder.rollback(1);
      inputs.clear();
      cone.start(test, from);
      const state = from ? new Int32Array(test.init.length) : evaluator.initialState(test);
      const adopt = (roots: readonly AigLiteral[], named: readonly number[]): void => {
        state.set(roots.slice(0, state.length));
        for (const [i, index] of named.entries()) inputs.set(index, roots[state.length + i]);
      };
      if (from) adopt(restoredCone(aig, from.memory.cone), from.memory.named);
      let compactAt = FIRST_COMPACTION;
      return {
        *step(entries) {
          const { frame } = cone;
          if (frame > 0 && aig.size >= compactAt) {
            adopt(yield* compacted(finder, [...state, ...inputs.values()]), [...inputs.keys()]);
            compactAt = 3 * aig.size + FIRST_COMPACTION;
          }
          const classes = cone.step(entries);
          const unknownNodes = cone.handOver(values);
          const nodes = focus?.[frame] ?? unknownNodes;
          evaluator.load(values, state, entries);
          for (let first = 0; first < nodes.length; first += GATES_PER_PAUSE) {
            if (first > 0) yield;
            evaluator.settleNodes(values, nodes.subarray(first, first + GATES_PER_PAUSE));
          }
          for (const _ of finder.settle(nodes.map((node) => values[node])))
            yield drafts && sharpen(classes, nodes) ? { frame, classes: classes.slice(), done: false } : undefined;
          sharpen(classes, nodes);
          evaluator.capture(values, state);
          for (let i = 0; i < state.length; i++) if (finder.verdict(state[i]) < 2) state[i] = finder.verdict(state[i]);
          for (const index of inputs.keys()) if (!test.isNamed(index)) inputs.delete(index);
          return { frame, classes, done: true };
        },
        checkpoint: () =>
          cone.checkpoint({ cone: savedCone(finder, [...state, ...inputs.values()]), named: [...inputs.keys()] }),
      };
    },
  };
};
