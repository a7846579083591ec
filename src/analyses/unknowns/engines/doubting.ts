import { Doubts, type SavedDoubts } from '../../../logic/memories/doubts.ts';
import type { FrameResult, StepperFactory } from './frames.ts';

interface Memory {
  readonly engine: unknown;
  readonly doubts: SavedDoubts;
}

/** An engine for a netlist with large memories: it calls no X real that only a word which is not kept makes so. */
export function doubting(factory: StepperFactory, isExact: boolean): StepperFactory<Memory> {
  return (netlist, options) => {
    const stepper = factory(netlist, options);
    return {
      start(test, from) {
        const run = stepper.start(test, from && { ...from, memory: from.memory.engine });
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
            return judged(next.value);
          },
          checkpoint() {
            const checkpoint = run.checkpoint();
            return { ...checkpoint, memory: { engine: checkpoint.memory, doubts: doubts.save() } };
          },
        };
      },
    };
  };
}
