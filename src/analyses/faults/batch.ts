import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { Engine } from '../../logic/values/classes.ts';
import { inexactLogic } from '../../logic/values/inexact.ts';
import type { Analysis } from '../analysis.ts';
import { ExactFaultSimulator } from './engines/exact.ts';
import { simulateHybrid } from './engines/hybrid.ts';
import { type Findings, noFindings, type Strategy } from './findings.ts';
import { unpackFaults } from './list.ts';

/** How faults are simulated. */
export interface Method {
  readonly engine: Engine;
  readonly strategy: Strategy;
  /** The size of a local BDD for the engine `bdd`. For `exact`, all the nodes; without it, `exact` uses an AIG. */
  readonly nodeLimit?: number;
  /** See `ExactOptions`. */
  readonly rescue?: boolean;
  /** Whether possible detection matters. */
  readonly possible: boolean;
  /** For `exact` over an AIG: the second sweep, which only decides possible detection. */
  readonly confirm?: boolean;
}

/** What one worker does at a time: some tests on some faults. */
export interface FaultBatch extends Method {
  readonly scan: readonly number[];
  readonly conflicts?: number;
  readonly tests: readonly Test[];
  /** From `packFaults`. */
  readonly faults: Int32Array;
  /** By fault, 1 if an earlier test possibly detects it. */
  readonly knownPossible: Uint8Array;
}

/** Marks, in `possiblyBy`, a possible detection by a test outside the batch. */
export const EARLIER = 2 ** 31 - 1;

const compiled = perNetlist((): { key?: string; simulator?: ExactFaultSimulator } => ({}));

/** A worker gets many batches of one netlist, and compiles it once. */
export function simulatorFor(netlist: Netlist, scan: readonly number[], conflicts?: number): ExactFaultSimulator {
  const cache = compiled(netlist);
  const key = `${conflicts} ${scan}`;
  if (cache.key !== key || !cache.simulator) cache.simulator = new ExactFaultSimulator(netlist, scan, conflicts);
  cache.key = key;
  return cache.simulator;
}

export function* simulateBatch(netlist: Netlist, batch: FaultBatch): Analysis<never, Findings> {
  const { tests, engine } = batch;
  const faults = unpackFaults(batch.faults);
  const simulator = simulatorFor(netlist, batch.scan, batch.conflicts);
  const found = noFindings(faults.length);
  for (let fault = 0; fault < faults.length; fault++) if (batch.knownPossible[fault]) found.possiblyBy[fault] = EARLIER;
  if (engine === 'ternary') yield* simulator.ternary.extend(tests, faults, found, batch);
  else if (engine !== 'exact')
    for (const applied of simulator.appliedTests(tests, faults, found, batch, (fault) => found.detectedBy[fault] < 0))
      yield* simulateHybrid(applied, inexactLogic(engine, batch.nodeLimit ?? 0));
  else if (batch.confirm) yield* simulator.confirmPossible(tests, faults, found);
  else yield* simulator.detect(tests, faults, found, batch);
  return found;
}

/** The values that the good circuit takes under some of the tests; see `TernaryFaultSimulator.valuesSeen`. */
export function survey(
  netlist: Netlist,
  batch: Pick<FaultBatch, 'scan' | 'conflicts' | 'tests'>,
): Analysis<never, Uint8Array> {
  return simulatorFor(netlist, batch.scan, batch.conflicts).ternary.valuesSeen(batch.tests);
}
