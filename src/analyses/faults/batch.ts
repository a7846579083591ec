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

/** Marks, in `possiblyBy`, a possible detection by a test outside the part. */
export const EARLIER = 2 ** 31 - 1;

const compiled = perNetlist((): { key?: string; simulator?: ExactFaultSimulator } => ({}));

/** A worker gets many parts of one netlist, and compiles it once. */
export function simulatorFor(netlist: Netlist, scan: readonly number[], conflicts?: number): ExactFaultSimulator {
  const cache = compiled(netlist);
  const key = `${conflicts} ${scan}`;
  if (cache.key !== key || !cache.simulator) cache.simulator = new ExactFaultSimulator(netlist, scan, conflicts);
  cache.key = key;
  return cache.simulator;
}

export function* simulateBatch(netlist: Netlist, part: FaultBatch): Analysis<never, Findings> {
  const { tests, engine } = part;
  const faults = unpackFaults(part.faults);
  const simulator = simulatorFor(netlist, part.scan, part.conflicts);
  const found = noFindings(faults.length);
  for (let fault = 0; fault < faults.length; fault++) if (part.knownPossible[fault]) found.possiblyBy[fault] = EARLIER;
  if (engine === 'ternary') yield* simulator.ternary.extend(tests, faults, found, part);
  else if (engine !== 'exact')
    for (const trial of simulator.trials(tests, faults, found, part, (fault) => found.detectedBy[fault] < 0))
      yield* simulateHybrid(trial, inexactLogic(engine, part.nodeLimit ?? 0));
  else if (part.confirm) yield* simulator.confirmPossible(tests, faults, found);
  else yield* simulator.detect(tests, faults, found, part);
  return found;
}

/** The values that the good circuit takes under some of the tests; see `TernaryFaultSimulator.valuesSeen`. */
export function survey(
  netlist: Netlist,
  part: Pick<FaultBatch, 'scan' | 'conflicts' | 'tests'>,
): Analysis<never, Uint8Array> {
  return simulatorFor(netlist, part.scan, part.conflicts).ternary.valuesSeen(part.tests);
}
