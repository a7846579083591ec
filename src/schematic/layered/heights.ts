import { GRID } from '../layout/elk-graph.ts';
import { EAST, type Item, type Port, WEST } from './graph.ts';

const ROUNDS = 6;

/** Straight wires are given up while the drawing is higher than its fullest column by more than this factor. */
const MOST_SLACK = 1.25;
const MOST_RESTACKS = 8;

/** Items of successive columns that a straight wire joins, so that they move up and down together. */
interface Row {
  readonly items: Item[];
  /** The rows next to it, and the least distance to each. */
  readonly above: { row: Row; distance: number; column: number }[];
  readonly below: { row: Row; distance: number }[];
  waitsFor: number;
  y: number;
}

interface Link {
  readonly from: Port;
  readonly to: Port;
  /** Of the chain that ends with it. */
  readonly worth: number;
  readonly before?: Link;
}

/** A bend is worst in the middle of a long wire. */
const worthOf = (from: Port, to: Port): number => (from.item.node ? (to.item.node ? 3 : 2) : to.item.node ? 2 : 8);

/** The best wires to make straight west of a column: no two cross, or share an item. */
function straightLinks(column: readonly Item[], westCount: number, bent: ReadonlySet<Item>): Link | undefined {
  // At each rank, the best chain that uses only western items above it.
  const best = new Array<Link | undefined>(westCount + 1).fill(undefined);
  for (const item of column) {
    if (bent.has(item)) continue;
    const links: Link[] = [];
    for (const to of item.ports[WEST])
      for (const from of to.across) {
        const before = best[from.item.rank];
        links.push({ from, to, before, worth: (before?.worth ?? 0) + worthOf(from, to) });
      }
    for (const link of links)
      for (let rank = link.from.item.rank + 1; rank <= westCount && link.worth > (best[rank]?.worth ?? 0); rank++)
        best[rank] = link;
  }
  return best[westCount];
}

/** The rows, each after those above it. An item's `y` is left relative to its row. */
function rowsOf(columns: readonly Item[][], rowOf: Map<Item, Row>, bent: ReadonlySet<Item>): Row[] {
  const all: Row[] = [];
  for (const [i, column] of columns.entries()) {
    for (const item of column) item.y = 0;
    for (let link = straightLinks(column, columns[i - 1]?.length ?? 0, bent); link; link = link.before) {
      const { from, to } = link;
      to.item.y = from.item.y + from.offset - to.offset;
      rowOf.set(to.item, rowOf.get(from.item) as Row);
    }
    for (const item of column) {
      if (!rowOf.has(item)) {
        all.push({ items: [], above: [], below: [], waitsFor: 0, y: 0 });
        rowOf.set(item, all[all.length - 1]);
      }
      const row = rowOf.get(item) as Row;
      row.items.push(item);
      if (item.rank === 0) continue;
      const upper = column[item.rank - 1];
      const distance = upper.y + (upper.node || item.node ? upper.height : GRID) - item.y;
      row.above.push({ row: rowOf.get(upper) as Row, distance, column: i });
      rowOf.get(upper)?.below.push({ row, distance });
      row.waitsFor++;
    }
  }
  const rows = all.filter(({ waitsFor }) => waitsFor === 0);
  for (const { below } of rows) for (const { row } of below) if (--row.waitsFor === 0) rows.push(row);
  return rows;
}

const highest = ({ items, above }: Row): number =>
  Math.max(...items.map(({ y }) => -y), ...above.map(({ row, distance }) => row.y + distance));

interface Stack {
  readonly rows: readonly Row[];
  readonly rowOf: ReadonlyMap<Item, Row>;
  readonly height: number;
  /** The item that reaches furthest down. */
  readonly foot: Item;
}

/** Pushes all rows to the top. No straight wire enters an item that is `bent`. */
function stacked(columns: readonly Item[][], bent: ReadonlySet<Item>): Stack {
  const rowOf = new Map<Item, Row>();
  const rows = rowsOf(columns, rowOf, bent);
  for (const row of rows) row.y = highest(row);
  const bottom = (item: Item): number => (rowOf.get(item) as Row).y + item.y + item.height;
  const foot = columns.flatMap((column) => column.slice(-1)).reduce((a, b) => (bottom(b) > bottom(a) ? b : a));
  return { rows, rowOf, foot, height: bottom(foot) };
}

/** A row that is pressed down in one column and presses on the next row in another makes a staircase. These are its steps. */
function stepsOf({ rowOf, foot }: Stack): Item[] {
  const steps: Item[] = [];
  for (let row = rowOf.get(foot), { column } = foot; row; ) {
    const { y, items, above } = row;
    const [press] = above
      .filter((upper) => upper.row.y + upper.distance === y)
      .sort((a, b) => Math.abs(a.column - column) - Math.abs(b.column - column));
    if (press && press.column !== column) steps.push(items[Math.ceil((press.column + column) / 2) - items[0].column]);
    [row, column] = [press?.row, press?.column];
  }
  return steps;
}

/** Stacks the rows closely, and lets each drift towards what it is wired to. Gives the height of all. */
export function assignHeights(columns: readonly Item[][]): number {
  const fullest = Math.max(...columns.map((column) => column.reduce((sum, { height }) => sum + (height || GRID), 0)));
  const bent = new Set<Item>();
  let stack = stacked(columns, bent);
  for (let tries = 0; tries < MOST_RESTACKS && stack.height > MOST_SLACK * fullest; tries++) {
    for (const step of stepsOf(stack)) bent.add(step);
    stack = stacked(columns, bent);
  }
  const { rows, rowOf, height } = stack;
  const lowest = ({ items, below }: Row): number =>
    Math.min(
      ...items.map((item) => height - item.y - item.height),
      ...below.map(({ row, distance }) => row.y - distance),
    );
  const pulls = rows.map((row) => {
    const found: { row: Row; distance: number }[] = [];
    for (const item of row.items)
      for (const side of [WEST, EAST])
        for (const port of item.ports[side])
          for (const other of port.across.length > 0 ? port.across : port.along) {
            const far = rowOf.get(other.item) as Row;
            if (far !== row) found.push({ row: far, distance: other.item.y + other.offset - item.y - port.offset });
          }
    return found;
  });
  for (let round = 0; round < ROUNDS; round++)
    for (let step = 0; step < rows.length; step++) {
      const i = round % 2 === 0 ? rows.length - 1 - step : step;
      const wishes = pulls[i].map(({ row, distance }) => row.y + distance).sort((a, b) => a - b);
      const median = wishes[Math.floor((wishes.length - (round % 2)) / 2)] ?? rows[i].y;
      rows[i].y = Math.max(highest(rows[i]), Math.min(lowest(rows[i]), median));
    }
  for (const [item, row] of rowOf) item.y += row.y;
  return height;
}
