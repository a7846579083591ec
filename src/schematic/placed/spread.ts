// Brings places from another scale onto the grid. What was left of a part or above it stays so, and what was in line stays in line.
import type { Place, Places } from '../../document/places.ts';
import { moved, type Point } from '../geometry.ts';
import type { Drawing } from '../layout/drawing.ts';
import { anchorOf, completed, feeds, GRID, keyOf, onGrid, PAGE, type Piece, standClear, upToGrid } from './places.ts';

/** Parts whose given places are less than this apart from left to right make a column. */
const COLUMN = 40;

/** The room between the gates of a latch, in which their wires cross. */
const LATCH_GAP = 2 * GRID;

const areCoupled = (a: Piece, b: Piece): boolean => a !== b && feeds(a, b) && feeds(b, a);

/** New positions on one axis: at least `scale` times as far apart as before, and further where `needed` says so. */
function stretched(given: readonly number[], scale: number, needed: (a: number, b: number) => number): number[] {
  const positions: number[] = [];
  const values = [...new Set(given)].sort((a, b) => a - b);
  let position = 0;
  for (const [rank, value] of values.entries()) {
    position += scale * (value - (values[rank - 1] ?? value));
    const line = [...given.keys()].filter((i) => given[i] === value);
    positions.forEach((other, before) => {
      for (const i of line) position = Math.max(position, other + upToGrid(needed(before, i)));
    });
    for (const i of line) positions[i] = onGrid(position);
  }
  return positions;
}

/** Places at which no two pieces touch, and there are tracks for the wires that enter each. */
export function spreadOut(pieces: readonly Piece[], given: Places, scale: Point): Places {
  const points = pieces.map(({ key }) => given[key]);
  const boxes = pieces.map(({ footprint }) => footprint);
  const crossing = (a: number, b: number): number => (areCoupled(pieces[a], pieces[b]) ? LATCH_GAP : 0);
  const ys = stretched(
    points.map(({ y }) => y),
    scale.y,
    (a, b) =>
      Math.abs(points[a].x - points[b].x) < COLUMN ? boxes[a].y + boxes[a].height + crossing(a, b) - boxes[b].y : 0,
  );
  const areLevel = (a: number, b: number): boolean =>
    ys[a] + boxes[a].y < ys[b] + boxes[b].y + boxes[b].height &&
    ys[b] + boxes[b].y < ys[a] + boxes[a].y + boxes[a].height;
  // A wire that ran from left to right still does.
  const leadsOn = (a: number, b: number): boolean => points[b].x - points[a].x >= COLUMN && feeds(pieces[a], pieces[b]);
  const xs = stretched(
    points.map(({ x }) => x),
    scale.x,
    (a, b) => (areLevel(a, b) || leadsOn(a, b) ? boxes[a].x + boxes[a].width - boxes[b].x : 0),
  );
  return completed(
    pieces,
    Object.fromEntries(
      pieces.map(({ key }, i) => [key, { ...points[i], x: PAGE.inputs + xs[i], y: PAGE.top + ys[i] }]),
    ),
  );
}

/** Wires need a little more room on the grid than ELK gives them. */
const FROM_ELK = { x: 1.1, y: 1 };

/** The places of a drawing that ELK made, with the order that it chose for each gate's pins. */
export function placesIn({ parts }: Drawing, pieces: readonly Piece[]): Places {
  const given = parts.map((placed): [string, Place] => {
    const { x, y } = moved(anchorOf(placed.part, placed.glyph), placed);
    const piece = pieces.find(({ key }) => key === keyOf(placed.part));
    // The gates of a latch come back with their inputs in another order.
    const free = placed.part.inputs.map(({ net }, i) => ({ net, y: placed.pins[i].y })).sort((a, b) => a.y - b.y);
    const nets: (string | undefined)[] = free.map(({ net }) => net);
    const pins = (piece?.part.inputs ?? []).map(({ net }) => {
      const position = nets.indexOf(net);
      nets[position] = undefined;
      return position;
    });
    const isSwapped = placed.glyph.commutes && pins.some((position, i) => position !== i);
    return [keyOf(placed.part), { x, y, ...(isSwapped && { pins }) }];
  });
  return spreadOut(pieces, Object.fromEntries(given), FROM_ELK);
}

/** The furthest that a part is moved to straighten a wire. */
const MOST_NUDGE = 3 * GRID;
const PASSES = 3;

/** The places with each gate's inputs in the order of their drivers, and with parts nudged up or down to straighten wires. */
export function straightened(pieces: readonly Piece[], given: Places, commutes: (piece: Piece) => boolean): Places {
  const places: Record<string, Place> = { ...given };
  const outlets = new Map(
    pieces.flatMap((piece) =>
      piece.part.outputs.map(({ net }, i) => [net, { piece, offset: piece.outputs[i] }] as const),
    ),
  );
  const links = pieces.flatMap((reader) =>
    reader.part.inputs.flatMap(({ net }, pin) => {
      const outlet = outlets.get(net);
      return outlet ? { reader, pin, driver: outlet.piece, offset: outlet.offset } : [];
    }),
  );
  type Link = (typeof links)[number];
  const start = ({ driver, offset }: Link): number => places[driver.key].y + offset;
  const end = ({ reader, pin }: Link): number =>
    places[reader.key].y + reader.inputs[places[reader.key].pins?.[pin] ?? pin];
  const isForward = ({ driver, reader }: Link): boolean => places[driver.key].x < places[reader.key].x;
  // Straight wires would turn a row of blocks into a staircase.
  const isInRow = ({ key, part }: Piece): boolean =>
    !!part.block &&
    pieces.some((other) => other.key !== key && other.part.block && given[other.key].y === given[key].y);
  const leftToRight = pieces.toSorted((a, b) => given[a.key].x - given[b.key].x);
  for (let pass = 0; pass < PASSES; pass++)
    for (const piece of leftToRight) {
      const { key } = piece;
      const entering = links.filter(({ reader }) => reader === piece);
      if (commutes(piece) && entering.length === piece.inputs.length) {
        // Of two wires that come down side by side, the nearer takes the upper pin, so that they do not cross.
        const rank = (link: Link): number =>
          start(link) + (Math.sign(start(link) - places[key].y) * places[link.driver.key].x) / 1e5;
        const side = (link: Link): number =>
          areCoupled(link.driver, piece) ? Math.sign(start(link) - places[key].y) : 0;
        const order = entering.toSorted((a, b) => side(a) - side(b) || rank(a) - rank(b));
        places[key] = { ...places[key], pins: entering.map((link) => order.indexOf(link)) };
      }
      if (isInRow(piece) || entering.some(({ driver }) => areCoupled(driver, piece))) continue;
      const nudges = [
        ...entering.filter(isForward).map((link) => start(link) - end(link)),
        ...links.filter((link) => link.driver === piece && isForward(link)).map((link) => end(link) - start(link)),
      ];
      const votes = (nudge: number): number => nudges.filter((other) => other === nudge).length;
      const nudged = (nudge: number): Place => ({ ...places[key], y: places[key].y + nudge });
      const best = nudges
        .filter((nudge) => votes(nudge) > votes(0) && Math.abs(nudged(nudge).y - given[key].y) <= MOST_NUDGE)
        .sort((a, b) => votes(b) - votes(a) || Math.abs(a) - Math.abs(b))
        .find((nudge) => standClear(pieces, { ...places, [key]: nudged(nudge) }, [key]));
      if (best !== undefined) places[key] = nudged(best);
    }
  return places;
}
