import type { Place, Places } from '../../document/places.ts';
import type { Point } from '../geometry.ts';
import { feeds, type Piece } from './places.ts';
import { spreadOut, straightened } from './spread.ts';

/** Our symbols are smaller than theirs. Room for our labels is added where it is needed. */
const SCALE = { x: 0.6, y: 0.6 };

/** How far from its neighbour a part goes that the author did not draw, such as the tap of a bus. */
const BESIDE = 45;

/** With a smaller share of parts that the author drew, the picture would no longer be theirs. */
const LEAST_DRAWN = 0.5;

/** Our symbols all face right, so a terminal above or below a part that the author had turned goes beside it. */
function facingRight(piece: Piece, place: Point, pieces: readonly Piece[]): Point {
  const xs = (isLinked: (other: Piece) => boolean): number[] =>
    pieces.filter(isLinked).flatMap(({ part }) => part.place?.x ?? []);
  if (piece.inputs.length === 0)
    return { ...place, x: Math.min(place.x, ...xs((other) => feeds(piece, other)).map((x) => x - BESIDE)) };
  if (piece.outputs.length > 0) return place;
  return { ...place, x: Math.max(place.x, ...xs((other) => feeds(other, piece)).map((x) => x + BESIDE)) };
}

/** The author's places on our grid, if the file has them for enough of the pieces. */
export function authorsPlaces(pieces: readonly Piece[]): Places | undefined {
  const places: Record<string, Place> = {};
  const taken = new Set<string>();
  const put = ({ key }: Piece, { x, y }: Point): void => {
    // The gates that one wide gate stands for go one below the other.
    let below = y;
    while (taken.has(`${x} ${below}`)) below += 0.01;
    taken.add(`${x} ${below}`);
    places[key] = { x, y: below };
  };
  for (const piece of pieces) if (piece.part.place) put(piece, facingRight(piece, piece.part.place, pieces));
  const proper = pieces.filter(({ part }) => part.symbol !== 'tap' && part.symbol !== 'join');
  if (taken.size === 0 || taken.size < LEAST_DRAWN * proper.length) return undefined;
  for (let waiting = pieces.filter(({ key }) => !places[key]); waiting.length > 0; ) {
    for (const piece of waiting) {
      const placed = pieces.filter(({ key }) => places[key]).sort((a, b) => places[a.key].x - places[b.key].x);
      const [reader, driver] = [placed.find((one) => feeds(piece, one)), placed.findLast((one) => feeds(one, piece))];
      const neighbour = reader ?? driver;
      if (neighbour)
        put(piece, { x: places[neighbour.key].x + (reader ? -BESIDE : BESIDE), y: places[neighbour.key].y });
    }
    const still = waiting.filter(({ key }) => !places[key]);
    if (still.length === waiting.length) return undefined;
    waiting = still;
  }
  const commutes = ({ part }: Piece): boolean =>
    /^(n?and|x?n?or|join)$/.test(part.symbol) && !part.inputs.some((pin) => pin.inverted);
  return straightened(pieces, spreadOut(pieces, places, SCALE), commutes);
}
