import { describeProblem, InputError, problemOf } from '../../../base/errors.ts';
import { type Document, newDocument } from '../../../document/document.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { announced, circuitState, readCircuit } from '../derived/circuit.ts';
import { dismissThoseOfDocument, notify, notifyError } from '../notices.ts';
import { keepOpenDocument } from '../storage/autosave.ts';
import { keepLooksHere, looksKeptHere } from '../storage/looks.ts';
import { EMPTY_CIRCUIT, showDialog, useStore } from '../store.ts';
import { drawnStimulus, withoutIdleClocks } from './drawings.ts';

let opening: AbortController | undefined;

/** Puts another document on show. What was there stays in the autosave, if it was the user's. */
export function openDocument(document: Document): void {
  // A file that is still being read must not open over this later choice.
  if (useStore.getState().opened > 0) opening?.abort();
  dismissThoseOfDocument();
  useStore.setState(({ opened }) => ({
    document,
    past: [],
    future: [],
    opened: opened + 1,
    problem: undefined,
    guest: undefined,
    ...circuitState(document.circuit),
  }));
}

/** Opens a sample or a link as it was last seen in this entry of the tab's history, so Reload and Back lose nothing. */
export function openAsLeft(document: Document): void {
  openDocument({ ...document, ...looksKeptHere(document) });
  keepLooksHere(document);
}

/** Opens a document that exists nowhere else, and so is saved at once. */
export function openOwnDocument(document: Document): void {
  history.pushState(null, '', location.pathname + location.search);
  showDialog();
  openDocument(document);
  keepOpenDocument();
}

/** Its circuit is a copy, for the store starts with the original unread, and reads only a circuit that has changed. */
export const openEmpty = (): void => openOwnDocument(newDocument({ ...EMPTY_CIRCUIT }));

/** Opens a circuit if it can be read, and says whether it could. Otherwise the document on show stays. */
export async function openCircuit(source: CircuitSource): Promise<boolean> {
  opening?.abort();
  opening = new AbortController();
  const { signal } = opening;
  try {
    const netlist = await announced(source.name, readCircuit(source, signal));
    const drawn = await drawnStimulus(netlist);
    const stimulus = drawn.stimulus ?? (await import('../../../document/starting.ts')).startingStimulus(netlist);
    signal.throwIfAborted();
    openOwnDocument(newDocument(withoutIdleClocks(source, netlist), { stimulus }));
    if (drawn.notice) notify(drawn.notice);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) notifyError(error);
    else {
      const mend = (): void => {
        openOwnDocument(newDocument(source));
        useStore.setState({ editing: true });
      };
      notify({ kind: 'error', text: describeProblem(problemOf(error)), action: { label: 'Edit it', run: mend } });
    }
    return false;
  }
}
