/**
 * Lessons. A lesson is a list of steps, each with a document and perhaps a question. This file opens a step, hides the
 * verdicts while a question is open, and has answers marked; the components show the session that it keeps.
 */
import type { Hint } from '../../analyses/exercises/hints.ts';
import { variantSeed } from '../../analyses/exercises/variant.ts';
import { practiceStep, studentsCopy } from '../../api/homework/assign.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { type Document, newDocument, restoreDocument, storedDocument } from '../../document/document.ts';
import type { Answer } from '../../document/hand-in.ts';
import { isAssignment, type Lesson, type Step, storedLesson } from '../../document/lesson.ts';
import { checksum, LONGEST_LINK_IN_FIREFOX, linkTo, packFragment, unpackFragment } from '../../document/link.ts';
import { keepAnswer, keepAssignment, keptAnswers, keptStudent } from '../homework/kept.ts';
import { look } from '../state/document/history.ts';
import { openAsLeft, openDocument } from '../state/document/open.ts';
import { FIRST_SAMPLE, sampleDocument } from '../state/document/samples.ts';
import { notify, notifyError } from '../state/notices.ts';
import { pool } from '../state/pool.ts';
import { EMPTY_CIRCUIT, setMode, setVeil, useStore } from '../state/store.ts';
import { LESSONS, PRACTICE_LEVELS } from './catalogue.ts';
import { type Course, endSession, type Session, useClassroom } from './classroom.ts';
import { computedHints, mark, netlistOf, rightAnswer } from './marking.ts';
import { recordOutcome, recordStep } from './progress.ts';

let requests = 0;

export const documentOf = async (step: Step): Promise<Document> =>
  step.document ?? sampleDocument(step.sample as string, step);

/** In homework the document is the student's own variant, and there is none until they have given their name. */
async function startOf({ lesson, student }: Course, index: number): Promise<Document> {
  const step = lesson.steps[index];
  if (!isAssignment(lesson)) return documentOf(step);
  const { title } = lesson;
  if (student === undefined) return newDocument(EMPTY_CIRCUIT, { title });
  const options = { step, seed: variantSeed(lesson, student, index), varied: lesson.homework.varied };
  return { ...(await pool.run('exercises.variant', await netlistOf(step.document), options)), title };
}

/** The fragment that opens this step with the document as it is now. An unanswered question opens at its start. */
export function stepAddress({ address, step, start, revealed, lesson }: Session, now: Document): string | undefined {
  if (!address) return undefined;
  const parts = (Object.keys(now) as (keyof Document)[]).filter(
    (part) => now[part] !== start[part] && JSON.stringify(now[part]) !== JSON.stringify(start[part]),
  );
  const here = `${address}&step=${step + 1}`;
  if (parts.length === 0 || !revealed || lesson.homework) return here;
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
  const { lesson, student, reviewed } = course;
  const step = Math.max(0, Math.min(wanted, lesson.steps.length - 1));
  const { question } = lesson.steps[step];
  const start = await startOf(course, step);
  const answers =
    reviewed ?? (lesson.homework && student !== undefined ? keptAnswers(lesson.homework.id, student) : []);
  const answer = answers[step] ?? {};
  const verdict = reviewed && question && (await mark(question, start, answer));
  if (request !== requests) return;
  const shown = lesson.homework ? undefined : shownByAddress(start);
  // Outside homework, setting inputs is done with the colours in view; any other answer could be read off the page.
  const hides = lesson.homework ? !reviewed : !shown && question !== undefined && question.kind !== 'inputs';
  const revealed = !question || reviewed !== undefined || shown !== undefined;
  const fresh = { step, start, answer, verdict, checking: false, revealed, hints: [], helped: 0, finished: false };
  useClassroom.setState({ session: { ...course, ...fresh, opened: useStore.getState().opened + 1 } });
  setVeil(hides ? { hides: 'classes', level: -1 } : undefined);
  setMode('editing', false);
  setMode('drawing', false);
  const view = hides || reviewed ? { ...start.view, panel: '' } : start.view;
  const opening = shown ?? { ...start, stimulus: answer.stimulus ?? start.stimulus, view };
  // A question comes back unanswered after a reload, and the view of its answer would give that away.
  if (question || reviewed || !course.address) openDocument(opening);
  else openAsLeft(opening);
  if (!question && !course.practice && !lesson.homework) recordStep(course.key, step);
}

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

export async function openPractice(wanted: number, seed: number): Promise<void> {
  const level = Math.min(wanted, PRACTICE_LEVELS.length);
  const made = await pool.run('exercises.practiceDocument', await netlistOf(), { level, seed });
  const title = `Practice: ${PRACTICE_LEVELS[level - 1][0].toLowerCase()}, no. ${seed}`;
  const lesson = { title, summary: '', steps: [{ ...practiceStep(level), document: { ...made, title } }] };
  await openCourse(
    { lesson, key: 'practice', address: `practice=${level}&seed=${seed}`, practice: { level, seed } },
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
  const { lesson, student, step } = session;
  update(session, { answer, verdict: undefined });
  if (lesson.homework && student !== undefined) keepAnswer(lesson.homework.id, student, step, answer);
}

export function finishLesson(): void {
  const { session } = useClassroom.getState();
  if (session) update(session, { finished: true });
}

const ownAnswer = ({ answer }: Session): Answer => ({ ...answer, stimulus: useStore.getState().document.stimulus });

/** Goes one hint further: through the author's, and then the computed ones, which follow the answer as it is now. */
async function addHint(session: Session): Promise<void> {
  const { lesson, step, start, key, practice } = session;
  const { question, hints: written = [] } = lesson.steps[step];
  if (!question) return;
  const own = written.filter((text) => text.trim() !== '').map((text): Hint => ({ text, nets: [] }));
  const all = [...own, ...(await computedHints(question, start, ownAnswer(session)))];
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
  const question = session?.lesson.steps[session.step].question;
  if (!session || !question || session.checking || session.lesson.homework) return;
  update(session, { checking: true });
  try {
    const { start } = session;
    const answer = givingUp ? await rightAnswer(question, start) : ownAnswer(session);
    const verdict = { ...(await mark(question, start, answer)), shown: givingUp };
    if (!verdict.right) await addHint(session);
    else if (!session.practice) {
      recordOutcome(session.key, session.step, givingUp ? 'shown' : 'solved');
      recordStep(session.key, session.step);
    }
    if (!update(session, { answer, verdict, revealed: verdict.right }) || !verdict.right) return;
    setVeil();
    look(({ stimulus }) => ({ stimulus: answer.stimulus ?? stimulus, settings: start.settings, view: start.view }));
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
