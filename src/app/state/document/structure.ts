// Changes to how blocks and buses are shown. They are part of the view, so a link carries them.

import {
  blocksOf,
  isDrawable,
  isWithin,
  lineageOf,
  MOST_PARTS_IN_PLACE,
  partCount,
} from '../../../schematic/blocks/tree.ts';
import { selectedOf } from '../derived/scene.ts';
import { useStore } from '../store.ts';
import { setView } from './history.ts';

/** Lets a block fill the schematic; '' is the whole circuit. One that is too large for that shows a cone. */
export function enterBlock(path: string): void {
  const { netlist } = useStore.getState();
  const block = netlist && blocksOf(netlist).byPath.get(path);
  if (!netlist || !block) setView({ inside: undefined, cone: false });
  else if (isDrawable(block)) setView({ inside: path, cone: false, unrolled: false });
  else setView({ cone: true, roots: [netlist.names[[...block.outputs][0] ?? block.nets[0]]] });
}

/** Opens a block in place, or closes it. `open` are the blocks that are open now. A large one is entered instead. */
export function toggleBlock(path: string, open: readonly string[]): void {
  const { netlist } = useStore.getState();
  const block = netlist && blocksOf(netlist).byPath.get(path);
  if (!block) return;
  if (open.includes(path)) setView({ open: open.filter((other) => other !== path) });
  else if (partCount(block) > MOST_PARTS_IN_PLACE) enterBlock(path);
  else setView({ open: [...open, path] });
}

/** Opens the blocks that hide the selected net, and leaves the block on show if the net lies outside it. */
export function uncoverSelection(open: readonly string[]): void {
  const state = useStore.getState();
  const net = selectedOf(state);
  if (!state.netlist || net === undefined) return;
  const { top, byPath, blockOf } = blocksOf(state.netlist);
  const lineage = lineageOf(blockOf(net));
  if (!lineage.every(isDrawable)) {
    setView({ cone: true, roots: [state.netlist.names[net]] });
    return;
  }
  const shown = byPath.get(state.document.view.inside ?? '') ?? top;
  const large = lineage.findLast((block) => partCount(block) > MOST_PARTS_IN_PLACE);
  const kept = isWithin(blockOf(net), shown) ? shown : top;
  const inside = large && large.depth > kept.depth ? large : kept;
  const paths = lineage.slice(inside.depth).map(({ path }) => path);
  setView({ inside: inside.path || undefined, open: [...new Set([...open, ...paths])] });
}

export function splitBus(name: string, wanted: boolean): void {
  const others = (useStore.getState().document.view.split ?? []).filter((other) => other !== name);
  const split = wanted ? [...others, name] : others;
  setView({ split: split.length > 0 ? split : undefined });
}
