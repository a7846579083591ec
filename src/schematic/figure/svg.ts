import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { holdingsOf } from '../blocks/holdings.ts';
import { stripFigure } from '../frames/figure.ts';
import { type StripView, stripOf } from '../frames/strip.ts';
import { textWidth } from '../geometry.ts';
import type { Drawing } from '../layout/drawing.ts';
import { originOf, sheetOf } from '../layout/sheet.ts';
import { textSize } from '../symbols/glyph.ts';
import { blockFigure } from './block.ts';
import { busFigure } from './bus.ts';
import { netFigure, tagFigure, text } from './figure.ts';
import { BLOCK_LEGEND, HIDDEN_LEGEND, LEGEND } from './legend.ts';
import { type Shape, shape, toMarkup } from './markup.ts';
import type { Painter } from './paint.ts';
import { FIGURE_STYLE } from './style.ts';
import { paintOf } from './wire-paint.ts';

/** A file is for paper and slides, so it is always light. Few programs that import SVG know CSS variables. */
const PRINT: Readonly<Record<string, string>> = {
  font: 'Helvetica,Arial,sans-serif',
  mono: 'Menlo,Consolas,DejaVu Sans Mono,monospace',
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
  halo: '#ffe68a',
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
  /** The one by whose ids `painter` knows the nets. */
  readonly netlist: Netlist;
  readonly painter: Painter;
  readonly frame: number;
  readonly unrolled?: Omit<StripView, 'frame' | 'length'>;
  readonly legend: boolean;
}

export interface SvgFile {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

/** A drawing as a file that stands alone, with its legend below it. `content` is the drawing alone, for a larger picture. */
export function toSvg(drawing: Drawing, options: SvgOptions): SvgFile & { readonly content: Shape } {
  const { title, netlist, painter, frame, unrolled } = options;
  const strip = unrolled && stripOf(netlist, drawing, { ...unrolled, frame });
  const sheet = strip ?? sheetOf(drawing);
  const { bounds } = sheet;
  const { textSize: size } = drawing;
  const backdrop =
    strip && shape('g', { transform: `scale(${strip.zoom})` }, ...stripFigure(strip, { netlist, painter }));
  const frames: Shape[] = [];
  let [hasEvents, hasHidden] = [false, false];
  for (const at of sheet.origins?.keys() ?? [frame]) {
    const [below, above, tags]: Shape[][] = [[], [], []];
    const current = at === frame;
    for (const placed of drawing.parts) {
      const { block } = placed.part;
      if (!block) continue;
      const holdings = block.inside ? undefined : holdingsOf(netlist, block.path, painter, at, !!unrolled);
      (holdings ? above : below).push(blockFigure(placed, { holdings, textSize: size, current }));
      if (holdings?.tag) tags.push(tagFigure({ driver: placed, outlet: 0 }, holdings.tag, size));
      hasEvents ||= Boolean(holdings?.born || holdings?.cancels);
    }
    const nets = drawing.nets.map((net) => {
      const { classes, ...paint } = paintOf(net, netsByName(netlist), painter, at);
      hasHidden ||= paint.mark === 'hidden-x';
      if (paint.tag) tags.push(tagFigure(net, paint.tag, size));
      const view = { paint, textSize: size, current, initial: at === 0 };
      return classes ? busFigure(net, { ...view, classes }) : netFigure(net, view);
    });
    const { x, y } = originOf(sheet, at);
    const place = { transform: `translate(${x} ${y})`, 'data-frame': strip && at };
    frames.push({ ...shape('g', place), children: [...below, ...nets, ...above, ...tags] });
  }
  const legend = options.legend
    ? legendRow([...LEGEND, ...(hasEvents ? BLOCK_LEGEND : []), ...(hasHidden ? [HIDDEN_LEGEND] : [])])
    : { shapes: [], width: 0 };
  const content = Math.max(bounds.width, legend.width);
  const width = Math.ceil(content + 2 * MARGIN);
  const height = Math.ceil(bounds.height + 2 * MARGIN + (options.legend ? LEGEND_HEIGHT : 0));
  const left = Math.round((width - bounds.width) / 2 - bounds.x);
  const lettering = size > textSize() ? 'large' : undefined;
  const style = printed(FIGURE_STYLE);
  const drawn = shape(
    'g',
    { class: lettering, transform: `translate(${left} ${MARGIN - bounds.y})` },
    backdrop,
    ...frames,
  );
  const root = shape(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', class: 'figure', width, height, viewBox: `0 0 ${width} ${height}` },
    shape('title', {}, title),
    shape('style', {}, style),
    shape('rect', { width, height, fill: PRINT.paper }),
    drawn,
    shape(
      'g',
      { transform: `translate(${Math.round((width - legend.width) / 2)} ${height - MARGIN})` },
      ...legend.shapes,
    ),
  );
  return { text: `${toMarkup(root)}\n`, width, height, content: drawn };
}

export function legendRow(entries = LEGEND): { shapes: Shape[]; width: number } {
  let x = 0;
  const shapes = entries.map(({ sample, meaning, width }) => {
    const words = meaning !== '' && text('meaning', width + 4, 0, meaning);
    const entry = shape('g', { transform: `translate(${x} 0)` }, sample, words);
    x += width + textWidth(meaning, 12) + (words ? 16 : 4);
    return entry;
  });
  return { shapes, width: x - 16 };
}
