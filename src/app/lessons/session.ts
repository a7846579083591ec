import { InputError, quoted } from '../../base/errors.ts';
import { type Document, newDocument } from '../../document/document.ts';
import { type Lesson, restoreLesson, type Step, storedLesson } from '../../document/lesson.ts';
import { checksum, linkTo } from '../../document/link.ts';
import { readCircuit } from '../state/derived/circuit.ts';
import { look } from '../state/document/history.ts';
import { openDocument } from '../state/document/open.ts';
import { sampleDocument } from '../state/document/samples.ts';
import { notifyError } from '../state/notices.ts';
import { pool } from '../state/pool.ts';
import { EMPTY_CIRCUIT, setMode, setVeil, useStore } from '../state/store.ts';
import { LESSONS, PRACTICE_LEVELS } from './catalogue.ts';
import { type Course, endSession, type Session, useClassroom } from './classroom.ts';
import { type Answer, mark, rightAnswer } from './marking.ts';
import { recordStep } from './progress.ts';

let requests = 0;

export const documentOf = async (step: Step): Promise<Document> =>
  step.document ?? sampleDocument(step.sample as string, step);

async function open(course: Course, wanted: number): Promise<void> {
  const request = ++requests;
  const step = Math.max(0, Math.min(wanted, course.lesson.steps.length - 1));
  const { question } = course.lesson.steps[step];
  const start = await documentOf(course.lesson.steps[step]);
  if (request !== requests) return;
  // Setting inputs is done with the colours in view; any other answer could be read off the page.
  const hides = question !== undefined && question.kind !== 'inputs';
  const session = { ...course, step, start, answer: {}, verdict: undefined, checking: false, revealed: !question };
  useClassroom.setState({ session: { ...session, opened: useStore.getState().opened + 1 } });
  setVeil(hides ? { hides: 'classes', level: -1 } : undefined);
  setMode('editing', false);
  setMode('drawing', false);
  openDocument(hides ? { ...start, view: { ...start.view, panel: '' } } : start);
  if (!question && !course.practice) recordStep(course.key, step);
}

export function openBuiltIn(id: string, step: number): Promise<void> {
  const lesson = LESSONS.get(id);
  if (!lesson) throw new InputError(`There is no lesson ${quoted(id)}.`);
  return open({ lesson, key: id, address: `lesson=${id}` }, step);
}

export function openShared(lesson: Lesson, step: number): Promise<void> {
  const stored = storedLesson(lesson);
  return open({ lesson, key: `#${checksum(JSON.stringify(stored))}`, address: linkTo('', stored)?.slice(1) }, step);
}

export async function openPractice(wanted: number, seed: number): Promise<void> {
  const level = Math.min(wanted, PRACTICE_LEVELS.length);
  const made = await pool.run('exercises.practice', await readCircuit(EMPTY_CIRCUIT), { level, seed });
  const title = `Practice: ${PRACTICE_LEVELS[level - 1][0].toLowerCase()}, no. ${seed}`;
  const blank = newDocument(made.circuit, { title, stimulus: made.stimulus });
  const frame = made.stimulus.sequences[0].frames.length - 1;
  const step = {
    title: 'Real or false?',
    text: `A [[three-valued simulation|three-valued simulator]] shows these X's. At least one is a [[false X]], and at least one is [[real X|real]].${frame > 0 ? ' Step back through the frames to see where they come from.' : ''}`,
    document: { ...blank, view: { ...blank.view, frame, panel: '' } },
    question: {
      kind: 'mark',
      target: 'fex',
      prompt: `Click every false X${frame > 0 ? ` of frame ${frame + 1}` : ''}.`,
    },
    after: 'Click any wire to ask why.',
  };
  const lesson = restoreLesson({ xlens: 1, title, steps: [step] });
  await open({ lesson, key: 'practice', address: `practice=${level}&seed=${seed}`, practice: { level, seed } }, 0);
}

export function goToStep(step: number): void {
  const { session } = useClassroom.getState();
  if (!session || step < 0 || step >= session.lesson.steps.length) return;
  const embed = useStore.getState().embedded ? '&embed' : '';
  if (session.address) history.pushState(null, '', `#${session.address}&step=${step + 1}${embed}`);
  open(session, step).catch(notifyError);
}

export function leaveLesson(): void {
  history.pushState(null, '', location.pathname + location.search);
  endSession();
}

/** Changes the session, unless the student has moved on since `session`. */
function update(session: Session, change: Partial<Session>): boolean {
  const now = useClassroom.getState().session;
  if (now?.opened === session.opened) useClassroom.setState({ session: { ...now, ...change } });
  return now?.opened === session.opened;
}

export function setAnswer(answer: Answer): void {
  const { session } = useClassroom.getState();
  if (session) update(session, { answer, verdict: undefined });
}

/** Marks the student's answer or, where they give up, the right one. A right answer lifts the veil. */
export async function check(givingUp = false): Promise<void> {
  const { session } = useClassroom.getState();
  const question = session?.lesson.steps[session.step].question;
  if (!session || !question || session.checking) return;
  update(session, { checking: true });
  try {
    const { start } = session;
    const own = { ...session.answer, stimulus: useStore.getState().document.stimulus };
    const answer = givingUp ? await rightAnswer(question, start) : own;
    const verdict = { ...(await mark(question, start, answer)), shown: givingUp };
    if (!update(session, { answer, verdict, revealed: verdict.right }) || !verdict.right) return;
    setVeil();
    look(({ stimulus }) => ({ stimulus: answer.stimulus ?? stimulus, settings: start.settings, view: start.view }));
    if (!session.practice) recordStep(session.key, session.step);
  } catch (error) {
    notifyError(error);
  } finally {
    update(session, { checking: false });
  }
}

/** For a clicker: shows the answer if it is still hidden, and otherwise goes on. */
export function advanceLesson(by: 1 | -1): void {
  const { session } = useClassroom.getState();
  if (by > 0 && session?.revealed === false) void check(true);
  else if (session) goToStep(session.step + by);
}
