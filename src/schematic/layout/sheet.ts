import { type Box, moved, type Point, polyline } from '../geometry.ts';
import type { Drawing } from './drawing.ts';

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
  /** From one frame's origin to the next one's. */
  readonly stride: number;
  /** The shaded panel behind a frame, with room for its heading. Only an unrolled sheet has it. */
  readonly panel?: Box;
  /** By flip-flop output, the wire that brings it from the frame before, in the coordinates of the frame it enters. */
  readonly carries: ReadonlyMap<string, string>;
}

const PADDING = 16;
const HEADING = 26;
const TRACK = 11;
/** Level wires that are closer than this would seem to touch. */
const CLEARANCE = 6;

export function sheetOf(drawing: Drawing, frames?: number): Sheet {
  const { width, height } = drawing;
  if (frames === undefined) return { drawing, bounds: { x: 0, y: 0, width, height }, stride: 0, carries: new Map() };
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
  const stride = width + gap;
  const carries = new Map<string, string>();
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
    carries.set(net, polyline([{ x: from.x - stride, y: from.y }, ...turns, { x: to.x - 9, y: to.y }]));
  }
  const panel = {
    x: -PADDING,
    y: -PADDING - HEADING,
    width: width + 2 * PADDING,
    height: height + 2 * PADDING + HEADING,
  };
  return { drawing, frames, bounds: { ...panel, width: panel.width + (frames - 1) * stride }, stride, panel, carries };
}
