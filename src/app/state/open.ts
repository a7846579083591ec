import { describeProblem, InputError, problemOf } from '../../base/errors.ts';
import { type Document, newDocument } from '../../formats/document.ts';
import type { CircuitSource } from '../../formats/source.ts';
import { startingStimulus } from '../../formats/stimulus.ts';
import { keepOpenDocument } from './autosave.ts';
import { circuitState, readCircuit } from './circuit.ts';
import { notify, notifyError } from './notices.ts';
import { EMPTY_CIRCUIT, showDialog, useStore } from './store.ts';

/** Puts another document on show. What was there stays in the autosave, if it was the user's. */
export function openDocument(document: Document): void {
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

/** Opens a document that exists nowhere else, and so is saved at once. */
export function openOwnDocument(document: Document): void {
  history.pushState(null, '', location.pathname + location.search);
  showDialog();
  openDocument(document);
  keepOpenDocument();
}

export const openEmpty = (): void => openOwnDocument(newDocument(EMPTY_CIRCUIT));

let opening: AbortController | undefined;

/** Opens a circuit if it can be read, and says whether it could. Otherwise the document on show stays. */
export async function openCircuit(source: CircuitSource): Promise<boolean> {
  opening?.abort();
  opening = new AbortController();
  const { signal } = opening;
  useStore.setState({ reading: source.name });
  try {
    const netlist = await readCircuit(source, signal);
    openOwnDocument(newDocument(source, { stimulus: startingStimulus(netlist) }));
    return true;
  } catch (error) {
    if (!signal.aborted) useStore.setState({ reading: undefined });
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
