import type { Box, Point } from '../geometry.ts';
import type { Drawing } from './drawing.ts';

export interface FrameRange {
  readonly first: number;
  readonly count: number;
}

/** A drawing as it is shown: once, or repeated for each open frame of an unrolled circuit. */
export interface Sheet {
  readonly drawing: Drawing;
  readonly bounds: Box;
  /** Where the drawing stands for each open frame. A sheet that is not unrolled has none, and shows it at 0, 0. */
  readonly origins?: ReadonlyMap<number, Point>;
}

export const sheetOf = (drawing: Drawing): Sheet => ({
  drawing,
  bounds: { x: 0, y: 0, width: drawing.width, height: drawing.height },
});

export const originOf = ({ origins }: Sheet, frame: number): Point => origins?.get(frame) ?? { x: 0, y: 0 };
