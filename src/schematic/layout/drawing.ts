import type { Places } from '../../document/places.ts';
import type { Box, Point } from '../geometry.ts';
import type { Bundle, Part } from '../parts.ts';
import type { Glyph } from '../symbols/glyph.ts';
import type { Wire } from './wires.ts';

export interface PlacedPart extends Box {
  readonly part: Part;
  readonly glyph: Glyph;
  /** Where each input's wire reaches the part's left edge. */
  readonly pins: readonly Point[];
}

/** One wire: a net, or several in a bundle. */
export interface DrawnNet {
  readonly name: string;
  /** No other wire of the drawing has it. */
  readonly id: string;
  readonly bundle?: Bundle;
  /** Another wire shows the same net, and stands for it. */
  readonly repeated?: boolean;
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
  /** An open block comes before the parts in it. */
  readonly parts: readonly PlacedPart[];
  /** Column by column, from the top. */
  readonly nets: readonly DrawnNet[];
  /** Where parts stand at given places: the page that new parts fill first, from whose corner places are measured. */
  readonly paper?: Box;
  /** Those places, if they can be changed by hand. */
  readonly places?: Places;
  /** They are still the automatic layout's. */
  readonly isTidy?: boolean;
}

/** The paths of the blocks that are open in it. */
export const openBlocks = ({ parts }: Drawing): string[] =>
  parts.flatMap(({ part: { block } }) => (block?.inside ? block.path : []));

/** The wire that shows a net: its own, or else the narrowest bus that carries it. */
export function wireShowing({ nets }: Drawing, name: string): DrawnNet | undefined {
  const width = ({ bundle }: DrawnNet): number => bundle?.bits.length ?? 1;
  const wires = nets.filter(
    (net) => !net.repeated && (net.bundle ? net.bundle.bits.includes(name) : net.name === name),
  );
  return wires.sort((a, b) => width(a) - width(b))[0];
}
