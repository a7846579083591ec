import type { Mark } from '../../analyses/exercises/class.ts';
import { variantSeed } from '../../analyses/exercises/variant.ts';
import { quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import { type HandIn, studentKey } from '../../document/hand-in.ts';
import type { Assignment } from '../../document/lesson.ts';
import type { Environment } from '../common/environment.ts';
import type { Submission } from './collect.ts';

export interface HandInReport {
  readonly file: string;
  /** Of a student's hand-ins the latest is `marked`, and the others are each a `duplicate`, with marks too. */
  readonly status: 'marked' | 'duplicate' | 'other-assignment' | 'damaged';
  readonly student?: string;
  readonly at?: string;
  readonly score?: number;
  /** By question. */
  readonly marks?: readonly Mark[];
  readonly note?: string;
}

export interface GradeResult {
  readonly assignment: { readonly id: string; readonly title: string };
  readonly summary: {
    readonly marked: number;
    readonly duplicates: number;
    readonly otherAssignment: number;
    readonly damaged: number;
  };
  /** `step` counts from 1. `right` and `share` are over the hand-ins that are `marked`. */
  readonly questions: readonly {
    readonly step: number;
    readonly title: string;
    readonly right: number;
    readonly share: number;
  }[];
  /** In the order of the submissions. */
  readonly handIns: readonly HandInReport[];
}

export interface Marker extends Pick<Environment, 'run'> {
  /** A document's circuit with its marked nets cut; without a document, any circuit. */
  netlistOf(document?: Document): Promise<Netlist>;
  onProgress?(share: number): void;
}

/** Marks each hand-in afresh, against the variant that its student's name gives. */
export async function gradeAll(
  assignment: Assignment,
  submissions: readonly Submission[],
  marker: Marker,
): Promise<GradeResult> {
  const { id, varied } = assignment.homework;
  const own = submissions.flatMap((each) => ('handIn' in each && each.handIn.handIn === id ? [each] : []));
  const asked = [...assignment.steps.entries()].filter(([, step]) => step.question);
  const marksOf = new Map<Submission, Mark[]>(own.map((each) => [each, []]));
  for (const [done, [index, step]] of asked.entries()) {
    marker.onProgress?.(done / asked.length);
    const answers = own.map(({ handIn }) => ({
      seed: variantSeed(assignment, handIn.student, index),
      given: handIn.answers[index] ?? {},
    }));
    const marks = await marker.run('exercises.markClass', await marker.netlistOf(step.document), {
      step,
      varied,
      answers,
    });
    for (const [at, mark] of marks.entries()) marksOf.get(own[at])?.push(mark);
  }

  const latest = new Map<string, { file: string; handIn: HandIn }>();
  for (const each of own) {
    const rival = latest.get(studentKey(each.handIn.student));
    if (!rival || Date.parse(each.handIn.at) > Date.parse(rival.handIn.at))
      latest.set(studentKey(each.handIn.student), each);
  }
  const handIns = submissions.map((each): HandInReport => {
    const { file } = each;
    if ('reason' in each) return { file, status: 'damaged', note: each.reason };
    const { student, at, title } = each.handIn;
    const marks = marksOf.get(each);
    const other = title === assignment.title ? 'another version of this assignment' : quoted(title);
    if (!marks) return { file, status: 'other-assignment', student, at, note: `It answers ${other}.` };
    const counting = latest.get(studentKey(student));
    const score = marks.filter((mark) => mark === 'right').length;
    if (counting === each) return { file, status: 'marked', student, at, score, marks };
    return { file, status: 'duplicate', student, at, score, marks, note: `${counting?.file} counts in its place.` };
  });

  const having = (wanted: HandInReport['status']): HandInReport[] => handIns.filter(({ status }) => status === wanted);
  const marked = having('marked');
  const questions = asked.map(([index, { title, question }], at) => {
    const right = marked.filter(({ marks }) => marks?.[at] === 'right').length;
    return {
      step: index + 1,
      title: title || (question?.prompt ?? ''),
      right,
      share: right / Math.max(marked.length, 1),
    };
  });
  const summary = {
    marked: marked.length,
    duplicates: having('duplicate').length,
    otherAssignment: having('other-assignment').length,
    damaged: having('damaged').length,
  };
  return { assignment: { id, title: assignment.title }, summary, questions, handIns };
}

/** A header, and a row for each hand-in. A question's cell is 1, 0, or empty where it was not answered. */
export function gradeTable({ questions, handIns }: GradeResult): (string | number)[][] {
  const points = { right: 1, wrong: 0, unanswered: '' };
  return [
    [
      'student',
      'status',
      `score of ${questions.length}`,
      ...questions.map((_, at) => `Q${at + 1}`),
      'handed in',
      'file',
      'note',
    ],
    ...handIns.map(({ student = '', status, score = '', marks, at = '', file, note = '' }) => [
      student,
      status,
      score,
      ...questions.map((_, question) => points[marks?.[question] ?? 'unanswered']),
      at,
      file,
      note,
    ]),
  ];
}
