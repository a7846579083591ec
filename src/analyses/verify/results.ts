import type { PointVerdict } from './check-points.ts';
import type { Meaning } from './meanings.ts';
import type { ObservationPoint } from './points.ts';
import type { Source, XProblem } from './problem.ts';

export type PointResult = ObservationPoint & { readonly [M in Meaning]?: PointVerdict };

export interface Verification {
  readonly sources: readonly Source[];
  readonly points: readonly PointResult[];
}

/** Fails in three-valued logic, though no X can really arrive. */
export const isFalseAlarm = ({ ternary, exact }: PointResult): boolean =>
  ternary?.verdict === 'fail' && exact?.verdict === 'pass';

/** The first chunk has every point, and each later one the points that changed. */
export function withChunk(sofar: Verification | undefined, chunk: Verification): Verification {
  const changed = new Map(chunk.points.map((point) => [point.node, point]));
  return sofar ? { ...sofar, points: sofar.points.map((point) => changed.get(point.node) ?? point) } : chunk;
}

/** The verdicts so far, by index of point. What it hands out never changes afterwards. */
export class Results {
  private readonly points = new Map<number, PointResult>();

  constructor(private readonly problem: XProblem) {}

  get(point: number, meaning: Meaning): PointVerdict | undefined {
    return this.points.get(point)?.[meaning];
  }

  set(point: number, meaning: Meaning, verdict: PointVerdict): void {
    this.points.set(point, { ...(this.points.get(point) ?? this.problem.points[point]), [meaning]: verdict });
  }

  snapshot(points: Iterable<number> = this.points.keys()): Verification {
    const results = Array.from(new Set(points), (point) => this.points.get(point) as PointResult);
    return { sources: this.problem.sources, points: results };
  }
}
