import { isLarge } from '../../../schematic/cone.ts';
import { openPanel } from '../document/actions.ts';
import { useStore } from '../store.ts';

/** A circuit that is too large to draw whole opens beside the table of its nets, unless its link asks for more. */
export function followLargeCircuits(): void {
  let seen = 0;
  useStore.subscribe(({ netlist, opened, document: { view } }) => {
    if (!netlist || opened === seen) return;
    seen = opened;
    if (isLarge(netlist) && view.panel === 'why' && view.selected === undefined) openPanel('nets');
  });
}
