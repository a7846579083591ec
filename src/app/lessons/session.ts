/**
 * Lessons. A lesson is a list of steps, each with a document and perhaps a question. This file opens a step, hides the
 * verdicts while a question is open, and has answers marked; the components show the session that it keeps.
 */

import { whyDead } from '../../analyses/exercises/flaws.ts';
import type { Hint } from '../../analyses/exercises/hints.ts';
import { variantSeed } from '../../analyses/exercises/variant.ts';
import { repairExercise } from '../../analyses/labs/repair.ts';
import { practiceStep, studentsCopy } from '../../api/homework/assign.ts';
import { netlistFor } from '../../api/homework/grade.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { namesOf } from '../../circuit/lookup.ts';
import {
  type Document,
  documentSchema,
  newDocument,
  restoreDocument,
  storedDocument,
} from '../../document/document.ts';
import type { Answer } from '../../document/hand-in.ts';
import { isAssignment, type Lesson, restoreLesson, type Step, storedLesson } from '../../document/lesson.ts';
import { checksum, LONGEST_LINK_IN_FIREFOX, linkTo, packFragment, unpackFragment } from '../../document/link.ts';
import { keepAnswer, keepAssignment, keptAnswers, keptStudent } from '../homework/kept.ts';
import { readCircuit } from '../state/derived/circuit.ts';
import { editNames, look } from '../state/document/history.ts';
import { openAsLeft, openDocument } from '../state/document/open.ts';
import { FIRST_SAMPLE, sampleDocument } from '../state/document/samples.ts';
import { notify, notifyError } from '../state/notices.ts';
import { pool } from '../state/pool.ts';
import { EMPTY_CIRCUIT, setMode, setVeil, useStore } from '../state/store.ts';
import { LESSONS, PRACTICE_LEVELS, REPAIR_LEVELS } from './catalogue.ts';
import { type Course, endSession, type Session, useClassroom } from './classroom.ts';
import { answerOn, documentWith } from './lab/work.ts';
import { computedHints, mark, netlistOf, PAGE_MARKER, rightAnswer } from './marking.ts';
import { recordOutcome, recordStep } from './progress.ts';
import { asShown, renamedFurther, renamingsIn } from './renames.ts';

let requests = 0;

export const documentOf = async (step: Step): Promise<Document> =>
  step.document ?? sampleDocument(step.sample as string, step);

type Started = Step & { readonly document: Document };

/** The step with its document. In homework that is the student's own variant, and there is none until they have given their name. */
async function startOf({ lesson, student }: Course, index: number): Promise<Started> {
  const step = lesson.steps[index];
  if (!isAssignment(lesson)) return { ...step, document: await documentOf(step) };
  const { title } = lesson;
  if (student === undefined) return { ...step, document: newDocument(EMPTY_CIRCUIT, { title }) };
  const options = { step, seed: variantSeed(lesson, student, index), varied: lesson.homework.varied };
  const netlist = await netlistFor(step, PAGE_MARKER);
  const own =
    step.question?.kind === 'lab'
      ? await pool.run('labs.labVariant', netlist, options)
      : { ...step, document: await pool.run('exercises.variant', netlist, options) };
  return { ...own, document: { ...own.document, title } };
}

/** Under what the browser keeps a student's answers. Outside homework, it keeps only their work on labs. */
function shelfOf({ lesson, key, student, reviewed }: Course, step: number): [id: string, student: string] | undefined {
  if (reviewed) return undefined;
  if (lesson.homework) return student === undefined ? undefined : [lesson.homework.id, student];
  return lesson.steps[step].question?.kind === 'lab' ? [key, ''] : undefined;
}

/** The fragment that opens this step with the document as it is now. An unanswered question, unless it is a lab, opens at its start. */
export function stepAddress(session: Session, now: Document): string | undefined {
  const { address, step, start, revealed, lesson, asked } = session;
  if (!address) return undefined;
  const parts = (Object.keys(now) as (keyof Document)[]).filter(
    (part) => now[part] !== start[part] && JSON.stringify(now[part]) !== JSON.stringify(start[part]),
  );
  const here = `${address}&step=${step + 1}`;
  if (parts.length === 0 || lesson.homework || !(revealed || asked.question?.kind === 'lab')) return here;
  const changes = Object.fromEntries(parts.map((part) => [part, now[part]]));
  return `${here}&shown=${packFragment(changes).replace('=', '.')}`;
}

/** The step's document with the changes that the address carries, if it has any. */
function shownByAddress(start: Document): Document | undefined {
  const shown = new URLSearchParams(location.hash.slice(1)).get('shown');
  const changes = shown === null ? undefined : unpackFragment(shown.replace('.', '='));
  if (typeof changes !== 'object' || changes === null) return undefined;
  const whole = restoreDocument({ ...storedDocument(start), ...changes });
  return 'circuit' in changes ? whole : { ...whole, circuit: start.circuit };
}

export async function openCourse(course: Course, wanted: number): Promise<void> {
  const request = ++requests;
  const { lesson, reviewed } = course;
  const step = Math.max(0, Math.min(wanted, lesson.steps.length - 1));
  const asked = await startOf(course, step);
  const { document: start, question } = asked;
  // The page says what is wrong with a circuit that cannot be read.
  const netlist = await readCircuit(start.circuit).catch(() => undefined);
  const flaw = netlist && whyDead(asked, netlist);
  const shelf = shelfOf(course, step);
  const shown = lesson.homework ? undefined : shownByAddress(start);
  const kept = (reviewed ?? (shelf && keptAnswers(...shelf)))?.[step] ?? {};
  const answer = shown && question?.kind === 'lab' ? answerOn(shown, question.task) : kept;
  const isPlain = question !== undefined && question.kind !== 'lab' && !flaw;
  const verdict = reviewed && isPlain ? await mark(question, start, answer) : undefined;
  if (request !== requests) return;
  // Outside homework, setting inputs and labs are done with the colours in view; any other answer could be read off the page.
  const hides = lesson.homework ? !reviewed : !shown && isPlain && question.kind !== 'inputs';
  const revealed = !question || [flaw, reviewed, shown].some(Boolean);
  const nets = netlist ? namesOf(netlist, netlist.nets) : [];
  const fresh = { step, asked, flaw, start, nets, answer, renamed: answer.renamed, verdict, revealed };
  const unhelped = { checking: false, isShown: false, hints: [], helped: 0, finished: false };
  useClassroom.setState({ session: { ...course, ...fresh, ...unhelped, opened: useStore.getState().opened + 1 } });
  setVeil(hides ? { hides: 'classes', level: -1 } : undefined);
  setMode('editing', false);
  setMode('drawing', false);
  const own = documentWith(start, answer);
  const opening = shown ?? (hides || reviewed ? { ...own, view: { ...own.view, panel: '' } } : own);
  // A question comes back unanswered after a reload, and the view of its answer would give that away.
  if (question || reviewed || !course.address) openDocument(opening);
  else openAsLeft(opening);
  if (!question && !course.practice && !lesson.homework) recordStep(course.key, step);
}

// Where the answer is the document itself, it follows each edit. A rename alone changes no answer.
useStore.subscribe(({ document, opened, renamed: latest }, before) => {
  const { session } = useClassroom.getState();
  if (session?.opened !== opened || before.opened !== opened) return;
  const renamed = latest && latest !== before.renamed ? renamedFurther(session, latest.rename) : session.renamed;
  if (renamed !== session.renamed) update(session, { renamed });
  const { question } = session.asked;
  const isCollected = question?.kind === 'inputs' && session.lesson.homework && !session.reviewed;
  const task = question?.kind === 'lab' ? question.task : isCollected ? 'test' : undefined;
  const parts = task === 'circuit' ? (['circuit', 'places'] as const) : (['stimulus'] as const);
  if (!task || parts.every((part) => document[part] === before.document[part])) return;
  const answer = answerOn(document, task, renamed);
  const last = session.answer.stimulus ?? session.start.stimulus;
  if (JSON.stringify(answer.stimulus) !== JSON.stringify(last)) setAnswer(answer);
});

export function openBuiltIn(id: string, step: number): Promise<void> {
  const lesson = LESSONS.get(id);
  if (!lesson) throw new InputError(`There is no lesson ${quoted(id)}.`);
  return openCourse({ lesson, key: id, address: `lesson=${id}` }, step);
}

export function openShared(given: Lesson, step: number): Promise<void> {
  const lesson = given.homework ? studentsCopy(given) : given;
  const stored = storedLesson(lesson);
  const student = lesson.homework && keptStudent(lesson.homework.id);
  if (isAssignment(lesson)) keepAssignment('homework', lesson);
  const key = `#${checksum(JSON.stringify(stored))}`;
  return openCourse(
    {
      lesson,
      key,
      address: linkTo('', stored, LONGEST_LINK_IN_FIREFOX - location.href.split('#')[0].length)?.slice(1),
      student,
    },
    step,
  );
}

export const openStored = (stored: unknown, step: number): Promise<void> => openShared(restoreLesson(stored), step);

export function openRepair(wanted: number, seed: number): Promise<void> {
  const level = Math.min(wanted, REPAIR_LEVELS.length);
  const made = repairExercise(level, seed);
  const title = `Repair: ${REPAIR_LEVELS[level - 1][0].toLowerCase()}, no. ${seed}`;
  const lesson = { title, summary: '', steps: [{ ...made, document: { ...made.document, title } }] };
  const address = `repair=${level}&seed=${seed}`;
  return openCourse({ lesson, key: address, address, practice: { kind: 'repair', level } }, 0);
}

export async function openPractice(wanted: number, seed: number): Promise<void> {
  const level = Math.min(wanted, PRACTICE_LEVELS.length);
  const made = await pool.run('exercises.practiceDocument', await netlistOf(), { level, seed });
  const title = `Practice: ${PRACTICE_LEVELS[level - 1][0].toLowerCase()}, no. ${seed}`;
  const lesson = { title, summary: '', steps: [{ ...practiceStep(level), document: { ...made, title } }] };
  await openCourse(
    { lesson, key: 'practice', address: `practice=${level}&seed=${seed}`, practice: { kind: 'practice', level } },
    0,
  );
}

export function goToStep(step: number): void {
  const { session } = useClassroom.getState();
  if (!session || step < 0 || step >= session.lesson.steps.length) return;
  const embed = useStore.getState().embedded ? '&embed' : '';
  if (session.address) history.pushState(null, '', `#${session.address}&step=${step + 1}${embed}`);
  openCourse(session, step).catch(notifyError);
}

export function leaveLesson(): void {
  const { lesson, reviewed } = useClassroom.getState().session ?? {};
  // The circuit of homework does not stay behind, for it would show its answers.
  if (lesson?.homework && !reviewed) {
    sampleDocument(FIRST_SAMPLE).then(openDocument, notifyError);
    notify({ text: 'The homework and your answers are kept under Lessons.' });
  } else endSession();
  history.pushState(null, '', location.pathname + location.search);
}

/** Changes the session, unless the student has moved on since `session`. */
function update(session: Session, change: Partial<Session>): boolean {
  const now = useClassroom.getState().session;
  if (now?.opened === session.opened) useClassroom.setState({ session: { ...now, ...change } });
  return now?.opened === session.opened;
}

export function setAnswer(answer: Answer): void {
  const { session } = useClassroom.getState();
  if (!session) return;
  const shelf = shelfOf(session, session.step);
  update(session, { answer, verdict: undefined });
  if (shelf) keepAnswer(...shelf, session.step, answer);
}

/** Puts a lab's work back to its start, or to `answer`, in one step of undo. */
export function replaceWork(answer: Answer = {}): void {
  const { session } = useClassroom.getState();
  if (!session) return;
  const { circuit, places, stimulus, xSources } = documentWith(session.start, answer);
  const { forward, back } = renamingsIn(session);
  editNames({ forward: back, back: forward }, () => ({ circuit, places, stimulus, xSources }));
}

function recordEnding(session: Session, outcome: 'solved' | 'shown'): void {
  if (session.practice || session.lesson.homework) return;
  recordOutcome(session.key, session.step, outcome);
  recordStep(session.key, session.step);
}

/** The lab on show meets all its goals. */
export function recordSolved(): void {
  const { session } = useClassroom.getState();
  if (!session || session.revealed) return;
  recordEnding(session, 'solved');
  update(session, { revealed: true });
}

export function finishLesson(): void {
  const { session } = useClassroom.getState();
  if (session) update(session, { finished: true });
}

const ownAnswer = ({ answer, renamed }: Session): Answer => ({
  ...answer,
  ...answerOn(useStore.getState().document, 'test', renamed),
});

/** Goes one hint further: through the author's, and then the computed ones, which follow the answer as it is now. */
async function addHint(session: Session): Promise<void> {
  const { asked, step, start, key, practice } = session;
  const { question, hints: written = [] } = asked;
  if (!question) return;
  const own = written.filter((text) => text.trim() !== '').map((text): Hint => ({ text, nets: [] }));
  const all = [...own, ...(question.kind === 'lab' ? [] : await computedHints(question, start, ownAnswer(session)))];
  const helped = session.helped + 1;
  if (!update(session, { helped, hints: all.slice(0, helped) })) return;
  look(({ view }) => ({ view: { ...view, pins: [] } }));
  if (!practice) recordOutcome(key, step, 'trying');
}

export function askForHint(): void {
  const { session } = useClassroom.getState();
  if (session) addHint(session).catch(notifyError);
}

/** Marks the student's answer or, where they give up, the right one. A right answer lifts the veil, and a wrong one brings a hint. */
export async function check(givingUp = false): Promise<void> {
  const { session } = useClassroom.getState();
  const { question, solution } = session?.asked ?? {};
  if (!session || !question || session.checking || session.lesson.homework) return;
  if (question.kind === 'lab') {
    if (solution) recordEnding(session, 'shown');
    if (solution) replaceWork(solution);
    return void update(session, { revealed: true, isShown: solution !== undefined });
  }
  update(session, { checking: true });
  try {
    const { start } = session;
    const answer = givingUp ? await rightAnswer(question, start) : ownAnswer(session);
    const verdict = { ...(await mark(question, start, answer)), shown: givingUp };
    if (!verdict.right) await addHint(session);
    else recordEnding(session, givingUp ? 'shown' : 'solved');
    if (!update(session, { answer, verdict, revealed: verdict.right }) || !verdict.right) return;
    setVeil();
    const { settings, view, stimulus } = asShown(session, documentSchema, documentWith(start, answer));
    look((current) => ({ stimulus: answer.stimulus ? stimulus : current.stimulus, settings, view }));
  } catch (error) {
    notifyError(error);
  } finally {
    update(session, { checking: false });
  }
}

/** For a clicker: shows the answer if it is still hidden, and otherwise goes on. */
export function advanceLesson(by: 1 | -1): void {
  const { session } = useClassroom.getState();
  if (by > 0 && session?.revealed === false && !session.lesson.homework) void check(true);
  else if (session) goToStep(session.step + by);
}
