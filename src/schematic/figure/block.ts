// A block as a box: closed, with the count of the X's in it, or open, as a frame behind its gates.
import type { Holdings } from '../blocks/holdings.ts';
import { SIGN_LINE, SIGN_SIZE, type Signpost } from '../blocks/signposts.ts';
import { type Box, moved, movedPath, type Point } from '../geometry.ts';
import type { PlacedPart } from '../layout/drawing.ts';
import type { BlockFace } from '../parts.ts';
import { BUTTON, lineHeight } from '../symbols/blocks.ts';
import { symbolShapes, text, tint } from './figure.ts';
import { eventMark } from './legend.ts';
import { type Attributes, path, type Shape, shape } from './markup.ts';

export interface BlockView {
  /** Only a closed block has them. */
  readonly holdings?: Holdings;
  readonly textSize: number;
  /** Whether this is the frame on show, whose closed blocks carry `data-block`. */
  readonly current: boolean;
  /** Whether the selected net is hidden in it. */
  readonly selected?: boolean;
  /** What the page adds to make a control of the block. */
  readonly control?: Attributes;
}

export const boxOf = (placed: PlacedPart): Box => moved(placed.glyph.box as Box, placed);

const BUTTON_SIGNS = { open: 'M-4 0h8M0 -4v8', close: 'M-4 0h8', enter: 'M0 -4.5h4.5v4.5M0 4.5h-4.5v-4.5M4 -4l-8 8' };

function button(action: keyof typeof BUTTON_SIGNS, { x, y }: Point): Shape {
  const plate = { class: 'key', x: x - BUTTON / 2, y: y - BUTTON / 2, width: BUTTON, height: BUTTON, rx: 5 };
  const sign = path('key-sign', movedPath(BUTTON_SIGNS[action], { x, y }));
  return shape('g', { 'data-action': action }, shape('rect', plate), sign);
}

/** With no room for a third line, real and unresolved X's share the first. */
function countsOf({ real, unresolved, false: fex }: Holdings): (false | { kind: string; words: string })[] {
  const unproved = unresolved > 0 && { kind: 'pex', words: `${real + unresolved} X?` };
  return [
    unproved || (real > 0 && { kind: 'rex', words: `${real} real` }),
    fex > 0 && { kind: 'fex', words: `${fex} false` },
  ];
}

/** A block's name, the count of its gravest X's, and its marks. */
export function signpostFigure(
  { x, y, width, height, title }: Signpost,
  holdings: Holdings,
  control: Attributes,
): Shape {
  const { kind, words } = countsOf(holdings).find(Boolean) || { kind: 'known', words: 'no X' };
  const middle = { x: x + width / 2, y: y + height / 2 };
  const size = { 'font-size': SIGN_SIZE };
  return shape(
    'g',
    { class: ['closed', holdings.mark].filter(Boolean).join(' '), ...control },
    shape('rect', { class: 'body', x, y, width, height, rx: 5 }),
    text('middle', middle.x, middle.y - SIGN_LINE / 2, title, size),
    text(`digits-${kind} middle`, middle.x, middle.y + SIGN_LINE / 2, words, size),
    holdings.born && eventMark('born', { x: x + width - 10, y: y + height + 3 }),
    holdings.cancels && eventMark('cancels', { x: x + 10, y: y + height + 3 }),
  );
}

export function blockFigure(placed: PlacedPart, { holdings, textSize, current, selected, control }: BlockView): Shape {
  const face = placed.part.block as BlockFace;
  const box = boxOf(placed);
  const [body, ...details] = symbolShapes(placed);
  const corner = { x: box.x + box.width - BUTTON / 2 - 3, y: box.y + 4 + lineHeight(textSize) / 2 };
  if (!holdings)
    return shape(
      'g',
      { class: 'block open' },
      body,
      shape(
        'g',
        { 'data-open-block': current ? face.path : undefined, ...control },
        control && shape('rect', { class: 'ring', ...box, height: lineHeight(textSize) + 8, rx: 7 }),
        ...details,
        control && button('enter', moved(corner, { x: -BUTTON - 1, y: 0 })),
        control && button('close', corner),
      ),
    );
  const { born, cancels, mark } = holdings;
  const lines = countsOf(holdings);
  const isOperator = face.kind === 'operator';
  const heightOf = (line: number): number =>
    isOperator
      ? box.y + box.height * line + (line - 0.5) * lineHeight(textSize)
      : box.y + box.height - 4 - lineHeight(textSize) * (1.5 - line);
  const markAt = (line: number): Point =>
    isOperator
      ? { x: box.x + box.width - 4, y: box.y + 6 + line * (box.height - 12) }
      : { x: box.x + box.width, y: heightOf(line) };
  return shape(
    'g',
    {
      class: ['block closed', mark, selected && 'selected'].filter(Boolean).join(' '),
      'data-block': current ? face.path : undefined,
      ...control,
    },
    control &&
      shape('rect', {
        class: 'ring',
        x: box.x - 4,
        y: box.y - 4,
        width: box.width + 8,
        height: box.height + 8,
        rx: 10,
      }),
    body,
    tint(placed, holdings.heat),
    ...details,
    ...lines.map(
      (line, i) => line && text(`count digits-${line.kind} middle`, box.x + box.width / 2, heightOf(i), line.words),
    ),
    born && eventMark('born', markAt(0)),
    cancels && eventMark('cancels', markAt(1)),
    control && !isOperator && button('open', corner),
  );
}
