import { restoreDocument } from '../../../document/document.ts';
import { unpackFragment } from '../../../document/link.ts';
import { isLesson } from '../../../document/setup.ts';
import { notifyError } from '../notices.ts';
import { keepOpenDocument, loadWork, type SavedWork, savedWork } from '../storage/autosave.ts';
import { showDialog, useStore } from '../store.ts';
import { openAsLeft, openDocument } from './open.ts';
import { FIRST_SAMPLE, sampleDocument } from './samples.ts';

const lessons = (): Promise<typeof import('../../lessons/session.ts')> => import('../../lessons/session.ts');

let visits = 0;

/** Starts a navigation. The result says whether it is still the latest, so that a slow one opens over nothing later. */
function beginVisit(): () => boolean {
  const [visit, { opened }] = [++visits, useStore.getState()];
  return () => visit === visits && opened === useStore.getState().opened;
}

export async function openWork(work: SavedWork): Promise<void> {
  openDocument(await loadWork(work));
  keepOpenDocument(work);
}

/** Opens what the address names, and says whether it names anything. The addresses are in docs/guides/sharing.md. */
async function openAddress(): Promise<boolean> {
  const isLatest = beginVisit();
  const fields = new URLSearchParams(location.hash.slice(1));
  const number = (name: string): number => Math.max(1, Math.floor(Number(fields.get(name))) || 1);
  const [sample, lesson] = [fields.get('sample'), fields.get('lesson')];
  if (fields.has('embed')) useStore.setState({ embedded: true });
  // A link opens without waiting for anything, so that the arrow keys work as soon as the page has loaded.
  const stored = unpackFragment(location.hash);
  if (isLesson(stored)) await (await lessons()).openStored(stored, number('step') - 1);
  else if (stored !== undefined) openAsLeft(restoreDocument(stored));
  else if (lesson !== null) await (await lessons()).openBuiltIn(lesson, number('step') - 1);
  else if (fields.has('practice')) await (await lessons()).openPractice(number('practice'), number('seed'));
  else if (fields.has('repair')) await (await lessons()).openRepair(number('repair'), number('seed'));
  else if (fields.has('served')) await (await import('../recording/served.ts')).openServed(isLatest);
  else if (sample !== null) {
    const found = await sampleDocument(sample);
    if (isLatest()) openAsLeft(found);
  } else return false;
  return true;
}

/** With no address to follow: this tab's work, or else the latest work, or else the first sample. */
async function openHome(): Promise<void> {
  const isLatest = beginVisit();
  const sample = sampleDocument(FIRST_SAMPLE);
  // Saving what is being left would write its own id here.
  const wanted: unknown = history.state?.work;
  try {
    const all = useStore.getState().embedded ? [] : await savedWork();
    const work = all.find(({ id }) => id === wanted) ?? all.at(0);
    if (!isLatest()) return;
    if (work) return await openWork(work);
  } catch (error) {
    notifyError(error);
  }
  const first = await sample;
  if (isLatest()) openAsLeft(first);
}

async function navigate(): Promise<void> {
  try {
    if (!(await openAddress()) && (location.hash === '' || useStore.getState().opened === 0)) await openHome();
  } catch (error) {
    notifyError(error);
    if (useStore.getState().opened === 0) await openHome().catch(notifyError);
  }
}

/** Goes to an address within the page, such as `sample=multiplexer`, even if it is there already. */
export function go(fragment: string): void {
  showDialog();
  history.pushState(null, '', `#${fragment}${useStore.getState().embedded ? '&embed' : ''}`);
  void navigate();
}

export function followAddress(): void {
  // This fires for a changed fragment too, whether by a link, by hand or by the Back button.
  window.addEventListener('popstate', navigate);
  void navigate();
}
