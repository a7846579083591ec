import { type Story, sentenceOf } from '../../analyses/unknowns/story/story.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { text } from '../figure/figure.ts';
import { type Shape, shape, toMarkup } from '../figure/markup.ts';
import { FIGURE_STYLE } from '../figure/style.ts';
import { legendRow, printed, type SvgFile } from '../figure/svg.ts';
import { textWidth } from '../geometry.ts';
import { cardsOf } from './cards.ts';
import { STORY_STYLE, storyFigure } from './figure.ts';
import { layOutStory } from './layout.ts';

/** A story with what is needed to show it. */
export interface ToldStory {
  readonly netlist: Netlist;
  readonly story: Story;
  /** The whole answer, which heads it. */
  readonly sentence: string;
  /** Whether its test has several frames. */
  readonly timed: boolean;
}

const MARGIN = 24;
const [NARROWEST, WIDEST] = [680, 1100];
const NUMBERS = 28;
/** `textWidth` is generous, and prose has many narrow letters. */
const PROSE_WIDTH = 0.86;

const PROSE_STYLE = `
.figure .answer{fill:var(--ink);font-size:16px;font-weight:600}
.figure .prose{fill:var(--ink);font-size:14px}`;

function wrapped(sentence: string, size: number, room: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && PROSE_WIDTH * textWidth(longer, size) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A story as a file that explains itself: the answer, the drawing, the numbered sentences and the legend. */
export function storyToSvg({ netlist, story, sentence, timed }: ToldStory, zoom = 1): SvgFile {
  const drawing = layOutStory(cardsOf(netlist, story, timed), WIDEST / zoom);
  const room = Math.max(NARROWEST, drawing.width);
  const shapes: Shape[] = [];
  let y = MARGIN + 8;
  const paragraph = (style: string, x: number, words: string, size: number): void => {
    for (const line of wrapped(words, size + (style === 'answer' ? 1 : 0), room + MARGIN - x)) {
      shapes.push(text(style, x, y, line));
      y += size + 6;
    }
  };
  paragraph('answer', MARGIN, sentence, 16);
  const left = MARGIN + Math.round((room - drawing.width) / 2);
  shapes.push(shape('g', { transform: `translate(${left} ${y + 12})` }, storyFigure(drawing)));
  y += drawing.height + 44;
  for (const [index, step] of story.steps.entries()) {
    shapes.push(text('prose end', MARGIN + NUMBERS - 8, y, `${index + 1}.`));
    paragraph('prose', MARGIN + NUMBERS, sentenceOf(step), 14);
    y += 3;
  }
  shapes.push(shape('g', { transform: `translate(${MARGIN} ${y + 14})` }, ...legendRow().shapes));
  const [right, bottom] = [room + 2 * MARGIN, Math.ceil(y + 14 + MARGIN)];
  const [width, height] = [Math.ceil(right * zoom), Math.ceil(bottom * zoom)];
  const root = shape(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      class: 'figure story-figure',
      width,
      height,
      viewBox: `0 0 ${right} ${bottom}`,
    },
    shape('title', {}, sentence),
    shape('style', {}, printed(`${FIGURE_STYLE}\n${STORY_STYLE}${PROSE_STYLE}`)),
    shape('rect', { width: right, height: bottom, fill: printed('var(--paper)') }),
    ...shapes,
  );
  return { text: `${toMarkup(root)}\n`, width, height };
}
