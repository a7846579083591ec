import { positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { checkPoints, type PointsTask, type Verdict } from './check-points.ts';
import { MEANINGS, type Meaning } from './meanings.ts';
import {
  type Conditions,
  liveSources,
  type Point,
  problemFor,
  reachOf,
  type Source,
  type XProblem,
} from './problem.ts';
import { sourcesAtWork } from './trace.ts';

export const DEFAULT_BUDGET = 50_000;
export const DEFAULT_DEPTH = 10_000;

export interface VerifyOptions extends Conditions {
  /** By default both. */
  readonly meaning?: Meaning;
  /** For each point: conflicts and SAT calls, added up. */
  readonly budget?: number;
  /** The most checked frames in which to look for a counterexample. */
  readonly depth?: number;
  /** Whether to find the dangerous sources of each failing point; by default it does. */
  readonly findSources?: boolean;
  /** Names of the only points to check. */
  readonly only?: readonly string[];
  /** Do only part `index`, from 1, of `count`. */
  readonly shard?: { readonly index: number; readonly count: number };
}

export type PointResult = Point & { readonly [M in Meaning]?: Verdict };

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

/** Points are screened in groups with a small budget; those left get the whole budget, in smaller groups. */
const SCREEN = { points: 128, budget: 2000, depth: 32 };
const HARD_POINTS = 8;
/** The budgets of all pairs of a source and a point together, in units of one point's budget. */
const SOURCE_BUDGETS = 200;
const TASKS_PER_ROUND = 16;
/** Below this many nodes, screening takes less time than starting a worker. */
const SMALL_NETLIST = 12_000;

/** Can an X source ever corrupt an output or a scan flip-flop? After Dehbashi et al. */
export function* verify(netlist: Netlist, options: VerifyOptions): Analysis<Verification, Verification> {
  return yield* new Verifier(problemFor(netlist, options), options).run();
}

class Verifier {
  private readonly results = new Map<number, PointResult>();
  private readonly meanings: readonly Meaning[];
  private readonly conditions: Conditions;
  private readonly budget: number;
  private readonly depth: number;

  constructor(
    private readonly problem: XProblem,
    private readonly options: VerifyOptions,
  ) {
    const { scan, setUp, constraints, waived, meaning } = options;
    this.conditions = { scan, setUp, constraints, waived };
    this.meanings = meaning ? [meaning] : MEANINGS;
    this.budget = options.budget ?? DEFAULT_BUDGET;
    this.depth = options.depth ?? DEFAULT_DEPTH;
  }

  *run(): Analysis<Verification, Verification> {
    const groups = this.plan();
    yield { chunk: this.snapshot(), progress: 0 };
    for (const meaning of this.meanings) {
      const small = { budget: Math.min(SCREEN.budget, this.budget), depth: Math.min(SCREEN.depth, this.depth) };
      const open = (group: readonly number[]): number[] => group.filter((point) => this.isOpen(point, meaning));
      yield* this.decide(meaning, groups.map(open), small, 'Screening');
      const hard = groups.flatMap((group) => pieces(open(group), HARD_POINTS));
      yield* this.decide(meaning, hard, { budget: this.budget, depth: this.depth }, 'Proving');
    }
    if (this.options.findSources !== false) yield* this.findSources();
    return this.snapshot();
  }

  /** Passes the points that no source reaches, and groups the rest. A shard takes whole groups, which fixes verdicts. */
  private plan(): number[][] {
    const { problem, results } = this;
    const { only, shard: { index, count } = { index: 1, count: 1 } } = this.options;
    const names = problem.points.map(({ name }) => name);
    const asked = only ? [...new Set(positionsOf(only, names, 'observation point'))] : [...names.keys()];
    const reached = reachOf(problem, liveSources(problem));
    const isReached = (point: number): boolean => reached[problem.points[point].node] === 1;
    const mine = (_: unknown, position: number): boolean => position % count === index - 1;
    const groups = pieces(asked.filter(isReached), SCREEN.points).filter(mine);
    const safe = asked.filter((point) => !isReached(point)).filter(mine);
    for (const point of [...safe, ...groups.flat()].sort((a, b) => a - b)) {
      const open: Verdict = { verdict: 'explored', frame: problem.setUp.frames.length };
      const verdicts = this.meanings.map((meaning) => [meaning, isReached(point) ? open : { verdict: 'pass' }]);
      results.set(point, { ...problem.points[point], ...Object.fromEntries(verdicts) });
    }
    return groups;
  }

  private *decide(
    meaning: Meaning,
    groups: readonly number[][],
    limits: { budget: number; depth: number },
    stage: 'Screening' | 'Proving',
  ): Analysis<Verification, void> {
    const effort = { ...limits, shortest: true };
    const tasks = groups.map((points) => ({ conditions: this.conditions, meaning, points, effort }));
    yield* this.inRounds(tasks, `${stage} (${meaning})`, stage === 'Screening', (_, point, verdict) => {
      if (verdict.verdict === 'explored' && this.verdict(point, meaning).verdict === 'fail') return;
      this.update(point, meaning, verdict);
      // Three-valued logic errs only on the safe side.
      if (verdict.verdict === 'pass' && this.meanings.includes('exact')) this.update(point, 'exact', verdict);
    });
  }

  /** A source is dangerous for a point if the point fails with that source as the only unknown one. */
  private *findSources(): Analysis<Verification, void> {
    const { problem, conditions } = this;
    const fails = (point: number, meaning: Meaning): boolean => this.verdict(point, meaning).verdict === 'fail';
    const failing = [...this.results.keys()].filter((point) => this.meanings.some((meaning) => fails(point, meaning)));
    if (failing.length === 0) return;
    const reaches = new Map<number, number[]>();
    let pairs = 0;
    for (const source of liveSources(problem)) {
      const reached = reachOf(problem, [source]);
      for (const { node } of problem.points) pairs += reached[node];
      reaches.set(
        source,
        failing.filter((point) => reached[problem.points[point].node]),
      );
      yield;
    }
    const budget = Math.floor(this.budget * Math.min(1, SOURCE_BUDGETS / pairs));
    const effort = { budget, depth: this.depth, shortest: false };

    for (const meaning of [...this.meanings].reverse()) {
      const failed = failing.filter((point) => fails(point, meaning));
      // What is dangerous under the exact meaning is dangerous in three-valued logic too.
      for (const point of failed)
        this.amend(point, meaning, { sources: this.results.get(point)?.exact?.sources ?? [] });
      const tasks = [...reaches].map(([source, points]) => {
        const { name } = problem.sources[source];
        const open = points.filter((point) => this.verdict(point, meaning).sources?.includes(name) === false);
        return { conditions, meaning, source, points: open, effort };
      });
      yield* this.inRounds(tasks, `Tracing sources (${meaning})`, true, ({ source = 0 }, point, { verdict }) => {
        if (verdict !== 'pass') this.blame(point, meaning, source, verdict === 'fail' ? 'sources' : 'undecidedSources');
      });
      for (const point of failed) yield* this.blameByTrace(point, meaning);
      yield { chunk: this.snapshot(failed) };
    }
  }

  /** For a point that no source was shown to break alone: in three-valued logic it may take several together. */
  private *blameByTrace(point: number, meaning: Meaning): Analysis<never, void> {
    const { sources = [], trace } = this.verdict(point, meaning);
    if (sources.length > 0 || !trace) return;
    for (const source of yield* sourcesAtWork(this.problem, meaning, trace, this.problem.points[point].node))
      this.blame(point, meaning, source, 'sources');
  }

  private blame(point: number, meaning: Meaning, source: number, list: 'sources' | 'undecidedSources'): void {
    const { name } = this.problem.sources[source];
    const before = this.verdict(point, meaning);
    const others = before.undecidedSources?.filter((other) => other !== name);
    const undecidedSources = others?.length ? others : undefined;
    this.amend(point, meaning, { undecidedSources, [list]: [...(before[list] ?? []), name] });
  }

  private *inRounds(
    all: readonly PointsTask[],
    stage: string,
    light: boolean,
    take: (task: PointsTask, point: number, verdict: Verdict) => void,
  ): Analysis<Verification, void> {
    const { netlist } = this.problem;
    const rounds = pieces(
      all.filter(({ points }) => points.length > 0),
      TASKS_PER_ROUND,
    );
    for (const [round, tasks] of rounds.entries()) {
      yield { stage, progress: round / rounds.length };
      let answers: Verdict[][] = [];
      if (light && netlist.size < SMALL_NETLIST)
        for (const task of tasks) answers.push(yield* checkPoints(netlist, task));
      else answers = yield* inParallel(checkPoints, netlist, tasks);
      for (const [i, task] of tasks.entries())
        for (const [position, point] of task.points.entries()) take(task, point, answers[i][position]);
      yield { chunk: this.snapshot(new Set(tasks.flatMap(({ points }) => points))) };
    }
  }

  private isOpen(point: number, meaning: Meaning): boolean {
    const { verdict, maybeEarlier } = this.verdict(point, meaning);
    return verdict === 'explored' || maybeEarlier === true;
  }

  private verdict(point: number, meaning: Meaning): Verdict {
    return this.results.get(point)?.[meaning] as Verdict;
  }

  private update(point: number, meaning: Meaning, verdict: Verdict): void {
    this.results.set(point, { ...(this.results.get(point) as PointResult), [meaning]: verdict });
  }

  private amend(point: number, meaning: Meaning, fields: Partial<Verdict>): void {
    this.update(point, meaning, { ...this.verdict(point, meaning), ...fields });
  }

  private snapshot(points: Iterable<number> = this.results.keys()): Verification {
    return {
      sources: this.problem.sources,
      points: Array.from(points, (point) => this.results.get(point) as PointResult),
    };
  }
}

/** As few pieces of at most `most` items as will do, of about equal length. */
function pieces<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / most);
  const edge = (piece: number): number => Math.round((piece * items.length) / count);
  return Array.from({ length: count }, (_, piece) => items.slice(edge(piece), edge(piece + 1)));
}
