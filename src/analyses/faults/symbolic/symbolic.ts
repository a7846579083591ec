// Symbolic fault simulation of a sequence, after Krieger, Becker and Keim, section IV.
import { type ConstantFinder, VARIES } from '../../../solvers/aig/constants.ts';
import { Bdd } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import type { Goal } from './agreement.ts';
import { type AppliedTest, screen } from './applied-test.ts';
import { scheduleFor } from './bdd-schedule.ts';
import { BddSweep, type Task } from './bdd-sweep.ts';
import { canUnroll, Proofs } from './proofs.ts';

/** With more flip-flops, BDDs seldom hold even the good circuit, and it is slow to find that out. */
const MOST_FLIP_FLOPS = 128;

const goodShareOf = (nodeLimit: number): number => nodeLimit / 4;

/** Whether the good circuit outgrows its BDD nodes, in a test that `simulateSequence` can take instead. */
export function* isBeyondBdds(applied: AppliedTest, nodeLimit: number): Analysis<never, boolean> {
  const { netlist, strategy, test } = applied;
  if (strategy !== 'sot' || !canUnroll(netlist, test.frames.length)) return false;
  if (netlist.flipFlops.state.length > MOST_FLIP_FLOPS) return true;
  return (yield* scheduleFor(applied, new Bdd(), goodShareOf(nodeLimit))).symbolic.includes(0);
}

/**
 * Simulates an applied test within `nodeLimit` BDD nodes: a quarter for the good circuit, a quarter for one faulty frame, and
 * the rest for the faulty states and garbage. Faults that do not fit together take turns, and only one that does not
 * fit alone falls back to three values. With a `finder`, such a fault first gets a chance over an AIG.
 */
export function* simulateSymbolically(
  applied: AppliedTest,
  nodeLimit: number,
  finder?: ConstantFinder,
): Analysis<never, void> {
  const { strategy, found, netlist, test } = applied;
  const bdd = new Bdd();
  const share = goodShareOf(nodeLimit);
  const schedule = yield* scheduleFor(applied, bdd, share);
  const candidates = new Set(yield* screen(applied, schedule.response));
  const mayBePossible = applied.possible && schedule.response.some((known) => known.some((value) => value !== VARIES));
  const goodFits = !schedule.symbolic.includes(0);
  const tasksFor = (faults: Iterable<number>, goal: Goal): Task[] =>
    Array.from(faults).flatMap((fault): Task[] => {
      if (candidates.has(fault)) return [{ fault, goal }];
      return mayBePossible && found.possiblyBy[fault] < 0 ? [{ fault, goal: 'possible' }] : [];
    });

  const hard: number[] | undefined = finder && goodFits && canUnroll(netlist, test.frames.length) ? [] : undefined;
  /** Gives the faults for which no witness was found. */
  function* runSweeps(tasks: Task[], giveUp?: number[]): Analysis<never, number[]> {
    const unexplained: number[] = [];
    const batches = [tasks];
    for (let batch = batches.pop(); batch?.length; batch = batches.pop()) {
      const sweep = new BddSweep(applied, schedule, bdd, share, batch, giveUp);
      yield* sweep.run();
      batches.push(...sweep.deferred);
      unexplained.push(...sweep.unexplained);
    }
    return unexplained;
  }

  const unexplained = yield* runSweeps(
    tasksFor(applied.live, strategy === 'mot' && goodFits ? 'witness' : strategy),
    hard,
  );
  yield* runSweeps(tasksFor(unexplained, 'mot'), hard);
  if (!finder || !hard?.length) return;
  const open = new Uint8Array(found.open.length);
  yield* new Proofs({ ...applied, found: { ...found, open } }, finder).judgeEach(hard, candidates);
  const undecided = hard.filter((fault) => open[fault] && found.detectedBy[fault] !== applied.index);
  yield* runSweeps(tasksFor(undecided, strategy));
}
