import {
  type Document,
  type Looks,
  looksOf,
  looksSchema,
  type Settings,
  type View,
} from '../../../document/document.ts';
import { type Renamings, renamedDocument, withNames } from '../../../document/mentions.ts';
import { withNoteChecked } from '../../../document/note.ts';
import { useStore } from '../store.ts';
import type { Change } from '../types.ts';

const DEPTH = 200;
const BURST_MS = 1000;

let lastEdit = { burst: '', time: 0 };

/** An undoable change. Edits of the same `burst`, such as keystrokes, that follow each other closely undo as one. */
export function edit(change: (current: Document) => Partial<Document>, burst = ''): void {
  const { document, past } = useStore.getState();
  const time = performance.now();
  const last = past.at(-1);
  const joins = last && burst !== '' && burst === lastEdit.burst && time - lastEdit.time < BURST_MS;
  lastEdit = { burst, time };
  const after = withNoteChecked(document, { ...document, ...change(document) });
  const before = joins ? undone(last, document) : document;
  useStore.setState({
    document: after,
    past: [...(joins ? past.slice(0, -1) : past.slice(1 - DEPTH)), { before, after }],
    future: [],
  });
}

/** An undoable change that renames nets. `change` gets the document with all its mentions renamed. It may also `rewire` them. */
export function editNames(
  names: Renamings,
  change: (renamed: Document) => Partial<Document> = () => ({}),
  rewires = false,
): void {
  const { document: before, past } = useStore.getState();
  const renamed = renamedDocument(before, names.forward);
  const changed = { ...renamed, ...change(renamed) };
  const after = rewires ? withNoteChecked(renamed, changed) : changed;
  lastEdit.burst = '';
  useStore.setState({
    document: after,
    past: [...past.slice(1 - DEPTH), { before, after, names }],
    future: [],
    renamed: { rename: names.forward },
  });
}

/** A change in how the document is looked at. Links carry it, and undo passes over it. */
export function look(change: (current: Document) => Partial<Document>): void {
  useStore.setState(({ document }) => ({ document: { ...document, ...change(document) } }));
}

export const setView = (view: Partial<View>): void => look((current) => ({ view: { ...current.view, ...view } }));

export const setSettings = (settings: Partial<Settings>): void =>
  look((current) => ({ settings: { ...current.settings, ...settings } }));

type Entries = Readonly<Record<string, unknown>>;

const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Each entry as it was `before`, unless it has been changed since `after`. `now` has the names of before. */
function merged(before: Entries = {}, after: Entries = {}, since: Entries = {}, now: Entries = {}): Entries {
  const keys = Object.keys({ ...before, ...now });
  const entries = keys.map((key) => [key, isSame(after[key], since[key]) ? before[key] : now[key]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The work as it was before a change, with the looks that have been chosen since. */
function undone({ before, after, names }: Change, current: Document): Document {
  const now = names ? withNames(looksSchema, looksOf(current), names.back) : current;
  const part = (of: (looks: Looks) => unknown): Entries =>
    merged(...([before, after, current, now].map(of) as Entries[]));
  const panels = Object.keys({ ...before.panels, ...now.panels })
    .map((id) => [id, part((looks) => looks.panels[id])] as const)
    .filter(([id, settings]) => id in before.panels || Object.keys(settings).length > 0);
  const looks = { settings: part((one) => one.settings), view: part((one) => one.view) } as Omit<Looks, 'panels'>;
  return { ...before, ...looks, panels: Object.fromEntries(panels) };
}

/** Takes the last change of one list back, and puts its reverse on the other. */
function stepBack(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = useStore.getState();
  const change = state[from].at(-1);
  lastEdit.burst = '';
  if (!change) return;
  const document = undone(change, state.document);
  const names = change.names && { forward: change.names.back, back: change.names.forward };
  useStore.setState({
    document,
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], { before: state.document, after: document, names }],
    ...(names && { renamed: { rename: names.forward } }),
  });
}

export const undo = (): void => stepBack('past', 'future');

export const redo = (): void => stepBack('future', 'past');
