// Symbolic test evaluation, after Krieger, Becker and Keim, section IV-B.
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Observations, observationsOf, observedIn, type Response } from '../../../circuit/observations.ts';
import { type BoundTest, bindTest, type Test, unknownOfEntry, X } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import type { Value } from '../../../logic/values/value.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { DEFAULT_CONFLICTS } from '../../../solvers/aig/constants.ts';
import { AigSolver } from '../../../solvers/aig/solver.ts';
import { Bdd } from '../../../solvers/bdd/bdd.ts';
import { satisfyingPath } from '../../../solvers/bdd/operations.ts';
import { solvePausing } from '../../../solvers/sat/sat.ts';
import type { Analysis } from '../../analysis.ts';
import { BddFrames } from '../symbolic/bdd-frames.ts';
import { chooseOrder } from '../symbolic/variable-order.ts';

export const DEFAULT_EVALUATION_NODES = 500_000;

export interface EvaluationOptions {
  readonly tests: readonly Test[];
  /** One for each test. */
  readonly responses: readonly Response[];
  readonly scan: readonly number[];
  /** Beyond this many BDD nodes, SAT takes over. */
  readonly nodeLimit?: number;
  /** The budget of SAT for one frame. */
  readonly conflicts?: number;
}

export type Evaluation =
  /** From the state `init`. Where BDDs sufficed, `nodes` is the size of the symbolic output sequence. */
  | { readonly verdict: 'explained'; readonly init: Int32Array; readonly nodes?: number }
  /** No fault-free circuit gives the response up to `frame`, counted from 0. */
  | { readonly verdict: 'faulty'; readonly frame: number }
  | { readonly verdict: 'undecided' };

interface Question {
  readonly netlist: Netlist;
  readonly test: BoundTest;
  readonly observations: Observations;
  readonly response: Response;
}

/** For each test, whether some values of the unknowns make the fault-free circuit give the device's response. */
export function* evaluateResponse(netlist: Netlist, options: EvaluationOptions): Analysis<never, Evaluation[]> {
  const { tests, responses, nodeLimit = DEFAULT_EVALUATION_NODES, conflicts = DEFAULT_CONFLICTS } = options;
  const observations = observationsOf(netlist, options.scan);
  const evaluations: Evaluation[] = [];
  for (const [index, test] of tests.entries()) {
    const question = { netlist, test: bindTest(netlist, test), observations, response: responses[index] };
    evaluations.push((yield* byBdds(question, nodeLimit)) ?? (yield* bySat(question, conflicts)));
    yield { progress: (index + 1) / tests.length };
  }
  return evaluations;
}

/** For each value recorded in a frame, the function that is true where the good circuit gives it. */
function matches({ observations, response }: Question, frame: number, values: Int32Array): Value[] {
  const nodes = observedIn(observations, frame, response.length);
  return [...response[frame]].flatMap((seen, at) => (seen === X ? [] : [values[nodes[at]] ^ seen ^ 1]));
}

const initialState = ({ init }: BoundTest, valueOfUnknown: (index: number) => number): Int32Array =>
  init.map((entry) => (entry < 2 ? entry : valueOfUnknown(unknownOfEntry(entry)) ^ (entry & 1)));

/** Gives nothing if the nodes run out. */
function* byBdds(question: Question, nodeLimit: number): Analysis<never, Evaluation | undefined> {
  const { netlist, test } = question;
  const bdd = new Bdd();
  const good = new BddFrames(netlist, test, bdd, yield* chooseOrder(netlist, test, bdd, nodeLimit));
  const outputs: Value[] = [];
  let agreement = 1;
  for (let frame = 0; frame < test.frames.length; frame++) {
    if (bdd.nodes > nodeLimit / 2) bdd.collect([agreement, ...outputs, ...good.roots()]);
    bdd.budget = nodeLimit;
    if (!good.trySettle(frame)) return undefined;
    const next = bdd.attempt(() => {
      return matches(question, frame, good.values).reduce((all, match) => {
        if (match > 1) outputs.push(match);
        return bdd.and(all, match);
      }, agreement);
    });
    if (next === undefined) return undefined;
    if (next === 0) return { verdict: 'faulty', frame };
    agreement = next;
    good.capture(frame, true);
    yield;
  }
  const path = new Map(satisfyingPath(bdd, agreement));
  const init = initialState(test, (index) => path.get(good.variables[index]) ?? 0);
  return { verdict: 'explained', init, nodes: bdd.bottomUp(outputs).length };
}

function* bySat(question: Question, conflicts: number): Analysis<never, Evaluation> {
  const { netlist, test } = question;
  const aig = new Aig();
  const inputs = test.unknowns.map(() => aig.input());
  const solver = new AigSolver(aig);
  const system = functionSystem(aig, (index) => inputs[index]);
  let result = solver.solve();
  let frame = 0;
  for (const values of new Evaluator(netlist, system).frames(test)) {
    const open = matches(question, frame, values).filter((match) => match !== 1);
    for (const match of open) solver.addClause([match]);
    if (open.length > 0) result = yield* solvePausing((budget) => solver.solve([], budget), conflicts);
    if (result === 'unsat') return { verdict: 'faulty', frame };
    frame++;
    yield;
  }
  if (result === 'undecided') return { verdict: 'undecided' };
  return { verdict: 'explained', init: initialState(test, (index) => solver.value(inputs[index])) };
}
