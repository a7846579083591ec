import { flawOf } from '../../analyses/exercises/flaws.ts';
import { describeGoal } from '../../analyses/labs/wording.ts';
import { InputError } from '../../base/errors.ts';
import type { Lesson, Step } from '../../document/lesson.ts';
import { type Marker, netlistFor } from './grade.ts';

async function preparedStep(step: Step, marker: Marker): Promise<Step | string> {
  const { document: start, question: lab, solution } = step;
  if (!start) return step;
  const netlist = await netlistFor(step, marker);
  const flaw = flawOf(step, netlist);
  if (flaw || lab?.kind !== 'lab') return flaw ?? step;
  if (!solution) return 'The lab has no solution yet. Solve it once, which proves that it can be done.';
  const { findings, problem, isUntouched } = await marker.run('labs.judge', netlist, {
    lab,
    start,
    solution,
    answer: solution,
  });
  if (problem) return `The solution cannot be checked. ${problem}`;
  const open = findings.findIndex(({ standing }) => standing !== 'met');
  if (open >= 0)
    return `The solution does not meet the goal "${describeGoal(lab.goals[open])}". ${findings[open].reason}`;
  if (isUntouched) return 'The lab starts from its own solution, so there is nothing to do.';
  return { ...step, question: await marker.run('labs.specify', netlist, { lab, start, solution }) };
}

/** A lesson that is fit to be shared or set. A dead question, or a lab that its own solution fails, is an error. */
export async function prepared(lesson: Lesson, marker: Marker): Promise<Lesson> {
  const steps: Step[] = [];
  for (const [at, given] of lesson.steps.entries()) {
    const step = await preparedStep(given, marker);
    if (typeof step === 'string') throw new InputError(`Step ${at + 1}: ${step}`);
    steps.push(step);
  }
  return { ...lesson, steps };
}

export const withoutSolutions = <T extends Lesson>(lesson: T): T => ({
  ...lesson,
  steps: lesson.steps.map(({ solution: _, ...step }) => step),
});
