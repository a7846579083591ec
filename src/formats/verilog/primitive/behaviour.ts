// What a sequential table does, found by trying every change of one input. How its rows are spelled plays no part.
import { has, type Level, matches, type Row, stateAfter, X } from './table.ts';

/** A change of one input that can change the state. */
export interface Trigger {
  readonly input: number;
  readonly rises: boolean;
  /** The state after it, by the inputs and then the state as the highest bit; `undefined` where that cannot occur. */
  readonly next: readonly (Level | undefined)[];
}

export interface Behaviour {
  /** By point, the state that those inputs hold it at, however they came about. */
  readonly forced: readonly (Level | undefined)[];
  readonly triggers: readonly Trigger[];
  /** Leaving the forced points can change the state. Then every way out of them is among the triggers. */
  readonly actsOnRelease: boolean;
}

const bitOf = (point: number, input: number): number => (point >> input) & 1;

/** The state once the inputs have gone from x to `point`, if each may be the first or the last without changing it. */
function stateAtPowerUp(rows: readonly Row[], point: number, changing: readonly number[]): Level {
  const rotations = changing.map((_, first) => [...changing.slice(first), ...changing.slice(0, first)]);
  const fitting = rows.filter(({ inputs }) =>
    inputs.every((levels, i) => has(levels, X) || has(levels, bitOf(point, i))),
  );
  const states = [...rotations, ...rotations.map((order) => order.toReversed())].map((order) =>
    order.reduce((state, input, step) => {
      const levelOf = (i: number): Level => (order.indexOf(i) > step ? X : bitOf(point, i));
      const rowsNow = fitting.filter(({ inputs }) => inputs.every((levels, i) => has(levels, levelOf(i))));
      return stateAfter(rowsNow, state, input, X);
    }, X),
  );
  return states.every((state) => state === states[0]) ? states[0] : X;
}

/** `changing` are the inputs that may change. The others keep any level for ever. */
export function behaviourOf(rows: readonly Row[], width: number, changing: readonly number[]): Behaviour {
  const points = Array.from({ length: 1 << width }, (_, point) => point);
  const rowsAt = points.map((point) => rows.filter((row) => matches(row, point)));
  const arriving = (point: number, input: number, state: Level): Level =>
    stateAfter(rowsAt[point], state, input, 1 - bitOf(point, input));

  const atPowerUp = points.map((point) => stateAtPowerUp(rows, point, changing));

  /** The largest set of points in which power-up, every way in and every move inside give `level`. */
  const regionOf = (level: Level): Set<number> => {
    const region = new Set(points.filter((point) => level === X || atPowerUp[point] === level));
    const holds = (point: number, input: number): boolean =>
      (region.has(point ^ (1 << input)) ? [level] : [0, 1]).every((state) => arriving(point, input, state) === level);
    for (let size = -1; size !== region.size; ) {
      size = region.size;
      for (const point of region) if (!changing.every((input) => holds(point, input))) region.delete(point);
    }
    // Where there is no way in, that x stays x does not mean that anything makes it x.
    const still = changing.reduce((mask, input) => mask & ~(1 << input), points.length - 1);
    const withWayIn = new Set(points.filter((point) => !region.has(point)).map((point) => point & still));
    const isSpoilt = (point: number): boolean =>
      changing.every((input) => [0, 1].every((state) => arriving(point, input, state) === X));
    return new Set([...region].filter((point) => level !== X || withWayIn.has(point & still) || isSpoilt(point)));
  };
  const regions = [0, 1, X].map(regionOf);
  const forced = points.map((point): Level | undefined => {
    const level = regions.findIndex((region) => region.has(point));
    if (level >= 0) return level;
    const byLevels = [0, 1].map((state) => rowsAt[point].find((row) => !row.edge && (row.state >> state) & 1));
    return byLevels.every((row) => row?.gives === X) ? X : undefined;
  });

  const edges = changing.flatMap((input) =>
    [true, false].map((rises) => {
      const next = [0, 1].flatMap((state) =>
        points.map((point) => {
          const before = forced[point ^ (1 << input)];
          if (bitOf(point, input) !== Number(rises) || forced[point] !== undefined) return undefined;
          if (before === X) {
            // An x in place of an x is no change.
            const after = arriving(point, input, X);
            return after === X ? state : after;
          }
          return before === undefined || before === state ? arriving(point, input, state) : undefined;
        }),
      );
      const cases = [...next.keys()].filter((at) => next[at] !== undefined);
      const changes = cases.filter((at) => next[at] !== bitOf(at, width));
      const releases = (at: number): boolean => forced[(at % points.length) ^ (1 << input)] !== undefined;
      return {
        input,
        rises,
        next,
        acts: changes.length > 0,
        releases: cases.some(releases),
        actsOnRelease: changes.some(releases),
      };
    }),
  );
  const actsOnRelease = edges.some((edge) => edge.actsOnRelease);
  return { forced, actsOnRelease, triggers: edges.filter(({ acts, releases }) => acts || (actsOnRelease && releases)) };
}
