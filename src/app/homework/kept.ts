/**
 * Homework in the page: setting it, doing it and marking it. This file is what the browser keeps between visits, which
 * is a student's name and answers, and the assignments that a lecturer has set.
 */
import * as v from 'valibot';
import { type Answer, answerSchema, studentKey } from '../../document/hand-in.ts';
import { type Assignment, isAssignment, restoreLesson, storedLesson } from '../../document/lesson.ts';
import { readLocal, writeLocal } from '../state/storage/local.ts';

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

export const keepAssignment = (assignment: Assignment): void =>
  writeLocal(`assignment.${assignment.homework.id}`, storedLesson(assignment));

export function keptAssignment(id: string): Assignment | undefined {
  const stored = readLocal(`assignment.${id}`);
  const lesson = stored === undefined ? undefined : restoreLesson(stored);
  return lesson && isAssignment(lesson) ? lesson : undefined;
}
