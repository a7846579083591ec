import { namedEntry, unknownOfEntry, X } from '../../../circuit/test.ts';
import { ExactRun, type SavedRun } from '../../../logic/reduced/run.ts';
import type { FrameResult, StepperFactory } from './frames.ts';

/** Asks the exact engine for every net in every frame. */
export const exactStepper: StepperFactory<SavedRun> = (netlist, { conflicts, drafts, focus }) => {
  const run = new ExactRun(netlist, { conflicts });
  const resultSoFar = (done: boolean): FrameResult => ({ frame: run.frame, classes: run.classes(), done });
  return {
    start(test, from) {
      const unbound = (entry: number): number => {
        if (entry < X) return entry;
        return test.isNamed(unknownOfEntry(entry)) ? namedEntry(unknownOfEntry(entry)) ^ (entry & 1) : X;
      };
      if (from) run.resume(from.memory, from.ternary, from.frame);
      else run.start(test.init.map(unbound));
      return {
        *step(entries) {
          const nodes = focus?.[run.frame + 1];
          const wanted = nodes && new Set(nodes);
          yield* run.advance(entries.map(unbound), wanted && ((source) => wanted.has(source)));
          for (const _ of run.settle(nodes)) yield drafts ? resultSoFar(false) : undefined;
          return resultSoFar(true);
        },
        checkpoint: () => ({ frame: run.frame + 1, ternary: run.ternaryState(), memory: run.save() }),
      };
    },
  };
};
