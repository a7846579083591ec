import { counted, listed } from '../../base/wording.ts';
import type { Behaviour } from '../../circuit/behaviour.ts';
import { listedNames } from '../../circuit/buses.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import { findNet, netsByName } from '../../circuit/lookup.ts';
import { gateCount, type Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import type { Document } from '../../document/document.ts';
import type { Goal, GoalOf } from '../../document/lab.ts';
import { hasState, testsOf } from '../../document/stimulus.ts';
import { NetClass } from '../../logic/values/classes.ts';
import { behaviourOf } from '../equiv/behaviour.ts';
import { compare } from '../equiv/equiv.ts';
import { describeStart } from '../equiv/wording.ts';
import { hazardOf, testOfPattern } from '../hazards/hazards.ts';
import { describeHazard } from '../hazards/wording.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { checkPoints } from '../verify/check-points.ts';
import { counterexample } from '../verify/counterexample.ts';
import { atMost, evidenceOf, type Finding, inPlace, type Judging, MET, UNDECIDED, unmet } from './finding.ts';
import { partsOf, resetFlipFlops } from './parts.ts';

/** The conflicts for one proof. */
const BUDGET = 5000;
const DEPTH = 1000;

/** A student's circuit, and what the lab holds it to. All names are those that the student's circuit uses. */
export interface Subject {
  readonly netlist: Netlist;
  readonly start: Pick<Document, 'stimulus' | 'xSources' | 'settings'>;
  /** The function to keep. Its outputs are those that every goal is about. */
  readonly reference: Behaviour;
  readonly startingGates: number;
  readonly setUp: number;
}

function setUpOf({ netlist, start, setUp }: Subject): Test {
  const [first] = testsOf(netlist, start.stimulus);
  return { ...first, frames: first.frames.slice(0, setUp) };
}

function* same(subject: Subject): Judging {
  const { netlist, reference } = subject;
  const setUp = setUpOf(subject);
  const own = behaviourOf(netlist, setUp.init);
  const missing = reference.inputs.filter((name) => !own.inputs.includes(name) && !netlist.clocks.includes(name));
  if (missing.length > 0) return unmet(`The circuit needs the input ${listedNames(missing)}.`);
  const found = yield* inPlace(compare(own, reference, setUp.frames, BUDGET));
  if (found.verdict !== 'differs') return found.verdict === 'same' ? MET : UNDECIDED;
  const { output, values, vectors, starts } = found;
  const [init, ...frames] = [starts[0], ...vectors].map((row) => Int32Array.from(row, Number));
  const start = describeStart(netlist, starts[0], setUp.init);
  const when = frames.length > 1 || hasState(netlist) ? `In frame ${frames.length}` : 'On one pattern';
  const verb = own.unknowns > 0 || start ? 'can be' : 'is';
  const reason = `${when}, ${output} ${verb} ${values[0]} and should be ${values[1]}.${start && ` The run starts from ${start}.`}`;
  return unmet(reason, evidenceOf(netlist, { init, frames, names: [] }, frames.length - 1, output));
}

function* known({ start, reference, setUp }: Subject, netlist: Netlist, goal: GoalOf<'known'>): Judging {
  const names = goal.nets.length > 0 ? goal.nets : reference.outputs;
  const lost = names.filter((name) => !netsByName(netlist).has(name));
  if (lost.length > 0) return unmet(`The circuit has no net ${listedNames(lost)}.`);
  const nets = names.map((name) => findNet(netlist, name));
  const simulate = SIMULATORS[goal.engine](netlist, { nodeLimit: start.settings.nodeLimit, conflicts: BUDGET });
  let [checked, isOpen] = [false, false];
  for (const test of testsOf(netlist, start.stimulus))
    for (const result of simulate(bindTest(netlist, test))) {
      if (!result) yield;
      if (!result || (hasState(netlist) && result.frame < setUp)) continue;
      checked = true;
      for (const [at, net] of nets.entries()) {
        const netClass = result.classes[net];
        const when = hasState(netlist) ? `in frame ${result.frame + 1}` : "on one of the lab's patterns";
        if (netClass === NetClass.Pex && goal.engine === 'exact') isOpen = true;
        else if (netClass === NetClass.Pex || netClass === NetClass.Rex)
          return unmet(`${names[at]} is X ${when}.`, evidenceOf(netlist, test, result.frame, names[at]));
      }
    }
  if (!checked) return unmet('The patterns have no frame after the set-up, so nothing was checked.');
  return isOpen ? UNDECIDED : MET;
}

function* hazardFree({ netlist, reference }: Subject): Judging {
  let finding = MET;
  for (const name of reference.outputs) {
    const found = yield* hazardOf(netlist, findNet(netlist, name), BUDGET);
    if (found.verdict === 'undecided') finding = UNDECIDED;
    if (found.verdict === 'hazard')
      return unmet(describeHazard(netlist, found), evidenceOf(netlist, testOfPattern(netlist, found.pattern), 0, name));
  }
  return finding;
}

function* verified(subject: Subject, netlist: Netlist, { engine: meaning }: GoalOf<'verified'>): Judging {
  const { outputs } = subject.reference;
  const conditions = { setUp: setUpOf(subject) };
  const points = outputs.map((name) => netlist.outputs.indexOf(findNet(netlist, name)));
  const effort = { budget: BUDGET, depth: DEPTH, shortest: true };
  const verdicts = yield* checkPoints(netlist, { conditions, meaning, points, effort });
  const at = verdicts.findIndex(({ verdict }) => verdict === 'fail');
  const { trace, frame } = verdicts[at] ?? {};
  if (!trace) return verdicts.every(({ verdict }) => verdict === 'pass') ? MET : UNDECIDED;
  const node = netlist.outputPins[points[at]];
  const { netlist: shown, test } = yield* counterexample(netlist, { ...conditions, meaning, node, trace });
  const evidence = evidenceOf(shown, test, test.frames.length - 1, outputs[at]);
  return unmet(`An X can reach ${outputs[at]}${hasState(netlist) ? ` in frame ${frame}` : ''}.`, evidence);
}

function onlyParts(netlist: Netlist, { parts }: GoalOf<'parts'>): Finding {
  const others = [...partsOf(netlist)].filter(([type]) => !parts.includes(type));
  if (others.length === 0) return MET;
  return unmet(`It also has ${listed(others.map(([type, net]) => `${type} (${net})`))}.`, { net: others[0][1] });
}

export function* judgeCircuit(subject: Subject, goal: Goal): Judging {
  const { netlist, start, startingGates } = subject;
  if (goal.kind === 'same') return yield* same(subject);
  if (goal.kind === 'hazard-free') return yield* hazardFree(subject);
  if (goal.kind === 'parts') return onlyParts(netlist, goal);
  if (goal.kind === 'gates') {
    const [gates, most] = [gateCount(netlist), goal.most + (goal.more ? startingGates : 0)];
    return atMost(gates, most, `It has ${counted(gates, 'gate')}, and may have ${most}.`);
  }
  if (goal.kind === 'resets') {
    if (goal.input !== undefined && !netsByName(netlist).has(goal.input))
      return unmet(`The circuit needs the input ${goal.input}.`);
    const reset = resetFlipFlops(netlist, goal.input);
    return atMost(reset.length, goal.most, `It resets ${listedNames(reset) || 'no flip-flop'}.`);
  }
  const marked = withXSourcesNamed(netlist, start.xSources);
  if (marked.lostSources) return unmet(`The circuit lacks ${listedNames(marked.lostSources)}, which the lab makes X.`);
  if (goal.kind === 'known') return yield* known(subject, marked, goal);
  return goal.kind === 'verified' ? yield* verified(subject, marked, goal) : UNDECIDED;
}
