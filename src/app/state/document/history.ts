import type { Document, Settings, View } from '../../../document/document.ts';
import { useStore } from '../store.ts';

const DEPTH = 200;
const BURST_MS = 1000;

let lastEdit = { burst: '', time: 0 };

/** An undoable change. Edits of the same `burst`, such as keystrokes, that follow each other closely undo as one. */
export function edit(change: (current: Document) => Partial<Document>, burst = ''): void {
  const { document, past } = useStore.getState();
  const time = performance.now();
  const joins = burst !== '' && burst === lastEdit.burst && time - lastEdit.time < BURST_MS && past.length > 0;
  lastEdit = { burst, time };
  useStore.setState({
    document: { ...document, ...change(document) },
    past: joins ? past : [...past.slice(1 - DEPTH), document],
    future: [],
  });
}

/** A change in how the document is looked at. Links carry it, and undo passes over it. */
export function look(change: (current: Document) => Partial<Document>): void {
  useStore.setState(({ document }) => ({ document: { ...document, ...change(document) } }));
}

export const setView = (view: Partial<View>): void => look((current) => ({ view: { ...current.view, ...view } }));

export const setSettings = (settings: Partial<Settings>): void =>
  look((current) => ({ settings: { ...current.settings, ...settings } }));

export function undo(): void {
  const { document, past, future } = useStore.getState();
  lastEdit.burst = '';
  if (past.length > 0)
    useStore.setState({ document: past[past.length - 1], past: past.slice(0, -1), future: [document, ...future] });
}

export function redo(): void {
  const { document, past, future } = useStore.getState();
  lastEdit.burst = '';
  if (future.length > 0) useStore.setState({ document: future[0], past: [...past, document], future: future.slice(1) });
}
