// The two kinds of figure that stand beside a step. Their text is plain.
import type { BddDrawing } from '../../unknowns/why/explanation.ts';

/** `lit` is what the sentence speaks of, `on` is a member of a set, and `off` has been ruled out. */
export type Cell = string | { readonly text: string; readonly tone: 'lit' | 'on' | 'off' };

export interface TableFigure {
  readonly kind: 'table';
  readonly title: string;
  readonly rows: readonly (readonly Cell[])[];
  /** Whether the first row holds headings, and the first column too. */
  readonly headings: 'none' | 'row' | 'both';
}

export interface BddFigure {
  readonly kind: 'bdd';
  readonly title: string;
  readonly bdd: BddDrawing;
  /** By `source` of a node. */
  readonly names: readonly string[];
}

export type Figure = TableFigure | BddFigure;

export const lit = (text: string, when = true): Cell => (when ? { text, tone: 'lit' } : text);

export const cellText = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.text);

const MOST_ROWS = 12;

/** A longer table is cut short, and says by how much. */
export function table(title: string, rows: TableFigure['rows'], headings: TableFigure['headings'] = 'row'): Figure {
  const rest = rows.length - MOST_ROWS;
  const shown = rest > 1 ? [...rows.slice(0, MOST_ROWS), [`and ${rest} more`]] : rows;
  return { kind: 'table', title, rows: shown, headings };
}

export const list = (title: string, lines: readonly Cell[]): Figure =>
  table(
    title,
    lines.map((line) => [line]),
    'none',
  );

/** `width` bits, the highest first. */
export const bitsOf = (value: number, width: number): string => (width ? value.toString(2).padStart(width, '0') : '');

/** A cell for each assignment of some bits down the side, and of some along the top. */
export function grid(
  title: string,
  corner: string,
  [down, across]: readonly [number, number],
  cellAt: (row: number, column: number) => Cell,
): Figure {
  const [rows, columns] = [down, across].map((bits) => [...Array(2 ** bits).keys()]);
  return table(
    title,
    [
      [corner, ...columns.map((column) => bitsOf(column, across))],
      ...rows.map((row) => [bitsOf(row, down), ...columns.map((column) => cellAt(row, column))]),
    ],
    'both',
  );
}
