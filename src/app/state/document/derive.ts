import type { Document } from '../../../document/document.ts';
import { useClassroom } from '../../lessons/classroom.ts';
import { notify, notifyError } from '../notices.ts';
import { flushAutosave, isKept, titleOf } from '../storage/autosave.ts';
import { useStore } from '../store.ts';
import { edit, undo } from './history.ts';
import { openOwnDocument } from './open.ts';

/**
 * Shows a circuit that xlens has made from the one on show. It opens as a document of its own, unless it takes the place
 * of nothing that is the user's: a lesson's circuit, or a `.bench` sample or link that they have not touched.
 */
export function openDerived(change: (current: Document) => Partial<Document>, what: string): void {
  const { document } = useStore.getState();
  if (useClassroom.getState().session || (!isKept() && /\.bench$/i.test(document.circuit.name))) {
    edit(change);
    notify({ text: what, action: { label: 'Undo', run: undo } });
    return;
  }
  flushAutosave()
    .then(() => {
      openOwnDocument({ ...document, title: '', note: '', places: undefined, ...change(document) });
      const text = `${what} This is a copy, and ${titleOf(document)} is as it was.`;
      notify({ text, action: { label: 'Back', run: () => history.back() } });
    })
    .catch(notifyError);
}
