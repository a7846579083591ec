// The state wires in the gap between two frames.
import type { Point } from '../geometry.ts';

export interface Hop {
  readonly from: Point;
  readonly to: Point;
  /** Hops with the same trunk share their upright stretch. */
  readonly trunk: unknown;
}

export const TRACK = 11;

/** Level wires that are closer than this would seem to touch. */
const CLEARANCE = 6;

/** The corners of each hop's wire, which turns between `left` and `right`. */
export function routesAcross(hops: readonly Hop[], left: number, right: number): Point[][] {
  // Wires that go the same way nest without crossing when the one that is furthest ahead turns first.
  const rank = ({ from, to }: Hop): number => (to.y < from.y ? from.y - 1e7 : 1e7 - from.y);
  const turning = hops.filter(({ from, to }) => from.y !== to.y).sort((a, b) => rank(a) - rank(b));
  const trunks = [...new Set(turning.map(({ trunk }) => trunk))];
  const trackOf = ({ trunk }: Hop): number => trunks.indexOf(trunk);
  const pitch = Math.min(TRACK, (right - left) / (trunks.length + 1));
  return hops.map((hop) => {
    const { from, to } = hop;
    if (from.y === to.y) return [from, to];
    const x = (left + right) / 2 + pitch * (trackOf(hop) - (trunks.length - 1) / 2);
    // A wire that turns later may still be running at the height where this one wants to arrive.
    const blocker = turning.find((other) => trackOf(other) > trackOf(hop) && Math.abs(other.from.y - to.y) < CLEARANCE);
    const y = blocker ? blocker.from.y + Math.sign(from.y - to.y) * TRACK : to.y;
    const jog = blocker ? [y, to.y].map((height) => ({ x: right, y: height })) : [];
    return [from, { x, y: from.y }, { x, y }, ...jog, to];
  });
}
