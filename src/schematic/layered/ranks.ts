import { EAST, type Item, opposite, type Port, type Side, WEST } from './graph.ts';

/** Sweeps end after so many, or once they have visited this many items in all. */
const MOST_SWEEPS = 24;
const MOST_VISITS = 12_000;
const LEAST_SWEEPS = 4;

const placeOf = ({ item, offset }: Port): number => item.rank + (offset + 1) / (item.height + 2);

function meanAcross(ports: readonly Port[]): number | undefined {
  let sum = 0;
  let count = 0;
  for (const { across } of ports)
    for (const other of across) {
      sum += placeOf(other);
      count++;
    }
  return count > 0 ? sum / count : undefined;
}

function renumber(column: readonly Item[]): void {
  for (let rank = 0; rank < column.length; rank++) column[rank].rank = rank;
}

/** Sorts by the mean place of the neighbours on one side. An item with none follows its feedback wire, or else stays. */
function sortColumn(column: Item[], side: Side): void {
  const means = column.map((item) => meanAcross(item.ports[side]));
  let last = -1;
  const keys = column.map((item, rank) => {
    const mate = item.node ? undefined : item.ports[side][0].along.find((port) => port.item !== item);
    last = means[rank] ?? (mate && means[mate.item.rank]) ?? last;
    return last;
  });
  column.sort((a, b) => keys[a.rank] - keys[b.rank]);
  renumber(column);
}

function sortPins({ commutes, ports }: Item): void {
  if (!commutes) return;
  const offsets = ports[WEST].map(({ offset }) => offset).sort((a, b) => a - b);
  ports[WEST].sort((a, b) => (meanAcross([a]) ?? -1) - (meanAcross([b]) ?? -1));
  for (let i = 0; i < offsets.length; i++) ports[WEST][i].offset = offsets[i];
}

/** How many more wires cross on one side while `upper` is above `lower` than the other way round. */
function excess(upper: Item, lower: Item, side: Side): number {
  let sum = 0;
  for (const high of upper.ports[side])
    for (const low of lower.ports[side])
      for (const one of high.across) for (const other of low.across) sum += Math.sign(placeOf(one) - placeOf(other));
  return sum;
}

/** Lets each item rise for as long as that saves crossings. */
function swapNeighbours(column: Item[]): void {
  for (let start = 1; start < column.length; start++)
    for (let i = start; i > 0; i--) {
      const upper = column[i - 1];
      const lower = column[i];
      if (excess(upper, lower, WEST) + excess(upper, lower, EAST) <= 0) break;
      column[i - 1] = lower;
      column[i] = upper;
    }
  renumber(column);
}

/** Counts the inversions east of a column, by an insertion sort. */
function crossingsAfter(column: readonly Item[]): number {
  const ends: number[] = [];
  let crossings = 0;
  for (const { ports } of column)
    for (const { across } of ports[EAST]) {
      const earlier = ends.length;
      for (const end of across) for (let i = earlier - 1; i >= 0 && ends[i] > placeOf(end); i--) crossings++;
      for (const end of across) {
        const place = placeOf(end);
        let i = ends.length;
        for (; i > 0 && ends[i - 1] > place; i--) ends[i] = ends[i - 1];
        ends[i] = place;
      }
    }
  return crossings;
}

/** Orders each column from top to bottom so that few wires cross, in sweeps to and fro. */
export function assignRanks(columns: Item[][]): void {
  for (const column of columns) renumber(column);
  const items = columns.flat();
  const gates = items.filter(({ commutes }) => commutes);
  const sweeps = Math.max(LEAST_SWEEPS, Math.min(MOST_SWEEPS, MOST_VISITS / items.length));
  let best = { crossings: Infinity, columns };
  let side: Side = WEST;
  for (let sweep = 0, stale = 0; sweep < sweeps && stale < LEAST_SWEEPS && best.crossings > 0; sweep++) {
    for (const column of side === WEST ? columns : columns.toReversed()) sortColumn(column, side);
    gates.forEach(sortPins);
    columns.forEach(swapNeighbours);
    gates.forEach(sortPins);
    const crossings = columns.reduce((sum, column) => sum + crossingsAfter(column), 0);
    stale = crossings < best.crossings ? 0 : stale + 1;
    if (stale === 0) best = { crossings, columns: columns.map((column) => [...column]) };
    side = opposite(side);
  }
  for (const [i, column] of best.columns.entries()) {
    columns[i] = column;
    renumber(column);
  }
  gates.forEach(sortPins);
}
