import { type Story, sentenceOf } from '../../analyses/unknowns/story/story.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { legendRow, type SvgFile } from '../figure/svg.ts';
import { cardsOf } from './cards.ts';
import { STORY_STYLE, type StoryView, storyFigure } from './figure.ts';
import { layOutStory } from './layout.ts';
import { Page } from './page.ts';

/** A story with what is needed to show it. */
export interface ToldStory {
  readonly netlist: Netlist;
  readonly story: Story;
  /** The whole answer, which heads it. */
  readonly sentence: string;
  /** Whether its test has several frames. */
  readonly timed: boolean;
}

const [NARROWEST, WIDEST] = [680, 1100];

/** A story as a file that explains itself: the answer, the drawing, the numbered sentences and the legend. */
export function storyToSvg(
  { netlist, story, sentence, timed }: ToldStory,
  zoom = 1,
  tried?: StoryView['tried'],
): SvgFile {
  const drawing = layOutStory(cardsOf(netlist, story, timed), WIDEST / zoom);
  const page = new Page(Math.max(NARROWEST, drawing.width));
  page.paragraph('answer', sentence);
  page.drawing((page.room - drawing.width) / 2, drawing.height + 42, storyFigure(drawing, { tried }));
  for (const [index, step] of story.steps.entries()) page.paragraph('prose', sentenceOf(step), index + 1);
  page.drawing(0, 20, ...legendRow().shapes);
  return page.toFile(sentence, 'figure story-figure', STORY_STYLE, zoom);
}
