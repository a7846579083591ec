import { counted } from '../../base/wording.ts';
import { collapsedFaults, type Fault, faultName, faultNamed, writtenNet } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { bindTest, type Test, X } from '../../circuit/test.ts';
import type { Goal, GoalOf } from '../../document/lab.ts';
import { hasState } from '../../document/stimulus.ts';
import { DEFAULT_NODE_LIMIT, NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { inject } from '../faults/diagnosis/inject.ts';
import type { InjectedFrame } from '../faults/diagnosis/pairs.ts';
import { Status, type Strategy } from '../faults/findings.ts';
import { simulateFaults, type Verdicts } from '../faults/simulate.ts';
import { followStates } from '../states/follow.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { atMost, inPlace, type Judging, MET, UNDECIDED, unmet } from './finding.ts';

/** By fault, its `Status` under the exact engine. */
export function* statusesOf(
  netlist: Netlist,
  tests: readonly Test[],
  faults: readonly Fault[],
  strategy: Strategy,
): Analysis<never, number[]> {
  const chunks: Verdicts[] = [];
  yield* inPlace(simulateFaults(netlist, { tests, faults, scan: [], rungs: [{ engine: 'exact', strategy }] }), chunks);
  const statuses = faults.map((): number => Status.Undetected);
  for (const chunk of chunks) for (const [at, fault] of chunk.faults.entries()) statuses[fault] = chunk.status[at];
  return statuses;
}

/** Whether some frame gives the fault's net the opposite value. A strategy beyond SOT can also use one that is X. */
function* isActivated(netlist: Netlist, test: Test, fault: Fault, strategy: Strategy): Analysis<never, boolean> {
  for (const frame of SIMULATORS.exact(netlist, { nodeLimit: DEFAULT_NODE_LIMIT })(bindTest(netlist, test))) {
    const netClass = frame?.classes[writtenNet(netlist, fault)];
    if (netClass === undefined) yield;
    else if (
      netClass === NetClass.Pex || netClass === NetClass.Rex ? strategy !== 'sot' : (netClass & 1) !== fault.value
    )
      return true;
  }
  return false;
}

function* detects(netlist: Netlist, tests: readonly Test[], { fault: name, strategy }: GoalOf<'detects'>): Judging {
  const fault = faultNamed(netlist, name);
  if (!fault) return { standing: 'undecided', reason: `The circuit has no fault ${name}.` };
  const [status] = yield* statusesOf(netlist, tests, [fault], strategy);
  if (status === Status.Detected) return { ...MET, stages: [true, true, true] };
  let [activated, propagated] = [false, false];
  for (const test of tests) {
    if (propagated || !(yield* isActivated(netlist, test, fault, strategy))) continue;
    const frames: InjectedFrame[] = [];
    const options = {
      test,
      scan: [],
      fault,
      engine: 'exact',
      nodeLimit: DEFAULT_NODE_LIMIT,
      first: 0,
      count: 0,
    } as const;
    yield* inPlace(inject(netlist, options), frames);
    [activated, propagated] = [true, frames.some(({ sightings }) => sightings.length > 0)];
  }
  const stages = [activated, propagated, false];
  if (status === Status.Undecided) return { ...UNDECIDED, stages };
  const reason = propagated
    ? 'Its effect reaches an output, but the unknowns can hide it there.'
    : activated
      ? 'Its effect reaches no output.'
      : `The net ${netlist.names[writtenNet(netlist, fault)]} must be ${1 - fault.value} for the fault to matter.`;
  return { ...unmet(reason), stages };
}

function* coverage(netlist: Netlist, tests: readonly Test[], { percent, strategy }: GoalOf<'coverage'>): Judging {
  const faults = collapsedFaults(netlist);
  const statuses = yield* statusesOf(netlist, tests, faults, strategy);
  const having = (wanted: Status): number => statuses.filter((status) => status === wanted).length;
  const isEnough = (count: number): boolean => count > 0 && 100 * count >= percent * faults.length;
  const reason = `They detect ${having(Status.Detected)} of ${counted(faults.length, 'fault')}`;
  if (isEnough(having(Status.Detected))) return { ...MET, reason: `${reason}.` };
  if (isEnough(having(Status.Detected) + having(Status.Undecided))) return UNDECIDED;
  const missed = faults.find((_, at) => statuses[at] !== Status.Detected && statuses[at] !== Status.Undecided);
  const fault = missed && faultName(netlist, missed);
  return unmet(`${reason}${fault ? `, and miss ${fault}` : ''}.`, { fault });
}

function* synchronises(netlist: Netlist, tests: readonly Test[], { engine }: GoalOf<'synchronises'>): Judging {
  const [{ frames }] = tests;
  if (tests.length > 1) return unmet('Give one sequence of inputs, not several.');
  const isOpen = (entry: number, column: number): boolean =>
    entry >= X && netlist.op[netlist.inputs[column]] === Op.Input;
  const unknown = frames.findIndex((vector) => vector.some(isOpen));
  if (unknown >= 0) return unmet(`Give every input a 0 or a 1 in frame ${unknown + 1}.`, { frame: unknown });
  const test = { init: new Int32Array(netlist.flipFlops.names.length).fill(X), frames, names: [] };
  const { count, atLeast = 0, ternary } = (yield* inPlace(followStates(netlist, { test })))[frames.length];
  const stranded = ternary.indexOf('X');
  if (stranded < 0 || (engine === 'exact' && count === 1)) return MET;
  const evidence = { frame: frames.length - 1 };
  if (engine === 'ternary')
    return unmet(`After the last frame a simulator still shows X in ${netlist.flipFlops.names[stranded]}.`, evidence);
  if (count === undefined && atLeast < 2) return UNDECIDED;
  return unmet(`After the last frame it can be in ${count ?? `at least ${atLeast}`} states.`, evidence);
}

export function* judgePatterns(netlist: Netlist, tests: readonly Test[], goal: Goal): Judging {
  if (goal.kind === 'detects') return yield* detects(netlist, tests, goal);
  if (goal.kind === 'coverage') return yield* coverage(netlist, tests, goal);
  if (goal.kind === 'synchronises') return yield* synchronises(netlist, tests, goal);
  if (goal.kind !== 'frames') return UNDECIDED;
  const frames = tests.reduce((sum, test) => sum + test.frames.length, 0);
  return atMost(frames, goal.most, `You have ${counted(frames, hasState(netlist) ? 'frame' : 'pattern')}.`);
}
