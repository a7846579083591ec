import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { Doubts, type SavedDoubts } from '../../../logic/memories/doubts.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { DEFAULT_CONFLICTS } from '../../../solvers/aig/constants.ts';
import type { FrameResult, SteppedRun, StepperFactory } from './frames.ts';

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

/** Three-valued frames from `state` on. Where all is X, one frame is like the last, and is not simulated again. */
function threeValued(netlist: Netlist, first: number, state: Int32Array): SteppedRun {
  const [evaluator, values] = [new Evaluator(netlist, ternary), new Int32Array(netlist.size)];
  let [frame, sources, classes] = [first, new Int32Array(0), new Uint8Array(0)];
  return {
    *step(entries) {
      const now = new Int32Array(state.length + entries.length);
      now.set(state);
      now.set(entries, state.length);
      for (let i = 0; i < now.length; i++) now[i] = Math.min(now[i], X);
      if (frame === first || now.some((value, i) => value !== sources[i])) {
        evaluator.load(values, state, entries);
        evaluator.settle(values);
        evaluator.capture(values, state);
        [sources, classes] = [now, new Uint8Array(values.map((value) => Math.min(value, X)))];
      }
      return { frame: frame++, classes: classes.slice(), done: true };
    },
    checkpoint: () => ({ frame, ternary: state.slice(), memory: undefined }),
  };
}

/** An engine for a netlist with large memories: it calls no X real that only a word which is not kept makes so. */
export function doubting(factory: StepperFactory, isExact: boolean): StepperFactory<Memory> {
  return (netlist, options) => {
    const stepper = factory(netlist, options);
    const { nets, flipFlops, memories } = netlist;
    const mayBeSwamped =
      isExact && memories?.fit !== 'exact' && !options.focus && (options.conflicts ?? 0) <= DEFAULT_CONFLICTS;
    return {
      start(test, from) {
        let isSwamped = from?.memory.isSwamped ?? false;
        let run =
          from && isSwamped
            ? threeValued(netlist, from.frame, from.ternary.slice())
            : stepper.start(test, from && { ...from, memory: from.memory.engine });
        // Whoever asks with a focus wants the evidence too, which true runs do not give.
        const doubts = new Doubts(netlist, test, !options.focus, from?.memory.doubts);
        const judged = (result: FrameResult): FrameResult => {
          if (isSwamped) doubts.witness(result.classes);
          else doubts.judge(result.classes, isExact);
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
              run = threeValued(
                netlist,
                frame + 1,
                flipFlops.next.map((node) => Math.min(classes[node], X)),
              );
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
