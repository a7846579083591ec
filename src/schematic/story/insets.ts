// The figures that stand beside a step of a method. The page and the exports both draw them from here.
import { cellText, type Figure, type TableFigure } from '../../analyses/methods/common/figures.ts';
import { text } from '../figure/figure.ts';
import { type Shape, shape } from '../figure/markup.ts';
import { shortened, textWidth } from '../geometry.ts';
import { type Room, scaleIn } from '../layout/room.ts';
import { bddShape, type Sized } from './bdd.ts';

const SIZE = 14;
const [CELL, TITLE, GAP] = [28, 26, 16];
const LONGEST_CELL = 60;
/** The shape of the room beside a schematic. */
const ROOM: Room = { width: 340, height: 520 };

const INSET_STYLE = `
text{fill:var(--ink);font-size:${SIZE}px}
.inset-title{font-weight:600}
.cell rect{fill:var(--surface);stroke:var(--line)}
.label rect{fill:var(--surface-2)}
.label text{font-weight:600}
.lit rect{fill:var(--glow)}
.lit text{font-weight:700}
.on rect{fill:var(--accent)}
.on text{fill:var(--paper);font-weight:700}
.off rect{fill:var(--surface-2)}
.off text{fill:var(--ink-soft)}
.strike{fill:none;stroke:var(--wire-0)}
.edge{fill:none;stroke:var(--wire-1);stroke-width:1.5}
.low{stroke-dasharray:4 3}
.node rect{fill:var(--surface);stroke:var(--wire-1);stroke-width:1.5}
.twin rect{stroke:var(--line)}
.twin text{fill:var(--ink-soft)}`
  .replace(/\n/g, '\n.figure .insets ')
  .trim();

/** What a method's step adds to `FIGURE_STYLE`. A lit pair of known values is an error, and stands out. */
export const METHOD_STYLE: string = `${INSET_STYLE}
.method .one.path .value{fill:var(--ink);font-weight:700}`;

const placed = (x: number, y: number, ...children: Shape['children']): Shape =>
  shape('g', { transform: `translate(${x} ${y})` }, ...children);

function tableShape({ rows, headings }: TableFigure): Sized {
  const texts = rows.map((row) => row.map((cell) => shortened(cellText(cell), LONGEST_CELL)));
  const columns = texts[0].length;
  const whole = texts.filter((row) => row.length === columns);
  const widths = texts[0].map((_, column) =>
    Math.max(CELL, ...whole.map((row) => 1.1 * textWidth(row[column], SIZE) + 8)),
  );
  const lefts = [1];
  for (const [column, width] of widths.entries()) lefts.push(lefts[column] + width);
  const cells = rows.flatMap((row, at) =>
    row.map((cell, column) => {
      // A row that is too short spans the table.
      const width = row.length < columns ? lefts[columns] - 1 : widths[column];
      const isLabel = (at === 0 && headings !== 'none') || (column === 0 && headings === 'both');
      const tone = typeof cell === 'string' ? (isLabel ? 'label' : '') : cell.tone;
      return shape(
        'g',
        { class: `cell ${tone}`, transform: `translate(${lefts[column]} ${at * CELL})` },
        shape('rect', { width, height: CELL }),
        tone === 'off' && width <= 2 * CELL && shape('path', { class: 'strike', d: `M0 ${CELL}L${width} 0` }),
        text('middle', width / 2, CELL / 2, texts[at][column]),
      );
    }),
  );
  return { shape: shape('g', {}, ...cells), width: lefts[columns] + 1, height: rows.length * CELL + 1 };
}

function titled(figure: Figure): Sized {
  const body = figure.kind === 'table' ? tableShape(figure) : bddShape(figure.bdd, figure.names);
  const title = shortened(figure.title, 36);
  const width = Math.max(body.width, 1.1 * textWidth(title, SIZE));
  const parts = [
    text('inset-title middle', width / 2, SIZE / 2 + 2, title),
    placed((width - body.width) / 2, TITLE, body.shape),
  ];
  return { shape: shape('g', {}, ...parts), width, height: TITLE + body.height };
}

function inRows(items: readonly Sized[], perRow: number): Sized {
  const rows = items.flatMap((_, at) => (at % perRow ? [] : [items.slice(at, at + perRow)]));
  const widthOf = (row: readonly Sized[]): number => row.reduce((sum, { width }) => sum + width + GAP, -GAP);
  const width = Math.max(...rows.map(widthOf));
  let y = 0;
  const shapes = rows.flatMap((row) => {
    const [top, left] = [y, (width - widthOf(row)) / 2];
    y += Math.max(...row.map(({ height }) => height)) + GAP;
    return row.map((item, at) => placed(left + widthOf(row.slice(0, at)) + GAP, top, item.shape));
  });
  return { shape: shape('g', { class: 'insets' }, ...shapes), width, height: y - GAP };
}

/** The figures in the rows that show them largest. */
export function insetsOf(figures: readonly Figure[]): Sized | undefined {
  const items = figures.map(titled);
  return items.map((_, at) => inRows(items, at + 1)).sort((a, b) => scaleIn(ROOM, b) - scaleIn(ROOM, a))[0];
}
