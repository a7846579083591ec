import { create } from 'zustand';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import type { Room } from '../../schematic/layout/room.ts';
import type { FrameRange } from '../../schematic/layout/sheet.ts';

interface OnShow {
  readonly drawing?: Drawing;
  readonly unrolled?: FrameRange;
  readonly room?: Room;
}

/** What the canvas last drew, so that an export is that very picture. */
export const useOnShow = create<OnShow>(() => ({}));
