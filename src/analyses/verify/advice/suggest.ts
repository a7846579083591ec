import { InputError } from '../../../base/errors.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Analysis, quietly } from '../../analysis.ts';
import { checkPoints } from '../check-points.ts';
import type { Meaning } from '../meanings.ts';
import { type Conditions, conditionsIn, liveSources, problemFor, reachOf } from '../problem.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH, type VerifyOptions, verify } from '../verify.ts';
import { holdsState, type Isolation, isolate } from './isolate.ts';

/** Trials that only try another constant, which may let one source mask another, stop after this many. */
const MOST_FLIPS = 48;
/** A trial that is hard to decide counts as failed at first, so each gets a small part of the budget. */
const TRIAL_SHARE = 20;

/**
 * A small set of isolations under which every point is proved to pass. It isolates all sources, which leaves no X, and
 * then frees one after another wherever the proof still goes through, until none can be spared.
 */
export function* suggest(netlist: Netlist, options: VerifyOptions): Analysis<never, Isolation[]> {
  const { meaning = 'exact' } = options;
  const conditions = conditionsIn(options);
  const problem = problemFor(netlist, conditions);
  const budget = Math.ceil((options.budget ?? DEFAULT_BUDGET) / TRIAL_SHARE);
  const passes = (isolations: readonly Isolation[], effort = budget): Analysis<never, boolean> => {
    const isolated = isolate(netlist, conditions, isolations);
    return allPass(isolated.netlist, isolated.conditions, meaning, effort);
  };
  const cure = (source: number): Isolation => {
    const { name } = problem.sources[source];
    return { source: name, by: holdsState(problem.sources[source]) ? 'init' : 'mux', value: 0 };
  };

  yield { stage: 'Finding the dangerous sources' };
  const { points } = yield* quietly(verify(netlist, { ...conditions, meaning, budget: options.budget }));
  if (points.every((point) => point[meaning]?.verdict === 'pass')) return [];
  const blamed = new Set(points.flatMap((point) => point[meaning]?.sources ?? []));
  const all = liveSources(problem).map(cure);
  const dangerous = all.filter(({ source }) => blamed.has(source));
  const start = (yield* passes(dangerous)) ? dangerous : all;
  if (start === all && !(yield* passes(all)))
    throw new InputError('No isolation helps: an X arises inside a scan cell, where no multiplexer can go.');

  let best = start;
  let flips = 0;
  for (const [i, { source }] of start.entries()) {
    yield { stage: 'Freeing sources', progress: i / start.length };
    const rest = best.filter((isolation) => isolation.source !== source);
    const shares = ({ source: other }: Isolation): boolean =>
      points.some((point) => [source, other].every((name) => point[meaning]?.sources?.includes(name)));
    const flipped = (one: Isolation): Isolation[] =>
      rest.map((other) => (other === one ? { ...one, value: 1 - one.value } : other));
    const variants = flips < MOST_FLIPS ? rest.filter(shares).slice(0, MOST_FLIPS - flips) : [];
    for (const trial of [rest, ...variants.map(flipped)]) {
      if (trial !== rest) flips++;
      if (!(yield* passes(trial))) continue;
      best = trial;
      break;
    }
  }
  // A changed constant may have made an earlier cure needless, and a hard trial deserves the whole budget.
  for (let isSmaller = true; isSmaller; ) {
    isSmaller = false;
    for (const isolation of best) {
      yield { stage: 'Checking that each cure is needed' };
      const rest: Isolation[] = best.filter((other) => other !== isolation);
      if (yield* passes(rest, options.budget ?? DEFAULT_BUDGET)) [best, isSmaller] = [rest, true];
    }
  }
  return best;
}

function* allPass(
  netlist: Netlist,
  conditions: Conditions,
  meaning: Meaning,
  budget: number,
): Analysis<never, boolean> {
  const problem = problemFor(netlist, conditions);
  const reached = reachOf(problem, liveSources(problem));
  const points = [...problem.points.keys()].filter((point) => reached[problem.points[point].node]);
  const effort = { budget, depth: DEFAULT_DEPTH, shortest: false, allOrNothing: true };
  const verdicts = yield* checkPoints(netlist, { conditions, meaning, points, effort });
  return verdicts.every(({ verdict }) => verdict === 'pass');
}
