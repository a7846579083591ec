/**
 * Writing a lesson. The draft is kept in local storage, and an author sets a step up by using xlens as usual. A step takes
 * the page as its start only when it is told to.
 */
import { create } from 'zustand';
import { type Document, looksOf, storedDocument } from '../../../document/document.ts';
import { type Lesson, restoreLesson, type Step, stepSchema, storedLesson } from '../../../document/lesson.ts';
import { type Renaming, withNames } from '../../../document/mentions.ts';
import { openDocument } from '../../state/document/open.ts';
import { notify, notifyError } from '../../state/notices.ts';
import { readLocal, writeLocal } from '../../state/storage/local.ts';
import { showDialog, useStore } from '../../state/store.ts';
import { endSession, useClassroom } from '../classroom.ts';
import { documentOf } from '../session.ts';

/** The lesson being written. */
export const useDraft = create<{ lesson: Lesson; open?: number }>(() => ({ lesson: savedDraft() }));

const SAVE_MS = 250;

function savedDraft(): Lesson {
  try {
    return restoreLesson(readLocal('draft'));
  } catch {
    return { title: '', summary: '', steps: [] };
  }
}

const stepOf = (document: Document): Step => ({ title: '', text: '', highlight: [], after: '', document });

let timer: ReturnType<typeof setTimeout> | undefined;

function save(): void {
  if (timer !== undefined) writeLocal('draft', storedLesson(useDraft.getState().lesson));
  clearTimeout(timer);
  timer = undefined;
}

export function changeLesson(change: Partial<Lesson>): void {
  useDraft.setState(({ lesson }) => ({ lesson: { ...lesson, ...change } }));
  timer ??= setTimeout(save, SAVE_MS);
}

export function changeStep(change: Partial<Step>): void {
  const { lesson, open } = useDraft.getState();
  if (open !== undefined) changeLesson({ steps: lesson.steps.with(open, { ...lesson.steps[open], ...change }) });
}

window.addEventListener('pagehide', save);

/** The renamings that the page has had since it was the open step's document. */
let renamings: Renaming[] = [];

useStore.subscribe(({ opened, renamed }, before) => {
  const { lesson, open } = useDraft.getState();
  if (open === undefined) return;
  if (opened !== before.opened) useDraft.setState({ open: undefined });
  else if (renamed && renamed !== before.renamed) {
    renamings.push(renamed.rename);
    // A rename changes nothing that the step says, so it needs no asking.
    if (hasWorkOf(lesson.steps[open], before.document)) takePage();
  }
});

const hasWorkOf = ({ document }: Step, page: Document): boolean =>
  document !== undefined && isSame({ ...document, ...looksOf(page) }, page);

const isSame = (a: Document, b: Document): boolean =>
  a === b || JSON.stringify(storedDocument(a)) === JSON.stringify(storedDocument(b));

/** Whether the page is as the step starts. */
export const isOnPage = ({ document }: Step, page: Document): boolean =>
  document !== undefined && isSame(document, page);

/** Makes the page the start of the open step. */
export function takePage(): void {
  const { lesson, open } = useDraft.getState();
  if (open === undefined) return;
  const step = renamings.reduce((named, rename) => withNames(stepSchema, named, rename), lesson.steps[open]);
  renamings = [];
  changeStep({ ...step, document: useStore.getState().document });
}

export async function openStep(index: number): Promise<void> {
  const step = useDraft.getState().lesson.steps[index];
  openDocument(await documentOf(step));
  history.replaceState(null, '', location.pathname + location.search);
  renamings = [];
  useDraft.setState({ open: index });
}

export function addStep(): void {
  const { steps } = useDraft.getState().lesson;
  changeLesson({ steps: [...steps, stepOf(useStore.getState().document)] });
  renamings = [];
  useDraft.setState({ open: steps.length });
}

export function moveStep(from: number, to: number): void {
  const { steps } = useDraft.getState().lesson;
  changeLesson({ steps: steps.with(from, steps[to]).with(to, steps[from]) });
  useDraft.setState({ open: to });
}

/** Replaces the draft, and offers the old one back. */
export function replaceDraft(lesson: Lesson, what: string): void {
  const before = useDraft.getState().lesson;
  const put = (next: Lesson): void => {
    useDraft.setState({ open: undefined });
    changeLesson(next);
  };
  put(lesson);
  if (before.steps.length > 0)
    notify({ kind: 'warning', text: what, action: { label: 'Undo', run: () => put(before) } });
}

export function startAuthoring(): void {
  endSession();
  showDialog();
  useClassroom.setState({ authoring: true });
  if (useDraft.getState().lesson.steps.length === 0) addStep();
}

export function stopAuthoring(): void {
  useDraft.setState({ open: undefined });
  useClassroom.setState({ authoring: false });
}

/** The step with its whole document, so that it depends on no sample. */
export async function standalone(step: Step): Promise<Step> {
  const { title, text, highlight, question, solution, after, hints } = step;
  return { title, text, highlight, question, solution, after, hints, document: await documentOf(step) };
}

/** Starts from a copy of a lesson. */
export function adoptLesson({ title, summary, steps }: Lesson): void {
  Promise.all(steps.map(standalone))
    .then((copies) => {
      replaceDraft({ title, summary, steps: copies }, 'This lesson took the place of your draft.');
      startAuthoring();
      return openStep(0);
    })
    .catch(notifyError);
}
