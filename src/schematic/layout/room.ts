// Making the most of the room that a drawing is shown in.
import type { Box } from '../geometry.ts';
import { type Part, wireCount } from '../parts.ts';
import type { Drawing } from './drawing.ts';
import { type LayoutEngine, type LayoutSettings, layOut } from './layout.ts';

export type Room = Pick<Box, 'width' | 'height'>;

/** The room that a file is drawn for: a slide, or the page on a laptop. */
export const PAGE: Room = { width: 1320, height: 760 };

/** The least height of a label on the screen, in pixels. */
export const LEGIBLE_SIZE = 11.05;

/** A drawing with more wires is not laid out a second time. */
const MOST_WIRES = 140;

/** Lettering and packing enlarge the labels on the screen by less than this. */
const MOST_GAIN = 1.8;

/** In a room as narrow as a phone, the wires that run back between rows would fill the picture, so it is swiped instead. */
export const NARROW = 400;

/** A drawing of no more parts is worth enlarging even where that cannot make it legible. */
const FEW_PARTS = 50;

export const scaleIn = (room: Room, { width, height }: Room): number =>
  Math.min(room.width / width, room.height / height);

/** The height of a drawing's labels when all of it fits the room. */
export const sizeOnScreen = (drawing: Drawing, room: Room): number => drawing.textSize * scaleIn(room, drawing);

/** The room for the one open frame of an unrolled circuit, between two folded ones. */
export const frameRoom = ({ width, height }: Room): Room => ({
  width: Math.max(width - 330, 0.4 * width),
  height: height - 42,
});

/** A drawing that would be illegible gets larger lettering, then closer packing, and at last it wraps into rows. */
export async function layOutFor(
  whole: Room,
  parts: readonly Part[],
  engine: LayoutEngine,
  settings: LayoutSettings & { readonly unrolled?: boolean },
): Promise<Drawing> {
  const room = settings.unrolled ? frameRoom(whole) : whole;
  const size = (drawing: Drawing): number => sizeOnScreen(drawing, room);
  const isLegible = (drawing: Drawing): boolean => size(drawing) >= LEGIBLE_SIZE;
  const plain = await layOut(parts, engine, settings);
  if (isLegible(plain)) return plain;
  const { wrappedFor } = await import('./wrap.ts');
  // An unrolled frame keeps its shape, for its flip-flops must lie at its two ends.
  const inRows = (drawing: Drawing): Drawing => (settings.unrolled ? drawing : wrappedFor(drawing, size, LEGIBLE_SIZE));
  const tried = [plain];
  const isWithinReach = size(inRows(plain)) > LEGIBLE_SIZE / MOST_GAIN;
  const isSmall = plain.parts.length <= FEW_PARTS && !settings.unrolled && size(plain) > LEGIBLE_SIZE / 2.5;
  const packings = isWithinReach ? [false, true] : isSmall ? [true] : [];
  for (const compact of wireCount(parts) <= MOST_WIRES ? packings : [])
    if (!tried.some(isLegible)) tried.push(await layOut(parts, engine, { ...settings, large: true, compact }));
  const [straight] = tried.toSorted((a, b) => size(b) - size(a));
  if (whole.width < NARROW && size(straight) >= LEGIBLE_SIZE / 2.5) return tried.find(isLegible) ?? straight;
  const choices = [...tried, ...tried.map(inRows)];
  return choices.find(isLegible) ?? choices.sort((a, b) => size(b) - size(a))[0];
}
