/**
 * Which sources are dangerous for a failing point. Replaying its counterexamples finds most of them cheaply, and a
 * proof for each remaining pair settles the rest.
 */
import type { Effort } from '../../../solvers/safety/check.ts';
import type { Analysis } from '../../analysis.ts';
import { checkPoints, type PointVerdict } from '../check-points.ts';
import type { Meaning } from '../meanings.ts';
import { type Conditions, liveSources, reachOf, type XProblem } from '../problem.ts';
import type { Results, Verification } from '../results.ts';
import { inRounds } from '../rounds.ts';
import { sourcesAtWork } from '../trace.ts';
import { sourcesSeen } from './attribute.ts';

/** Which dangerous sources to find: those that the counterexamples show, or all, at one check for each. */
export const SOURCE_SEARCHES = ['none', 'seen', 'all'] as const;
export type SourceSearch = (typeof SOURCE_SEARCHES)[number];

/** By default all are found while pairs of a source and a point it reaches, times the netlist's nodes, stay below this. */
const AFFORDABLE = 200_000_000;
/** A pair gets this part of a point's budget. */
const PAIR_SHARE = 10;

interface SourceRequest {
  readonly conditions: Conditions;
  readonly meanings: readonly Meaning[];
  readonly groups: readonly (readonly number[])[];
  readonly search?: SourceSearch;
  readonly limits: Pick<Effort, 'budget' | 'depth'>;
}

/** Adds their sources to failing verdicts. A source is dangerous for a point that fails with only that one unknown. */
export function* findSources(
  problem: XProblem,
  results: Results,
  { conditions, meanings, groups, search, limits }: SourceRequest,
): Analysis<Verification, void> {
  const { netlist } = problem;
  const fails = (meaning: Meaning) => (point: number) => results.get(point, meaning)?.verdict === 'fail';
  if (search === 'none' || !meanings.some((meaning) => groups.flat().some(fails(meaning)))) return;
  const reaches = new Map<number, number[]>();
  let pairs = 0;
  for (const source of liveSources(problem)) {
    const reached = reachOf(problem, [source]);
    const points = [...problem.points.keys()].filter((point) => reached[problem.points[point].node]);
    reaches.set(source, points);
    pairs += points.length;
    yield;
  }
  const complete = search === 'all' || (search === undefined && pairs * netlist.size < AFFORDABLE);
  const effort = { ...limits, budget: Math.ceil(limits.budget / PAIR_SHARE), shortest: false };

  // What is dangerous under the exact meaning is so in three-valued logic too, so the exact one goes first.
  const dangerous = problem.points.map(() => new Set<number>());
  for (const meaning of [...meanings].reverse()) {
    const failing = groups.map((group) => group.filter(fails(meaning)));
    const verdictOf = (point: number): PointVerdict => results.get(point, meaning) as PointVerdict;
    const open = new Map(failing.flat().map((point) => [point, new Set<number>()]));
    for (const [source, points] of reaches) for (const point of points) open.get(point)?.add(source);
    const blame = (point: number, sources: Iterable<number>): void => {
      for (const source of sources) {
        dangerous[point].add(source);
        open.get(point)?.delete(source);
      }
    };
    const publish = (points: number[]): Verification => {
      const names = (sources: Iterable<number> = []): string[] =>
        [...sources].sort((a, b) => a - b).map((source) => problem.sources[source].name);
      for (const point of new Set(points)) {
        const undecidedSources = open.get(point)?.size ? names(open.get(point)) : undefined;
        results.set(point, meaning, { ...verdictOf(point), sources: names(dangerous[point]), undecidedSources });
      }
      return results.snapshot(points);
    };
    for (const point of open.keys()) blame(point, dangerous[point]);

    const name = `Tracing sources (${meaning})`;
    const replays = failing.map((group) => {
      const traces = [...new Set(group.flatMap((point) => verdictOf(point).trace ?? []))];
      return { conditions, meaning, traces, points: group.filter((point) => open.get(point)?.size) };
    });
    const seen = { name, analyser: sourcesSeen, light: true };
    yield* inRounds(netlist, replays, { ...seen, take: (_, point, sources) => blame(point, sources) }, publish);

    const checks = (complete ? [...reaches] : []).map(([source, points]) => {
      return { conditions, meaning, source, effort, points: points.filter((point) => open.get(point)?.has(source)) };
    });
    const take = ({ source }: { source: number }, point: number, { verdict }: PointVerdict): void => {
      if (verdict === 'fail') blame(point, [source]);
      if (verdict === 'pass') open.get(point)?.delete(source);
    };
    yield* inRounds<(typeof checks)[number], PointVerdict, Verification>(
      netlist,
      checks,
      { name, analyser: checkPoints, light: true, take },
      publish,
    );

    // In three-valued logic it may take several sources together.
    for (const point of open.keys()) {
      const { trace } = verdictOf(point);
      if (trace && dangerous[point].size === 0)
        blame(point, yield* sourcesAtWork(problem, meaning, trace, problem.points[point]));
    }
    yield { chunk: publish([...open.keys()]) };
  }
}
