import { create } from 'zustand';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { LEGIBLE_SIZE, type Room, sizeOnScreen } from '../../schematic/layout/room.ts';
import type { FrameRange } from '../../schematic/layout/sheet.ts';

interface OnShow {
  readonly drawing?: Drawing;
  /** The frames that stand side by side. */
  readonly unrolled?: FrameRange;
  readonly room?: Room;
  /** What those take from the rest of the page: the panel's column, and the waveforms' height. */
  readonly isWide?: boolean;
  readonly needsWavesRoom?: boolean;
}

/** Whether the drawing is a little too large to read in its room, so that more height would help. */
export function isCramped({ drawing, room, unrolled }: OnShow): boolean {
  const size = drawing && room && !unrolled ? sizeOnScreen(drawing, room) : 0;
  return size > LEGIBLE_SIZE / 1.6 && size < LEGIBLE_SIZE;
}

/** A drawing of no more parts could be read on a whole screen. */
const FEW_PARTS = 80;

/** Whether a drawing of few parts, with no block open, is far too small to read. */
export const isTiny = ({ drawing, room, unrolled }: OnShow): boolean =>
  !!drawing &&
  !!room &&
  !unrolled &&
  drawing.parts.length <= FEW_PARTS &&
  !drawing.parts.some(({ part }) => part.block?.inside) &&
  sizeOnScreen(drawing, room) <= LEGIBLE_SIZE / 1.6;

/** Whether all of the drawing can be read at once. One that is still to come is taken to be. */
export const isLegible = ({ drawing, room }: OnShow): boolean =>
  !drawing || !room || sizeOnScreen(drawing, room) >= LEGIBLE_SIZE;

/** What the canvas last drew, so that an export is that very picture. */
export const useOnShow = create<OnShow>(() => ({}));
