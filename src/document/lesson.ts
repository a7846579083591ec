import * as v from 'valibot';
import { compactDocument, documentSchema, FORMAT_VERSION, restore } from './document.ts';
import { answerSchema } from './hand-in.ts';
import { labSchema } from './lab.ts';
import { mention, mentions } from './names.ts';
import { setupEntries } from './setup.ts';

const text = v.optional(v.string(), '');
const prose = v.optional(mention('prose'), '');
const asked = { prompt: mention('prose') };
const aboutNet = { ...asked, net: mention('net', 'the question') };

/** Only a `quiz` stores its answer. For the others, the engines compute it from the document on show. */
const questionSchema = v.variant('kind', [
  /** Click every false X, or every real one. */
  v.object({ kind: v.literal('mark'), ...asked, target: v.picklist(['fex', 'rex']) }),
  /** Change inputs, other than those in `keep`, until the step's engine says `goal` of the net. */
  v.object({
    kind: v.literal('inputs'),
    ...aboutNet,
    goal: v.picklist(['known', '0', '1', 'fex', 'rex']),
    keep: mentions('input', 'the inputs to keep'),
  }),
  /** Say what the net truly is. */
  v.object({ kind: v.literal('class'), ...aboutNet }),
  /** Name the lowest rung of the ladder that finds the net's value. */
  v.object({ kind: v.literal('rung'), ...aboutNet }),
  /** Name the first frame in which the step's engine knows the net's value. */
  v.object({ kind: v.literal('frame'), ...aboutNet }),
  /** Pick one of `options`; a panel's `answers` compute which is right. `ask` is `panel.name`. */
  v.object({
    kind: v.literal('choice'),
    ...asked,
    options: v.array(mention('subject')),
    ask: v.string(),
    about: v.optional(mention('subject'), ''),
  }),
  /** Pick one of `options`. The author says which is `right`, and the students' copy of homework leaves that out. */
  v.object({
    kind: v.literal('quiz'),
    ...asked,
    options: v.array(mention('prose')),
    right: v.optional(mention('prose')),
  }),
  labSchema,
]);

export type Question = v.InferOutput<typeof questionSchema>;

/** The answer to a `rung` or `frame` question where the value is never found. */
export const NEVER = 'never';

export const stepSchema = v.pipe(
  v.object({
    title: text,
    text: prose,
    /** The step starts from a whole document, from a sample with the changes of its setup, or from a practice exercise. */
    document: v.optional(documentSchema),
    sample: v.optional(v.string()),
    /** In homework: the level of an exercise that is made anew for each student. */
    practice: v.optional(v.picklist([1, 2, 3])),
    /** The same for an exercise in repairing a circuit. */
    repair: v.optional(v.picklist([1, 2, 3])),
    ...setupEntries,
    highlight: mentions('net', 'the highlighted nets'),
    question: v.optional(questionSchema),
    /** The author's answer to a lab, which no link for students holds. */
    solution: v.optional(answerSchema),
    /** Shown once the question is answered. */
    after: prose,
    /** The author's hints, which come before the computed ones. */
    hints: v.optional(v.array(mention('prose'))),
  }),
  v.check(
    (step) => [step.document, step.sample, step.practice, step.repair].filter(Boolean).length === 1,
    'a step needs either a document or a sample',
  ),
);

export type Step = v.InferOutput<typeof stepSchema>;

// Progress is kept under a checksum of the stored lesson, so a field that is added here may have no default.
const lessonSchema = v.object({
  title: text,
  summary: text,
  /** Its place in the list of lessons. */
  order: v.optional(v.number()),
  /** Makes the lesson an assignment. With `varied`, each student gets known inputs of their own. */
  homework: v.optional(v.object({ id: v.string(), varied: v.boolean() })),
  steps: v.pipe(v.array(stepSchema), v.minLength(1)),
});

export type Lesson = v.InferOutput<typeof lessonSchema>;

export type Assignment = Lesson & Required<Pick<Lesson, 'homework'>>;

export const isAssignment = (lesson: Lesson): lesson is Assignment => lesson.homework !== undefined;

export const restoreLesson = (data: unknown, file?: string): Lesson => restore(lessonSchema, data, 'lesson', file);

export function storedLesson(lesson: Lesson): object {
  const steps = lesson.steps.map((step) => ({ ...step, document: step.document && compactDocument(step.document) }));
  return { xlens: FORMAT_VERSION, ...lesson, steps };
}
