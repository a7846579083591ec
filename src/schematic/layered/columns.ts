import { channelOf, EAST, type Item, type Net, type Side, WEST } from './graph.ts';

const ROUNDS = 4;

const constraintOf = ({ node }: Item): string => node?.layoutOptions?.['elk.layered.layering.layerConstraint'] ?? '';
const isFirst = (part: Item): boolean => constraintOf(part) === 'FIRST_SEPARATE';
const isLast = (part: Item): boolean => constraintOf(part) === 'LAST_SEPARATE';

function lengthOf({ driver, readers, weight }: Net): number {
  const channels = [driver, ...readers].map(channelOf);
  return weight * (Math.max(...channels) - Math.min(...channels));
}

/**
 * Puts each part east of those that feed it, except along feedback, which runs against the order of the parts. It starts
 * once with all parts as far east as they can be and once as far west, slides each to where its wires are shortest, and
 * keeps the better result.
 */
export function assignColumns(parts: readonly Item[], nets: readonly Net[]): void {
  const inner = parts.filter((part) => !isFirst(part) && !isLast(part));
  const neighbours = new Map(inner.map((part): [Item, Item[][]] => [part, [[], []]]));
  for (const { driver, readers } of nets)
    for (const { item } of readers)
      if (driver.item.rank < item.rank && neighbours.has(driver.item) && neighbours.has(item)) {
        neighbours.get(item)?.[WEST].push(driver.item);
        neighbours.get(driver.item)?.[EAST].push(item);
      }
  const beside = (part: Item, side: Side): number[] => neighbours.get(part)?.[side].map(({ column }) => column) ?? [];
  const start = parts.some(isFirst) ? 1 : 0;
  const westmost = (part: Item): number => Math.max(start - 1, ...beside(part, WEST)) + 1;
  for (const part of inner) part.column = westmost(part);
  const end = inner.reduce((most, { column }) => Math.max(most, column + 1), start);
  const eastmost = (part: Item): number => Math.min(end, ...beside(part, EAST)) - 1;
  for (const part of parts) if (isLast(part)) part.column = end;

  const slide = (part: Item, step: number): void => {
    const limit = step > 0 ? eastmost(part) : westmost(part);
    if (part.column === limit) return;
    const own = [...new Set(part.ports.flat().flatMap(({ net }) => net ?? []))];
    const length = (): number => own.reduce((sum, net) => sum + lengthOf(net), 0);
    for (let shortest = length(); part.column !== limit; ) {
      part.column += step;
      const now = length();
      if (now > shortest) {
        part.column -= step;
        return;
      }
      shortest = now;
    }
  };
  const backwards = inner.toReversed();
  const settle = (firstStep: number): { length: number; columns: number[] } => {
    for (let round = 0, step = firstStep; round < ROUNDS; round++, step = -step)
      for (const part of step > 0 ? backwards : inner) slide(part, step);
    return { length: nets.reduce((sum, net) => sum + lengthOf(net), 0), columns: inner.map(({ column }) => column) };
  };
  const fromWest = settle(1);
  for (const part of backwards) part.column = eastmost(part);
  const fromEast = settle(-1);
  if (fromWest.length < fromEast.length) for (const [i, part] of inner.entries()) part.column = fromWest.columns[i];
}
