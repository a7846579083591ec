import type { Bdd, BddEdge } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import { blurred, type Changes, NO_CHANGES } from '../engines/difference.ts';
import { Open } from '../findings.ts';
import { Agreement, type Goal } from './agreement.ts';
import { type AppliedTest, observedAt } from './applied-test.ts';
import { BddFrames } from './bdd-frames.ts';
import { type BddSchedule, FIRST_PAUSE } from './bdd-schedule.ts';

/** Of its share of nodes, what one faulty frame gets when SAT is there to take over. */
const IMPATIENCE = 1 / 16;

export interface Task {
  readonly fault: number;
  readonly goal: Goal;
}

/** A faulty circuit on its way through the sequence. */
class Machine {
  changes: Changes = NO_CHANGES;
  agreement: BddEdge = 1;
  /** Whether a frame has been three-valued. */
  fellBack = false;
  /** Whether `agreement` has had to start again, so that it can still prove detection but not refute it. */
  forgot = false;
  /** Whether it has been unknown where the good circuit is constant. */
  suspect = false;
  /** After an overflow, the frames from which the state, and the agreement, are symbolic again. */
  resumeAt = 0;
  agreeFrom = 0;
  pause = FIRST_PAUSE;
  done = false;

  constructor(readonly task: Task) {}

  /** The frame at which to try again after an overflow in `frame`. */
  backOff(frame: number): number {
    this.pause *= 2;
    return frame + this.pause / 2;
  }
}

/** One run through the sequence with a batch of faults, over BDDs. `share` is a quarter of the node limit. */
export class BddSweep {
  /** Batches that had to make room for the others, and need sweeps of their own. */
  readonly deferred: Task[][] = [];
  /** Faults for which no witness was found. */
  readonly unexplained: number[] = [];
  /** Hears, after each frame of each fault, the unknowns under which the responses still agree. */
  onFrame?: (agreement: BddEdge) => void;
  readonly good: BddFrames;
  private readonly agreement: Agreement;
  private machines: Machine[];
  private frame = 0;
  /** The pins at which the current frame of the good circuit is symbolic, but X in three values. */
  private lost?: readonly number[];

  constructor(
    private readonly applied: AppliedTest,
    private readonly schedule: BddSchedule,
    private readonly bdd: Bdd,
    private readonly share: number,
    tasks: readonly Task[],
    /** If given, a fault goes here at its first sign of trouble, and does not fall back. */
    private readonly giveUp?: number[],
  ) {
    this.good = new BddFrames(applied.netlist, applied.test, bdd, schedule.order);
    this.agreement = new Agreement(bdd);
    this.machines = tasks.map((task) => new Machine(task));
  }

  *run(): Analysis<never, void> {
    const { bdd, good, schedule, applied } = this;
    for (; this.frame < schedule.symbolic.length && this.machines.length > 0; this.frame++) {
      const symbolic = schedule.symbolic[this.frame] === 1;
      this.lost = symbolic ? undefined : [];
      this.makeRoom();
      bdd.budget = Infinity;
      if (symbolic) good.trySettle(this.frame);
      for (let i = 0; i < this.machines.length; i++) {
        const nodes = bdd.nodes;
        const machine = this.machines[i];
        if (!symbolic || this.frame < machine.resumeAt || !this.stepSymbolic(machine)) this.stepThreeValued(machine);
        this.dropIfHopeless(machine);
        this.onFrame?.(applied.found.detectedBy[machine.task.fault] === applied.index ? 0 : machine.agreement);
        if (i % 64 === 0 || bdd.nodes > nodes + 1000) yield;
        this.makeRoom();
      }
      good.capture(this.frame, symbolic);
      this.machines = this.machines.filter((machine) => !machine.done);
    }
    for (const { task, fellBack, forgot, suspect } of this.machines) {
      // A circuit that was right wherever the good one is constant, even in three values, can only be found by MOT.
      const cleared = schedule.known && !suspect;
      if (fellBack && !cleared) applied.found.open[task.fault] |= Open.Possible;
      if (forgot && task.goal !== 'possible' && !(cleared && applied.strategy !== 'mot'))
        applied.found.open[task.fault] |= Open.Detection;
    }
  }

  /** After a fall-back, possible detection can be ruled out but no longer proved. */
  private dropIfHopeless(machine: Machine): void {
    if (machine.task.goal !== 'possible' || !machine.fellBack || (this.schedule.known && !machine.suspect)) return;
    this.applied.found.open[machine.task.fault] |= Open.Possible;
    machine.done = true;
  }

  private makeRoom(): void {
    const { good, share } = this;
    if (good.nodes <= 3 * share) return;
    this.collect();
    while (good.nodes > 2 * share && this.machines.length > 1) {
      const waiting = this.machines.splice(this.machines.length >> 1).filter((machine) => !machine.done);
      if (waiting.length > 0) this.deferred.push(waiting.map((machine) => machine.task));
      this.collect();
    }
    const [alone] = this.machines;
    if (good.nodes > 2 * share) alone.resumeAt = alone.backOff(this.frame);
  }

  private collect(): void {
    const roots = [...this.good.roots()];
    for (const { agreement, changes } of this.machines) {
      roots.push(agreement);
      for (let i = 1; i < changes.length; i += 2) roots.push(changes[i]);
    }
    this.bdd.collect(roots);
    this.agreement.forget();
  }

  /** Says whether the frame is dealt with. If not, the machine's state is as it was. */
  private stepSymbolic(machine: Machine): boolean {
    const { bdd, good, applied, frame } = this;
    const { fault, goal } = machine.task;
    bdd.budget = bdd.nodes + (this.giveUp ? this.share * IMPATIENCE : this.share);
    const changes = bdd.attempt(() =>
      applied.difference.step(good.symbolic, good.values, applied.faults[fault], machine.changes),
    );
    if (!changes) {
      machine.resumeAt = machine.backOff(frame);
      return this.handOver(machine);
    }
    machine.changes = changes;
    this.observe(machine, changes, good.values);
    if (machine.done || frame < machine.agreeFrom) return true;
    const agreement = bdd.attempt(() =>
      this.agreement.after(machine.agreement, goal, observedAt(applied, frame), good.values, changes),
    );
    if (agreement === undefined) {
      machine.agreeFrom = machine.backOff(frame);
      if (!this.handOver(machine)) this.forget(machine);
    } else if (agreement !== 0) machine.agreement = agreement;
    else if (goal === 'witness') this.forget(machine);
    else this.detect(machine);
    return true;
  }

  private stepThreeValued(machine: Machine): void {
    const { good, applied } = this;
    const { outputPins, flipFlops } = applied.netlist;
    const values = good.blurredAt(this.frame);
    const before = machine.changes.map((item, i) => (i & 1 ? blurred(item) : item));
    const changes = applied.difference.step(good.threeValued, values, applied.faults[machine.task.fault], before);
    machine.fellBack = true;

    // The changes are against the three-valued good frame, which may know less than the symbolic one.
    this.lost ??= [...outputPins, ...flipFlops.next].filter((node) => values[node] > 1);
    const faulty = new Map(this.lost.map((node) => [node, values[node]]));
    for (let i = 0; i < changes.length; i += 2) faulty.set(changes[i], changes[i + 1]);
    const pins: number[] = [];
    const state: number[] = [];
    for (const [node, value] of faulty) {
      pins.push(node, value);
      if (applied.difference.stateOf[node] >= 0) state.push(node, good.captured(node, value));
    }
    machine.changes = state;
    this.observe(machine, pins, this.schedule.symbolic[this.frame] ? good.values : values);
    if (!machine.done) this.forget(machine);
  }

  /** The test of SOT, and of possible detection, on the observations among `changes`. */
  private observe(machine: Machine, changes: Changes, goodValues: Int32Array): void {
    const { difference, found, index, test } = this.applied;
    const { fault, goal } = machine.task;
    for (let i = 0; i < changes.length; i += 2) {
      const value = goodValues[changes[i]];
      if (value > 1 || changes[i + 1] === value) continue;
      if (!difference.isObserved(changes[i], this.frame === test.frames.length - 1)) continue;
      machine.suspect = true;
      if (changes[i + 1] < 2) this.detect(machine);
      else if (!machine.fellBack) {
        if (found.possiblyBy[fault] < 0) found.possiblyBy[fault] = index;
        machine.done ||= goal === 'possible';
      }
    }
  }

  /** Starts the agreement again. A search for a witness cannot, and hands its fault over to MOT's own product. */
  private forget(machine: Machine): void {
    machine.agreement = 1;
    machine.forgot = true;
    if (machine.task.goal !== 'witness') return;
    this.unexplained.push(machine.task.fault);
    machine.done = true;
  }

  private handOver(machine: Machine): boolean {
    if (!this.giveUp) return false;
    this.giveUp.push(machine.task.fault);
    machine.done = true;
    return true;
  }

  private detect(machine: Machine): void {
    this.applied.found.detectedBy[machine.task.fault] = this.applied.index;
    machine.done = true;
  }
}
