import type { Box, Point } from '../geometry.ts';
import type { Part } from '../parts.ts';
import type { Glyph } from '../symbols/glyph.ts';
import type { Wire } from './wires.ts';

export interface PlacedPart extends Box {
  readonly part: Part;
  readonly glyph: Glyph;
  /** Where each input's wire reaches the part's left edge. */
  readonly pins: readonly Point[];
}

export interface DrawnNet {
  readonly name: string;
  readonly driver: PlacedPart;
  /** Which of the driver's outputs it is. */
  readonly outlet: number;
  readonly readers: readonly PlacedPart[];
  readonly wire: Wire;
}

/** The geometry of one frame. It holds no values. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly textSize: number;
  readonly parts: readonly PlacedPart[];
  /** Column by column, from the top. */
  readonly nets: readonly DrawnNet[];
}
