// What drawing does to the places of the parts.
import type { Netlist } from '../../circuit/netlist.ts';
import { withNames } from '../../document/mentions.ts';
import { FURTHEST, type Places, placesSchema } from '../../document/places.ts';
import type { Edit } from '../../formats/bench/edit-source.ts';
import { moved, type Point } from '../../schematic/geometry.ts';
import { handParts } from '../../schematic/placed/parts.ts';
import {
  belongTo,
  clearOfOthers,
  completed,
  onGrid,
  type Piece,
  piecesOf,
  standClear,
} from '../../schematic/placed/places.ts';
import { canPlace } from '../../schematic/placed/view.ts';
import { useOnShow } from '../canvas/on-show.ts';
import { edit } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';

/** The places as the user sees them: the document's, or until it has any, those of the drawing on show. */
export function currentPlaces(netlist: Netlist): Places | undefined {
  const pieces = piecesOf(handParts(netlist));
  const known = [useStore.getState().document.places, useOnShow.getState().drawing?.places, {}];
  const places = known.find((one) => one && belongTo(pieces, one));
  return places && canPlace(handParts(netlist)) ? completed(pieces, places) : undefined;
}

const centredOn = ({ footprint: { x, y, width, height } }: Piece, point: Point): Point => ({
  x: onGrid(point.x - x - width / 2),
  y: onGrid(point.y - y - height / 2),
});

/** The places after an edit. Only the part of the net that it made or changed may have to move. A new part goes `at` a point. */
export function placesAfter(before: Netlist, after: Netlist, { net, follow }: Edit, at?: Point): Places | undefined {
  const old = currentPlaces(before);
  if (!old) return undefined;
  const pieces = piecesOf(handParts(after));
  const places = {
    ...withNames(placesSchema, old, (name, kind) => (follow && kind === 'driver' ? follow(name) : name)),
  };
  // An output that has another name now stays where it was.
  const keys = pieces.map(({ key }) => key);
  const lost = Object.keys(old).find((key) => key.startsWith('out ') && !keys.includes(key));
  const found = keys.find((key) => key.startsWith('out ') && !old[key]);
  if (lost && found) places[found] = old[lost];
  const dropped = at && pieces.find(({ key }) => !places[key]);
  if (dropped) places[dropped.key] = centredOn(dropped, at);
  const changed = (dropped ?? pieces.find(({ part }) => part.outputs.some((pin) => pin.net === net)))?.key;
  return completed(pieces, changed && places[changed] ? clearOfOthers(pieces, places, changed) : places);
}

/** The places with some parts moved, unless those would then lie on others. */
export function shifted(netlist: Netlist, places: Places, keys: readonly string[], by: Point): Places | undefined {
  const moves = keys.filter((key) => places[key]).map((key) => [key, moved(places[key], by)] as const);
  const next = { ...places, ...Object.fromEntries(moves) };
  const isInRange = moves.every(([, { x, y }]) => Math.max(Math.abs(x), Math.abs(y)) < FURTHEST);
  return moves.length > 0 && isInRange && standClear(piecesOf(handParts(netlist)), next, keys) ? next : undefined;
}

/** The most steps that a key takes to get past the parts that are in the way. */
const LONGEST_JUMP = 60;

/** Moves parts one step, or to the first free place beyond whatever stands there. */
export function nudge(netlist: Netlist, keys: readonly string[], { x, y }: Point): void {
  const places = currentPlaces(netlist);
  for (let steps = 1; places && steps <= LONGEST_JUMP; steps++) {
    const next = shifted(netlist, places, keys, { x: steps * x, y: steps * y });
    if (!next) continue;
    edit(() => ({ places: next }), `move ${keys}`);
    return;
  }
}

export const tidy = (): void => edit(() => ({ places: undefined }));
