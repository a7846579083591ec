import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { bindTest, type Test } from '../../../circuit/test.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { ConstantFinder } from '../../../solvers/aig/constants.ts';
import { type Analysis, finish } from '../../analysis.ts';
import { indices } from '../detections.ts';
import { type Findings, noFindings, type Strategy } from '../findings.ts';
import { simulateSequence } from '../sequence/sequence.ts';
import type { AppliedTest } from '../symbolic/applied-test.ts';
import { Proofs } from '../symbolic/proofs.ts';
import { isBeyondBdds, simulateSymbolically } from '../symbolic/symbolic.ts';
import { DifferenceSimulator } from './difference.ts';
import { TernaryFaultSimulator } from './ternary.ts';

export interface ExactOptions {
  /** Default `sot`. */
  readonly strategy?: Strategy;
  /** Set to false if only `detectedBy` matters, which is much quicker. */
  readonly possible?: boolean;
  /** With a limit on BDD nodes, the tests are simulated as Krieger does; without one, over an AIG with SAT. */
  readonly nodeLimit?: number;
  /**
   * With a limit: whether SAT takes what outgrows it, before that falls back to three values. That is a fault or, under
   * SOT, the whole test.
   */
  readonly rescue?: boolean;
}

/** Fault simulation without pessimism. Where a budget runs out, `open` says so; a detection is always proved. */
export class ExactFaultSimulator {
  readonly ternary: TernaryFaultSimulator;
  private readonly difference: DifferenceSimulator;
  private readonly finder: ConstantFinder;

  /** `scan` holds the indices of the scan flip-flops, and `conflicts` is the budget of one SAT query. */
  constructor(
    readonly netlist: Netlist,
    scan: readonly number[] = [],
    private readonly conflicts?: number,
  ) {
    this.ternary = new TernaryFaultSimulator(netlist, scan);
    this.difference = new DifferenceSimulator(netlist, this.ternary.observations);
    this.finder = new ConstantFinder(new Aig(), conflicts);
  }

  /** `detectedBy` is the first test that detects a fault. */
  simulate(tests: readonly Test[], faults: readonly Fault[], options?: ExactOptions): Findings {
    return finish(this.steps(tests, faults, options));
  }

  /** `simulate` with pauses. The simulator can do nothing else until it ends or is dropped. */
  *steps(tests: readonly Test[], faults: readonly Fault[], options: ExactOptions = {}): Analysis<never, Findings> {
    const { detectedBy } = yield* this.ternary.steps(tests, faults, { possible: false });
    const found = { ...noFindings(faults.length), detectedBy };
    yield* this.detect(tests, faults, found, options);
    if (options.possible !== false && options.nodeLimit === undefined)
      yield* this.confirmPossible(tests, faults, found);
    return found;
  }

  /** Adds to `found` the detections that three-valued simulation misses. Over an AIG, some possible ones are left. */
  *detect(
    tests: readonly Test[],
    faults: readonly Fault[],
    found: Findings,
    options: ExactOptions,
  ): Analysis<never, void> {
    const isLive = (fault: number, test: number): boolean =>
      found.detectedBy[fault] < 0 || found.detectedBy[fault] > test;
    for (const applied of this.appliedTests(tests, faults, found, options, isLive))
      if (options.nodeLimit === undefined) yield* new Proofs(applied, this.finder).detect();
      else if (options.rescue && (yield* isBeyondBdds(applied, options.nodeLimit)))
        yield* simulateSequence(applied, this.conflicts);
      else yield* simulateSymbolically(applied, options.nodeLimit, options.rescue ? this.finder : undefined);
  }

  /**
   * Adds the possible detections that `detect` left. It is a sweep of its own because sampling finds nearly all of
   * them under some test, and each of those saves a proof under every other.
   */
  *confirmPossible(tests: readonly Test[], faults: readonly Fault[], found: Findings): Analysis<never, void> {
    const isLive = (fault: number): boolean => found.detectedBy[fault] < 0 && found.possiblyBy[fault] < 0;
    for (const applied of this.appliedTests(tests, faults, found, {}, isLive))
      yield* new Proofs(applied, this.finder).confirmPossible();
  }

  /** Three-valued simulation is exact for a test without unknowns, so only the others are applied. */
  *appliedTests(
    tests: readonly Test[],
    faults: readonly Fault[],
    found: Findings,
    { strategy = 'sot', possible = true }: ExactOptions,
    isLive: (fault: number, test: number) => boolean,
  ): Generator<AppliedTest> {
    const { netlist, difference } = this;
    const { circuit, observations } = this.ternary;
    const shared = { netlist, observations, circuit, difference, faults, found, strategy, possible };
    let live = indices(faults.length);
    for (let index = 0; index < tests.length; index++) {
      const test = bindTest(netlist, tests[index]);
      if (test.unknowns.length === 0) continue;
      live = live.filter((fault) => isLive(fault, index));
      if (live.length === 0) return;
      yield { ...shared, test, index, live };
    }
  }
}
