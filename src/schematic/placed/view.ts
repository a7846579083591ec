// When a drawing keeps the places that it was given, and when it is left to ELK.
import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import { layOutFolded, type ViewSettings } from '../blocks/first-view.ts';
import { blockOnShow, type Folding, foldedParts } from '../blocks/fold.ts';
import { clutterOf } from '../layout/clutter.ts';
import type { Drawing } from '../layout/drawing.ts';
import { type LayoutEngine, layOut } from '../layout/layout.ts';
import { LEGIBLE_SIZE, sizeOnScreen } from '../layout/room.ts';
import { type Part, wireCount } from '../parts.ts';
import { authorsPlaces } from './authors.ts';
import { handParts } from './parts.ts';
import { drawPlaced } from './placed.ts';
import { belongTo, completed, piecesOf } from './places.ts';
import { placesIn, spreadOut } from './spread.ts';

/** With more wires than this, routing them all would hold up each edit. */
const MOST_PLACED_WIRES = 400;

export const canPlace = (parts: readonly Part[]): boolean => wireCount(parts) <= MOST_PLACED_WIRES;

/** An author's placing is kept if its labels are at least this share of the size that ELK's would have. */
const AUTHORS_SHARE = 0.8;

/** It is not kept if it has this many crossings more than twice ELK's, as happens where the author used tunnels. */
const FEW_CROSSINGS = 20;

/** Large labels need longer wires. */
const FOR_LARGE = 1.15;

const STRETCHES = [1, 1.3, 1.7];

/** The drawing at a document's places, unless the text has since become another circuit. */
function drawStored(netlist: Netlist, stored: Places, large?: boolean): Drawing | undefined {
  const parts = handParts(netlist);
  if (!canPlace(parts)) return undefined;
  const pieces = piecesOf(parts);
  if (!belongTo(pieces, stored)) return undefined;
  const kept = completed(pieces, stored);
  // Parts that wall a pin in are drawn further apart, for wires on one line would show another circuit.
  for (const stretch of STRETCHES) {
    const scale = { x: stretch * (large ? FOR_LARGE : 1), y: stretch };
    const places = scale.x === 1 ? kept : spreadOut(piecesOf(parts, { large }), kept, scale);
    const wired = drawPlaced(parts, places, { large });
    if (wired?.isClean) return { ...wired.drawing, places };
  }
  return undefined;
}

/** The drawing to edit. Without stored places it has ELK's on the grid, so that the first edit moves nothing either. */
export async function layOutByHand(
  netlist: Netlist,
  stored: Places | undefined,
  engine: LayoutEngine,
  settings: ViewSettings,
): Promise<Drawing> {
  const kept = stored && drawStored(netlist, stored);
  if (kept) return kept;
  const parts = handParts(netlist);
  if (!canPlace(parts)) return layOut(parts, engine, settings);
  const tidy = await layOut(parts, engine, { memory: settings.memory });
  const fresh = drawStored(netlist, placesIn(tidy, piecesOf(parts)));
  return fresh ? { ...fresh, isTidy: true } : tidy;
}

/** The sheet on show as its author drew it, with its blocks closed. */
function drawAuthors(netlist: Netlist, folding: Folding, large?: boolean): Drawing | undefined {
  const sheet = blockOnShow(netlist, folding);
  const parts = foldedParts(netlist, { ...folding, open: [] });
  if (!canPlace(parts)) return undefined;
  const style = { large, path: sheet.path };
  const places = authorsPlaces(piecesOf(parts, style));
  const wired = places && drawPlaced(parts, places, style);
  return wired?.isClean ? wired.drawing : undefined;
}

/**
 * Draws a circuit at the document's places, or else at its author's. Frames side by side and a block that is open in
 * place need other room than the parts were given, so ELK lays those out.
 */
export async function layOutPlaced(
  netlist: Netlist,
  stored: Places | undefined,
  folding: Folding,
  engine: LayoutEngine,
  settings: ViewSettings,
): Promise<Drawing> {
  const { room, large, unrolled } = settings;
  const byElk = (): Promise<Drawing> => layOutFolded(netlist, folding, engine, settings);
  if (unrolled || folding.open?.some((path) => path.startsWith(folding.inside ? `${folding.inside}.` : '')))
    return byElk();
  const kept = stored && !folding.inside && drawStored(netlist, stored, large);
  if (kept) return kept;
  const size = (drawing?: Drawing): number => (drawing ? sizeOnScreen(drawing, room) : 0);
  let authors = netlist.drawing && folding.asDrawn !== false ? drawAuthors(netlist, folding, large) : undefined;
  if (authors && !large && size(authors) < LEGIBLE_SIZE) {
    const larger = drawAuthors(netlist, folding, true);
    if (size(larger) > size(authors)) authors = larger;
  }
  if (!authors) return byElk();
  const { crossings } = clutterOf(authors);
  if (folding.asDrawn || (size(authors) >= LEGIBLE_SIZE && crossings <= FEW_CROSSINGS)) return authors;
  const automatic = await byElk();
  const isLargeEnough = size(authors) >= AUTHORS_SHARE * Math.min(size(automatic), LEGIBLE_SIZE);
  return isLargeEnough && crossings <= FEW_CROSSINGS + 2 * clutterOf(automatic).crossings ? authors : automatic;
}
