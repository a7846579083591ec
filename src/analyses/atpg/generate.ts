/**
 * Test generation. Random tests and a structural search take the easy faults, and a formal search takes the rest or
 * proves them untestable. Fault simulation confirms each test, and drops whatever else it detects.
 */
import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { counted } from '../../base/wording.ts';
import { collapsedFaults } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { type TestCube, type Unrolled, unrolled } from '../../logic/encode/unrolled.ts';
import { type Analysis, inParallel, type Report } from '../analysis.ts';
import { ExactFaultSimulator } from '../faults/engines/exact.ts';
import { type AtpgChunk, type AtpgResult, Ledger } from './ledger.ts';
import { type AtpgOptions, DEFAULT_CONFLICTS } from './options.ts';
import { mergeCubes, Packer } from './structural/packing.ts';
import { type SearchOutcome, targetFaults } from './target.ts';
import { CubeMaker } from './test-cubes.ts';
import { type Simulator, TestSet } from './test-set.ts';

const MOST_NODES = 30_000_000;
/** The first try at a fault gets this share of the budget. */
const FIRST_TRY = 1 / 25;
const CUBES_PER_BATCH = 16;
const FAULTS_PER_ROUND = 192;
const MOST_TASKS = 24;
/** Faults times nodes: less work than this is not worth sending to another worker. */
const LEAST_TASK = 200_000;

type Stage<Result = void> = Analysis<AtpgChunk, Result>;

/** A stage's name, and the part of a length's progress that it spans. */
type Phase = readonly [name: string, from: number, to: number];

/**
 * Finds a shortest test for each fault, or proves that there is none (Erb et al., "Accurate Multi-Cycle ATPG in
 * Presence of X-Values", section IV). All faults go through one length before any tries the next, so the first test
 * found for a fault is a shortest.
 */
export function* generateTests(netlist: Netlist, given: AtpgOptions): Stage<AtpgResult> {
  const { faults = collapsedFaults(netlist), seed = 1, conflicts = DEFAULT_CONFLICTS, cubes = false } = given;
  const frames = netlist.flipFlops.state.length > 0 ? given.frames : 1;
  if (frames * netlist.size > MOST_NODES)
    throw new InputError(`This circuit is too large for ${counted(frames, 'frame')}. Try fewer.`);
  const options = { ...given, faults, seed, conflicts, frames, cubes };
  const ledger = new Ledger(faults.length);
  const simulator = new ExactFaultSimulator(netlist, options.access.scan);
  for (let length = 1; length <= frames && ledger.open().length > 0; length++)
    yield* new FixedLengthSearch(unrolled(netlist, options.access, length), options, ledger, simulator).run();
  return ledger.result();
}

/** The search for tests of one length, from the cheapest means to the dearest. */
class FixedLengthSearch {
  private readonly set: TestSet;
  private readonly random: Random;

  constructor(
    private readonly model: Unrolled,
    private readonly options: Required<AtpgOptions>,
    private readonly ledger: Ledger,
    private readonly simulator: ExactFaultSimulator,
  ) {
    this.set = new TestSet(options.faults);
    this.random = new Random(options.seed + model.frames);
  }

  *run(): Stage {
    const { ledger, set } = this;
    const { conflicts, engine } = this.options;
    yield* this.tryRandom();
    const randomTests = new Set(set.tests);
    yield* this.tryStructural(ledger.open(), ledger.isOpen, ['structural search', 0.05, 0.2]);
    const solvers: Phase = [engine === 'exact' ? 'SAT and 2QBF' : 'SAT', 0.2, 0.9];
    const hard = yield* this.trySolvers(ledger.open(), Math.ceil(conflicts * FIRST_TRY), FAULTS_PER_ROUND, solvers);
    for (const fault of yield* this.trySolvers(hard, conflicts, MOST_TASKS, ['a larger budget', 0.9, 0.95]))
      ledger.noteFailure(fault, { kind: 'aborted' }, this.isLast());
    yield* this.compact(randomTests);
    if (this.options.cubes) yield* this.makeCubes();
    ledger.keep(set.tests, set.testOf);
    yield this.report(['compaction', 1, 1]);
  }

  /** Random patterns, for as long as they pay. */
  private *tryRandom(): Stage {
    // Tests of one frame are simulated 128 at a time, longer ones one by one.
    const blanks = new Array<TestCube>(this.model.frames === 1 ? 128 : 8).fill(new Int32Array(0));
    for (let found = Infinity; found >= blanks.length; ) {
      found = yield* this.simulate(this.simulator.ternary, this.fill(blanks), this.ledger.open());
      yield this.report(['random patterns', 0, 0.05]);
    }
  }

  private *tryStructural(targets: number[], wanted: (fault: number) => boolean, phase: Phase): Stage {
    if (targets.length === 0) return;
    const packer = new Packer(this.model, this.options.faults, targets);
    while (packer.left > 0) {
      const cubes = yield* packer.cubes(CUBES_PER_BATCH, wanted);
      yield* this.simulate(this.simulator.ternary, this.fill(cubes), targets.filter(wanted));
      yield this.report(phase, packer.left / targets.length);
    }
  }

  /** SAT and 2QBF, in rounds, with fault dropping between them. Gives the faults on which the budget ran out. */
  private *trySolvers(targets: number[], conflicts: number, perRound: number, phase: Phase): Stage<number[]> {
    const { ledger } = this;
    let unsettled: number[] = [];
    for (let waiting = targets; waiting.length > 0; ) {
      // Neighbours in the list tend to share a test, so a round takes faults that lie far apart.
      const stride = Math.ceil(waiting.length / perRound);
      const round = waiting.filter((_, position) => position % stride === 0);
      waiting = waiting.filter((_, position) => position % stride !== 0);
      const outcomes = yield* this.solve(round, conflicts);
      for (const [i, outcome] of outcomes.entries())
        if (outcome.kind === 'test' || outcome.kind === 'aborted') unsettled.push(round[i]);
        else ledger.noteFailure(round[i], outcome, this.isLast());
      yield* this.confirm(outcomes, [...waiting, ...unsettled]);
      unsettled = unsettled.filter(ledger.isOpen);
      waiting = waiting.filter(ledger.isOpen);
      yield this.report(phase, waiting.length / targets.length);
    }
    return unsettled;
  }

  private *solve(round: number[], conflicts: number): Stage<SearchOutcome[]> {
    const { access, engine } = this.options;
    const { netlist, frames, circuit } = this.model;
    const count = Math.min(round.length, MOST_TASKS, Math.ceil((round.length * circuit.size) / LEAST_TASK));
    const tasks = Array.from({ length: count }, (_, task) => {
      const faults = round.filter((_, i) => i % count === task).map((fault) => this.options.faults[fault]);
      return { access, engine, frames, conflicts, faults };
    });
    const results = yield* inParallel(targetFaults, netlist, tasks);
    return round.map((_, i) => results[i % count][Math.floor(i / count)]);
  }

  /** Turns the solvers' cubes into tests. Only what simulation then detects counts as detected. */
  private *confirm(outcomes: SearchOutcome[], targets: number[]): Stage {
    const found = outcomes.filter((outcome) => outcome.kind === 'test');
    const groups = mergeCubes(found.map(({ cube }) => cube));
    const tests = this.fill(groups.map(({ cube }) => cube));
    yield* this.simulate(this.simulator.ternary, tests, targets);
    const subtle = tests.filter((_, i) => groups[i].members.some((member) => found[member].logic === 'exact'));
    yield* this.simulate(this.simulator, subtle, targets.filter(this.ledger.isOpen));
  }

  /** A random test is kept only where the aimed tests, and some more for the faults that they miss, will not do. */
  private *compact(randomTests: Set<Test>): Stage {
    const { set } = this;
    const onlyRandom = (fault: number): boolean => randomTests.has(set.testOf.get(fault) as Test);
    const aimed = set.tests.filter((test) => !randomTests.has(test));
    yield* set.add(this.simulator.ternary, aimed, [...set.testOf.keys()].filter(onlyRandom));
    yield* this.tryStructural([...set.testOf.keys()].filter(onlyRandom), onlyRandom, ['compaction', 0.95, 1]);
    yield* set.compact(this.simulator.ternary);
  }

  private *makeCubes(): Stage {
    const { set, simulator } = this;
    yield this.report(['test cubes', 1, 1]);
    const maker = new CubeMaker(this.model, this.options.engine === 'exact' ? simulator : simulator.ternary);
    yield* set.replaceEach((test, faults) => maker.cubeOf(test, faults));
  }

  /** Gives how many of `targets` the tests detect. */
  private *simulate(simulator: Simulator, tests: Test[], targets: number[]): Stage<number> {
    const found = yield* this.set.add(simulator, tests, targets);
    for (const fault of found) this.ledger.noteDetection(fault, this.set.testOf.get(fault) as Test);
    return found.length;
  }

  private fill(cubes: readonly TestCube[]): Test[] {
    return cubes.map((cube) => this.model.testOf(cube, this.random));
  }

  private isLast(): boolean {
    return this.model.frames === this.options.frames;
  }

  private report([name, from, to]: Phase, shareLeft = 0): Report<AtpgChunk> {
    const { frames } = this.model;
    return {
      stage: this.options.frames > 1 ? `${counted(frames, 'frame')}: ${name}` : name,
      progress: (frames - 1 + to - (to - from) * shareLeft) / this.options.frames,
      chunk: this.ledger.takeChunk(),
    };
  }
}
