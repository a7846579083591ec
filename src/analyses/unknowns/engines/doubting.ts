import { DEFAULT_CONFLICTS } from '../../../solvers/aig/constants.ts';
import { Doubts, type SavedDoubts } from '../../../logic/memories/doubts.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import type { FrameResult, SteppedRun, StepperFactory } from './frames.ts';
import { ternaryStepper } from './inexact.ts';

interface Memory {
  readonly engine: unknown;
  readonly doubts: SavedDoubts;
  readonly isSwamped: boolean;
}

/**
 * With this many nets in doubt, as in a processor without a reset, the exact engine would search at length for witnesses
 * that do not count. Unless the budget is raised, true runs alone then decide the rest of the test.
 */
const SWAMPED_NETS = 2000;

/** An engine for a netlist with large memories: it calls no X real that only a word which is not kept makes so. */
export function doubting(factory: StepperFactory, isExact: boolean): StepperFactory<Memory> {
  return (netlist, options) => {
    const stepper = factory(netlist, options);
    const { nets, flipFlops, memories } = netlist;
    const mayBeSwamped = isExact && memories?.fit !== 'exact' && !options.focus && (options.conflicts ?? 0) <= DEFAULT_CONFLICTS;
    return {
      start(test, from) {
        let isSwamped = from?.memory.isSwamped ?? false;
        const threeValued = (frame: number, ternary: Int32Array): SteppedRun =>
          ternaryStepper(netlist, options).start(test, { frame, ternary, memory: undefined });
        let run =
          from && isSwamped
            ? threeValued(from.frame, from.ternary)
            : stepper.start(test, from && { ...from, memory: from.memory.engine });
        // Whoever asks with a focus wants the evidence too, which true runs do not give.
        const doubts = new Doubts(netlist, test, !options.focus, from?.memory.doubts);
        const judged = (result: FrameResult): FrameResult => {
          doubts.judge(result.classes, isExact);
          return result;
        };
        return {
          *step(entries) {
            doubts.begin(entries);
            const steps = run.step(entries);
            let next = steps.next();
            for (; !next.done; next = steps.next()) yield next.value && judged(next.value);
            const { frame, classes } = judged(next.value);
            if (mayBeSwamped && !isSwamped && doubts.countAmong(nets) > SWAMPED_NETS) {
              isSwamped = true;
              run = threeValued(frame + 1, flipFlops.next.map((node) => Math.min(classes[node], NetClass.Pex)));
            }
            return next.value;
          },
          checkpoint() {
            const checkpoint = run.checkpoint();
            return { ...checkpoint, memory: { engine: checkpoint.memory, doubts: doubts.save(), isSwamped } };
          },
        };
      },
    };
  };
}
