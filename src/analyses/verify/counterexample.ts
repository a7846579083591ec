import type { Netlist } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';
import { checkPoints } from './check-points.ts';
import type { Meaning } from './meanings.ts';
import { problemFor } from './problem.ts';
import { type ShownTrace, showTrace, type Trace } from './trace.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH, type VerifyOptions } from './verify.ts';

interface CounterexampleOptions extends VerifyOptions {
  readonly meaning: Meaning;
  /** The node of a failing point, and its trace. */
  readonly node: number;
  readonly trace: Trace;
  /** Look for another trace, in which this source is the only unknown one. */
  readonly source?: string;
}

/** A failing point's counterexample, ready for the timeline. `alone` says that it is the one of `source`. */
export function* counterexample(
  netlist: Netlist,
  options: CounterexampleOptions,
): Analysis<never, ShownTrace & { alone: boolean }> {
  const { meaning, node, source, budget = DEFAULT_BUDGET, depth = DEFAULT_DEPTH } = options;
  const problem = problemFor(netlist, options);
  if (source !== undefined) {
    const conditions = {
      ...options,
      waived: problem.sources.map(({ name }) => name).filter((name) => name !== source),
    };
    const points = [problem.points.findIndex((point) => point.node === node)];
    const effort = { budget, depth, shortest: true };
    const [{ trace }] = yield* checkPoints(netlist, { conditions, meaning, points, effort });
    if (trace) return { ...showTrace(problemFor(netlist, conditions), meaning, trace, node), alone: true };
  }
  return { ...showTrace(problem, meaning, options.trace, node), alone: false };
}
