// The library. Every name and field here is a promise. An analysis gives what its command prints with `--json`.

import { ATPG_RULES, type AtpgOptions, type AtpgResult, runAtpg } from './api/atpg.ts';
import { type BudgetOptions, whole } from './api/common/options.ts';
import { CUBES_RULES, type CubesOptions, type CubesResult, runCubes } from './api/cubes.ts';
import { EVALUATE_RULES, type EvaluateOptions, type EvaluateResult, runEvaluate } from './api/evaluate.ts';
import { FAULTS_RULES, type FaultsOptions, type FaultsResult, runFaults } from './api/faults.ts';
import { HAZARDS_RULES, type HazardsOptions, type HazardsResult, runHazards } from './api/hazards.ts';
import { type ParityResult, runParity } from './api/parity.ts';
import {
  PROBABILITY_RULES,
  type ProbabilityOptions,
  type ProbabilityResult,
  runProbability,
} from './api/probability.ts';
import { PROTOCOL_RULES, type ProtocolOptions, type ProtocolResult, runProtocol } from './api/protocol.ts';
import { runSelfcheck, SELFCHECK_RULES, type SelfcheckOptions, type SelfcheckResult } from './api/selfcheck.ts';
import { runSim, SIM_RULES, type SimOptions, type SimResult } from './api/sim.ts';
import { runStates, STATES_RULES, type StatesOptions, type StatesResult } from './api/states.ts';
import { runTriage, TRIAGE_RULES, type TriageOptions, type TriageResult } from './api/triage.ts';
import { runVerify, VERIFY_RULES, type VerifyOptions, type VerifyResult } from './api/verify.ts';
import type { CircuitInfo } from './jobs/table/circuit.ts';
import { type Analysis, analysis } from './library/analysis.ts';

export type { Content } from './api/common/environment.ts';
export type { NetClass, Simulation } from './api/sim.ts';
export { InputError } from './base/errors.ts';
export { check } from './library/check.ts';
export { type Circuit, type ReadOptions, readCircuit } from './library/circuit.ts';
export { equiv } from './library/equiv.ts';
export { shareLink } from './library/link.ts';
export { type SimulateOptions, simulate } from './library/simulate.ts';

/** Lists a circuit's ports and flip-flops, and counts its gates and faults. */
export const info: Analysis<object, CircuitInfo> = analysis(
  (netlist, _: object, { run }) => run('circuit.info', netlist, {}),
  {},
  { takesStubs: true },
);

/** Simulates tests, and tells the real X's from the false ones. */
export const sim: Analysis<SimOptions, SimResult> = analysis(runSim, SIM_RULES, { takesStubs: true });

/** Gives the states that the flip-flops can be in, or a shortest sequence that leaves only one. */
export const states: Analysis<StatesOptions, StatesResult> = analysis(runStates, STATES_RULES);

/** Says which X's of a recorded run are real, where they come from, and what to reset. */
export const triage: Analysis<TriageOptions, TriageResult> = analysis(runTriage, TRIAGE_RULES, { takesStubs: true });

/** Finds the stuck-at faults that tests detect. */
export const faults: Analysis<FaultsOptions, FaultsResult> = analysis(runFaults, FAULTS_RULES);

/** Gives the exact detection probability of each possibly detected fault. */
export const probability: Analysis<ProbabilityOptions, ProbabilityResult> = analysis(runProbability, PROBABILITY_RULES);

/** Finds a shortest test for each stuck-at fault, or proves that there is none. */
export const atpg: Analysis<AtpgOptions, AtpgResult> = analysis(runAtpg, ATPG_RULES);

/** Proves that no X reaches an output or a scan flip-flop, or finds how one does. */
export const verify: Analysis<VerifyOptions, VerifyResult> = analysis(runVerify, VERIFY_RULES);

/** Finds the inputs on which an output is a false X, and so may glitch. */
export const hazards: Analysis<HazardsOptions, HazardsResult> = analysis(runHazards, HAZARDS_RULES);

/** Evaluates functions exactly from their covers. */
export const cubes: Analysis<CubesOptions, CubesResult> = analysis(runCubes, CUBES_RULES);

/** Decides whether a circuit with coded outputs is fault secure and self-testing. */
export const selfcheck: Analysis<SelfcheckOptions, SelfcheckResult> = analysis(runSelfcheck, SELFCHECK_RULES);

/** Checks that a test with named unknowns initialises, reads out or holds an array. */
export const protocol: Analysis<ProtocolOptions, ProtocolResult> = analysis(runProtocol, PROTOCOL_RULES);

/** Says whether a fault-free circuit can give a device's response. */
export const evaluate: Analysis<EvaluateOptions, EvaluateResult> = analysis(runEvaluate, EVALUATE_RULES);

/** Finds parity groups that make a circuit fault secure. */
export const parity: Analysis<BudgetOptions, ParityResult> = analysis(runParity, { budget: whole(0) });
