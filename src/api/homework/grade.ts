import type { ClassOptions, Mark } from '../../analyses/exercises/class.ts';
import { whyDead } from '../../analyses/exercises/flaws.ts';
import { variantSeed } from '../../analyses/exercises/variant.ts';
import type { StepMarks } from '../../analyses/labs/class.ts';
import { describeGoal } from '../../analyses/labs/wording.ts';
import { quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import { type HandIn, studentKey } from '../../document/hand-in.ts';
import type { Assignment, Step } from '../../document/lesson.ts';
import type { Environment } from '../common/environment.ts';
import type { Submission } from './collect.ts';

export interface HandInReport {
  readonly file: string;
  /** Of a student's hand-ins the latest is `marked`, and the others are each a `duplicate`, with marks too. */
  readonly status: 'marked' | 'duplicate' | 'other-assignment' | 'damaged';
  readonly student?: string;
  readonly at?: string;
  readonly score?: number;
  /** By question, each goal of a lab being one. */
  readonly marks?: readonly Mark[];
  readonly note?: string;
}

/** What earns one point: a question, or a goal of a lab. */
export interface QuestionReport {
  /** From 1. */
  readonly step: number;
  /** Such as `Q2`, or `Q3b` for a lab's second goal. */
  readonly label: string;
  readonly title: string;
  /** Why nobody could answer it. It then counts for nothing. */
  readonly problem?: string;
  /** Over the hand-ins that are `marked`. */
  readonly right: number;
  readonly share: number;
}

export interface GradeResult {
  readonly assignment: { readonly id: string; readonly title: string };
  readonly summary: {
    readonly marked: number;
    readonly duplicates: number;
    readonly otherAssignment: number;
    readonly damaged: number;
  };
  readonly questions: readonly QuestionReport[];
  /** In the order of the submissions. */
  readonly handIns: readonly HandInReport[];
}

export interface Marker extends Pick<Environment, 'run'> {
  /** A document's circuit with its marked nets cut; without a document, any circuit. */
  netlistOf(document?: Document): Promise<Netlist>;
  onProgress?(share: number): void;
}

/** The netlist that a step's jobs take. A lab marks the X sources itself, in each student's circuit. */
export const netlistFor = ({ document, question }: Step, { netlistOf }: Pick<Marker, 'netlistOf'>): Promise<Netlist> =>
  netlistOf(document && question?.kind === 'lab' ? { ...document, xSources: [] } : document);

/** The most that a student can score. */
export const pointsOf = ({ questions }: GradeResult): number => questions.filter(({ problem }) => !problem).length;

/** The labels and titles of a step's points, where it is question number `number`. */
function headingsOf({ title, question }: Step, number: number, varied: boolean): [label: string, title: string][] {
  if (question?.kind !== 'lab' || question.goals.length === 0)
    return [[`Q${number}`, title || (question?.prompt ?? '')]];
  return question.goals.map((goal, at) => [
    `Q${number}${(10 + at).toString(36)}`,
    describeGoal(goal.kind === 'detects' && varied ? { ...goal, fault: 'the fault' } : goal),
  ]);
}

async function markStep(netlist: Netlist, options: ClassOptions, { run }: Marker): Promise<StepMarks[]> {
  if (options.step.question?.kind === 'lab') return run('labs.markLab', netlist, options);
  return (await run('exercises.markClass', netlist, options)).map((mark) => ({ marks: [mark] }));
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
  const marksOf = new Map<Submission, { marks: Mark[]; notes: string[] }>(
    own.map((each) => [each, { marks: [], notes: [] }]),
  );
  const columns: Omit<QuestionReport, 'right' | 'share'>[] = [];
  for (const [done, [index, step]] of asked.entries()) {
    marker.onProgress?.(done / asked.length);
    const answers = own.map(({ handIn }) => ({
      seed: variantSeed(assignment, handIn.student, index),
      given: handIn.answers[index] ?? {},
    }));
    const netlist = await netlistFor(step, marker);
    const problem = whyDead(step, netlist);
    const headings = headingsOf(step, done + 1, varied);
    for (const [label, title] of headings) columns.push({ step: index + 1, label, title, problem });
    const marked: StepMarks[] = problem
      ? own.map(() => ({ marks: headings.map(() => 'undecided') }))
      : await markStep(netlist, { step, varied, answers }, marker);
    for (const [at, { marks, note }] of marked.entries()) {
      const said =
        note ?? (!problem && marks.includes('undecided') ? 'A goal is undecided, so look at it.' : undefined);
      marksOf.get(own[at])?.marks.push(...marks);
      if (said) marksOf.get(own[at])?.notes.push(`Q${done + 1}: ${said}`);
    }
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
    const { marks, notes = [] } = marksOf.get(each) ?? {};
    const other = title === assignment.title ? 'another version of this assignment' : quoted(title);
    if (!marks) return { file, status: 'other-assignment', student, at, note: `It answers ${other}.` };
    const counting = latest.get(studentKey(student));
    const score = marks.filter((mark) => mark === 'right').length;
    if (counting === each)
      return { file, status: 'marked', student, at, score, marks, note: notes.join(' ') || undefined };
    return { file, status: 'duplicate', student, at, score, marks, note: `${counting?.file} counts in its place.` };
  });

  const having = (wanted: HandInReport['status']): HandInReport[] => handIns.filter(({ status }) => status === wanted);
  const marked = having('marked');
  const questions = columns.map((column, at) => {
    const right = marked.filter(({ marks }) => marks?.[at] === 'right').length;
    return { ...column, right, share: right / Math.max(marked.length, 1) };
  });
  const summary = {
    marked: marked.length,
    duplicates: having('duplicate').length,
    otherAssignment: having('other-assignment').length,
    damaged: having('damaged').length,
  };
  return { assignment: { id, title: assignment.title }, summary, questions, handIns };
}

/** A header, and a row for each hand-in. A question's cell is 1, 0, `?` where it is undecided, or empty where it was not answered. */
export function gradeTable(result: GradeResult): (string | number)[][] {
  const { questions, handIns } = result;
  const points = { right: 1, wrong: 0, unanswered: '', undecided: '?' };
  return [
    [
      'student',
      'status',
      `score of ${pointsOf(result)}`,
      ...questions.map(({ label }) => label),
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
