import { type Box, moved, type Point, polyline } from '../geometry.ts';
import type { Drawing } from './drawing.ts';
import { LEGIBLE_SIZE, PAGE, type Room, scaleIn } from './room.ts';

export interface FrameRange {
  readonly first: number;
  readonly count: number;
}

/** A drawing as it is shown: once, or repeated for each frame of an unrolled circuit. */
export interface Sheet {
  readonly drawing: Drawing;
  /** How many frames stand side by side, when it is unrolled. */
  readonly frames?: number;
  readonly bounds: Box;
  /** What it was arranged for. */
  readonly room: Room;
  /** How many frames stand in a row. */
  readonly columns: number;
  /** From one frame's origin to that of its neighbour on the right, and of its neighbour below. */
  readonly stride: Point;
  /** The shaded panel behind a frame, with room for its heading. Only an unrolled sheet has it. */
  readonly panel?: Box;
  /** By flip-flop output, the wire that brings it from the frame before, in the coordinates of the frame it enters. */
  readonly carries: ReadonlyMap<string, string>;
  /** The short wire that stands for it at the start of a row. */
  readonly resumes: ReadonlyMap<string, string>;
}

/** Where the frame at `index` among those on the sheet lies. */
export const originOf = ({ columns, stride }: Sheet, index: number): Point => ({
  x: (index % columns) * stride.x,
  y: Math.floor(index / columns) * stride.y,
});

export const carryOf = (sheet: Sheet, net: string, index: number): string | undefined =>
  index === 0 ? undefined : (index % sheet.columns === 0 ? sheet.resumes : sheet.carries).get(net);

/** The size of a block of frames. */
export const extentOfFrames = (panel: Box, stride: Point, columns: number, rows: number): Box => ({
  ...panel,
  width: panel.width + (columns - 1) * stride.x,
  height: panel.height + (rows - 1) * stride.y,
});

/** The length of row that shows all frames largest; but if they cannot all be read, as many as can be side by side. */
function columnsFor(panel: Box, stride: Point, frames: number, room: Room, leastScale: number): number {
  const choices = Array.from({ length: frames }, (_, i) => frames - i);
  const scaleOf = (columns: number): number =>
    Math.min(1, scaleIn(room, extentOfFrames(panel, stride, columns, Math.ceil(frames / columns))));
  const best = choices.reduce((one, other) => (scaleOf(other) > scaleOf(one) ? other : one));
  if (scaleOf(best) >= leastScale) return best;
  return choices.find((columns) => extentOfFrames(panel, stride, columns, 1).width * leastScale <= room.width) ?? 1;
}

const PADDING = 10;
const HEADING = 22;
const TRACK = 11;
const ROW_GAP = 14;
/** Level wires that are closer than this would seem to touch. */
const CLEARANCE = 6;

export function sheetOf(drawing: Drawing, frames?: number, room = PAGE): Sheet {
  const { width, height } = drawing;
  const [carries, resumes] = [new Map<string, string>(), new Map<string, string>()];
  const whole = { x: 0, y: 0, width, height };
  if (frames === undefined)
    return { drawing, room, bounds: whole, columns: 1, stride: { x: 0, y: 0 }, carries, resumes };
  const entries = new Map(drawing.nets.map(({ name, driver }) => [name, moved(driver.glyph.outlets[0], driver)]));
  const links = drawing.parts.flatMap((exit) =>
    (exit.part.carries ?? []).map((net, k) => {
      const from = moved(exit.glyph.outlets[k], exit);
      return { net, from, to: entries.get(net) ?? from };
    }),
  );
  // Wires that go the same way nest without crossing when the one that is furthest ahead turns first.
  const rank = ({ from, to }: (typeof links)[number]): number => (to.y < from.y ? from.y - height : height - from.y);
  const turning = links.filter(({ from, to }) => from.y !== to.y).sort((a, b) => rank(a) - rank(b));
  const gap = 2 * PADDING + TRACK * (turning.length + 1);
  for (const link of links) {
    const { net, from, to } = link;
    const track = turning.indexOf(link);
    const x = PADDING - gap + TRACK * (track + 1);
    // A wire that turns later may still be running at the height where this one wants to arrive.
    const blocker = turning.slice(track + 1).find((other) => Math.abs(other.from.y - to.y) < CLEARANCE);
    const y = blocker ? blocker.from.y + Math.sign(from.y - to.y) * TRACK : to.y;
    const jog: Point[] = blocker
      ? [
          { x: -PADDING, y },
          { x: -PADDING, y: to.y },
        ]
      : [];
    const turns = track < 0 ? [] : [{ x, y: from.y }, { x, y }, ...jog];
    carries.set(net, polyline([{ x: from.x - width - gap, y: from.y }, ...turns, { x: to.x - 9, y: to.y }]));
    resumes.set(
      net,
      polyline([
        { x: -PADDING, y: to.y },
        { x: to.x - 9, y: to.y },
      ]),
    );
  }
  const panel = {
    x: -PADDING,
    y: -PADDING - HEADING,
    width: width + 2 * PADDING,
    height: height + 2 * PADDING + HEADING,
  };
  const stride = { x: width + gap, y: panel.height + ROW_GAP };
  const columns = columnsFor(panel, stride, frames, room, LEGIBLE_SIZE / drawing.textSize);
  const bounds = extentOfFrames(panel, stride, columns, Math.ceil(frames / columns));
  return { drawing, room, frames, bounds, columns, stride, panel, carries, resumes };
}
