import { type Box, type Caption, type Point, shortened, textWidth } from '../geometry.ts';

/** The distance between neighbouring pins. Inputs stack just as closely, so that their wires run straight. */
export const PITCH = 24;

/** Clear space above and below a body, which holds its tag. */
export const MARGIN = 14;

export const textSize = (large?: boolean): number => (large ? 17 : 13);

/** Where a value is written. A box is one that a click can change: an input's always, a state's in the first frame. */
export interface ValueSlot extends Box {
  readonly kind: 'plain' | 'input' | 'state';
}

/** Where a net leaves its driver, and is labelled. */
export interface Outlet extends Point {
  readonly name?: Caption;
  readonly value?: ValueSlot;
}

/** A symbol in its own coordinates, with the room for its labels. Wires come in at x = 0 and leave at x = `width`. */
export interface Glyph {
  readonly width: number;
  readonly height: number;
  /** A path that is filled and outlined. */
  readonly body?: string;
  /** A path that is only stroked. */
  readonly lines?: string;
  /** The outline is broken where the inside is unknown. */
  readonly broken?: boolean;
  readonly captions?: readonly Caption[];
  /** For each input, the wire from the left edge to the body. */
  readonly leads: readonly (readonly Point[])[];
  /** The inputs are alike, and the layout may swap them to save crossings. */
  readonly commutes?: boolean;
  readonly outlets: readonly Outlet[];
  /** A terminal repeats the value of the net that it reads. */
  readonly value?: ValueSlot;
  /** Where a badge goes. */
  readonly spot: Point;
  /** Where a tag goes: centred above a body, or on the wire that leaves a terminal. */
  readonly tag: Point & { readonly anchor: 'middle' | 'start' };
}

/** What labelling needs to know. */
export interface Lettering {
  readonly size: number;
  /** Nets that go straight to an output, which labels them. */
  readonly unlabelled: ReadonlySet<string>;
}

export const valueWidth = (size: number): number => Math.round(2.8 * size);

export const lead = (y: number, x: number): Point[] => [
  { x: 0, y },
  { x, y },
];

/** The heights of `count` pins centred on `middle`. */
export const spread = (count: number, middle: number, pitch = PITCH): number[] =>
  Array.from({ length: count }, (_, i) => middle + (i - (count - 1) / 2) * pitch);

/** Outlets at `x`, each with the net's name above its wire and the value below, and the width that this comes to. */
export function labelled(
  nets: readonly string[],
  x: number,
  heights: readonly number[],
  { size, unlabelled }: Lettering,
  kind: ValueSlot['kind'] = 'plain',
): Pick<Glyph, 'outlets' | 'width'> {
  let room = 24;
  const outlets = nets.map((net, i): Outlet => {
    const y = heights[i];
    if (kind === 'plain' && unlabelled.has(net)) return { x, y };
    const text = shortened(net);
    room = Math.max(room, 6 + textWidth(text, size), 6 + valueWidth(size));
    return {
      x,
      y,
      name: { x: x + 6, y: y - 4.5 - size / 2, text, anchor: 'start', style: 'name' },
      value: { x: x + 6, y: y + (kind === 'plain' ? 3 : 5), width: valueWidth(size), height: size + 5, kind },
    };
  });
  return { outlets, width: x + room };
}
