import { useDeferredValue, useMemo } from 'react';
import { STRATEGIES, Status, type Strategy } from '../../../analyses/faults/findings.ts';
import { faultsOf, unpackFaults } from '../../../analyses/faults/list.ts';
import type { FaultReport, Rung, Verdicts } from '../../../analyses/faults/simulate.ts';
import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Test } from '../../../circuit/test.ts';
import { hasState } from '../../../document/stimulus.ts';
import type { Engine } from '../../../logic/values/classes.ts';
import { type Job, useJob } from '../../kit/useJob.ts';
import { ENGINE_WORDS } from '../../state/derived/engines.ts';
import { pool } from '../../state/pool.ts';
import { useStore } from '../../state/store.ts';
import { useEngine } from './injection.ts';
import { useFaultSettings } from './settings.ts';

export const STRATEGY_NAMES: Readonly<Record<Strategy, string>> = { sot: 'SOT', rmot: 'rMOT', mot: 'MOT' };

export const rungName = ({ engine, strategy }: Rung): string =>
  strategy === 'sot' ? ENGINE_WORDS[engine][0] : STRATEGY_NAMES[strategy];

/** In `Coverage.status`, beside those of `Status`: no rung has reported yet. */
export const WAITING = 4;

/** What is known so far. Arrays are by fault. */
export interface Coverage {
  readonly job: Job<Verdicts, FaultReport>;
  /** From three-valued simulation up. */
  readonly rungs: readonly Rung[];
  /** The rung of the chosen engine and strategy. */
  readonly chosen: number;
  /** As the chosen rung has it, or the highest below it that has reported. */
  readonly status: Uint8Array;
  readonly test: Int32Array;
  /** The rung that detects the fault, even one above the chosen; else -1. */
  readonly detectedAt: Int8Array;
}

export const countOf = (status: Uint8Array, kind: number): number =>
  status.reduce((sum, each) => sum + Number(each === kind), 0);

/** Whether the work is small enough to start unasked. */
const isQuick = (netlist: Netlist, tests: readonly Test[]): boolean =>
  netlist.size * tests.reduce((frames, test) => frames + test.frames.length, 0) <= 500_000;

/** Listing more nodes than this would hold up the page. */
const MOST_NODES_LISTED_HERE = 5000;
const NO_FAULTS: readonly Fault[] = [];

/** The list of faults. That of a large circuit comes from a worker, and is empty until then. */
export function useFaults(netlist: Netlist, uncollapsed: boolean): readonly Fault[] {
  const large = netlist.size > MOST_NODES_LISTED_HERE;
  const options = useMemo(() => (large ? { uncollapsed } : undefined), [large, uncollapsed]);
  const { result } = useJob('faults.listFaults', netlist, options);
  const unpacked = useMemo(() => (result ? unpackFaults(result) : NO_FAULTS), [result]);
  // Unpacking is a task of its own, and the table is then built in a render that can pause.
  const ready = useDeferredValue(unpacked) === unpacked;
  if (!large) return faultsOf(netlist, uncollapsed);
  return ready ? unpacked : NO_FAULTS;
}

/** Climbs the engines and then the strategies, each on the faults that those below have left. */
export function useCoverage(
  netlist: Netlist,
  tests: readonly Test[],
  scan: readonly number[],
  faultCount: number,
): Coverage {
  const [{ strategy, nodeLimit, uncollapsed }] = useFaultSettings();
  const localLimit = useStore((state) => state.document.settings.nodeLimit);
  const engine = useEngine();
  // Carter's engines add little to RSS's work and the bar's story, so they run only when chosen.
  const extra = engine === 'simple' || engine === 'refined' ? engine : undefined;
  // The other strategies are about time, so without state they run only for a document that asks for one.
  const overTime = hasState(netlist) || strategy !== 'sot';
  const rungs = useMemo((): Rung[] => {
    const inexact: Engine[] = ['ternary', ...(extra ? [extra] : []), 'rss', 'bdd'];
    return [
      ...inexact.map((each): Rung => ({ engine: each, strategy: 'sot', nodeLimit: localLimit })),
      ...STRATEGIES.filter((each) => overTime || each === 'sot').map(
        (each): Rung => ({ engine: 'exact', strategy: each, nodeLimit: nodeLimit || undefined }),
      ),
    ];
  }, [extra, localLimit, nodeLimit, overTime]);
  const options = useMemo(
    () => ({ tests, uncollapsed, scan, rungs: rungs.slice(1), workers: pool.size }),
    [tests, uncollapsed, scan, rungs],
  );
  const job = useJob('faults.simulateAllFaults', netlist, options, isQuick(netlist, tests));
  const chosen = rungs.findIndex(
    (rung) => rung.engine === engine && (engine !== 'exact' || rung.strategy === strategy),
  );
  const gathered = useMemo(() => gather(faultCount, job.chunks, chosen), [faultCount, job.chunks, chosen]);
  return { job, rungs, chosen, ...gathered };
}

function gather(
  count: number,
  chunks: readonly Verdicts[],
  chosen: number,
): Omit<Coverage, 'job' | 'rungs' | 'chosen'> {
  const status = new Uint8Array(count).fill(WAITING);
  const test = new Int32Array(count).fill(-1);
  const detectedAt = new Int8Array(count).fill(-1);
  for (const chunk of chunks)
    for (let at = 0; at < chunk.faults.length; at++) {
      const fault = chunk.faults[at];
      if (chunk.status[at] === Status.Detected) detectedAt[fault] = chunk.rung;
      if (chunk.rung > chosen) continue;
      status[fault] = chunk.status[at];
      test[fault] = chunk.test[at];
    }
  return { status, test, detectedAt };
}
