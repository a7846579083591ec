import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Access, Logic } from '../../logic/encode/access.ts';
import { type TestCube, type Unrolled, unrolled } from '../../logic/encode/unrolled.ts';
import type { QbfBudget } from '../../solvers/qbf/qbf.ts';
import type { Analysis } from '../analysis.ts';
import { type Answer, type GameObserver, proverFor, type Search } from './formal/prover.ts';
import { Rules } from './formal/rules.ts';
import type { Reason } from './verdict.ts';

/** The copies of a 2QBF matrix may have this many nodes for each conflict of the budget. */
const NODES_PER_CONFLICT = 40;

export interface TargetOptions {
  readonly access: Access;
  readonly engine: Logic;
  /** The exact length of the tests that are sought. */
  readonly frames: number;
  readonly faults: readonly Fault[];
  /** For each question that a solver is asked. */
  readonly conflicts: number;
}

export type SearchOutcome =
  /** `logic` is the one in which simulation shows the detection. */
  | { readonly kind: 'test'; readonly cube: TestCube; readonly logic: Logic }
  /** `untestable` is a proof for this length or, with a reason, for all; `no-test` speaks only of three-valued logic. */
  | { readonly kind: 'untestable' | 'no-test' | 'aborted'; readonly reason?: Reason };

export interface TargetObserver extends GameObserver {
  answered(logic: Logic, answer: Answer): void;
}

/** Hands each fault to the solvers. An outcome depends on nothing but its own fault, so work may be cut anywhere. */
export function* targetFaults(
  netlist: Netlist,
  options: TargetOptions,
  observer?: TargetObserver,
): Analysis<never, SearchOutcome[]> {
  const { access, engine, frames, conflicts } = options;
  const model = unrolled(netlist, access, frames);
  const budget = { conflicts, nodes: conflicts * NODES_PER_CONFLICT };
  const rules = frames === 1 ? new Rules(netlist, access, engine) : undefined;
  const outcomes: SearchOutcome[] = [];
  for (const fault of options.faults) {
    outcomes.push(yield* target(model, fault, engine, budget, rules, observer));
    yield;
  }
  return outcomes;
}

function* target(
  model: Unrolled,
  fault: Fault,
  engine: Logic,
  budget: QbfBudget,
  rules?: Rules,
  observer?: TargetObserver,
): Search<SearchOutcome> {
  const sites = model.sites(fault);
  const ternary = proverFor.ternary(model.circuit);
  let answer = yield* ternary.distinguish(sites, budget);
  observer?.answered('ternary', answer);
  if (typeof answer !== 'string') return { kind: 'test', cube: answer, logic: 'ternary' };
  const meetsUnknowns = ternary.meetsUnknowns(sites);
  if (meetsUnknowns && engine === 'exact') {
    answer = yield* proverFor.exact(model.circuit).detect(sites, budget, observer);
    observer?.answered('exact', answer);
  }
  if (typeof answer !== 'string') return { kind: 'test', cube: answer, logic: 'exact' };
  if (answer === 'undecided') return { kind: 'aborted' };
  const reason = rules && (yield* rules.reasonFor(fault, meetsUnknowns, budget));
  return { kind: meetsUnknowns && engine === 'ternary' && !reason ? 'no-test' : 'untestable', reason };
}
