/**
 * Homework with no server. An assignment is a lesson with an id. Students get a copy without anything that tells an
 * answer, and hand in only their answers; the lecturer's copy marks them, by making each student's variant again.
 */
import { repairStep } from '../../analyses/labs/repair.ts';
import { InputError } from '../../base/errors.ts';
import { type Assignment, type Lesson, type Step, storedLesson } from '../../document/lesson.ts';
import { checksum } from '../../document/link.ts';

/** The step of a practice exercise, but for its document. Only those of the highest level have several frames. */
export function practiceStep(level: number): Step {
  const overTime = level === 3;
  return {
    title: 'Real or false?',
    text: `A [[three-valued simulation|three-valued simulator]] shows these X's. At least one is a [[false X]], and at least one is [[real X|real]].${overTime ? ' Step back through the frames to see where they come from.' : ''}`,
    highlight: [],
    question: { kind: 'mark', target: 'fex', prompt: `Click every false X${overTime ? ' of frame 3' : ''}.` },
    after: 'Click any wire to ask why.',
  };
}

type Level = 1 | 2 | 3;

/** An exercise in telling X's apart for each of `levels`, and then one in repairing a circuit for each of `repairs`. */
export function practiceLesson(title: string, levels: readonly Level[], repairs: readonly Level[] = []): Lesson {
  const steps = [
    ...levels.map((level) => ({ ...practiceStep(level), practice: level })),
    ...repairs.map((level) => ({ ...repairStep(level), repair: level })),
  ];
  return { title, summary: '', steps: steps.map((step, at) => ({ ...step, title: `Exercise ${at + 1}` })) };
}

/** Without the author's answers, solutions, hints, notes and words for afterwards. */
export function studentsCopy<T extends Lesson>(lesson: T): T {
  const steps = lesson.steps.map(({ hints: _, solution: __, question, document, ...step }) => ({
    ...step,
    after: '',
    document: document && { ...document, note: '' },
    question: question?.kind === 'quiz' ? { ...question, right: undefined } : question,
  }));
  return { ...lesson, steps };
}

/** The id comes from what students see, so setting the same homework again gives the same assignment. */
export function assign({ title, summary, steps }: Lesson, varied: boolean): Assignment {
  if (!steps.some(({ question }) => question)) throw new InputError('Homework needs at least one question.');
  for (const [at, { sample, question }] of steps.entries()) {
    if (sample || question?.kind === 'choice')
      throw new InputError(
        `Step ${at + 1} depends on the page's samples or panels. Open the lesson there, and set it as homework.`,
      );
    if (question?.kind === 'quiz' && !question.options.includes(question.right ?? ''))
      throw new InputError(`The question of step ${at + 1} has no right option.`);
  }
  const lesson = { title, summary, steps };
  const seen = JSON.stringify([storedLesson(studentsCopy(lesson)), varied]);
  return { ...lesson, homework: { id: checksum(seen) + checksum(`${seen}.`), varied } };
}
