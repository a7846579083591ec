import { valueLength } from '../figure/bus-value.ts';
import { type Box, type Caption, type Point, shortened, textWidth } from '../geometry.ts';
import type { Bundle } from '../parts.ts';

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
  /** A path that is filled with the colour of the wire. */
  readonly solid?: string;
  /** A block's outline. */
  readonly box?: Box;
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
  /** The wires that carry several nets. */
  readonly bundles?: ReadonlyMap<string, Bundle>;
  /** The path of the block that is drawn, which the names in it need not repeat. */
  readonly path?: string;
  /** Room is short. */
  readonly compact?: boolean;
  /** Nets whose drivers show their values, but not their names. */
  readonly nameless?: ReadonlySet<string>;
}

export const valueWidth = (size: number): number => Math.round(2.8 * size);

export function valueRoom(net: string, { size, bundles }: Lettering): number {
  const bundle = bundles?.get(net);
  if (!bundle) return valueWidth(size);
  return Math.ceil(0.61 * size * valueLength(bundle.bits.length, bundle.of !== undefined)) + 10;
}

export function labelOf(net: string, { bundles, path }: Lettering): string {
  const whole = bundles?.get(net)?.label ?? net;
  let outer = path ?? '';
  while (outer !== '' && !whole.startsWith(`${outer}.`)) outer = outer.slice(0, Math.max(0, outer.lastIndexOf('.')));
  return shortened(outer === '' ? whole : whole.slice(outer.length + 1));
}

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
  lettering: Lettering,
  kind: ValueSlot['kind'] = 'plain',
): Pick<Glyph, 'outlets' | 'width'> {
  const { size, unlabelled, nameless } = lettering;
  let room = 12;
  const outlets = nets.map((net, i): Outlet => {
    const y = heights[i];
    if (kind === 'plain' && unlabelled.has(net)) return { x, y };
    const text = nameless?.has(net) ? '' : labelOf(net, lettering);
    const width = valueRoom(net, lettering);
    const clear = lettering.bundles?.has(net) ? 1.5 : 0;
    room = Math.max(room, 6 + textWidth(text, size), 6 + width);
    return {
      x,
      y,
      name: text ? { x: x + 6, y: y - 4.5 - clear - size / 2, text, anchor: 'start', style: 'name' } : undefined,
      value: { x: x + 6, y: y + clear + (kind === 'plain' ? 3 : 5), width, height: size + 5, kind },
    };
  });
  return { outlets, width: x + room };
}
