// A long, thin drawing is cut into rows, as a line of text is. The wires that are cut run back between the rows.
import { type Box, moved, type Point, polyline } from '../geometry.ts';
import type { Drawing, PlacedPart } from './drawing.ts';

const TRACK = 10;
const CLEARANCE = 14;

/** With more wires than this to lead back, a cut costs more than it gains. */
const MOST_WIRES_CUT = 12;

/** A cut may lie this share of a row away from the even place, to cut fewer wires. */
const LEEWAY = 0.25;

interface Cut {
  readonly x: number;
  /** Of the wires that cross it, from the top. */
  readonly heights: readonly number[];
}

type Stretch = readonly [Point, Point];

const stretchesIn = (run: readonly Point[]): Stretch[] => run.slice(1).map((to, i) => [run[i], to]);

/** The places just before a column of parts at which only level wires would be cut. */
function cutsOf({ parts, nets }: Drawing): Cut[] {
  const stretches = nets.flatMap(({ wire }) => wire.runs.flatMap(stretchesIn));
  return [...new Set(parts.flatMap(({ x, width }) => [x - 9.25, x + width + 2.25]))]
    .filter((x) => parts.every((part) => x < part.x || x > part.x + part.width))
    .map((x) => ({
      x,
      heights: stretches
        .filter((ends) => (ends[0].x - x) * (ends[1].x - x) < 0)
        .map(([{ y }]) => y)
        .sort((a, b) => a - b),
    }))
    .filter(({ heights }) => heights.length <= MOST_WIRES_CUT);
}

/** The drawing in so many rows, unless it has no good places to cut. */
export function wrapped(drawing: Drawing, count: number): Drawing | undefined {
  const length = drawing.width / count;
  const possible = cutsOf(drawing);
  const cuts: Cut[] = [];
  for (let row = 1; row < count; row++) {
    const cost = ({ x, heights }: Cut): number => Math.abs(x - row * length) + 3 * TRACK * heights.length;
    const [best] = possible
      .filter(({ x }) => Math.abs(x - row * length) < LEEWAY * length)
      .sort((a, b) => cost(a) - cost(b));
    if (!best) return undefined;
    cuts.push(best);
  }
  const rowAt = (x: number): number => cuts.filter((cut) => cut.x < x).length;
  const corners = drawing.nets.flatMap(({ wire }) => wire.runs.flat());
  const margin = TRACK * Math.max(...cuts.map(({ heights }) => heights.length));
  const rows: (Box & { shift: Point })[] = [];
  for (let row = 0, y = 0; row < count; row++) {
    const heights = [
      ...drawing.parts.flatMap((part) => (rowAt(part.x) === row ? [part.y, part.y + part.height] : [])),
      ...corners.flatMap((corner) => (rowAt(corner.x) === row ? corner.y : [])),
      ...[cuts[row - 1], cuts[row]].flatMap((cut) => cut?.heights ?? []),
    ];
    const [top, left] = [Math.min(...heights), cuts[row - 1]?.x ?? 0];
    const [x, height] = [row > 0 ? margin : 0, Math.max(...heights) - top];
    const shift = { x: Math.round(x - left), y: y - top };
    rows.push({ x, y, width: (cuts[row]?.x ?? drawing.width) - left, height, shift });
    y += height + 2 * CLEARANCE + TRACK * ((cuts[row]?.heights.length ?? 0) - 1);
  }
  const placed = <T extends Point>(point: T): T => moved(point, rows[rowAt(point.x)].shift);

  /** From the end of one row to the start of the next. The top wire goes round all the others, so none cross. */
  const wayBack = (row: number, y: number): Point[] => {
    const [{ heights }, above, below] = [cuts[row], rows[row], rows[row + 1]];
    const inner = heights.length - 1 - heights.indexOf(y);
    const right = Math.round(above.x + above.width) + TRACK * inner;
    const left = below.x - TRACK * heights.indexOf(y);
    const between = above.y + above.height + CLEARANCE + TRACK * inner;
    return [
      { x: right, y: y + above.shift.y },
      { x: right, y: between },
      { x: left, y: between },
      { x: left, y: y + below.shift.y },
    ];
  };
  const rerouted = (run: readonly Point[]): Point[] => [
    placed(run[0]),
    ...stretchesIn(run).flatMap(([from, to]) => {
      const [first, last] = [rowAt(from.x), rowAt(to.x)];
      const way = Array.from({ length: Math.abs(last - first) }, (_, i) =>
        wayBack(Math.min(first, last) + i, to.y),
      ).flat();
      return [...(first < last ? way : way.reverse()), placed(to)];
    }),
  ];
  const places = new Map(drawing.parts.map((part) => [part, { ...placed(part), pins: part.pins.map(placed) }]));
  const placeOf = (part: PlacedPart): PlacedPart => places.get(part) as PlacedPart;
  const nets = drawing.nets.map((net) => {
    const runs = net.wire.runs.map(rerouted);
    const wire = { runs, path: runs.map(polyline).join(''), junctions: net.wire.junctions.map(placed) };
    return { ...net, driver: placeOf(net.driver), readers: net.readers.map(placeOf), wire };
  });
  const width = Math.max(...rows.map(({ x, width }, row) => x + width + TRACK * (cuts[row]?.heights.length ?? 0)));
  return { ...drawing, width, height: rows[count - 1].y + rows[count - 1].height, parts: [...places.values()], nets };
}

const MOST_ROWS = 8;

/** Another row has to enlarge the labels by this factor to be worth its longer wires. */
const WORTH_WRAPPING = 1.15;

/** Rows of a drawing, by their number. They are kept, so that the same room gives the very same drawing. */
const wrappings = new WeakMap<Drawing, (Drawing | undefined)[]>();

/** The drawing in as few rows as make it legible, or else in those that make it largest. `sizeOf` gives its labels' size. */
export function wrappedFor(drawing: Drawing, sizeOf: (drawing: Drawing) => number, legible: number): Drawing {
  if (!wrappings.has(drawing)) wrappings.set(drawing, []);
  const known = wrappings.get(drawing) as (Drawing | undefined)[];
  let best = drawing;
  for (let rows = 2; rows <= MOST_ROWS && sizeOf(best) < legible; rows++) {
    if (sizeOf({ ...drawing, width: 1, height: (rows * drawing.height) / 2 }) < sizeOf(best)) break;
    known[rows] ??= wrapped(drawing, rows);
    const next = known[rows];
    const size = next ? sizeOf(next) : 0;
    if (next && size > Math.min(legible, WORTH_WRAPPING * sizeOf(best))) best = next;
  }
  return best;
}
