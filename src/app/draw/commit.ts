import { InputError, problemOf } from '../../base/errors.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import { aligned } from '../../document/stimulus.ts';
import type { Edit } from '../../formats/bench/edit-source.ts';
import { readBench } from '../../formats/bench/read.ts';
import type { Point } from '../../schematic/geometry.ts';
import { edit } from '../state/document/history.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import { placesAfter } from './placing.ts';

/** The document with its patterns, marks, pins and the panels' lists of nets following nets to their new names. */
function following(current: Document, netlist: Netlist, follow: (name: string) => string): Document {
  // This drops the columns of deleted nets, one of which may bear the new name.
  const stimulus = aligned(netlist, current.stimulus);
  const pins = current.view.pins.map(([key, value]): [string, 0 | 1] => [
    key.replace(/^(\d+:)(.*)$/, (_, frame: string, name: string) => frame + follow(name)),
    value,
  ]);
  return {
    ...current,
    stimulus: { ...stimulus, inputs: stimulus.inputs.map(follow), flipFlops: stimulus.flipFlops.map(follow) },
    xSources: current.xSources.map(follow),
    view: { ...current.view, pins, roots: current.view.roots.map(follow) },
    panels: JSON.parse(JSON.stringify(current.panels), (_key, value: unknown) =>
      Array.isArray(value) ? value.map((item: unknown) => (typeof item === 'string' ? follow(item) : item)) : value,
    ),
  };
}

/**
 * Makes one undoable edit of the circuit's text, and selects the net that it made. An edit that would leave the text
 * unreadable is refused with a notice. A new part goes `at` that point of the paper. Returns whether the edit was made.
 */
export function commit(change: (text: string) => Edit, at?: Point): boolean {
  const current = useStore.getState().document;
  const { circuit } = current;
  try {
    // The store's netlist may still be that of the text before the last edit.
    const before = readBench(circuit);
    const made = change(circuit.text);
    const { text, net, follow } = made;
    if (text === circuit.text) return true;
    const after = readBench({ ...circuit, text });
    const nets = netsByName(after);
    const next = follow ? following(current, before, follow) : current;
    const selected = net ?? next.view.selected;
    edit(() => ({
      ...next,
      circuit: { ...circuit, text },
      places: placesAfter(before, after, made, at),
      xSources: next.xSources.filter((name) => nets.has(name)),
      view: { ...next.view, selected: selected !== undefined && nets.has(selected) ? selected : undefined },
    }));
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify({ text: `Not changed. ${problemOf(error).reason}` });
    return false;
  }
}
