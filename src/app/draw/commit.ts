import { InputError, problemOf } from '../../base/errors.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Document } from '../../document/document.ts';
import { renamingsOf } from '../../document/mentions.ts';
import type { Edit } from '../../formats/bench/edit-source.ts';
import { readBench } from '../../formats/bench/read.ts';
import type { Point } from '../../schematic/geometry.ts';
import { edit, editNames } from '../state/document/history.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import { placesAfter } from './placing.ts';

/**
 * Makes one undoable edit of the circuit's text, and selects the net that it made. An edit that would leave the text
 * unreadable is refused with a notice. A new part goes `at` that point of the paper. Returns whether the edit was made.
 */
export function commit(change: (text: string) => Edit, at?: Point): boolean {
  const { circuit } = useStore.getState().document;
  try {
    // The store's netlist may still be that of the text before the last edit.
    const before = readBench(circuit);
    const made = change(circuit.text);
    const { text, net, follow } = made;
    if (text === circuit.text) return true;
    const after = readBench({ ...circuit, text });
    const nets = netsByName(after);
    const edited = ({ view }: Document): Partial<Document> => {
      const selected = net ?? view.selected;
      return {
        circuit: { ...circuit, text },
        places: placesAfter(before, after, made, at),
        view: { ...view, selected: selected !== undefined && nets.has(selected) ? selected : undefined },
      };
    };
    if (follow) editNames(renamingsOf(before, after, follow), edited, made.rewires);
    else edit(edited);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify({ text: `Not changed. ${problemOf(error).reason}` });
    return false;
  }
}
