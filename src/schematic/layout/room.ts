// Making the most of the room that a drawing is shown in.
import type { Box } from '../geometry.ts';
import { type Part, wireCount } from '../parts.ts';
import type { Drawing } from './drawing.ts';
import { type LayoutEngine, type LayoutSettings, layOut } from './layout.ts';
import { wrapped } from './wrap.ts';

export type Room = Pick<Box, 'width' | 'height'>;

/** The room that a file is drawn for: a slide, or the page on a laptop. */
export const PAGE: Room = { width: 1320, height: 760 };

/** The least height of a label on the screen, in pixels. */
export const LEGIBLE_SIZE = 11.05;

/** A drawing with more wires is not laid out a second time. */
const MOST_WIRES = 140;

const MOST_ROWS = 8;

/** Lettering and packing enlarge the labels on the screen by less than this. */
const MOST_GAIN = 1.8;

/** Another row has to enlarge the labels by this factor to be worth its longer wires. */
const WORTH_WRAPPING = 1.15;

export const scaleIn = (room: Room, { width, height }: Room): number =>
  Math.min(room.width / width, room.height / height);

/** The height of a drawing's labels when all of it fits the room. */
export const sizeOnScreen = (drawing: Drawing, room: Room): number => drawing.textSize * scaleIn(room, drawing);

/** Rows of a drawing, by their number. They are kept, so that the same room gives the very same drawing. */
const wrappings = new WeakMap<Drawing, (Drawing | undefined)[]>();

/** The drawing in as few rows as make it legible, or else in those that make it largest. */
function wrappedFor(room: Room, drawing: Drawing): Drawing {
  if (!wrappings.has(drawing)) wrappings.set(drawing, []);
  const known = wrappings.get(drawing) as (Drawing | undefined)[];
  let best = drawing;
  for (let rows = 2; rows <= MOST_ROWS && sizeOnScreen(best, room) < LEGIBLE_SIZE; rows++) {
    if (scaleIn(room, { width: 1, height: (rows * drawing.height) / 2 }) < scaleIn(room, best)) break;
    known[rows] ??= wrapped(drawing, rows);
    const next = known[rows];
    const size = next ? sizeOnScreen(next, room) : 0;
    if (next && size > Math.min(LEGIBLE_SIZE, WORTH_WRAPPING * sizeOnScreen(best, room))) best = next;
  }
  return best;
}

/** The room for one of two unrolled frames that stand side by side. */
const halved = ({ width, height }: Room): Room => ({ width: width / 2 - 40, height: height - 42 });

/** A drawing that would be illegible gets larger lettering, then closer packing, and at last it wraps into rows. */
export async function layOutFor(
  whole: Room,
  parts: readonly Part[],
  engine: LayoutEngine,
  settings: LayoutSettings & { readonly unrolled?: boolean },
): Promise<Drawing> {
  const room = settings.unrolled ? halved(whole) : whole;
  const size = (drawing: Drawing): number => sizeOnScreen(drawing, room);
  const isLegible = (drawing: Drawing): boolean => size(drawing) >= LEGIBLE_SIZE;
  // An unrolled frame keeps its shape, for its flip-flops must lie at its two ends.
  const inRows = (drawing: Drawing): Drawing => (settings.unrolled ? drawing : wrappedFor(room, drawing));
  const plain = await layOut(parts, engine, settings);
  const tried = [plain];
  const isWithinReach = size(inRows(plain)) > LEGIBLE_SIZE / MOST_GAIN && wireCount(parts) <= MOST_WIRES;
  for (const compact of isWithinReach ? [false, true] : [])
    if (!tried.some(isLegible)) tried.push(await layOut(parts, engine, { ...settings, large: true, compact }));
  const choices = [...tried, ...tried.map(inRows)];
  return choices.find(isLegible) ?? (settings.unrolled ? plain : choices.sort((a, b) => size(b) - size(a))[0]);
}
