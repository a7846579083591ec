import type { Point } from '../geometry.ts';
import type { Drawing } from './drawing.ts';

/** One crossing costs as much as this many turns of a wire. */
export const CROSSING = 3;

/** So does this much wire, or this much of the drawing's height or width. */
const LENGTH_PER_TURN = 400;
const SIZE_PER_TURN = 60;

interface Stretch {
  readonly net: string;
  readonly from: Point;
  readonly to: Point;
}

const inside = (value: number, a: number, b: number): boolean => (value - a) * (value - b) < 0;

/** How often wires of different nets cross, and how untidy the drawing is in all. */
export function clutterOf({ nets, width, height }: Drawing): { crossings: number; cost: number } {
  const stretches = nets.flatMap(({ name, wire }) =>
    wire.runs.flatMap((run) => run.slice(1).map((to, i): Stretch => ({ net: name, from: run[i], to }))),
  );
  const upright = stretches.filter(({ from, to }) => from.x === to.x);
  let [crossings, length] = [0, 0];
  for (const { net, from, to } of stretches) {
    length += Math.abs(to.x - from.x) + Math.abs(to.y - from.y);
    for (const other of upright)
      if (other.net !== net && inside(other.from.x, from.x, to.x) && inside(from.y, other.from.y, other.to.y))
        crossings++;
  }
  const cost = CROSSING * crossings + upright.length + length / LENGTH_PER_TURN + (width + height) / SIZE_PER_TURN;
  return { crossings, cost };
}
