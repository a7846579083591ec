import type { Netlist } from '../../circuit/netlist.ts';
import { observationsOf } from '../../circuit/observations.ts';
import { type Test, X } from '../../circuit/test.ts';
import { startingState } from '../../circuit/written.ts';
import { DEFAULT_NODE_LIMIT, type Engine } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import type { Method } from './batch.ts';
import { indices } from './detections.ts';
import { xRedundancy } from './engines/x-redundant.ts';
import { Open, Status, type Strategy, statusOf } from './findings.ts';
import { faultsOf } from './list.ts';
import { FaultScheduler, type SchedulerOptions } from './scheduler.ts';
import { canUnroll } from './symbolic/proofs.ts';

/** The BDD nodes of one worker, at about 36 bytes each. */
export const DEFAULT_TOTAL_NODES = 2_000_000;

/** Longer tests go to the methods of sequence/ and to BDDs, which do not build every frame for every fault. */
const MOST_UNROLLED_FRAMES = 16;

/** An engine and a strategy. Only the exact engine knows a strategy but SOT. */
export interface Rung {
  readonly engine: Engine;
  readonly strategy: Strategy;
  /** For `bdd`, the size of a local BDD. For `exact`, it asks for BDDs on every test, within this many nodes. */
  readonly nodeLimit?: number;
}

export interface FaultOptions extends SchedulerOptions {
  /** Three-valued simulation comes first, as rung 0; each of these then tries the faults that are left. */
  readonly rungs: readonly Rung[];
}

/** Final verdicts of one rung, as parallel arrays. A fault that a rung detects appears in no later one. */
export interface Verdicts {
  readonly rung: number;
  /** Indices into the list of faults. */
  readonly faults: Int32Array;
  readonly status: Uint8Array;
  /** A test that detects, or possibly detects, the fault; else -1. */
  readonly test: Int32Array;
}

export interface FaultReport {
  /** How many faults ID_X-red kept from three-valued simulation. */
  readonly xRedundant: number;
  /** By rung, whether a budget ran out on a fault that it might have detected. */
  readonly lowerBound: boolean[];
}

/** Fault simulation with dropping. The verdicts stream as chunks. */
export function* simulateFaults(netlist: Netlist, options: FaultOptions): Analysis<Verdicts, FaultReport> {
  const { tests, faults, scan, rungs } = options;
  const scheduler = new FaultScheduler(netlist, options);
  const { found } = scheduler;

  yield { stage: 'three-valued' };
  const isRedundant = xRedundancy(netlist, observationsOf(netlist, scan), yield* scheduler.valuesSeen());
  const worthTrying = indices(faults.length).filter((fault) => !isRedundant(faults[fault]));
  const method: Method = { engine: 'ternary', strategy: 'sot', possible: true };
  yield* climb(scheduler, 0, rungs.length + 1, [{ method, tests: indices(tests.length), faults: worthTrying }]);
  const lowerBound = [false];

  const withUnknowns = indices(rungs.length > 0 ? tests.length : 0).filter((test) => hasUnknowns(netlist, tests[test]));
  for (const [index, rung] of rungs.entries()) {
    // Possible detection is the same under every strategy, so a run of exact rungs decides it once.
    const possible = rung.engine !== 'exact' || rungs[index - 1]?.engine !== 'exact';
    for (const fault of scheduler.undetected()) {
      if (possible) found.possiblyBy[fault] = -1;
      found.open[fault] &= possible ? 0 : Open.Possible;
    }
    yield { stage: rung.engine === 'exact' ? `exact, ${rung.strategy}` : rung.engine };
    yield* climb(scheduler, index + 1, rungs.length + 1, sweepsOf(netlist, tests, withUnknowns, { ...rung, possible }));
    lowerBound.push(scheduler.undetected().some((fault) => found.open[fault] & Open.Detection));
  }
  return { xRedundant: faults.length - worthTrying.length, lowerBound };
}

/** `simulateFaults` on a whole list of the netlist's, which then need not travel to the worker. */
export function simulateAllFaults(
  netlist: Netlist,
  options: Omit<FaultOptions, 'faults'> & { readonly uncollapsed: boolean },
): Analysis<Verdicts, FaultReport> {
  return simulateFaults(netlist, { ...options, faults: faultsOf(netlist, options.uncollapsed) });
}

function hasUnknowns(netlist: Netlist, { init, frames }: Test): boolean {
  return (
    netlist.xSources.length > 0 ||
    [startingState(netlist, init), ...frames].some((entries) => entries.some((entry) => entry >= X))
  );
}

interface Sweep {
  readonly method: Method;
  readonly tests: Int32Array;
  /** By default, all that are undetected. */
  readonly faults?: Int32Array;
}

function sweepsOf(netlist: Netlist, all: readonly Test[], tests: Int32Array, method: Method): Sweep[] {
  if (method.engine !== 'exact')
    return [{ method: { ...method, nodeLimit: method.nodeLimit ?? DEFAULT_NODE_LIMIT }, tests }];
  const isShort = (test: number): boolean => {
    const frames = all[test].frames.length;
    return method.nodeLimit === undefined && frames <= MOST_UNROLLED_FRAMES && canUnroll(netlist, frames);
  };
  const short = tests.filter(isShort);
  const sweeps = [
    { method, tests: short },
    {
      method: { ...method, nodeLimit: method.nodeLimit ?? DEFAULT_TOTAL_NODES, rescue: method.nodeLimit === undefined },
      tests: tests.filter((test) => !isShort(test)),
    },
    { method: { ...method, confirm: true }, tests: method.possible ? short : short.subarray(0, 0) },
  ];
  return sweeps.filter((sweep) => sweep.tests.length > 0);
}

/** Runs the sweeps of one rung, and reports each fault's verdict as soon as it is final. */
function* climb(
  scheduler: FaultScheduler,
  rung: number,
  rungs: number,
  sweeps: readonly Sweep[],
): Analysis<Verdicts, void> {
  const { found } = scheduler;
  const waiting = scheduler.undetected();
  const reported = new Uint8Array(found.open.length);
  const verdictsOf = (final: Int32Array): Verdicts => {
    const faults = final.filter((fault) => !reported[fault]);
    const status = new Uint8Array(faults.length);
    const test = faults.map((fault, at) => {
      reported[fault] = 1;
      status[at] = statusOf(found, fault);
      return status[at] === Status.Possibly ? found.possiblyBy[fault] : found.detectedBy[fault];
    });
    return { rung, faults, status, test };
  };
  for (const [index, { method, tests, faults = waiting }] of sweeps.entries())
    yield* scheduler.sweep<Verdicts>(method, tests, faults, function* (tried, share, lastTests) {
      const last = lastTests && index === sweeps.length - 1;
      const chunk = verdictsOf(last ? tried : tried.filter((fault) => found.detectedBy[fault] >= 0));
      yield { chunk, progress: (rung + (index + share) / sweeps.length) / rungs };
    });
  yield { chunk: verdictsOf(waiting), progress: (rung + 1) / rungs };
}
