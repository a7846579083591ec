import { type Point, polyline } from '../geometry.ts';

export interface Wire {
  /** Covers no stretch twice, for overlapping dashes would blur into a solid line. */
  readonly path: string;
  /** The same, as points. */
  readonly runs: readonly (readonly Point[])[];
  readonly junctions: readonly Point[];
}

interface Corner extends Point {
  readonly links: Set<Corner>;
}

const keyOf = ({ x, y }: Point): string => `${x} ${y}`;

/** Merges the orthogonal routes from one driver to each of its readers into one tree. */
export function mergeRoutes(routes: readonly (readonly Point[])[]): Wire {
  const corners = new Map<string, Corner>();
  for (const { x, y } of routes.flat())
    if (!corners.has(keyOf({ x, y }))) corners.set(keyOf({ x, y }), { x, y, links: new Set() });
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
  const ends = routes.map((route) => corners.get(keyOf(route[route.length - 1])));
  const [source] = corners.values();
  prune(source, ends);
  const junctions = sorted.filter(({ links }) => links.size > 2).map(({ x, y }) => ({ x, y }));
  const runs: Point[][] = [];
  for (const start of corners.values()) while (start.links.size > 0) runs.push(takeRun(start));
  return { path: runs.map(polyline).join(''), runs, junctions };
}

/** ELK may reach one stretch of wire by two ways. This keeps only the way to each end that has the fewest corners. */
function prune(source: Corner, ends: readonly (Corner | undefined)[]): void {
  const reachedFrom = new Map<Corner, Corner | undefined>([[source, undefined]]);
  for (const corner of reachedFrom.keys()) {
    for (const next of corner.links) if (!reachedFrom.has(next)) reachedFrom.set(next, corner);
    corner.links.clear();
  }
  for (const end of ends)
    for (let at = end; at; at = reachedFrom.get(at)) {
      const before = reachedFrom.get(at);
      if (!before || at.links.has(before)) break;
      at.links.add(before);
      before.links.add(at);
    }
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
