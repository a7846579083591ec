// Symbolic fault simulation of a sequence, after Krieger, Becker and Keim, section IV.
import { type ConstantFinder, VARIES } from '../../../solvers/aig/constants.ts';
import { Bdd } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import type { Goal } from './agreement.ts';
import { type AppliedTest, screen } from './applied-test.ts';
import { scheduleFor } from './bdd-schedule.ts';
import { BddSweep, type Task } from './bdd-sweep.ts';
import { canUnroll, Proofs } from './proofs.ts';

/**
 * Simulates a trial within `nodeLimit` BDD nodes: a quarter for the good circuit, a quarter for one faulty frame, and
 * the rest for the faulty states and garbage. Faults that do not fit together take turns, and only one that does not
 * fit alone falls back to three values. With a `finder`, such a fault first gets a chance over an AIG.
 */
export function* simulateSymbolically(
  trial: AppliedTest,
  nodeLimit: number,
  finder?: ConstantFinder,
): Analysis<never, void> {
  const { strategy, found, netlist, test } = trial;
  const bdd = new Bdd();
  const share = nodeLimit / 4;
  const plan = yield* scheduleFor(trial, bdd, share);
  const candidates = new Set(yield* screen(trial, plan.response));
  const mayBePossible = trial.possible && plan.response.some((known) => known.some((value) => value !== VARIES));
  const goodFits = !plan.symbolic.includes(0);
  const tasksFor = (faults: Iterable<number>, goal: Goal): Task[] =>
    Array.from(faults).flatMap((fault): Task[] => {
      if (candidates.has(fault)) return [{ fault, goal }];
      return mayBePossible && found.possiblyBy[fault] < 0 ? [{ fault, goal: 'possible' }] : [];
    });

  const hard: number[] | undefined = finder && goodFits && canUnroll(netlist, test.frames.length) ? [] : undefined;
  /** Gives the faults for which no witness was found. */
  function* runPasses(tasks: Task[], giveUp?: number[]): Analysis<never, number[]> {
    const unexplained: number[] = [];
    const batches = [tasks];
    for (let batch = batches.pop(); batch?.length; batch = batches.pop()) {
      const pass = new BddSweep(trial, plan, bdd, share, batch, giveUp);
      yield* pass.run();
      batches.push(...pass.deferred);
      unexplained.push(...pass.unexplained);
    }
    return unexplained;
  }

  const unexplained = yield* runPasses(
    tasksFor(trial.live, strategy === 'mot' && goodFits ? 'witness' : strategy),
    hard,
  );
  yield* runPasses(tasksFor(unexplained, 'mot'), hard);
  if (!finder || !hard?.length) return;
  const open = new Uint8Array(found.open.length);
  yield* new Proofs({ ...trial, found: { ...found, open } }, finder).judgeEach(hard, candidates);
  const undecided = hard.filter((fault) => open[fault] && found.detectedBy[fault] !== trial.index);
  yield* runPasses(tasksFor(undecided, strategy));
}
