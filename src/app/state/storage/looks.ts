/**
 * A sample or a link that has not been edited is no work to save, but how it is looked at should outlast Reload and Back.
 * Each entry of the tab's history gets a number, and the tab's own storage keeps the looks under it.
 */
import * as v from 'valibot';
import { type Document, type Looks, looksOf, looksSchema } from '../../../document/document.ts';
import { checksum } from '../../../document/link.ts';
import { useStore } from '../store.ts';

/** Where storage is blocked, Back still works. */
const inMemory = new Map<string, string>();

let stop: (() => void) | undefined;

/** An entry may show several documents in turn, as when a lesson is left. */
function keyHere({ title, note, circuit }: Document): string {
  const entry: number = history.state?.entry ?? crypto.getRandomValues(new Uint32Array(1))[0];
  if (entry !== history.state?.entry) history.replaceState({ ...history.state, entry }, '');
  return `xlens.looks.${entry}.${checksum(title + note + circuit.name)}`;
}

export function looksKeptHere(start: Document): Looks {
  const key = keyHere(start);
  try {
    const text = inMemory.get(key) ?? sessionStorage.getItem(key);
    return text ? v.parse(looksSchema, JSON.parse(text)) : looksOf(start);
  } catch {
    return looksOf(start);
  }
}

/** Keeps the looks of the document that was just opened from `start`, while they still belong to that work. */
export function keepLooksHere(start: Document): void {
  const key = keyHere(start);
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
