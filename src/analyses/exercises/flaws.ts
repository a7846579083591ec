import { listed } from '../../base/wording.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { TASK_GOALS } from '../../document/lab.ts';
import { type Step, stepSchema } from '../../document/lesson.ts';
import { danglingIn } from '../../document/mentions.ts';

/** Why nobody can answer the step's question, if that is so. */
export function whyDead({ question }: Step, netlist: Netlist): string | undefined {
  if (!question) return undefined;
  if ('options' in question && question.options.length === 0) return 'The multiple choice has no options.';
  if ('net' in question && !netsByName(netlist).has(question.net))
    return `The question is about ${question.net}, which the circuit lacks.`;
  if (question.kind !== 'lab') return undefined;
  if (question.goals.length === 0) return 'The lab has no goals.';
  const stray = question.goals.find(({ kind }) => !TASK_GOALS[question.task].includes(kind));
  return stray && `The goal "${stray.kind}" does not go with the task "${question.task}".`;
}

/** Why the step is not fit to be handed out, if it is not. */
export function flawOf(step: Step, netlist: Netlist): string | undefined {
  const { question, document } = step;
  const dead = whyDead(step, netlist);
  if (dead) return dead;
  if (question?.kind === 'quiz' && !question.options.includes(question.right ?? ''))
    return 'The multiple choice has no right option.';
  const asked = { ...step, document: undefined, solution: undefined, xSources: document?.xSources };
  const lost = danglingIn(stepSchema, asked, netlist).map(({ name, places }) => `${name} (in ${listed(places)})`);
  return lost.length > 0 ? `The circuit lacks ${listed(lost)}.` : undefined;
}
