/**
 * Homework in the page: setting it, doing it and marking it. This file is what the browser keeps between visits, which
 * is a student's homework, name and answers, and the assignments that a lecturer has set and the hand-ins marked last.
 */
import * as v from 'valibot';
import type { Collected, Submission } from '../../api/homework/collect.ts';
import { type Answer, answerSchema, storedHandIn, studentKey } from '../../document/hand-in.ts';
import { type Assignment, isAssignment, restoreLesson, storedLesson } from '../../document/lesson.ts';
import { localKeys, readLocal, writeLocal } from '../state/storage/local.ts';

const studentSchema = v.fallback(v.optional(v.string()), undefined);
const answersSchema = v.fallback(v.array(answerSchema), []);

export const keptStudent = (id: string): string | undefined => v.parse(studentSchema, readLocal(`student.${id}`));

export const keepStudent = (id: string, student: string): void => writeLocal(`student.${id}`, student);

const answersKey = (id: string, student: string): string => `answers.${id}.${studentKey(student)}`;

/** By step. Each name has answers of its own, so a shared computer or a mistyped name loses none. */
export const keptAnswers = (id: string, student: string): Answer[] =>
  v.parse(answersSchema, readLocal(answersKey(id, student)));

export function keepAnswer(id: string, student: string, step: number, answer: Answer): void {
  const before = keptAnswers(id, student);
  const answers = Array.from({ length: Math.max(before.length, step + 1) }, (_, at) =>
    at === step ? answer : (before[at] ?? {}),
  );
  writeLocal(answersKey(id, student), answers);
}

export const isAnswered = (answer: Answer = {}): boolean => Object.values(answer).some((field) => field !== undefined);

/** A lecturer's copy is an `assignment`, and a student's, which has no answers, is `homework`. */
type Copy = 'assignment' | 'homework';

export const keepAssignment = (copy: Copy, assignment: Assignment): void =>
  writeLocal(`${copy}.${assignment.homework.id}`, storedLesson(assignment));

export function keptAssignment(copy: Copy, id: string): Assignment | undefined {
  try {
    const lesson = restoreLesson(readLocal(`${copy}.${id}`));
    return isAssignment(lesson) ? lesson : undefined;
  } catch {
    return undefined;
  }
}

export const keptAssignments = (copy: Copy): Assignment[] =>
  localKeys(`${copy}.`)
    .flatMap((id) => keptAssignment(copy, id) ?? [])
    .sort((a, b) => a.title.localeCompare(b.title, undefined, { numeric: true }));

const pileSchema = v.fallback(
  v.array(
    v.union([v.object({ name: v.string(), text: v.string() }), v.object({ name: v.string(), reason: v.string() })]),
  ),
  [],
);

/** The hand-ins that were marked last or, with an `id`, those of an earlier assignment, as files to be collected again. */
export const keptPile = (id?: string): Collected[] => v.parse(pileSchema, readLocal(id ? `pile.${id}` : 'pile'));

/** Keeps the last pile under its assignment's id, to make room for another's. */
export const shelvePile = (id: string, pile: readonly Collected[]): void => writeLocal(`pile.${id}`, pile);

export const pileOf = (submissions: readonly Submission[]): Collected[] =>
  submissions.map(
    (each): Collected =>
      'handIn' in each
        ? { name: each.file, text: JSON.stringify(storedHandIn(each.handIn)) }
        : { name: each.file, reason: each.reason },
  );

export function keepPile(submissions: readonly Submission[], given?: Assignment): void {
  const marking = given ? [{ name: 'marking.xlens.json', text: JSON.stringify(storedLesson(given)) }] : [];
  writeLocal('pile', [...pileOf(submissions), ...marking]);
}
