import { type Point, polyline } from './geometry.ts';

export interface Wire {
  /** Covers no stretch twice, for overlapping dashes would blur into a solid line. */
  readonly path: string;
  readonly junctions: readonly Point[];
}

interface Corner extends Point {
  readonly links: Set<Corner>;
}

/** Merges the orthogonal routes from one driver to each of its readers into one tree. */
export function mergeRoutes(routes: readonly (readonly Point[])[]): Wire {
  const corners = new Map<string, Corner>();
  for (const { x, y } of routes.flat())
    if (!corners.has(`${x} ${y}`)) corners.set(`${x} ${y}`, { x, y, links: new Set() });
  const sorted = [...corners.values()].sort((a, b) => a.x - b.x || a.y - b.y);
  const between = (value: number, a: number, b: number): boolean => (value - a) * (value - b) <= 0;
  for (const route of routes)
    for (let i = 1; i < route.length; i++) {
      const [from, to] = [route[i - 1], route[i]];
      const along = sorted.filter(({ x, y }) => between(x, from.x, to.x) && between(y, from.y, to.y));
      for (let k = 1; k < along.length; k++) {
        along[k - 1].links.add(along[k]);
        along[k].links.add(along[k - 1]);
      }
    }
  const junctions = sorted.filter(({ links }) => links.size > 2).map(({ x, y }) => ({ x, y }));
  let path = '';
  for (const start of corners.values()) while (start.links.size > 0) path += polyline(takeRun(start));
  return { path, junctions };
}

/** Follows links from `start` and removes them, going straight on wherever it can. */
function takeRun(start: Corner): Point[] {
  const run: Point[] = [start];
  for (let at = start; at.links.size > 0; ) {
    const before = run.at(-2);
    const straight = before && [...at.links].find(({ x, y }) => x === before.x || y === before.y);
    const [next] = straight ? [straight] : at.links;
    at.links.delete(next);
    next.links.delete(at);
    if (straight) run.pop();
    run.push(next);
    at = next;
  }
  return run;
}
