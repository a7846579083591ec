// What a sequential table does, found by trying every change of one input. How its rows are spelled plays no part.
import { type Level, matches, type Row, stateAfter, X } from './table.ts';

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
}

const bitOf = (point: number, input: number): number => (point >> input) & 1;

/** `changing` are the inputs that may change. The others keep any level for ever. */
export function behaviourOf(rows: readonly Row[], width: number, changing: readonly number[]): Behaviour {
  const points = Array.from({ length: 1 << width }, (_, point) => point);
  const rowsAt = points.map((point) => rows.filter((row) => matches(row, point)));
  const arriving = (point: number, input: number, state: Level): Level =>
    stateAfter(rowsAt[point], state, input, 1 - bitOf(point, input));

  /** The largest set of points in which power-up, every way in and every move inside give `level`. */
  const regionOf = (level: Level): Set<number> => {
    const powersUp = (point: number): boolean =>
      level === X || changing.some((input) => stateAfter(rowsAt[point], X, input, X) === level);
    const region = new Set(points.filter(powersUp));
    const holds = (point: number, input: number): boolean =>
      (region.has(point ^ (1 << input)) ? [level] : [0, 1]).every((state) => arriving(point, input, state) === level);
    for (let size = -1; size !== region.size; ) {
      size = region.size;
      for (const point of region) if (!changing.every((input) => holds(point, input))) region.delete(point);
    }
    // That x stays x everywhere does not mean that anything makes it x.
    return level === X && region.size === points.length ? new Set() : region;
  };
  const regions = [0, 1, X].map(regionOf);
  const forced = points.map((point): Level | undefined => {
    const level = regions.findIndex((region) => region.has(point));
    if (level >= 0) return level;
    const byLevels = [0, 1].map((state) => rowsAt[point].find((row) => !row.edge && (row.state >> state) & 1));
    return byLevels.every((row) => row?.gives === X) ? X : undefined;
  });

  const triggers = changing.flatMap((input) =>
    [true, false].flatMap((rises): Trigger[] => {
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
      return next.some((level, at) => level !== undefined && level !== bitOf(at, width))
        ? [{ input, rises, next }]
        : [];
    }),
  );
  return { forced, triggers };
}
