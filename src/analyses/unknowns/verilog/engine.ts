import type { StepperFactory } from '../engines/frames.ts';
import { VerilogRun, type VerilogState } from './run.ts';

export { simulatorIfAny } from './run.ts';
export { VerilogRun };

const NO_STATE = new Int32Array(0);

export const rtlStepper: StepperFactory<VerilogState> = (netlist) => {
  const run = new VerilogRun(netlist);
  return {
    start({ init }, from) {
      run.start(init);
      if (from) run.resume(from.memory);
      let frame = from?.frame ?? 0;
      return {
        // biome-ignore lint/correctness/useYield: a frame is too short to need a pause.
        *step(entries) {
          // Without state, each frame is a pattern of its own, whatever a simulator would keep of the last.
          if (init.length === 0 && frame > 0) run.start(init);
          run.step(entries);
          return { frame: frame++, classes: run.classes(), taken: run.taken(), done: true };
        },
        checkpoint: () => ({ frame, ternary: NO_STATE, memory: run.save() }),
      };
    },
  };
};
