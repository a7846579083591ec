import { textWidth } from '../geometry.ts';
import type { Drawing } from '../layout/drawing.ts';
import { type FrameRange, sheetOf } from '../layout/sheet.ts';
import { textSize } from '../symbols/glyph.ts';
import { netFigure, panelFigure, tagFigure, text } from './figure.ts';
import { LEGEND } from './legend.ts';
import { type Shape, shape, toMarkup } from './markup.ts';
import type { Painter } from './paint.ts';
import { FIGURE_STYLE } from './style.ts';

/** A file is for paper and slides, so it is always light. Few programs that import SVG know CSS variables. */
const PRINT: Readonly<Record<string, string>> = {
  font: 'Helvetica,Arial,sans-serif',
  paper: '#fff',
  surface: '#fff',
  'surface-2': '#eef0f3',
  line: '#c9ced6',
  ink: '#16191f',
  'ink-soft': '#505866',
  accent: '#4a3fb5',
  'wire-0': '#8b93a1',
  'wire-1': '#39404d',
  rex: '#bf3a06',
  fex: '#0766b3',
  pex: '#8f6200',
  glow: '#ffe68a',
  good: '#17753c',
  bad: '#b91c1c',
};

/** Style rules with the colours for print in place of their variables. */
export const printed = (style: string): string => style.replace(/var\(--([\w-]+)\)/g, (_, name: string) => PRINT[name]);

const MARGIN = 20;
const LEGEND_HEIGHT = 36;

export interface SvgOptions {
  readonly title: string;
  /** The ids by which `painter` knows the nets. */
  readonly ids: ReadonlyMap<string, number>;
  readonly painter: Painter;
  readonly frame: number;
  readonly unrolled?: FrameRange;
  readonly legend: boolean;
}

export interface SvgFile {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

/** A drawing as a file that stands alone, with its legend below it. */
export function toSvg(drawing: Drawing, options: SvgOptions): SvgFile {
  const { title, ids, painter, frame, unrolled } = options;
  const { bounds, stride, panel, carries } = sheetOf(drawing, unrolled?.count);
  const { first, count } = unrolled ?? { first: frame, count: 1 };
  const panels: Shape[] = [];
  const frames: Shape[] = [];
  for (let at = first; at < first + count; at++) {
    const tags: Shape[] = [];
    const nets = drawing.nets.map((net) => {
      const id = ids.get(net.name);
      const paint = id === undefined ? {} : painter(id, at);
      if (paint.tag) tags.push(tagFigure(net, paint.tag));
      const carry = at > first ? carries.get(net.name) : undefined;
      return netFigure(net, { paint, textSize: drawing.textSize, current: at === frame, initial: at === 0, carry });
    });
    const place = { transform: `translate(${(at - first) * stride} 0)` };
    if (panel) panels.push(shape('g', place, panelFigure(panel, at, false)));
    frames.push({ ...shape('g', place), children: [...nets, ...tags] });
  }
  const legend = options.legend ? legendRow() : { shapes: [], width: 0 };
  const content = Math.max(bounds.width, legend.width);
  const width = Math.ceil(content + 2 * MARGIN);
  const height = Math.ceil(bounds.height + 2 * MARGIN + (options.legend ? LEGEND_HEIGHT : 0));
  const left = Math.round((width - bounds.width) / 2 - bounds.x);
  const size = drawing.textSize > textSize() ? 'large' : undefined;
  const style = printed(FIGURE_STYLE);
  const root = shape(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', class: 'figure', width, height, viewBox: `0 0 ${width} ${height}` },
    shape('title', {}, title),
    shape('style', {}, style),
    shape('rect', { width, height, fill: PRINT.paper }),
    shape('g', { class: size, transform: `translate(${left} ${MARGIN - bounds.y})` }, ...panels, ...frames),
    shape(
      'g',
      { transform: `translate(${Math.round((width - legend.width) / 2)} ${height - MARGIN})` },
      ...legend.shapes,
    ),
  );
  return { text: `${toMarkup(root)}\n`, width, height };
}

export function legendRow(): { shapes: Shape[]; width: number } {
  let x = 0;
  const shapes = LEGEND.map(({ sample, meaning, width }) => {
    const words = meaning !== '' && text('meaning', width + 4, 0, meaning);
    const entry = shape('g', { transform: `translate(${x} 0)` }, sample, words);
    x += width + textWidth(meaning, 12) + (words ? 16 : 4);
    return entry;
  });
  return { shapes, width: x - 16 };
}
