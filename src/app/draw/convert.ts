import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import { writeBench } from '../../formats/bench/write.ts';
import { stemOf } from '../../formats/text.ts';
import { foldedParts } from '../../schematic/blocks/fold.ts';
import { authorsPlaces } from '../../schematic/placed/authors.ts';
import { keyOf, piecesOf } from '../../schematic/placed/places.ts';
import { placesIn } from '../../schematic/placed/spread.ts';
import { canPlace } from '../../schematic/placed/view.ts';
import { useOnShow } from '../canvas/on-show.ts';
import { withEveryBit } from '../state/derived/circuit.ts';
import { edit } from '../state/document/history.ts';
import { notifyError } from '../state/notices.ts';

/** The places that look most like the drawing on show: those of its automatic layout, or else its author's. */
function placesToKeep(netlist: Netlist): Places | undefined {
  const parts = foldedParts(netlist, { open: [], split: 'all' });
  if (!canPlace(parts)) return undefined;
  const pieces = piecesOf(parts);
  const { drawing, unrolled } = useOnShow.getState();
  const drawn = new Set(drawing?.parts.map(({ part }) => keyOf(part)));
  const isWhole = !unrolled && pieces.every(({ key, part }) => drawn.has(key) && !part.block);
  if (drawing && !drawing.paper && isWhole) return placesIn(drawing, pieces);
  return netlist.drawing && authorsPlaces(pieces);
}

/** Replaces the circuit by its `.bench` text, in one step of undo. */
export async function convert(netlist: Netlist): Promise<void> {
  try {
    const places = placesToKeep(netlist);
    const text = writeBench(netlist.memories ? await withEveryBit(netlist) : netlist);
    edit(({ circuit: { name, clocks } }) => ({ circuit: { name: `${stemOf(name)}.bench`, text, clocks }, places }));
  } catch (error) {
    notifyError(error);
  }
}
