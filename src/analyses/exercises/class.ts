import { InputError, quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Answer } from '../../document/hand-in.ts';
import type { Step } from '../../document/lesson.ts';
import { readBench } from '../../formats/bench/read.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { isRight } from './grade.ts';
import { variant } from './variant.ts';

/** What could not be decided is left to the lecturer, and is never `wrong`. */
export type Mark = 'right' | 'wrong' | 'unanswered' | 'undecided';

export interface ClassOptions {
  /** One that has a question. */
  readonly step: Step;
  readonly varied: boolean;
  /** For each student, the seed of their variant and their answer. */
  readonly answers: readonly { readonly seed: number; readonly given: Answer }[];
}

const ANSWERS_PER_TASK = 25;

/** The class, cut into tasks for the pool. */
export const sharesOf = (options: ClassOptions): ClassOptions[] =>
  Array.from({ length: Math.ceil(options.answers.length / ANSWERS_PER_TASK) }, (_, at) => ({
    ...options,
    answers: options.answers.slice(at * ANSWERS_PER_TASK, (at + 1) * ANSWERS_PER_TASK),
  }));

/** Marks every student's answer to one step of homework that is no lab. */
export function* markClass(netlist: Netlist, options: ClassOptions): Analysis<never, Mark[]> {
  return (yield* inParallel(markShare, netlist, sharesOf(options))).flat();
}

/** One task of `markClass`. */
export function* markShare(netlist: Netlist, { step, varied, answers }: ClassOptions): Analysis<never, Mark[]> {
  const { question } = step;
  if (
    !question ||
    question.kind === 'lab' ||
    question.kind === 'choice' ||
    (question.kind === 'quiz' && question.right === undefined)
  )
    throw new InputError(
      `This copy of the assignment lacks the answer to ${quoted(question?.prompt ?? '')}. Mark with the file that was saved when the homework was set.`,
    );
  const marks: Mark[] = [];
  for (const { seed, given } of answers) {
    const field = question.kind === 'mark' ? given.nets : question.kind === 'inputs' ? given.stimulus : given.option;
    if (field === undefined) marks.push('unanswered');
    else if (question.kind === 'quiz') marks.push(given.option === question.right ? 'right' : 'wrong');
    else {
      const start = yield* variant(netlist, { step, seed, varied });
      const right = yield* isRight(step.practice ? readBench(start.circuit) : netlist, { ...start, question, given });
      marks.push(right ? 'right' : 'wrong');
    }
  }
  return marks;
}
