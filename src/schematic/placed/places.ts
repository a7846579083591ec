// Where parts stand, how much room each needs, and where one goes that has no place yet.
import type { Place, Places } from '../../document/places.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { type Box, moved, overlaps, type Point } from '../geometry.ts';
import type { Part } from '../parts.ts';
import { type Glyph, type Lettering, PITCH, textSize } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';

/** The pins of every symbol lie a multiple of this apart. */
export const GRID = PITCH / 2;

export const onGrid = (length: number): number => GRID * Math.round(length / GRID) + 0;
export const upToGrid = (length: number): number => GRID * Math.ceil(length / GRID) + 0;

/** A part that has a place of its own. */
export interface Piece {
  /** Its name among the places. */
  readonly key: string;
  readonly part: Part;
  /** The room that it keeps clear, measured from its place: its symbol, its labels, and a track before it for each pin. */
  readonly footprint: Box;
  /** The heights of its pins, measured from its place. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** A block goes by its first net like any gate, for its number changes when an earlier use is deleted. */
export const keyOf = ({ id, outputs, block }: Part): string => (block && outputs[0] ? `net ${outputs[0].net}` : id);

const isSource = ({ symbol }: Part): boolean => symbol === 'input' || symbol === 'inlet';

/** The point of a symbol that its place gives. A longer name moves neither it nor any pin. */
export function anchorOf(part: Part, { outlets, leads }: Glyph): Point {
  return { x: isSource(part) ? outlets[0].x : 0, y: (outlets[0] ?? leads[0]?.[0])?.y ?? 0 };
}

/** The open ends of pins and outputs. Each hangs on the one pin that reads it. */
export function looseEndsOf(parts: readonly Part[]): Set<Part> {
  const readers = new Map<string, Part[]>();
  for (const part of parts) for (const { net } of part.inputs) readers.set(net, [...(readers.get(net) ?? []), part]);
  const isLoose = ({ symbol, outputs }: Part): boolean => {
    const [reader, other] = (symbol === 'x-undriven' && readers.get(outputs[0].net)) || [];
    return reader !== undefined && !other && (isOpenPin(outputs[0].net) || reader.symbol === 'output');
  };
  return new Set(parts.filter(isLoose));
}

export interface Style {
  readonly large?: boolean;
  /** The path of the block whose parts these are. */
  readonly path?: string;
}

/** With every net labelled. */
export function letteringOf(parts: readonly Part[], { large, path }: Style): Lettering {
  const pins = parts.flatMap(({ outputs }) => outputs);
  const bundles = new Map(pins.flatMap(({ net, bundle }) => (bundle ? [[net, bundle] as const] : [])));
  return { size: textSize(large), unlabelled: new Set(), bundles, path };
}

const MOST_TRACKS = 4;

export function piecesOf(parts: readonly Part[], style: Style = {}): Piece[] {
  const lettering = letteringOf(parts, style);
  const loose = looseEndsOf(parts);
  return parts
    .filter((part) => !loose.has(part))
    .map((part) => {
      const glyph = glyphOf(part, lettering);
      const { x, y } = anchorOf(part, glyph);
      const before = part.inputs.length > 0 ? GRID * Math.min(part.inputs.length, MOST_TRACKS) + 3 : 0;
      const right = part.outputs.length > 0 ? upToGrid(glyph.width - x + 4) + 4 : glyph.width;
      return {
        key: keyOf(part),
        part,
        footprint: { x: -x - before, y: -y - 1, width: x + before + right, height: glyph.height + 2 },
        inputs: glyph.leads.map(([first]) => first.y - y),
        outputs: glyph.outlets.map((outlet) => outlet.y - y),
      };
    });
}

export const feeds = (driver: Piece, reader: Piece): boolean =>
  driver.part.outputs.some(({ net }) => reader.part.inputs.some((pin) => pin.net === net));

/** Whether the pieces with these keys stand clear of all the others. */
export function standClear(pieces: readonly Piece[], places: Places, keys: readonly string[]): boolean {
  const boxes = (areMoved: boolean): Box[] =>
    pieces.filter(({ key }) => keys.includes(key) === areMoved).map((one) => moved(one.footprint, places[one.key]));
  const others = boxes(false);
  return boxes(true).every((box) => !others.some((other) => overlaps(box, other)));
}

/** An empty page has its inputs on the left, its outputs on the right, and columns of gates between them. */
export const PAGE = { inputs: 72, firstGate: 204, outputs: 768, top: 48, column: 168, row: 96 };

/** The size of that page. */
export const PAPER = { width: 864, height: 288 };

/** The room that a new part leaves for its open pins. */
const OPEN_PIN = 4 * GRID;

/** The places to try for a part that has none, the best first. */
function* offersFor(piece: Piece, pieces: readonly Piece[], places: Places): Generator<Point> {
  const { part } = piece;
  const placed = pieces.filter(({ key }) => places[key]);
  const placesOf = (test: (other: Part) => boolean): Place[] =>
    placed.filter((other) => test(other.part)).map(({ key }) => places[key]);
  const rightOf = (others: readonly Piece[]): number =>
    upToGrid(Math.max(...others.map(({ key, footprint }) => places[key].x + footprint.x + footprint.width))) + 4 * GRID;
  const drivers = placed.filter((other) => feeds(other, piece));
  const downFrom = function* ({ x, y }: Point): Generator<Point> {
    for (let down = 0; ; down += GRID) yield { x, y: y + down };
  };
  if (part.symbol === 'input' || part.symbol === 'output') {
    const [last] = placesOf(({ symbol }) => symbol === part.symbol).sort((a, b) => b.y - a.y);
    const left = Math.min(PAGE.firstGate, ...placesOf(() => true).map(({ x }) => x));
    const x = isSource(part) ? left - PAGE.firstGate + PAGE.inputs : Math.max(PAGE.outputs, rightOf(placed));
    const y =
      drivers.length > 0 ? places[drivers[0].key].y : last ? last.y + 4 * GRID : PAGE.top - (isSource(part) ? GRID : 0);
    yield* downFrom({ x: last?.x ?? x, y });
  }
  if (drivers.length > 0) yield* downFrom({ x: rightOf(drivers), y: places[drivers[0].key].y });
  const { x: left, y: top, width, height } = piece.footprint;
  const rightmost = Math.max(PAGE.firstGate, PAGE.outputs - left - width);
  // A tall part would hang out of view from the foot of the page.
  const lowest = PAPER.height - top - height;
  for (let x = PAGE.firstGate; x <= rightmost; x += PAGE.column)
    for (let y = PAGE.top; y <= lowest; y += PAGE.row) yield { x, y };
  for (let y = PAGE.top; ; y += PITCH) for (let x = PAGE.firstGate; x <= rightmost; x += PITCH) yield { x, y };
}

/** How far a part looks for room, in steps of the grid. */
const SEARCH = 24;

/** The places with one piece moved as little as makes it stand clear, if it does not. */
export function clearOfOthers(pieces: readonly Piece[], places: Places, key: string): Places {
  const placed = pieces.filter((piece) => places[piece.key]);
  if (standClear(placed, places, [key])) return places;
  const steps = Array.from({ length: 2 * SEARCH + 1 }, (_, i) => (i - SEARCH) * GRID);
  const moves = steps
    .flatMap((x) => steps.map((y) => ({ x, y })))
    .sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));
  const after = (move: Point): Places => ({ ...places, [key]: moved(places[key], move) });
  const move = moves.find((one) => standClear(placed, after(one), [key]));
  return move ? after(move) : places;
}

/** Whether places are those of this circuit. Its text may have been replaced by another's since they were stored. */
export const belongTo = (pieces: readonly Piece[], places: Places): boolean =>
  2 * pieces.filter(({ key }) => places[key]).length >= pieces.length;

/**
 * A place for each piece and no others. A piece keeps the one that it has, unless it has grown into a neighbour: then
 * the one on the right steps aside.
 */
export function completed(pieces: readonly Piece[], given: Places): Places {
  const places: Record<string, Place> = {};
  const taken: Box[] = [];
  const obstacle = (box: Box, place: Point): Box | undefined => taken.find((one) => overlaps(one, moved(box, place)));
  const put = ({ key, footprint }: Piece, place: Place): void => {
    places[key] = place;
    taken.push(moved(footprint, place));
  };
  const known = pieces.filter(({ key }) => given[key]);
  for (const piece of known.sort((a, b) => given[a.key].x - given[b.key].x || given[a.key].y - given[b.key].y)) {
    const place = { ...given[piece.key], x: onGrid(given[piece.key].x), y: onGrid(given[piece.key].y) };
    for (let box = obstacle(piece.footprint, place); box; box = obstacle(piece.footprint, place)) {
      const right = upToGrid(box.x + box.width - piece.footprint.x);
      const below = upToGrid(box.y + box.height - piece.footprint.y);
      Object.assign(place, right - place.x < below - place.y ? { x: right } : { y: below });
    }
    put(piece, place);
  }
  for (const piece of pieces.filter(({ key }) => !given[key])) {
    const { x, width } = piece.footprint;
    const left = Math.min(x, -OPEN_PIN);
    const room = { ...piece.footprint, x: left, width: x + width - left };
    for (const place of offersFor(piece, pieces, places))
      if (!obstacle(room, place)) {
        put(piece, place);
        break;
      }
  }
  return places;
}
