import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { checkSafety, type Effort } from '../../solvers/safety/check.ts';
import { isSettled } from '../../solvers/safety/findings.ts';
import type { InputSequence } from '../../solvers/safety/machine.ts';
import type { Analysis } from '../analysis.ts';
import { encode, type StateFact } from './encode.ts';
import type { Meaning } from './meanings.ts';
import { holdsIn } from './points.ts';
import { type Conditions, liveSources, problemFor } from './problem.ts';
import { replay, type Trace } from './trace.ts';

export interface PointVerdict {
  readonly verdict: 'pass' | 'fail' | 'explored';
  /** From 1, the set-up included: the first frame that fails, or the last that is known to be clean. */
  readonly frame?: number;
  /** Set where the budget ran out before an earlier failure was ruled out. */
  readonly maybeEarlier?: boolean;
  /** Set where the point's condition is proved never to hold. Nothing was checked, so it does not pass. */
  readonly neverWatched?: boolean;
  readonly trace?: Trace;
  /** The dangerous sources of a failing point, by name. */
  readonly sources?: readonly string[];
  /** Sources with a path to a failing point that were proved neither dangerous nor harmless. */
  readonly undecidedSources?: readonly string[];
}

/** One unit of work for the pool. */
interface PointsTask {
  readonly conditions: Conditions;
  readonly meaning: Meaning;
  /** Indices of points. */
  readonly points: readonly number[];
  /** The index of the one source that is unknown. By default all are, but for the waived. */
  readonly source?: number;
  readonly effort: Effort;
}

/**
 * A verdict for each of the task's points. Every counterexample is replayed on the netlist first. `onInvariant` hears
 * the sets of states that the proofs show never to occur after the first checked frame.
 */
export function* checkPoints(
  netlist: Netlist,
  task: PointsTask,
  onInvariant?: (never: StateFact[][]) => void,
): Analysis<never, PointVerdict[]> {
  const { meaning, points, source, effort } = task;
  const problem = problemFor(netlist, task.conditions);
  const sources = source === undefined ? liveSources(problem) : [source];
  const { machine, cone, traceOf, factsOf } = encode(problem, meaning, sources, points);
  yield;
  const findings = yield* checkSafety(
    machine,
    effort,
    onInvariant && ((cubes) => onInvariant(cubes.map(factsOf).filter((facts) => facts !== undefined))),
  );

  const skipped = problem.setUp.frames.length;
  const verdicts = findings.map(
    ({ proved, clean }): PointVerdict =>
      proved ? { verdict: 'pass' } : { verdict: 'explored', frame: skipped + clean },
  );
  const broken = new Map<InputSequence, number[]>();
  for (const [i, { run }] of findings.entries()) if (run) broken.set(run, [...(broken.get(run) ?? []), i]);
  for (const [run, positions] of broken) {
    const trace = traceOf(run);
    const values = replay(problem, meaning, trace, cone);
    for (const i of positions) {
      const { name, node, when } = problem.points[points[i]];
      if (values[node] < X || !holdsIn(values, when) || findings[i].proved)
        throw new Error(`The counterexample for ${name} failed its replay.`);
      const maybeEarlier = !isSettled(findings[i], true) || undefined;
      verdicts[i] = {
        verdict: 'fail',
        frame: skipped + run.length,
        maybeEarlier,
        trace: effort.shortest ? trace : undefined,
      };
    }
    yield;
  }
  return verdicts;
}
