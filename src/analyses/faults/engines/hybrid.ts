// The enhanced fault simulation of Kochte et al., section IV-C, over any of the inexact value systems.
import type { Fault } from '../../../circuit/faults.ts';
import { X } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import type { InexactLogic } from '../../../logic/values/inexact.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { Analysis } from '../../analysis.ts';
import { Status } from '../findings.ts';
import type { AppliedTest } from '../symbolic/applied-test.ts';
import { blurred, type Changes, NO_CHANGES } from './difference.ts';

const FAULTS_PER_PAUSE = 64;

/** SOT with `logic` in the place of three values. It is as pessimistic as `logic` is, and a little more. */
export function simulateHybrid(applied: AppliedTest, logic: InexactLogic): Analysis<never, void> {
  return applied.test.frames.length === 1 ? byStems(applied, logic) : byFaults(applied, logic);
}

/**
 * The paper's flow. Inside a fan-out-free region the good circuit's values count as 0, 1 or X; what a changed stem
 * does is then simulated with the full logic, once for all the faults behind it.
 */
function* byStems(applied: AppliedTest, logic: InexactLogic): Analysis<never, void> {
  const { netlist, test, difference } = applied;
  const evaluator = new Evaluator(netlist, logic.system);
  const [values] = evaluator.frames(test);
  const local = new Evaluator(netlist, ternary);
  const coarse = values.map(blurred);
  /** By twice the stem, plus 1 if it turns unknown rather than to its opposite. */
  const observability = new Map<number, Status>();
  for (const [position, fault] of applied.live.entries()) {
    if (position % FAULTS_PER_PAUSE === 0) yield;
    const key = effectAtStem(local, coarse, applied.faults[fault]);
    if (key < 0 || (key & 1 && (!applied.possible || applied.found.possiblyBy[fault] >= 0))) continue;
    if (!observability.has(key)) {
      const value = key & 1 ? logic.system.unknown(test.unknowns.length) : values[key >> 1] ^ 1;
      observability.set(key, compare(applied, values, difference.replace(evaluator, values, key >> 1, value), true));
      logic.reclaim?.(values);
    }
    record(applied, fault, observability.get(key) as Status);
  }
}

/** The key of what a fault does to its stem, or -1 if it leaves the stem alone or the stem is unknown anyway. */
function effectAtStem(evaluator: Evaluator, values: Int32Array, fault: Fault): number {
  const { fanoutStart, fanout } = evaluator.netlist;
  let { node } = fault;
  let value = blurred(evaluator.faultyGate(node, values, [fault]));
  while ((value === X || value !== values[node]) && fanoutStart[node + 1] - fanoutStart[node] === 1) {
    const good = values[node];
    const reader = fanout[fanoutStart[node]];
    values[node] = value;
    value = blurred(evaluator.gate(reader, values));
    values[node] = good;
    node = reader;
  }
  return values[node] === X || value === values[node] ? -1 : 2 * node + (value === X ? 1 : 0);
}

/** In a sequence a fault's effect comes back through the flip-flops, so each fault is followed on its own. */
function* byFaults(applied: AppliedTest, logic: InexactLogic): Analysis<never, void> {
  const { netlist, test, difference, faults, found, index } = applied;
  const evaluator = new Evaluator(netlist, logic.system);
  let machines = Array.from(applied.live, (fault) => ({ fault, changes: NO_CHANGES }));
  let framesLeft = test.frames.length;
  for (const values of evaluator.frames(test)) {
    framesLeft--;
    for (const [position, machine] of machines.entries()) {
      if (position % FAULTS_PER_PAUSE === 0) yield;
      machine.changes = difference.step(evaluator, values, faults[machine.fault], machine.changes);
      record(applied, machine.fault, compare(applied, values, machine.changes, framesLeft === 0));
    }
    machines = machines.filter(({ fault }) => found.detectedBy[fault] !== index);
    if (machines.length === 0) return;
    logic.reclaim?.(values, Int32Array.from(machines.flatMap(({ changes }) => changes.filter((_, i) => i & 1))));
  }
}

function compare({ difference }: AppliedTest, good: Int32Array, changes: Changes, lastFrame: boolean): Status {
  let status: Status = Status.Undetected;
  for (let i = 0; i < changes.length; i += 2) {
    if (good[changes[i]] > 1 || !difference.isObserved(changes[i], lastFrame)) continue;
    if (changes[i + 1] < 2) return Status.Detected;
    status = Status.Possibly;
  }
  return status;
}

function record({ found, index }: AppliedTest, fault: number, status: Status): void {
  if (status === Status.Detected) found.detectedBy[fault] = index;
  else if (status === Status.Possibly && found.possiblyBy[fault] < 0) found.possiblyBy[fault] = index;
}
