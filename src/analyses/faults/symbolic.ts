// Symbolic fault simulation of a sequence, after Krieger, Becker and Keim, section IV.
import { VARIES } from '../../solvers/aig-constants.ts';
import { Bdd } from '../../solvers/bdd.ts';
import type { Analysis } from '../analysis.ts';
import type { Goal } from './agreement.ts';
import { Pass, type Task } from './pass.ts';
import { planFor } from './plan.ts';
import { screen, type Trial } from './trial.ts';

/**
 * Simulates a trial within `nodeLimit` BDD nodes: a quarter for the good circuit, a quarter for one faulty frame, and
 * the rest for the faulty states and garbage. Faults that do not fit together take turns, and only one that does not
 * fit alone falls back to three values.
 */
export function* simulateSymbolically(trial: Trial, nodeLimit: number): Analysis<never, void> {
  const { strategy, found } = trial;
  const bdd = new Bdd();
  const share = nodeLimit / 4;
  const plan = yield* planFor(trial, bdd, share);
  const candidates = new Set(yield* screen(trial, plan.response));
  const mayBePossible = trial.possible && plan.response.some((known) => known.some((value) => value !== VARIES));
  const firstGoal: Goal = strategy === 'mot' && !plan.symbolic.includes(0) ? 'witness' : strategy;
  let tasks = Array.from(trial.live).flatMap((fault): Task[] => {
    if (candidates.has(fault)) return [{ fault, goal: firstGoal }];
    return mayBePossible && found.possiblyBy[fault] < 0 ? [{ fault, goal: 'possible' }] : [];
  });
  while (tasks.length > 0) {
    const batches = [tasks];
    tasks = [];
    for (let batch = batches.pop(); batch; batch = batches.pop()) {
      const pass = new Pass(trial, plan, bdd, share, batch);
      yield* pass.run();
      batches.push(...pass.deferred);
      for (const fault of pass.unexplained) tasks.push({ fault, goal: 'mot' });
    }
  }
}
