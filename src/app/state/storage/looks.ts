/**
 * A sample or a link that has not been edited is no work to save, but how it is looked at should outlast Reload and Back.
 * Each entry of the tab's history gets a number, and the tab's own storage keeps the looks under it.
 */
import * as v from 'valibot';
import { type Document, type Looks, looksOf, looksSchema } from '../../../document/document.ts';
import { useStore } from '../store.ts';

/** Where storage is blocked, Back still works. */
const inMemory = new Map<string, string>();

let stop: (() => void) | undefined;

const keyHere = (): string | undefined => history.state?.looks;

export function looksKeptHere(start: Document): Looks {
  const key = keyHere();
  try {
    const text = key && (inMemory.get(key) ?? sessionStorage.getItem(key));
    return text ? v.parse(looksSchema, JSON.parse(text)) : looksOf(start);
  } catch {
    return looksOf(start);
  }
}

/** Keeps the looks of the document that was just opened from `start`, while they still belong to that work. */
export function keepLooksHere(start: Document): void {
  const key = keyHere() ?? `xlens.looks.${crypto.getRandomValues(new Uint32Array(1))}`;
  history.replaceState({ ...history.state, looks: key }, '');
  const { opened } = useStore.getState();
  stop?.();
  stop = useStore.subscribe((state, before) => {
    const { document } = state;
    if (state.opened !== opened || document === before.document || document.circuit !== start.circuit) return;
    const text = JSON.stringify(looksOf(document));
    inMemory.set(key, text);
    try {
      sessionStorage.setItem(key, text);
    } catch {
      // A view is not worth a warning.
    }
  });
}
