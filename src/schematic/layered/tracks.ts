import { GRID } from '../layout/elk-graph.ts';
import { type Crossover, EAST, heightOf, type Port, WEST } from './graph.ts';

/** Level wires that are closer than this would look like one. */
const APART = GRID / 2;

/** An upright stretch of wire in a channel. */
export interface Riser {
  /** The heights at which wires leave it, by side. */
  readonly arms: readonly [number[], number[]];
  readonly top: number;
  readonly bottom: number;
  readonly ports: readonly Port[];
  /** The height at which it goes over to the other riser of its net, if it has one. */
  readonly jog?: number;
  /** From the west. */
  track: number;
}

function riserOf(west: number[], east: number[], ports: readonly Port[], jog?: number): Riser {
  const [top, bottom] = [Math.min(...west, ...east), Math.max(...west, ...east)];
  return { arms: [west, east], top, bottom, ports, jog, track: 0 };
}

const overlap = (a: Riser, b: Riser): boolean => a.top < b.bottom + APART && b.top < a.bottom + APART;

/** Otherwise a western arm of `a` would run along an eastern arm of `b`, or the jog between them would run backwards. */
function mustPrecede(a: Riser, b: Riser): boolean {
  if (a === b || !overlap(a, b)) return false;
  if (a.jog !== undefined && a.jog === b.jog) return a.arms[EAST].includes(a.jog);
  return a.arms[WEST].some((y) => b.arms[EAST].some((other) => Math.abs(y - other) < APART));
}

function armsThrough({ top, bottom }: Riser, arms: readonly number[]): number {
  let count = 0;
  for (const y of arms) if (y > top && y < bottom) count++;
  return count;
}

const crossings = (west: Riser, east: Riser): number =>
  armsThrough(east, west.arms[EAST]) + armsThrough(west, east.arms[WEST]);

/** Two nets that swap heights would each have to precede the other, so one is cut in two at a free height. */
function halvesOf({ arms, top, bottom, ports }: Riser, taken: number[]): Riser[] {
  let jog = APART * Math.round((top + bottom) / 2 / APART);
  const isClear = (heights: number[], by: number): boolean => heights.every((y) => Math.abs(y - jog) >= by);
  for (let step = 1; jog < 0 || !isClear(taken, APART) || !isClear(arms.flat(), GRID); step++)
    jog += APART * (step % 2 ? step : -step);
  taken.push(jog);
  const [onWestBank, onEastBank] = [EAST, WEST].map((facing) => ports.filter(({ side }) => side === facing));
  return [riserOf(arms[WEST], [jog], onWestBank, jog), riserOf([jog], arms[EAST], onEastBank, jog)];
}

/** Cuts risers until none has to precede itself. */
function withoutCycles(risers: readonly Riser[], taken: number[]): Riser[] {
  const states = new Map<Riser, 'open' | 'done' | 'cut'>();
  const visit = (riser: Riser): void => {
    states.set(riser, 'open');
    for (const next of risers) {
      if (!mustPrecede(riser, next)) continue;
      if (!states.has(next)) visit(next);
      else if (states.get(next) === 'open') return void states.set(riser, 'cut');
    }
    states.set(riser, 'done');
  };
  for (const riser of risers) if (!states.has(riser)) visit(riser);
  return risers.flatMap((riser) => (states.get(riser) === 'cut' ? halvesOf(riser, taken) : riser));
}

/** Gives a track to each net that changes height in a channel, from west to east in an order with few crossings. */
export function assignTracks(channel: readonly Crossover[]): Riser[] {
  const all = channel.map(([west, east]) => riserOf(west.map(heightOf), east.map(heightOf), [...west, ...east]));
  const risers = withoutCycles(
    all.filter(({ top, bottom }) => top < bottom),
    all.flatMap(({ arms }) => arms.flat()),
  );
  // For each riser, how many must still go before it, and how many crossings it would add by going next.
  const waiting = new Set(risers.map((riser) => ({ riser, blockers: 0, regret: 0 })));
  const count = (other: Riser, sign: number): void => {
    for (const one of waiting) {
      if (one.riser === other || !overlap(one.riser, other)) continue;
      if (mustPrecede(other, one.riser)) one.blockers += sign;
      one.regret += sign * Math.max(0, crossings(one.riser, other) - crossings(other, one.riser));
      if (sign < 0) one.riser.track = Math.max(one.riser.track, other.track + 1);
    }
  };
  for (const riser of risers) count(riser, 1);
  while (waiting.size > 0) {
    const next = [...waiting].reduce((a, b) => ((b.blockers - a.blockers || b.regret - a.regret) < 0 ? b : a));
    waiting.delete(next);
    count(next.riser, -1);
  }
  return risers;
}
