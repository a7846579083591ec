/**
 * The formal search for a test. Detection is a formula over a miter of the unrolled circuit, which goes to SAT in
 * three-valued logic and to 2QBF in exact logic. Further rules prove a fault untestable for any number of frames.
 */
import { type Fault, faultNet } from '../../../circuit/faults.ts';
import { fanoutCone } from '../../../circuit/graph.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import type { Logic } from '../../../logic/encode/access.ts';
import { Miter } from '../../../logic/encode/miter.ts';
import type { TestCube } from '../../../logic/encode/unrolled.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import { AigSolver } from '../../../solvers/aig/solver.ts';
import { type ExistsForall, type QbfBudget, type QbfObserver, QbfSolver } from '../../../solvers/qbf/qbf.ts';
import { type SatResult, solvePausing } from '../../../solvers/sat/sat.ts';
import { cubeFor, type Detection, exactDetection } from './detection.ts';

export type Search<Result> = Generator<undefined, Result>;

/** A test, or `unsat` for a proof that there is none, or `undecided`. */
export type Answer = TestCube | Exclude<SatResult, 'sat'>;

/** A test that the 2QBF solver proposes: the good circuit is to show `expected` at `pins`, and the faulty one its inverse. */
export interface Proposal {
  readonly inputs: TestCube;
  readonly pins: readonly number[];
  readonly expected: number;
}

/** Hears the rounds of the 2QBF solver, in the nodes of the circuit. */
export interface GameObserver {
  proposed(proposal: Proposal): void;
  /** Values of X sources, spelt as in a cube. */
  countered(unknowns: TestCube): void;
}

/** Asks the solvers about faults of one circuit without state, in one logic. A fault is given as all of its sites. */
class Prover {
  readonly miter: Miter;
  private readonly sat: AigSolver;
  private readonly qbf: QbfSolver;
  /** By node, whether an X source leads to it. */
  private readonly nearUnknown: Uint8Array;

  constructor(
    private readonly circuit: Netlist,
    logic: Logic,
  ) {
    this.miter = new Miter(circuit, logic);
    this.sat = new AigSolver(this.miter.aig);
    this.qbf = new QbfSolver(this.miter.aig);
    this.nearUnknown = new Uint8Array(circuit.size);
    const unknowns = [...circuit.op.keys()].filter((node) => circuit.op[node] === Op.Unknown);
    for (const node of fanoutCone(circuit, unknowns)) this.nearUnknown[node] = 1;
  }

  /** Whether an X source leads to an output pin that the fault leads to. If not, the two logics agree on it. */
  meetsUnknowns(sites: readonly Fault[]): boolean {
    return this.reachesPin(sites, (pin) => this.nearUnknown[pin] === 1);
  }

  /** Whether a path leads from the fault to an output pin that `counts`. */
  reachesPin(sites: readonly Fault[], counts: (pin: number) => boolean = () => true): boolean {
    const { circuit } = this;
    const reached = new Uint8Array(circuit.size);
    for (const node of fanoutCone(circuit, new Set(sites.map((site) => site.node)))) reached[node] = 1;
    return circuit.outputPins.some((pin) => reached[pin] && counts(pin));
  }

  /** Can the net at this site have the value that shows the fault? In exact logic, X sources may help. */
  *activate(site: Fault, budget: QbfBudget): Search<SatResult> {
    return yield* this.satisfy(this.miter.good(faultNet(this.circuit, site), 1 - site.value), budget);
  }

  /** Makes some output pin differ. In exact logic, X sources may help, so that it is no test where there are any. */
  *distinguish(sites: readonly Fault[], budget: QbfBudget): Search<Answer> {
    const { miter, sat } = this;
    miter.inject(sites);
    const result = yield* this.satisfy(miter.chain(), budget);
    if (result !== 'sat') return result;
    const pin = miter.reachedPins.find((reached) => sat.assignedValue(miter.differs(reached)) === 1);
    const claim = miter.aig.orAll((pin === undefined ? miter.reachedPins : [pin]).map((at) => miter.differs(at)));
    return cubeFor(miter, claim, (input) => sat.value(input));
  }

  /** Finds a test that works whatever the unknowns are. */
  *detect(sites: readonly Fault[], budget: QbfBudget, observer?: GameObserver): Search<Answer> {
    const { miter, qbf } = this;
    miter.inject(sites);
    const detection = exactDetection(miter);
    const result = yield* qbf.solve(detection, budget, observer && this.translated(detection, observer));
    if (result !== 'sat') return result;
    const [{ claim }] = detection.choices.filter(({ picked }) => qbf.value(picked));
    return cubeFor(miter, claim, (input) => qbf.value(input));
  }

  decide(formula: ExistsForall, budget: QbfBudget): Search<SatResult> {
    return this.qbf.solve(formula, budget);
  }

  private translated({ matrix, choices, expected }: Detection, observer: GameObserver): QbfObserver {
    const { miter, qbf } = this;
    const { aig } = miter;
    const sourceOf = (input: number): number | undefined => miter.sources[aig.inputIndex(input)];
    const cubeOf = (inputs: ArrayLike<number>, valueAt: (input: number, at: number) => number): TestCube =>
      Int32Array.from(inputs, (input, at) => 2 * (sourceOf(input) as number) + valueAt(input, at));
    const chosen = aig
      .cone([matrix])
      .filter((node) => !aig.isAnd(node) && sourceOf(node) !== undefined && !miter.isUnknown(node));
    return {
      countered: (universals, values) => observer.countered(cubeOf(universals, (_, at) => values[at])),
      proposed: () =>
        observer.proposed({
          inputs: cubeOf(chosen, (input) => qbf.value(2 * input)),
          pins: miter.reachedPins.filter((_, at) => qbf.value(choices[at].picked)),
          expected: qbf.value(expected),
        }),
    };
  }

  private satisfy(goal: AigLiteral, { conflicts }: QbfBudget): Search<SatResult> {
    const { sat } = this;
    sat.reset();
    sat.addClause([goal]);
    return solvePausing((slice) => sat.solve([], slice), conflicts);
  }
}

/** The prover of a circuit in each logic, made when first asked for. */
export const proverFor: Readonly<Record<Logic, (circuit: Netlist) => Prover>> = {
  ternary: perNetlist((circuit) => new Prover(circuit, 'ternary')),
  exact: perNetlist((circuit) => new Prover(circuit, 'exact')),
};
