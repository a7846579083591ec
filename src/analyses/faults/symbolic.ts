// Symbolic fault simulation of a sequence, after Krieger, Becker and Keim, section IV.
import { UNDECIDED, VARIES } from '../../solvers/aig-constants.ts';
import { Bdd, type BddEdge } from '../../solvers/bdd.ts';
import { rename } from '../../solvers/bdd-operations.ts';
import type { Analysis } from '../analysis.ts';
import { BddFrames } from './bdd-frames.ts';
import { blurred, type Changes, NO_CHANGES } from './difference.ts';
import { Open } from './findings.ts';
import { FIRST_PAUSE, type Plan, planFor } from './plan.ts';
import { observedAt, screen, type Trial } from './trial.ts';

/** A faulty circuit on its way through the sequence. */
interface Machine {
  readonly fault: number;
  /** Sampling has shown that the test does not detect it, so only possible detection is left to decide. */
  readonly refuted: boolean;
  changes: Changes;
  /** The paper's detection function: the unknowns under which the responses have agreed so far. */
  agreement: BddEdge;
  /** Whether a frame has been three-valued. */
  fellBack: boolean;
  /** Whether it has been unknown, after a fall-back, where the good circuit is constant. */
  suspect: boolean;
  resumeAt: number;
  pause: number;
  done: boolean;
}

/**
 * Simulates a trial within `nodeLimit` BDD nodes: a quarter for the good circuit, a quarter for one faulty frame, and
 * the rest for the faulty states and garbage. Faults that do not fit together take turns, and only one that does not
 * fit alone falls back to three values.
 */
export function* simulateSymbolically(trial: Trial, nodeLimit: number): Analysis<never, void> {
  const bdd = new Bdd();
  const share = nodeLimit / 4;
  const plan = yield* planFor(trial, bdd, share);
  const candidates = new Set(yield* screen(trial, plan.response));
  const mayBePossible = trial.possible && plan.response.some((known) => known.some((value) => value !== VARIES));
  const batches = [
    Array.from(trial.live).filter(
      (fault) => candidates.has(fault) || (mayBePossible && trial.found.possiblyBy[fault] < 0),
    ),
  ];
  for (let batch = batches.pop(); batch?.length; batch = batches.pop()) {
    const machines = batch.map((fault) => ({
      fault,
      refuted: !candidates.has(fault),
      changes: NO_CHANGES,
      agreement: 1,
      fellBack: false,
      suspect: false,
      resumeAt: 0,
      pause: FIRST_PAUSE,
      done: false,
    }));
    yield* new Pass(trial, plan, bdd, share, machines).run((deferred) => batches.push(deferred));
  }
}

/** One run through the sequence with a batch of faults. */
class Pass {
  private readonly good: BddFrames;
  private frame = 0;
  /** Functions of the second circuit's variables, by the same function of the first's. Void after a collection. */
  private readonly renamed = new Map<BddEdge, BddEdge>();
  /** The pins at which the current frame of the good circuit is symbolic, but X in three values. */
  private lost?: readonly number[];

  constructor(
    private readonly trial: Trial,
    private readonly plan: Plan,
    private readonly bdd: Bdd,
    private readonly share: number,
    private machines: Machine[],
  ) {
    this.good = new BddFrames(trial.netlist, trial.test, bdd, plan.order);
  }

  *run(defer: (faults: number[]) => void): Analysis<never, void> {
    const { bdd, good, plan, trial } = this;
    for (; this.frame < plan.symbolic.length && this.machines.length > 0; this.frame++) {
      const symbolic = plan.symbolic[this.frame] === 1;
      this.lost = symbolic ? undefined : [];
      this.makeRoom(defer);
      bdd.budget = Infinity;
      if (symbolic) good.trySettle(this.frame);
      for (let i = 0; i < this.machines.length; i++) {
        const nodes = bdd.nodes;
        const machine = this.machines[i];
        if (!symbolic || this.frame < machine.resumeAt || !this.stepSymbolic(machine)) this.stepThreeValued(machine);
        if (i % 64 === 0 || bdd.nodes > nodes + 1000) yield;
        this.makeRoom(defer);
      }
      good.capture(this.frame, symbolic);
      this.machines = this.machines.filter((machine) => !machine.done);
    }
    const goodIsKnown = !plan.response.some((known) => known.includes(UNDECIDED));
    for (const { fault, refuted, fellBack, suspect } of this.machines) {
      // A circuit that was right wherever the good one is constant, even in three values, can only be found by MOT.
      const cleared = goodIsKnown && !suspect;
      if (fellBack && !cleared) trial.found.open[fault] |= Open.Possible;
      if (fellBack && !refuted && !(cleared && trial.strategy !== 'mot')) trial.found.open[fault] |= Open.Detection;
    }
  }

  private makeRoom(defer: (faults: number[]) => void): void {
    const { good, share } = this;
    if (good.nodes <= 3 * share) return;
    this.collect();
    while (good.nodes > 2 * share && this.machines.length > 1) {
      const waiting = this.machines.splice(this.machines.length >> 1).filter((machine) => !machine.done);
      if (waiting.length > 0) defer(waiting.map((machine) => machine.fault));
      this.collect();
    }
    if (good.nodes > 2 * share && this.machines.length > 0) this.suspend(this.machines[0]);
  }

  private collect(): void {
    const roots = [...this.good.roots()];
    for (const { agreement, changes } of this.machines) {
      roots.push(agreement);
      for (let i = 1; i < changes.length; i += 2) roots.push(changes[i]);
    }
    this.bdd.collect(roots);
    this.renamed.clear();
  }

  private suspend(machine: Machine): void {
    machine.resumeAt = this.frame + machine.pause;
    machine.pause *= 2;
  }

  /** Says whether the frame fitted. If not, the machine is as it was. */
  private stepSymbolic(machine: Machine): boolean {
    const { bdd, good, trial } = this;
    bdd.budget = bdd.nodes + this.share;
    const changes = bdd.attempt(() => {
      const next = trial.difference.step(good.symbolic, good.values, trial.faults[machine.fault], machine.changes);
      this.observe(machine, next, good.values);
      if (!machine.done && !machine.refuted) machine.agreement = this.agreementAfter(machine.agreement, next);
      return next;
    });
    if (!changes) this.suspend(machine);
    else machine.changes = changes;
    if (machine.agreement === 0) this.detect(machine);
    return changes !== undefined;
  }

  /** The test of SOT, and of possible detection, on the observations among `changes`. */
  private observe(machine: Machine, changes: Changes, goodValues: Int32Array): void {
    const { difference, found, index, test } = this.trial;
    for (let i = 0; i < changes.length; i += 2) {
      const value = goodValues[changes[i]];
      if (value > 1 || changes[i + 1] === value) continue;
      if (!difference.isObserved(changes[i], this.frame === test.frames.length - 1)) continue;
      if (changes[i + 1] < 2) this.detect(machine);
      else if (machine.fellBack) machine.suspect = true;
      else {
        if (found.possiblyBy[machine.fault] < 0) found.possiblyBy[machine.fault] = index;
        machine.suspect = true;
        machine.done ||= machine.refuted;
      }
    }
  }

  private agreementAfter(before: BddEdge, changes: Changes): BddEdge {
    const { bdd, trial } = this;
    const { values } = this.good;
    if (trial.strategy === 'sot') return before;
    const faulty = new Map<number, BddEdge>();
    for (let i = 0; i < changes.length; i += 2) faulty.set(changes[i], changes[i + 1]);
    let agreement = before;
    // MOT's product takes in the outputs that the fault does not reach too: they tie the two initial states together.
    for (const node of observedAt(trial, this.frame)) {
      const value = faulty.get(node) ?? values[node];
      if (trial.strategy === 'mot') agreement = bdd.and(agreement, bdd.xor(values[node], this.independent(value)) ^ 1);
      else if (values[node] < 2) agreement = bdd.and(agreement, value ^ values[node] ^ 1);
    }
    return agreement;
  }

  private independent(edge: BddEdge): BddEdge {
    if (edge < 2) return edge;
    const renamed = this.renamed.get(edge) ?? rename(this.bdd, edge, (variable) => variable + 1);
    this.renamed.set(edge, renamed);
    return renamed;
  }

  private stepThreeValued(machine: Machine): void {
    const { good, trial } = this;
    const { next } = trial.netlist.flipFlops;
    const symbolic = this.plan.symbolic[this.frame] === 1;
    const values = good.blurredAt(this.frame);
    const before = machine.changes.map((item, i) => (i & 1 ? blurred(item) : item));
    const changes = trial.difference.step(good.threeValued, values, trial.faults[machine.fault], before);
    machine.fellBack = true;
    machine.agreement = 1;

    // The changes are against the three-valued good frame, which may know less than the symbolic one.
    this.lost ??= [...trial.netlist.outputPins, ...next].filter((node) => values[node] > 1);
    const faulty = new Map(this.lost.map((node) => [node, values[node]]));
    for (let i = 0; i < changes.length; i += 2) faulty.set(changes[i], changes[i + 1]);
    this.observe(machine, [...faulty].flat(), symbolic ? good.values : values);
    const state: number[] = [];
    for (const [node, value] of faulty)
      if (trial.difference.stateOf[node] >= 0) state.push(node, good.captured(node, value));
    machine.changes = state;
  }

  private detect(machine: Machine): void {
    this.trial.found.detectedBy[machine.fault] = this.trial.index;
    machine.done = true;
  }
}
