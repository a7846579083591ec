import { createStore, delMany, entries, get, setMany } from 'idb-keyval';
import { type Document, restoreDocument, storedDocument } from '../../../document/document.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { notify } from '../notices.ts';
import { useStore } from '../store.ts';
import { within } from './patience.ts';

/**
 * Every document that the user has changed or brought is kept under an id of its own, so opening another, in this tab
 * or the next, overwrites nothing. An id has three entries: a summary for the list, the circuit (which may be large and
 * seldom changes), and the rest of the document.
 */
export interface SavedWork {
  readonly id: string;
  readonly title: string;
  readonly savedAt: number;
}

const DELAY_MS = 250;
/** The seconds to wait for a summary, and for a document, which may be large. */
const SHORT_WAIT = 2;
const LONG_WAIT = 15;

// Opened late: where storage is blocked, even naming it throws.
let shelf: ReturnType<typeof createStore> | undefined;
let index: ReturnType<typeof createStore> | undefined;
const contents = (): ReturnType<typeof createStore> => (shelf ??= createStore('xlens-documents', 'documents'));
const summaries = (): ReturnType<typeof createStore> => (index ??= createStore('xlens-index', 'summaries'));

/** Where the open document is kept, once there is something to lose. */
interface Slot {
  id: string;
  savedAt?: number;
  circuit?: CircuitSource;
}

let slot: Slot | undefined;
let pending: (() => Promise<void>) | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let writing: Promise<void> = Promise.resolve();
let warned = false;

/** What storage refused, kept for as long as the page is open, so that opening another document does not lose it. */
const unsaved = new Map<string, { readonly work: SavedWork; readonly whole: Document }>();

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

export const titleOf = ({ title, circuit }: Document): string => title || circuit.name;

export function warnOfStorage(): void {
  if (!warned)
    notify({
      kind: 'warning',
      text: "This browser's storage is full or blocked, so your work lasts only while this page is open. Use Share to keep it.",
    });
  warned = true;
}

/** All of a document that is its user's work, which the place where they were looking is not. */
const workIn = ({ view, ...rest }: Document): string =>
  JSON.stringify(storedDocument({ ...rest, view: { ...view, frame: 0, sequence: 0, selected: undefined, roots: [] } }));

/** Opening a file again must not list it again. */
async function dropCopies(id: string, whole: Document): Promise<void> {
  for (const [, work] of await within(SHORT_WAIT, entries<string, SavedWork>(summaries()))) {
    if (work.id === id || work.title !== titleOf(whole)) continue;
    const other = await loadWork(work);
    if (other.circuit.text === whole.circuit.text && workIn(other) === workIn(whole)) await deleteWork(work);
  }
}

async function write(target: Slot, whole: Document): Promise<void> {
  // Another tab has saved over what this one opened: both versions are someone's work.
  const stored = await within(SHORT_WAIT, get<SavedWork>(target.id, summaries()));
  if (stored?.savedAt !== target.savedAt) Object.assign(target, { id: newId(), circuit: undefined });
  const { id } = target;
  const parts: [string, unknown][] = [[id, { ...storedDocument(whole), circuit: undefined }]];
  if (target.circuit !== whole.circuit) parts.push([`${id}/circuit`, whole.circuit]);
  await within(LONG_WAIT, setMany(parts, contents()));
  const savedAt = Date.now();
  await within(LONG_WAIT, setMany([[id, { id, title: titleOf(whole), savedAt }]], summaries()));
  const isNew = target.savedAt === undefined;
  Object.assign(target, { savedAt, circuit: whole.circuit });
  // From now on a reload should bring back this work, and not the link or sample that it started from.
  if (target === slot) history.replaceState({ work: id }, '', location.pathname + location.search);
  // A browser that is short of room, or a week without a visit in Safari, may clear what it was not asked to keep.
  if (isNew) navigator.storage?.persist?.().catch(() => {});
  // A copy that cannot be read stays, and does no harm.
  if (isNew) await dropCopies(id, whole).catch(() => {});
}

/** Writes what is waiting to be written. */
export function flushAutosave(): Promise<void> {
  clearTimeout(timer);
  if (pending) writing = writing.then(pending);
  pending = undefined;
  return writing;
}

function schedule(whole: Document): void {
  const target = slot;
  if (!target) return;
  pending = () =>
    write(target, whole).then(
      () => void unsaved.delete(target.id),
      () => {
        unsaved.set(target.id, { work: { id: target.id, title: titleOf(whole), savedAt: Date.now() }, whole });
        warnOfStorage();
      },
    );
  clearTimeout(timer);
  timer = setTimeout(flushAutosave, DELAY_MS);
}

/** Says where the document that was just opened is kept: where it came from, or in a new place. */
export function keepOpenDocument(work?: SavedWork): void {
  const { document } = useStore.getState();
  slot = work ? { ...work, circuit: document.circuit } : { id: newId() };
  if (work) history.replaceState({ work: work.id }, '', location.pathname + location.search);
  else schedule(document);
}

/** Whether the document on show is the user's own work. */
export const isKept = (): boolean => slot !== undefined;

/** Work that storage refused, in the stored format. */
export interface Refused {
  readonly work: SavedWork;
  readonly stored: unknown;
}

/** What storage refused, and the id of the document on show if that is the user's own. */
export function refusedWork(): { refused: Refused[]; shown?: string } {
  const refused = Array.from(unsaved.values(), ({ work, whole }) => ({ work, stored: storedDocument(whole) }));
  return { refused, shown: slot?.id };
}

export function adoptRefused(refused: readonly Refused[]): void {
  for (const { work, stored } of refused) unsaved.set(work.id, { work, whole: restoreDocument(stored) });
  if (refused.length > 0) warnOfStorage();
}

/** Saves the document after each change, from its first edit on, whenever `wanted` says so. */
export function followAutosave(wanted: () => boolean): void {
  useStore.subscribe((state, before) => {
    if (state.opened !== before.opened) {
      void flushAutosave();
      slot = undefined;
    } else if (state.document !== before.document && wanted()) {
      if (state.past.length > 0) slot ??= { id: newId() };
      schedule(state.document);
    }
  });
  document.addEventListener('visibilitychange', flushAutosave);
  window.addEventListener('pagehide', flushAutosave);
}

/** The newest first. */
export async function savedWork(): Promise<SavedWork[]> {
  await flushAutosave();
  const all = new Map<string, SavedWork>();
  try {
    for (const [id, work] of await within(SHORT_WAIT, entries<string, SavedWork>(summaries()))) all.set(id, work);
  } catch {
    warnOfStorage();
  }
  for (const [id, { work }] of unsaved) all.set(id, work);
  return [...all.values()].sort((a, b) => b.savedAt - a.savedAt);
}

export async function loadWork({ id }: SavedWork): Promise<Document> {
  const kept = unsaved.get(id);
  if (kept) return kept.whole;
  const [rest, circuit] = await within(
    LONG_WAIT,
    Promise.all([get<object>(id, contents()), get(`${id}/circuit`, contents())]),
  );
  return restoreDocument({ ...rest, circuit });
}

export async function deleteWork({ id }: SavedWork): Promise<void> {
  if (unsaved.delete(id)) return;
  await delMany([id], summaries());
  await delMany([id, `${id}/circuit`], contents());
}
