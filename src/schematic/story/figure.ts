import type { NetInFrame, StepInput } from '../../analyses/unknowns/story/story.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { CLASS_LABELS, CLASS_STYLES, text } from '../figure/figure.ts';
import { type Attributes, path, type Shape, shape } from '../figure/markup.ts';
import { circle, grown, moved, movedPath, polyline } from '../geometry.ts';
import { isFolded, type Socket, STUB_GAP, STUB_WIRE, stubName, stubValueWidth, TEXT_SIZE } from './cards.ts';
import { HEADING_SIZE, NUMBER_WIDTH, type PlacedCard, type StoryDrawing } from './layout.ts';

/** What a story adds to `FIGURE_STYLE`. */
export const STORY_STYLE: string = `
.stub .name{font-size:${TEXT_SIZE - 1}px;fill:var(--ink-soft)}
.spot{fill:none}
.current .spot{fill:var(--accent);fill-opacity:.1;stroke:var(--accent);stroke-width:1.4}
.disc{fill:var(--surface-2);stroke:var(--line)}
.current .disc{fill:var(--accent);stroke:none}
.number{fill:var(--ink);font-size:11px;font-weight:600}
.current .number{fill:var(--paper)}
.when{fill:var(--ink-soft);font-size:${HEADING_SIZE}px;font-weight:600}
.cancel .when{fill:var(--ink)}
.cancel .symbol .body{fill:var(--glow)}
.cancel .symbol .pin{fill:var(--ink)}
.behind{fill:var(--surface);stroke:var(--ink-soft);stroke-width:1.1}`
  .replace(/\n/g, '\n.figure.story-figure ')
  .trim();

export interface StoryView {
  /** The step on show. */
  readonly current?: number;
  /** The value that an X has under the what-if pins. */
  tried?(place: NetInFrame): number | undefined;
  /** What the page adds to make a control of a stub. */
  stubControl?(step: number, socket: number): Attributes;
}

type Valued = Pick<StepInput, 'net' | 'frame' | 'netClass'>;

/** An X that the story has no need to look into is drawn plain, and not as a question. */
const styleOf = (netClass: NetClass): string => (netClass === NetClass.Pex ? 'net' : `net ${CLASS_STYLES[netClass]}`);

function labelOf(value: Valued, { tried }: StoryView, inverted = false): string {
  if (value.netClass !== NetClass.Pex && value.netClass !== NetClass.Rex) return CLASS_LABELS[value.netClass];
  const pinned = tried?.(value);
  return pinned === undefined ? `${inverted ? '¬' : ''}X` : `X=${pinned}`;
}

const digitOf = ({ netClass }: Valued): string =>
  netClass < NetClass.Pex || isFex(netClass) ? `${netClass & 1}` : 'X';

const valueText = (anchor: string, x: number, y: number, label: string): Shape =>
  text(`value ${anchor}`, x, y, label, { 'font-size': TEXT_SIZE });

function stubFigure(
  { at, glyph }: PlacedCard,
  socket: Socket,
  pin: number,
  view: StoryView,
  control?: Attributes,
): Shape {
  const lead = glyph.leads[pin].map((point) => moved(point, at));
  const [{ x, y }] = lead;
  const { inputs } = socket;
  const room = stubValueWidth(socket);
  const label = inputs.length === 1 ? labelOf(inputs[0], view) : room > 0 ? inputs.map(digitOf).join('') : '';
  const shown = inputs.length === 1 ? inputs[0] : inputs.find(({ netClass }) => netClass === NetClass.Rex);
  const right = x - STUB_WIRE - STUB_GAP / 2;
  return shape(
    'g',
    { class: `stub ${styleOf(shown?.netClass ?? NetClass.Pex)}`, ...control },
    shape('title', {}, socket.name),
    path('wire', polyline([{ x: x - STUB_WIRE, y }, ...lead])),
    inputs.length > 1 && path('wire', `M${x - 9} ${y + 5}l6 -10`),
    valueText('middle', right - room / 2, y, label),
    text('name end', right - room - STUB_GAP, y, stubName(socket)),
  );
}

function symbolFigure({ at, glyph, step, name }: PlacedCard, view: StoryView): Shape {
  const { body = '', lines = '', broken, captions = [], outlets } = glyph;
  const folded = isFolded(step);
  const words = [...captions, ...(outlets[0].name ? [outlets[0].name] : [])].map((caption) => moved(caption, at));
  const slot = outlets[0].value && moved(outlets[0].value, at);
  const label = labelOf(step, view, step.inverted);
  const boxed = slot?.kind === 'input';
  return shape(
    'g',
    { class: `symbol ${styleOf(step.netClass)}` },
    shape('title', {}, name),
    ...(folded ? [6, 3] : []).map((by) => path('behind', movedPath(body, { x: at.x + by, y: at.y + by }))),
    path(broken ? 'body broken' : 'body', movedPath(body, at)),
    path('lines', movedPath(lines, at)),
    ...words.map(({ style, anchor, x, y, text: caption }) =>
      text(`${style} ${anchor}`, x + (folded && style === 'name' ? 4 : 0), y, caption),
    ),
    slot &&
      boxed &&
      shape('rect', { class: 'box', x: slot.x, y: slot.y, width: slot.width, height: slot.height, rx: 4 }),
    slot &&
      valueText(
        boxed ? 'middle' : 'start',
        slot.x + (boxed ? slot.width / 2 : folded ? 4 : 0),
        slot.y + slot.height / 2,
        label,
      ),
  );
}

function cardFigure(card: PlacedCard, index: number, view: StoryView): Shape {
  const { step, at, box, sockets, heading, name } = card;
  const y = box.y + 9;
  return shape(
    'g',
    {
      class: `step ${step.kind}${index === view.current ? ' current' : ''}`,
      'data-step': index,
      'data-story-net': name,
      'data-story-class': CLASS_NAMES[step.netClass],
    },
    shape('rect', { class: 'spot', ...grown(box, 4), rx: 9 }),
    ...sockets.map(
      (socket, pin) => socket.step === undefined && stubFigure(card, socket, pin, view, view.stubControl?.(index, pin)),
    ),
    symbolFigure(card, view),
    path('disc', circle(at.x + 9, y, 9)),
    text('number middle', at.x + 9, y, `${index + 1}`),
    heading !== '' && text('when', at.x + NUMBER_WIDTH, y, heading),
  );
}

export function storyFigure({ cards }: StoryDrawing, view: StoryView = {}): Shape {
  const wires = cards.map(({ step, wire }) =>
    shape(
      'g',
      { class: styleOf(step.netClass) },
      path('wire', wire.path),
      path('dots', wire.junctions.map(({ x, y }) => circle(x, y, 2.5)).join('')),
    ),
  );
  return shape('g', {}, ...wires, ...cards.map((card, index) => cardFigure(card, index, view)));
}
