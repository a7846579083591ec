import { depthFirstRanks } from '../../../circuit/depth-first.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';
import type { Aig, AigLiteral } from '../../../solvers/aig/aig.ts';
import { type ConstantFinder, UNDECIDED, VARIES } from '../../../solvers/aig/constants.ts';
import { AigSolver } from '../../../solvers/aig/solver.ts';
import type { Analysis } from '../../analysis.ts';
import { NO_CHANGES } from '../engines/difference.ts';
import { Open } from '../findings.ts';
import { type AppliedTest, observedAt, screen } from './applied-test.ts';

/** Whether the values of all frames fit in memory. */
export const canUnroll = ({ size }: Netlist, frames: number): boolean => frames === 1 || frames * size <= 2 ** 24;

const SMALLEST_GROUP = 4;
const GROUP_CONFLICTS = 200;

/** An observation that a fault changes. `known` is the good value there: 0, 1, `VARIES` or `UNDECIDED`. */
interface Reached {
  readonly frame: number;
  readonly node: number;
  readonly known: number;
  readonly faulty: AigLiteral;
}

/**
 * Exact fault simulation of a test, best a short one. The good circuit is unrolled into an AIG; each fault adds the gates that it
 * changes, and detection is a question of which literals are constant.
 */
export class Proofs {
  private readonly aig: Aig;
  private readonly evaluator: Evaluator;
  /** By frame and node. */
  private readonly frames: Int32Array[] = [];
  private readonly response: Uint8Array[] = [];
  /** By frame and node, whether it can reach an observation at which the good circuit may be constant. */
  private readonly relevant: Uint8Array[] = [];
  private goodSize = 1;

  constructor(
    private readonly applied: AppliedTest,
    private readonly finder: ConstantFinder,
  ) {
    const { aig } = finder;
    this.aig = aig;
    this.evaluator = new Evaluator(
      applied.netlist,
      functionSystem(
        aig,
        remembered(() => aig.input()),
      ),
    );
  }

  /** Finds the faults that the test detects, and most of those that it possibly detects. */
  *detect(): Analysis<never, void> {
    yield* this.settleGood();
    for (const fault of yield* screen(this.applied, this.response)) yield* this.judge(fault, true);
  }

  /** Decides all about `faults`, of which the test may detect only the `candidates`. */
  *judgeEach(faults: readonly number[], candidates: ReadonlySet<number>): Analysis<never, void> {
    yield* this.settleGood();
    for (const fault of faults) yield* this.judge(fault, candidates.has(fault));
  }

  /** Decides possible detection for faults that the test does not detect. */
  *confirmPossible(): Analysis<never, void> {
    yield* this.settleGood();
    const { faults, live, netlist } = this.applied;
    const suspects: number[] = [];
    for (const fault of live) {
      if (!this.relevant.some((nodes) => nodes[faults[fault].node])) continue;
      if (this.reach(fault, false).length > 0) suspects.push(fault);
      this.finder.rollback(this.goodSize);
      yield;
    }
    const ranks = depthFirstRanks(netlist);
    const groups = [suspects.sort((a, b) => ranks[faults[a].node] - ranks[faults[b].node])];
    for (let group = groups.pop(); group; group = groups.pop()) {
      if (group.length < SMALLEST_GROUP + netlist.size / 256)
        for (const fault of group) yield* this.judge(fault, false);
      else if (!this.areHarmless(group)) groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
      yield;
    }
  }

  /**
   * Tries to clear many faults with one proof: if the constant observations stay so whatever values the faults' nodes
   * take, none of the faults can disturb them. Most faults that sampling could not show to matter indeed do not.
   */
  private areHarmless(group: readonly number[]): boolean {
    const { aig, evaluator, applied } = this;
    const freed = new Set(group.map((fault) => applied.faults[fault].node));
    const values = new Int32Array(applied.netlist.size);
    const state = evaluator.initialState(applied.test);
    let error = 0;
    for (const [frame, entries] of applied.test.frames.entries()) {
      const relevant = this.relevant[frame];
      evaluator.load(values, state, entries);
      for (let node = 0; node < values.length; node++)
        if (relevant[node]) values[node] = freed.has(node) ? aig.input() : evaluator.gate(node, values);
      evaluator.capture(values, state);
      for (const [at, node] of observedAt(applied, frame).entries()) {
        const known = this.response[frame][at];
        if (known !== VARIES) error = aig.or(error, known === UNDECIDED ? 1 : values[node] ^ known);
      }
    }
    const harmless = error < 2 ? error === 0 : new AigSolver(aig).solve([error], GROUP_CONFLICTS) === 'unsat';
    this.finder.rollback(this.goodSize);
    return harmless;
  }

  private *settleGood(): Analysis<never, void> {
    const { finder, frames, applied } = this;
    const { size, faninStart, fanin, flipFlops } = applied.netlist;
    finder.rollback(1);
    for (const values of this.evaluator.frames(applied.test)) frames.push(values.slice());
    const observed = frames.map((values, frame) => observedAt(applied, frame).map((node) => values[node]));
    yield* finder.settle(observed.flatMap((literals) => [...literals]));
    for (const literals of observed)
      this.response.push(Uint8Array.from(literals, (literal) => finder.verdict(literal)));
    this.goodSize = this.aig.size;

    for (let frame = frames.length - 1; frame >= 0; frame--) {
      const relevant = new Uint8Array(size);
      const later = this.relevant[frame + 1];
      if (later)
        for (let i = 0; i < flipFlops.next.length; i++) relevant[flipFlops.next[i]] = later[flipFlops.state[i]];
      for (const [at, node] of observedAt(applied, frame).entries())
        if (this.response[frame][at] !== VARIES) relevant[node] = 1;
      for (let node = size - 1; node >= 0; node--)
        if (relevant[node])
          for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) relevant[fanin[edge]] = 1;
      this.relevant[frame] = relevant;
    }
    yield;
  }

  private reach(fault: number, everywhere: boolean): Reached[] {
    const { difference, faults } = this.applied;
    const reached: Reached[] = [];
    let changes = NO_CHANGES;
    for (let frame = 0; frame < this.frames.length; frame++) {
      const values = this.frames[frame];
      const within = everywhere ? undefined : this.relevant[frame];
      changes = difference.step(this.evaluator, values, faults[fault], changes, within);
      for (let i = 0; i < changes.length; i += 2) {
        const node = changes[i];
        if (!difference.isObserved(node, frame === this.frames.length - 1)) continue;
        reached.push({ frame, node, known: this.response[frame][difference.positionOf[node]], faulty: changes[i + 1] });
      }
    }
    return reached;
  }

  private *judge(fault: number, mayDetect: boolean): Analysis<never, void> {
    const { finder, aig } = this;
    const { found, index, strategy } = this.applied;
    const reached = this.reach(fault, mayDetect && strategy === 'mot');
    const errors = reached.filter(({ known }) => known < 2).map(({ known, faulty }) => faulty ^ known);
    const inDoubt = reached.some(({ known }) => known === UNDECIDED);
    if (!errors.includes(1)) yield* finder.settle(errors);
    const verdicts = errors.map((error) => finder.verdict(error));
    let detection = verdicts.includes(1) ? 1 : inDoubt || verdicts.includes(UNDECIDED) ? UNDECIDED : 0;
    if (detection === UNDECIDED) found.open[fault] |= Open.Possible;
    if (verdicts.includes(VARIES) && found.possiblyBy[fault] < 0) found.possiblyBy[fault] = index;
    if (mayDetect && detection !== 1 && strategy !== 'sot') {
      const differs = strategy === 'rmot' ? aig.orAll(errors) : this.responsesDiffer(reached);
      yield* finder.settle([differs]);
      detection = finder.verdict(differs);
      if (detection !== 1 && inDoubt && strategy === 'rmot') detection = UNDECIDED;
    }
    if (detection === 1) found.detectedBy[fault] = index;
    else if (detection === UNDECIDED && mayDetect) found.open[fault] |= Open.Detection;
    finder.rollback(this.goodSize);
    yield;
  }

  /** True where the good response, under one set of unknowns, is not the faulty one under another. */
  private responsesDiffer(reached: readonly Reached[]): AigLiteral {
    const { aig, frames, applied } = this;
    const faultyFrames = frames.map((values, frame) => observedAt(applied, frame).map((node) => values[node]));
    for (const { frame, node, faulty } of reached) faultyFrames[frame][applied.difference.positionOf[node]] = faulty;
    const good = frames.flatMap((values, frame) => Array.from(observedAt(applied, frame), (node) => values[node]));
    const faulty = faultyFrames.flatMap((literals) => [...literals]);
    const copies = new Int32Array(aig.size);
    const copyOf = (literal: AigLiteral): AigLiteral => copies[literal >> 1] ^ (literal & 1);
    for (const node of aig.cone(faulty))
      copies[node] = aig.isInput(node) ? aig.input() : aig.and(copyOf(aig.left[node]), copyOf(aig.right[node]));
    return aig.orAll(good.map((literal, at) => aig.xor(literal, copyOf(faulty[at]))));
  }
}
