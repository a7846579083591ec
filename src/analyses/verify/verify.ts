/**
 * Proofs that no X gets out, after Dehbashi et al. The netlist and its X sources become a state machine with a bad
 * literal for each observation point, which goes to the model checker. `blame/` then finds the sources at fault, and
 * `advice/` the cures.
 */

import { positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { checkSafety, type Effort } from '../../solvers/safety/check.ts';
import type { Analysis } from '../analysis.ts';
import { findSources, type SourceSearch } from './blame/sources.ts';
import { checkPoints, type PointVerdict } from './check-points.ts';
import { encode } from './encode.ts';
import { MEANINGS, type Meaning } from './meanings.ts';
import { type Conditions, conditionsIn, liveSources, problemFor, reachOf, type XProblem } from './problem.ts';
import { Results, type Verification } from './results.ts';
import { inRounds, pieces } from './rounds.ts';

export const DEFAULT_BUDGET = 20_000;
export const DEFAULT_DEPTH = 10_000;

export interface VerifyOptions extends Conditions {
  /** By default both. */
  readonly meaning?: Meaning;
  /** For each point: conflicts and SAT calls, added up. */
  readonly budget?: number;
  /** The most checked frames in which to look for a counterexample. */
  readonly depth?: number;
  /** By default `all` where the problem is small enough, and `seen` otherwise. */
  readonly sources?: SourceSearch;
  /** Names of the only points to check. */
  readonly only?: readonly string[];
  /** Do only part `index`, from 1, of `count`. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** Points are screened in groups with a small budget; those left get the whole budget, in smaller groups. */
const SCREEN = { points: 128, budget: 2000, depth: 32 };
const HARD_POINTS = 8;

/** Can an X source ever corrupt an output or a scan flip-flop? After Dehbashi et al. */
export function* verify(netlist: Netlist, options: VerifyOptions): Analysis<Verification, Verification> {
  const { budget = DEFAULT_BUDGET, depth = DEFAULT_DEPTH } = options;
  const conditions = conditionsIn(options);
  const meanings = options.meaning ? [options.meaning] : MEANINGS;
  const problem = problemFor(netlist, conditions);
  const results = new Results(problem);
  const { safe, groups } = plan(problem, options);
  const start: PointVerdict = { verdict: 'explored', frame: problem.setUp.frames.length };
  for (const point of [...safe, ...groups.flat()].sort((a, b) => a - b))
    for (const meaning of meanings) results.set(point, meaning, safe.has(point) ? { verdict: 'pass' } : start);
  yield { chunk: results.snapshot(), progress: 0 };

  for (const meaning of meanings) {
    const isOpen = (point: number): boolean => {
      const { verdict, maybeEarlier } = results.get(point, meaning) as PointVerdict;
      return verdict === 'explored' || maybeEarlier === true;
    };
    const take = (_task: unknown, point: number, verdict: PointVerdict): void => {
      if (verdict.verdict === 'explored' && results.get(point, meaning)?.verdict === 'fail') return;
      // Three-valued logic errs only on the safe side, so its proofs hold under both meanings.
      for (const each of verdict.verdict === 'pass' && meaning === 'ternary' ? meanings : [meaning])
        results.set(point, each, verdict);
    };
    for (const light of [true, false]) {
      const small = { budget: Math.min(SCREEN.budget, budget), depth: Math.min(SCREEN.depth, depth) };
      const effort = { ...(light ? small : { budget, depth }), shortest: true };
      const tasks = groups
        .flatMap((group) => pieces(group.filter(isOpen), light ? SCREEN.points : HARD_POINTS))
        .map((points) => ({ conditions, meaning, points, effort }));
      const stage = { name: `${light ? 'Screening' : 'Proving'} (${meaning})`, analyser: checkPoints, light, take };
      yield* inRounds(netlist, tasks, stage, (points) => results.snapshot(points));
    }
  }
  const isClean = (point: number): boolean => meanings.some((one) => results.get(point, one)?.verdict !== 'fail');
  const passed = [...safe, ...groups.flat()].filter(isClean);
  for (const point of yield* neverWatched(problem, passed, { budget, depth }))
    for (const meaning of meanings) results.set(point, meaning, { ...start, neverWatched: true });
  const request = { conditions, meanings, groups, search: options.sources, limits: { budget, depth } };
  yield* findSources(problem, results, request);
  return results.snapshot();
}

/** Those of `points` whose condition holds in no frame of any test. */
function* neverWatched(
  problem: XProblem,
  points: readonly number[],
  limits: Pick<Effort, 'budget' | 'depth'>,
): Analysis<never, number[]> {
  const keyOf = (point: number): string => JSON.stringify(problem.points[point].when);
  const conditional = points.filter((point) => problem.points[point].when);
  const distinct = [...new Map(conditional.map((point) => [keyOf(point), point])).values()];
  if (distinct.length === 0) return [];
  const { machine } = encode(problem, 'exact', liveSources(problem), distinct, true, true);
  const findings = yield* checkSafety(machine, { ...limits, shortest: false });
  const never = new Set(distinct.filter((_, at) => findings[at].proved).map(keyOf));
  return conditional.filter((point) => never.has(keyOf(point)));
}

/**
 * Sets apart the points that no source reaches, and groups the rest. Points of a group share work and budgets are
 * finite, so a shard takes whole groups: its verdicts are then those of an unsharded run.
 */
function plan(problem: XProblem, { only, shard }: VerifyOptions): { safe: Set<number>; groups: number[][] } {
  const names = problem.points.map(({ name }) => name);
  const asked = only ? [...new Set(positionsOf(only, names, 'observation point'))] : [...names.keys()];
  const reached = reachOf(problem, liveSources(problem));
  const isReached = (point: number): boolean => reached[problem.points[point].node] === 1;
  const isMine = (_: unknown, position: number): boolean => !shard || position % shard.count === shard.index - 1;
  return {
    safe: new Set(asked.filter((point) => !isReached(point)).filter(isMine)),
    groups: pieces(asked.filter(isReached), SCREEN.points).filter(isMine),
  };
}
