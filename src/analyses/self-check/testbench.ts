import { InputError } from '../../base/errors.ts';
import { negated, variableOf } from '../../base/literal.ts';
import type { Fault } from '../../circuit/faults.ts';
import { Miter } from '../../logic/encode/miter.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { AigProver } from '../../solvers/aig/prover.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { swept } from '../../solvers/aig/sweep.ts';
import { solvePausing } from '../../solvers/sat/sat.ts';
import { type Code, checkerPorts } from './code.ts';
import { isCodeWord, judge } from './code-logic.ts';
import type { Core } from './core.ts';
import { blindSpots, parityCode, setOf } from './dependency.ts';
import { type Enforced, enforcedBy } from './enforced.ts';
import { type Sample, Samples } from './samples.ts';

export interface Witness {
  /** A digit for each input of the core. */
  readonly input: string;
  /** The positions of the outputs that are wrong. */
  readonly wrong: readonly number[];
}

/** An input that does it, or a proof that `none` does, or neither within the budget. */
export type Finding = Witness | 'none' | 'undecided';

export type Search = Generator<undefined, Finding>;

/** The solver starts afresh when it has this many variables for each node of the good circuit: most are stale then. */
const STALE = 2;
const SWEEP_CONFLICTS = 2000;

/**
 * The two constrained testbenches of Hellebrand and Wunderlich, section 4.1, on the miter of test generation. All
 * answers about faults presume that the good circuit keeps to its code. One incremental solver serves all faults, and
 * keeps what it learns of the good circuit.
 */
export class Testbench {
  /** Spent so far. */
  conflicts = 0;
  private readonly miter: Miter;
  private readonly solver: AigSolver;
  private readonly samples: Samples;
  private readonly goodSize: number;
  private enforced?: Enforced & { readonly code: Code };
  /** By the outputs that a fault may change, whether the enforced groups catch every error on them. */
  private readonly covered = new Map<string, boolean>();
  private readonly checkerPins: Set<number>;
  private site = 0;
  private encodedFault = false;

  /**
   * The `latent` faults are in both copies, which suits faults that are proved to change nothing by themselves: the
   * instance for one more fault is then built on theirs (section 4.2).
   */
  constructor(
    private readonly core: Core,
    private code: Code,
    private readonly inputCode: Code = [],
    private readonly latent: readonly Fault[] = [],
  ) {
    this.miter = new Miter(core.circuit, 'exact', latent);
    const { aig } = this.miter;
    this.goodSize = aig.size;
    this.solver = new AigSolver(aig);
    this.samples = new Samples(aig);
    this.checkerPins = new Set(checkerPorts(code).map((port) => core.circuit.outputPins[port]));
  }

  /** Changes from one code without checker outputs to another. */
  recode(code: Code): void {
    this.code = code;
  }

  /** An input under which the fault-free circuit gives no code word. */
  *violation(budget: number): Search {
    const { aig } = this.miter;
    const allowed = this.allowed();
    if ((yield* this.satisfy(allowed, () => 1, budget)) === 'none')
      throw new InputError('The input code has no code word.');
    const goal = aig.and(allowed, negated(isCodeWord(aig, this.code, this.good)));
    const sample = this.samples.find(goal);
    if (sample) return this.witness(sample);
    // This compares the logic with its prediction, which plain SAT cannot do on a multiplier.
    const merged = yield* swept(aig, [goal], Math.min(budget, SWEEP_CONFLICTS));
    const outcome = yield* new AigProver(merged.aig).satisfy(merged.roots[0], budget);
    if (typeof outcome === 'string') return outcome === 'unsat' ? 'none' : outcome;
    const ones = new Set(outcome);
    return this.witness(
      this.samples.add((input) => Number(ones.has(merged.inputs[aig.inputIndex(variableOf(input))]))),
    );
  }

  inject(fault: Fault): void {
    const { miter, solver } = this;
    miter.inject([fault]);
    this.site = fault.node;
    if (solver.sat.variables > STALE * this.goodSize + 200) solver.reset();
    else if (this.encodedFault) solver.encoder.forget(this.goodSize);
    this.encodedFault = false;
  }

  /** Figure 5a: an input under which the injected fault gives no code word. It is self-testing if there is one. */
  *alarm(budget: number): Search {
    const { miter } = this;
    const { aig } = miter;
    const { accepted, given } = judge(aig, this.code, this.good, this.faulty);
    return yield* this.satisfy(aig.and(this.allowed(), negated(accepted)), () => aig.and(given, miter.chain()), budget);
  }

  /** Figure 5b: an input under which it gives wrong data in a code word. It is fault secure if there is none. */
  *corruption(budget: number): Search {
    const { miter, checkerPins } = this;
    if (miter.reachedPins.every((pin) => checkerPins.has(pin))) return 'none';
    if (checkerPins.size > 0 && this.latent.length === 0 && (yield* this.isCaughtByParity(budget))) return 'none';
    return yield* this.slipsPast(this.code, budget);
  }

  private *slipsPast(code: Code, budget: number): Search {
    const { miter, checkerPins } = this;
    const { aig } = miter;
    const wrong = aig.orAll(miter.reachedPins.map((pin) => (checkerPins.has(pin) ? 0 : miter.differs(pin))));
    const { accepted, given } = judge(aig, code, this.good, this.faulty);
    const isData = (pin: number): AigLiteral => (checkerPins.has(pin) ? 0 : 1);
    const goal = aig.andAll([this.allowed(), wrong, accepted]);
    return yield* this.satisfy(goal, () => aig.and(given, miter.chain(isData)), budget);
  }

  /** Whether the parity groups that the circuit's own checker enforces are enough to make the fault secure. */
  private *isCaughtByParity(budget: number): Generator<undefined, boolean> {
    const { core, covered, checkerPins } = this;
    if (!this.enforced) {
      const found = yield* enforcedBy(core.circuit, this.code);
      this.enforced = { ...found, code: parityCode(found.groups) };
    }
    const { inside, groups, code } = this.enforced;
    if (!inside[this.site] || groups.length === 0) return false;
    const pins = core.circuit.outputPins;
    const ports = [...pins.keys()].filter(
      (port) => this.good(port) !== this.faulty(port) && !checkerPins.has(pins[port]),
    );
    const key = ports.join();
    if (!covered.has(key)) covered.set(key, blindSpots(groups, setOf(ports)).length === 0);
    return covered.get(key) || (yield* this.slipsPast(code, budget)) === 'none';
  }

  private readonly good = (port: number): AigLiteral => this.miter.good(this.core.circuit.outputPins[port]);

  private readonly faulty = (port: number): AigLiteral => this.miter.faulty(this.core.circuit.outputPins[port]);

  private allowed(): AigLiteral {
    return isCodeWord(this.miter.aig, this.inputCode, (port) => this.miter.good(this.core.inputs[port]));
  }

  /** `hints` follows from `goal`, and only helps the solver. With a budget of 0 the samples alone are tried. */
  private *satisfy(goal: AigLiteral, hints: () => AigLiteral, budget: number): Search {
    const { solver, samples } = this;
    if (goal === 0) return 'none';
    const sample = samples.find(goal);
    if (sample) return this.witness(sample);
    if (budget === 0) return 'undecided';
    const assumptions = [hints(), goal];
    const before = solver.sat.conflicts;
    this.encodedFault = true;
    const result = yield* solvePausing((slice) => solver.solveCone(assumptions, slice), budget);
    this.conflicts += solver.sat.conflicts - before;
    if (result !== 'sat') return result === 'unsat' ? 'none' : result;
    return this.witness(samples.add((input) => solver.value(input)));
  }

  private witness(sample: Sample): Witness {
    const { core, good, faulty, checkerPins, miter } = this;
    const wrong: number[] = [];
    for (const [port, pin] of core.circuit.outputPins.entries())
      if (good(port) !== faulty(port) && !checkerPins.has(pin) && sample(good(port)) !== sample(faulty(port)))
        wrong.push(port);
    return { input: core.inputs.map((node) => sample(miter.good(node))).join(''), wrong };
  }
}
