import { unknownOfEntry } from '../../../circuit/test.ts';
import { isFex } from '../../../logic/values/classes.ts';
import type { History, TimedNode } from './history.ts';

const MOST_STEMS = 6;

export interface Cancellation {
  /** From the gate where the X cancels to the point that was asked about. */
  readonly onward: TimedNode[];
  /** The unknowns that reach the gate, ascending. */
  readonly unknowns: number[];
  /** Pairs of paths to different inputs of the gate, each pair from one stem or from two entries of a named unknown. */
  readonly pairs: [TimedNode[], TimedNode[]][];
}

/** Follows a false X back to a gate whose own inputs do not account for it, and finds what reconverges there. */
export function cancellation(history: History, point: TimedNode): Cancellation {
  const onward = [point];
  for (;;) {
    const earlier = history.reasons(onward[onward.length - 1]).find((reason) => isFex(history.classOf(reason)));
    if (earlier === undefined) break;
    onward.push(earlier);
  }
  const [gate] = onward.reverse();
  const reached = new Set([gate]);
  for (const at of reached) for (const operand of history.liveOperands(at)) reached.add(operand);
  const cone = [...reached].sort((a, b) => a - b);
  const entries = cone.map((at) => history.entry(at)).filter((entry) => entry !== undefined);
  const unknowns = [...new Set(entries.map(unknownOfEntry))].sort((a, b) => a - b);
  return { onward, unknowns, pairs: history.reasons(gate).length > 0 ? [] : reconvergences(history, cone) };
}

/** How a point reaches the gate: through its input `pin`, and next through `next`. */
interface Route {
  readonly point: TimedNode;
  readonly pin: number;
  readonly next?: Route;
}

/** Walks back from the last point of `cone`. A point that two of its inputs lead to is a stem; the walk ends there. */
function reconvergences(history: History, cone: readonly TimedNode[]): [TimedNode[], TimedNode[]][] {
  const gate = cone[cone.length - 1];
  // The key is a point, or less than 0 for an unknown, where all the entries of a named one meet.
  const routes = new Map<number, Route[]>();
  const arrive = (key: number, route: Route): void => {
    const known = routes.get(key) ?? [];
    if (known.length < 2 && known[0]?.pin !== route.pin) routes.set(key, [...known, route]);
  };
  for (const [pin, point] of history.liveOperands(gate).entries()) arrive(point, { point, pin });
  const stems: Route[][] = [];
  for (const point of cone.toReversed()) {
    const found = routes.get(point) ?? [];
    const entry = history.entry(point);
    // A fork inside a cell is shown from the net that feeds it.
    if (found.length > 1 && (history.isNet(point) || entry !== undefined)) stems.push(found);
    else
      for (const route of found) {
        if (entry !== undefined) arrive(-1 - unknownOfEntry(entry), route);
        for (const operand of history.liveOperands(point))
          arrive(operand, { point: operand, pin: route.pin, next: route });
      }
  }
  for (const [key, found] of routes) if (key < 0 && found.length > 1) stems.push(found);
  const pathOf = (first: Route): TimedNode[] => {
    const path: TimedNode[] = [];
    for (let route: Route | undefined = first; route; route = route.next) path.push(route.point);
    return [...path, gate];
  };
  return stems
    .slice(0, MOST_STEMS)
    .map((both) => both.toSorted((a, b) => a.pin - b.pin))
    .map(([one, other]) => [pathOf(one), pathOf(other)]);
}
