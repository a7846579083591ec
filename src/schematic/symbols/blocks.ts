// Blocks, closed and open, and the fittings of a bus.

import { isExpression } from '../../circuit/generated.ts';
import { type Caption, moved, type Point, roundedRectangle, shortened, textWidth } from '../geometry.ts';
import type { Drawing, PlacedPart } from '../layout/drawing.ts';
import type { BlockFace, Part, Pin } from '../parts.ts';
import {
  type Glyph,
  type Lettering,
  labelled,
  labelOf,
  lead,
  MARGIN,
  PITCH,
  spread,
  textSize,
  valueRoom,
} from './glyph.ts';

/** The side of a button in a block's heading. */
export const BUTTON = 20;

const caption = (text: string, x: number, y: number, anchor: Caption['anchor'], style: Caption['style']): Caption[] =>
  text === '' ? [] : [{ x, y, text, anchor, style }];

/** An operator goes by its sign, and a block by its name, with its type where that says more. */
function headingOf({ name, type, kind }: BlockFace): [title: string, subtitle: string] {
  if (kind === 'operator') return [shortened(type, 14), ''];
  return [shortened(name, 18), name.startsWith(type) ? '' : shortened(type, 18)];
}

export const lineHeight = (size: number): number => size + 3;

/** As small as a gate, with its sign in the middle. The counts of its X's go above and below it. */
function operator(part: Part, lettering: Lettering): Glyph {
  const { size } = lettering;
  const [sign] = headingOf(part.block as BlockFace);
  const names = part.inputs.map((pin) => (part.inputs.length > 1 ? shortened(pin.name ?? '', 6) : ''));
  const left = Math.max(0, ...names.map((name) => textWidth(name, size))) + 4;
  const right = left + Math.max(textWidth(sign, size), size) + 16;
  const rows = Math.max(names.length, 2 * part.outputs.length - 1, 1);
  const height = Math.max(30, (rows - 1) * PITCH + 22);
  const middle = MARGIN + height / 2;
  const heights = spread(names.length, middle);
  return {
    height: height + 2 * MARGIN,
    body: roundedRectangle(0, MARGIN, right, height),
    box: { x: 0, y: MARGIN, width: right, height },
    captions: [
      ...caption(sign, (left + right) / 2 - 2, middle, 'middle', 'title'),
      ...names.flatMap((name, i) => caption(name, 4, heights[i], 'start', 'pin')),
    ],
    leads: heights.map((y) => lead(y, 0)),
    ...labelled(
      part.outputs.map(({ net }) => net),
      right,
      spread(part.outputs.length, middle, 2 * PITCH),
      lettering,
    ),
    spot: { x: right, y: MARGIN + height },
    tag: { x: right / 2, y: MARGIN - 10, anchor: 'middle' },
  };
}

/** An input that is no port of a module goes by as much of the end of its net's or its bus's path as fits. */
function arrivalOf({ net, bundle }: Pin): string {
  const name = bundle ? (bundle.of ?? bundle.label) : net;
  return isExpression(name) ? '' : name.slice(name.search(/(?<=^|[./])(.{0,12}|[^./]*)$/));
}

/** Its name above its ports, and room below them for the two lines that count its X's. */
export function closedBlock(part: Part, lettering: Lettering): Glyph {
  if (part.block?.kind === 'operator') return operator(part, lettering);
  const { size } = lettering;
  const [title, subtitle] = headingOf(part.block as BlockFace);
  const inputs = part.inputs.map((pin) => shortened(pin.name ?? arrivalOf(pin), 12));
  const outputs = part.outputs.map((pin) => shortened(pin.name ?? '', 12));
  const widest = (texts: string[]): number => Math.max(0, ...texts.map((text) => textWidth(text, size)));
  const right = Math.max(
    widest(inputs) + widest(outputs) + (outputs.some(Boolean) ? 20 : 12),
    Math.round(1.08 * widest([title])) + BUTTON + 14,
    widest([subtitle]) + 14,
    widest([`${Math.max(10, part.block?.size ?? 0)} false`]) + 20,
  );
  const rule = MARGIN + 8 + lineHeight(size) * (subtitle ? 2 : 1);
  // Between two outputs stand the value of one and the name of the next.
  const outputPitch = (size > textSize() ? 2.5 : 2) * PITCH;
  const first = rule + 14;
  const inputHeights = inputs.map((_, i) => first + i * PITCH);
  const outputHeights = outputs.map((_, i) => first + i * outputPitch);
  const bottom = Math.max(first, ...inputHeights, ...outputHeights) + 14 + 2 * lineHeight(size);
  const line = (number: number): number => MARGIN + 4 + lineHeight(size) * (number + 0.5);
  return {
    height: bottom + 6,
    body: roundedRectangle(0, MARGIN, right, bottom - MARGIN),
    box: { x: 0, y: MARGIN, width: right, height: bottom - MARGIN },
    lines: `M0 ${rule}H${right}`,
    captions: [
      ...caption(title, 7, line(0), 'start', 'title'),
      ...caption(subtitle, 7, line(1), 'start', 'pin'),
      ...inputs.flatMap((name, i) => caption(name, 6, inputHeights[i], 'start', 'pin')),
      ...outputs.flatMap((name, i) => caption(name, right - 6, outputHeights[i], 'end', 'pin')),
    ],
    leads: inputHeights.map((y) => lead(y, 0)),
    ...labelled(
      part.outputs.map(({ net }) => net),
      right,
      outputHeights,
      lettering,
    ),
    spot: { x: right, y: bottom },
    tag: { x: right / 2, y: MARGIN - 10, anchor: 'middle' },
  };
}

/** Where an open block's inside lies within its frame. */
export const insideOrigin = ({ textSize }: Drawing): Point => ({ x: 4, y: MARGIN + 12 + lineHeight(textSize) });

/** A frame around the drawing of its inside, whose ports decide where the wires cross its edge. */
export function openBlock(part: Part, inside: Drawing): Glyph {
  const origin = insideOrigin(inside);
  const size = inside.textSize;
  const [title, subtitle] = headingOf(part.block as BlockFace);
  const titleWidth = Math.round(1.08 * textWidth(title, size)) + 8;
  const width = Math.max(inside.width + 2 * origin.x, titleWidth + textWidth(subtitle, size) + 2 * BUTTON + 22);
  const bottom = origin.y + inside.height + 6;
  const portOf = (id: string): PlacedPart => inside.parts.find((placed) => placed.part.id === id) as PlacedPart;
  const entries = part.inputs
    .map(({ net }) => portOf(`net ${net}`))
    .map((port) => moved(moved(port.glyph.outlets[0], port), origin));
  const exits = part.outputs.map(({ net }) => moved(portOf(`out ${net}`).pins[0], origin));
  const nameAt = ({ name = '' }: Pin, x: number, { y }: Point, anchor: Caption['anchor']): Caption[] =>
    caption(shortened(name, 12), x, y - 4 - size / 2, anchor, 'pin');
  const heading = MARGIN + 4 + lineHeight(size) / 2;
  return {
    width,
    height: bottom + 6,
    body: roundedRectangle(0, MARGIN, width, bottom - MARGIN),
    box: { x: 0, y: MARGIN, width, height: bottom - MARGIN },
    captions: [
      ...caption(title, 7, heading, 'start', 'title'),
      ...caption(subtitle, 7 + titleWidth, heading, 'start', 'pin'),
      ...part.inputs.flatMap((pin, i) => nameAt(pin, 5, entries[i], 'start')),
      ...part.outputs.flatMap((pin, i) => nameAt(pin, width - 5, exits[i], 'end')),
    ],
    leads: entries.map(({ x, y }) => lead(y, x)),
    outlets: exits,
    spot: { x: width, y: bottom },
    tag: { x: width / 2, y: MARGIN - 10, anchor: 'middle' },
  };
}

/** Where a wire crosses the edge of an open block. It only keeps room for the port's name, which the frame writes. */
export function port({ inputs, outputs }: Part, { size }: Lettering): Glyph {
  const [{ name = '' }] = [...inputs, ...outputs];
  const width = textWidth(shortened(name, 12), size) + 2;
  const y = name ? 20 : 8;
  return {
    width,
    height: y + 3,
    leads: inputs.map(() => lead(y, 0)),
    outlets: outputs.map(() => ({ x: width, y })),
    spot: { x: 0, y },
    tag: { x: 0, y, anchor: 'start' },
  };
}

/** Takes bits off a bus. Its name and value share a line, so that taps stack as closely as pins do. */
export function tap({ outputs: [{ net }] }: Part, lettering: Lettering): Glyph {
  const { size } = lettering;
  const y = size + 6;
  const label = labelOf(net, lettering);
  // Where room is short, the range alone says which bits these are.
  const text = lettering.compact ? label.replace(/^.+(?=\[[\d:]+\]$)/, '') : label;
  const isQuiet = lettering.unlabelled.has(net);
  const left = 18 + textWidth(text, size);
  // A bit needs no room for its value: its wire shows the class, and the bus shows the value.
  const room = lettering.bundles?.has(net) ? valueRoom(net, lettering) : 0;
  const name: Caption = { x: 13, y: y - 4 - size / 2, text, anchor: 'start', style: 'name' };
  const value = room > 0 ? ({ x: left, y: 0, width: room, height: size + 4, kind: 'plain' } as const) : undefined;
  return {
    width: isQuiet ? 12 : left + room - 4,
    height: y + 4,
    solid: `M0 ${y - 5}L10 ${y}L0 ${y + 5}Z`,
    leads: [lead(y, 0)],
    outlets: [{ x: 6, y, ...(!isQuiet && { name, value }) }],
    spot: { x: 4, y },
    tag: { x: left + room, y, anchor: 'start' },
  };
}

/** A bar that gathers nets into a bus. */
export function join({ inputs, outputs: [{ net }] }: Part, lettering: Lettering): Glyph {
  const half = Math.max(((inputs.length - 1) * PITCH) / 2, 4) + 4;
  const middle = Math.max(half, 22);
  return {
    height: 2 * middle,
    solid: `M0 ${middle - half}H5V${middle + half}H0Z`,
    leads: spread(inputs.length, middle).map((y) => lead(y, 0)),
    commutes: inputs.length > 1,
    ...labelled([net], 5, [middle], lettering),
    spot: { x: 2, y: middle },
    tag: { x: 8, y: middle, anchor: 'start' },
  };
}
