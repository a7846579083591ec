// Finds orthogonal wires on a grid, by the negotiation of McMurchie and Ebeling's "PathFinder". Each point of the grid
// has a level track and an upright one. A wire that passes straight through takes one, and a corner or a junction takes
// both, so two nets that share no track can only cross. A shared track grows dearer until one of its nets gives way.
import type { Box, Point } from '../geometry.ts';
import { GRID } from './places.ts';

/** Where a net leaves its driver and where it enters its readers, all level and all on the grid. */
export interface Terminals {
  readonly source: Point;
  readonly sinks: readonly Point[];
}

export interface Routing {
  /** For each net, its branches. Each starts at the source or on an earlier branch, and ends at the sink of its index. */
  readonly branches: readonly (readonly Point[][])[];
  /** No wire runs along another or through an obstacle. */
  readonly isClean: boolean;
}

const COST = { step: 4, bend: 13, crossing: 17, beside: 1, shared: 50, contested: 12, obstacle: 1500 };

/** Every net is routed again in the second round, when it can see all the others. Later rounds only settle conflicts. */
const FULL_ROUNDS = 2;
const MOST_ROUNDS = 16;

const trackAt = (point: number, isUpright: boolean): number => 2 * point + Number(isUpright);
const pointOf = (track: number): number => track >> 1;
const isUpright = (track: number): boolean => track % 2 === 1;
const otherTrack = (track: number): number => track ^ 1;

class Grid {
  private readonly columns: number;
  private readonly rows: number;
  private readonly blocked: Uint8Array;
  private readonly users: Uint16Array;
  private readonly history: Uint16Array;
  private readonly distance: Int32Array;
  private readonly previous: Int32Array;
  /** The search in which `distance` was last set, which saves clearing it. */
  private readonly visit: Int32Array;
  private searches = 0;

  constructor(
    private readonly area: Box,
    obstacles: readonly Box[],
  ) {
    [this.columns, this.rows] = [area.width / GRID + 1, area.height / GRID + 1];
    const tracks = 2 * this.columns * this.rows;
    this.blocked = new Uint8Array(tracks / 2);
    [this.users, this.history] = [new Uint16Array(tracks), new Uint16Array(tracks)];
    [this.distance, this.previous, this.visit] = [0, 1, 2].map(() => new Int32Array(tracks));
    for (const { x, y, width, height } of obstacles)
      for (let row = Math.ceil(y / GRID); row * GRID <= y + height; row++)
        for (let column = Math.ceil(x / GRID); column * GRID <= x + width; column++)
          this.blocked[pointOf(this.levelTrack({ x: column * GRID, y: row * GRID }))] = 1;
  }

  levelTrack({ x, y }: Point): number {
    return trackAt(((y - this.area.y) / GRID) * this.columns + (x - this.area.x) / GRID, false);
  }

  placeOf(track: number): Point {
    const point = pointOf(track);
    return { x: this.area.x + GRID * (point % this.columns), y: this.area.y + GRID * Math.floor(point / this.columns) };
  }

  occupy(tracks: Iterable<number>, change: 1 | -1): void {
    for (const track of tracks) this.users[track] += change;
  }

  isShared = (track: number): boolean => this.users[track] > 1;

  isBlocked = (track: number): boolean => this.blocked[pointOf(track)] === 1;

  contest(track: number): void {
    this.history[track] += COST.contested;
  }

  /** The cheapest tracks from any of `tree` to `goal`, by A*. Costs are small integers, so the queue is one of buckets. */
  search(tree: Iterable<number>, goal: number, round: number): number[] {
    const { columns, rows, blocked, users, history, distance, previous, visit } = this;
    const search = ++this.searches;
    const [goalColumn, goalRow] = [pointOf(goal) % columns, Math.floor(pointOf(goal) / columns)];
    const estimate = (track: number): number => {
      const across = Math.abs((pointOf(track) % columns) - goalColumn);
      const down = Math.abs(Math.floor(pointOf(track) / columns) - goalRow);
      return COST.step * (across + down) + COST.bend * (isUpright(track) ? 1 : down > 0 ? 2 : 0);
    };
    const buckets = new Map<number, number[]>();
    let least = Infinity;
    const reach = (track: number, cost: number, from: number): void => {
      if (visit[track] === search && distance[track] <= cost) return;
      visit[track] = search;
      distance[track] = cost;
      previous[track] = from;
      const total = cost + estimate(track);
      const bucket = buckets.get(total);
      if (bucket) bucket.push(track);
      else buckets.set(total, [track]);
      least = Math.min(least, total);
    };
    const enter = (track: number, from: number, cost: number): void => {
      const point = pointOf(track);
      const side = isUpright(track) ? 1 : columns;
      const toll =
        history[track] +
        users[track] * COST.shared * (round + 1) +
        (users[otherTrack(track)] > 0 ? COST.crossing : 0) +
        (blocked[point] ? COST.obstacle : blocked[point - side] || blocked[point + side] ? COST.beside : 0);
      reach(track, distance[from] + cost + toll, from);
    };
    for (const track of tree) reach(track, 0, -1);
    for (;;) {
      const track = buckets.get(least)?.pop();
      if (track === goal) break;
      if (track === undefined) least++;
      else if (distance[track] + estimate(track) === least) {
        const point = pointOf(track);
        const [position, count, stride] = isUpright(track)
          ? [Math.floor(point / columns), rows, 2 * columns]
          : [point % columns, columns, 2];
        enter(otherTrack(track), track, COST.bend);
        if (position > 0) enter(track - stride, track, COST.step);
        if (position < count - 1) enter(track + stride, track, COST.step);
      }
    }
    const path: number[] = [];
    for (let track = goal; track >= 0; track = previous[track]) path.push(track);
    return path.reverse();
  }
}

const apart = (one: Point, other: Point): number => Math.abs(one.x - other.x) + Math.abs(one.y - other.y);

/** `area` lies on the grid, and holds all terminals and obstacles. */
export function route(nets: readonly Terminals[], obstacles: readonly Box[], area: Box): Routing {
  const grid = new Grid(area, obstacles);
  const trees = nets.map(({ source, sinks }) => new Set([source, ...sinks].map((end) => grid.levelTrack(end))));
  for (const tree of trees) grid.occupy(tree, 1);
  const branches = nets.map((): Point[][] => []);
  const reroute = (net: number, round: number): void => {
    const { source, sinks } = nets[net];
    grid.occupy(trees[net], -1);
    const tree = new Set([grid.levelTrack(source)]);
    // A sink that is level with the source gets the trunk, from which the others branch.
    const rank = (sink: Point): number => (sink.y === source.y && sink.x >= source.x ? 0 : apart(source, sink));
    for (const index of [...sinks.keys()].sort((a, b) => rank(sinks[a]) - rank(sinks[b]))) {
      const path = grid.search(tree, grid.levelTrack(sinks[index]), round);
      for (const track of path) tree.add(track);
      const corners = path.filter((track, i) => i === 0 || i === path.length - 1 || path[i + 1] === otherTrack(track));
      branches[net][index] = corners.map((track) => grid.placeOf(track));
    }
    trees[net] = tree;
    grid.occupy(tree, 1);
  };
  const lengths = nets.map(({ source, sinks }) => Math.max(0, ...sinks.map((sink) => apart(source, sink))));
  const order = [...nets.keys()].sort((a, b) => lengths[a] - lengths[b]);
  const sharedBy = (net: number): number[] => [...trees[net]].filter(grid.isShared);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const net of order) if (round < FULL_ROUNDS || sharedBy(net).length > 0) reroute(net, round);
    const shared = order.flatMap(sharedBy);
    if (shared.length === 0 && round + 1 >= FULL_ROUNDS) break;
    for (const track of shared) grid.contest(track);
  }
  const isClean = trees.every((tree) => ![...tree].some((track) => grid.isShared(track) || grid.isBlocked(track)));
  return { branches, isClean };
}
