/**
 * Labs: a student repairs or designs a circuit, writes a test, or drives a machine, and each goal is proved or refuted.
 * The page and `grade` both come here with the same step and answer, so the ticks that a student saw are their marks.
 */
import { describeProblem, InputError, problemOf } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { Behaviour } from '../../circuit/behaviour.ts';
import { listedNames } from '../../circuit/buses.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import { gateCount, type Netlist } from '../../circuit/netlist.ts';
import { entryText, type Test, X } from '../../circuit/test.ts';
import { visibleState } from '../../circuit/written.ts';
import { behaviourSchema } from '../../document/behaviour.ts';
import type { Document } from '../../document/document.ts';
import type { Answer } from '../../document/hand-in.ts';
import { type Goal, type Lab, labSchema } from '../../document/lab.ts';
import { renamedDocument, withNames } from '../../document/mentions.ts';
import { testsOf } from '../../document/stimulus.ts';
import type { Analysis } from '../analysis.ts';
import { behaviourOf, canonical } from '../equiv/behaviour.ts';
import { judgeCircuit } from './circuit-goals.ts';
import { type Finding, type Judging, UNDECIDED, unmet } from './finding.ts';
import { judgePatterns } from './pattern-goals.ts';
import { readWork } from './work.ts';

/** The jobs here take the netlist of `start` as its file has it, with no net marked. */
export interface Posed {
  readonly lab: Lab;
  readonly start: Document;
  /** The author's, where this copy has it. */
  readonly solution?: Answer;
}

export interface Judgement {
  /** By goal. */
  readonly findings: readonly Finding[];
  /** Why no goal could be checked. */
  readonly problem?: string;
  /** The work is the lab's own start, perhaps under other names. */
  readonly isUntouched?: boolean;
}

/** A goal is undecided after this many pauses of its solvers, which bounds whatever their own budgets do not. */
const PAUSES = 3000;
const MOST_VECTORS = 1000;

function* bounded(judging: Judging, { size }: Netlist): Judging {
  for (let left = PAUSES + size; left > 0; left--) {
    const step = judging.next();
    if (step.done) return step.value;
    yield;
  }
  return UNDECIDED;
}

const behaviourAtStart = (netlist: Netlist, { stimulus }: Document): Behaviour =>
  behaviourOf(netlist, testsOf(netlist, stimulus)[0].init);

/** The lab as students get it: it has the behaviour of the author's solution, and nothing of its gates. */
export function* specify(netlist: Netlist, { lab, start, solution }: Posed): Analysis<never, Lab> {
  yield;
  const specified = (goal: Goal): Goal => {
    if (goal.kind !== 'same' || goal.as === 'start' || !solution) return goal;
    return {
      ...goal,
      behaviour: canonical(behaviourAtStart(readWork(netlist, start.circuit, solution.circuit), start)),
    };
  };
  return { ...lab, goals: lab.goals.map(specified) };
}

const refused = ({ goals }: Lab, problem: string): Judgement => ({
  findings: goals.map(() => ({ standing: 'unmet' })),
  problem,
});

const hasSameGates = (a: Netlist, b: Netlist): boolean =>
  (['op', 'faninStart', 'fanin', 'outputs'] as const).every((part) => `${a[part]}` === `${b[part]}`) &&
  `${a.flipFlops.initial}` === `${b.flipFlops.initial}`;

function* judgeWork(given: Netlist, posed: Posed, answer: Answer): Analysis<never, Judgement> {
  const netlist = readWork(given, posed.start.circuit, answer.circuit);
  // A name that was changed again in the text no longer counts as renamed.
  const names = new Map(answer.renamed?.filter(([, now]) => netsByName(netlist).has(now)));
  const rename = (name: string): string => names.get(name) ?? name;
  const lab = withNames(labSchema, yield* specify(given, posed), rename);
  const wanted = lab.goals.find((goal) => goal.kind === 'same');
  const reference = wanted?.behaviour ?? withNames(behaviourSchema, behaviourAtStart(given, posed.start), rename);
  const outputs = new Set(namesOf(netlist, netlist.outputs));
  const missing = reference.outputs.filter((name) => !outputs.has(name));
  if (missing.length > 0) return refused(lab, `The circuit needs the output ${listedNames(missing)}.`);
  if (reference.outputs.length === 0) return refused(lab, 'The lab has no outputs, so there is nothing to check.');
  const start = renamedDocument(posed.start, rename);
  const subject = { netlist, start, reference, startingGates: gateCount(given), setUp: lab.setUp ?? 0 };
  const findings: Finding[] = [];
  for (const goal of lab.goals)
    if (goal === wanted && goal.as === 'solution' && !goal.behaviour)
      findings.push({ standing: 'undecided', reason: 'The author has not solved this lab yet.' });
    else findings.push(yield* bounded(judgeCircuit(subject, goal), given));
  return { findings, isUntouched: hasSameGates(given, netlist) };
}

function* judgeTests(given: Netlist, { lab, start }: Posed, answer: Answer): Analysis<never, Judgement> {
  const netlist = withXSourcesNamed(given, start.xSources);
  const { stimulus = start.stimulus } = answer;
  if (stimulus.sequences.reduce((sum, { frames }) => sum + frames.length, 0) > MOST_VECTORS)
    return refused(lab, `A lab takes at most ${counted(MOST_VECTORS, 'vector')}.`);
  const [own, tried] = [start.stimulus, stimulus].map((each) => testsOf(netlist, each));
  const stateOf = ({ init, names }: Test): string =>
    Array.from(visibleState(netlist, init), (entry) => entryText(entry, names)).join();
  const keepsState = tried.every((test) => stateOf(test) === stateOf(own[0]));
  // A tester cannot apply the value of an unknown, so a name among the inputs is a plain X.
  const tests = tried.map((test) => ({
    ...own[0],
    frames: test.frames.map((row) => row.map((entry) => Math.min(entry, X))),
  }));
  const findings: Finding[] = [];
  for (const goal of lab.goals)
    if (!keepsState && goal.kind !== 'frames')
      findings.push(unmet("Leave the flip-flops' initial values as they were."));
    else findings.push(yield* bounded(judgePatterns(netlist, tests, goal), given));
  const rowsOf = (all: readonly Test[]): string => all.map(({ frames }) => frames.join(' ')).join('\n');
  return { findings, isUntouched: rowsOf(own) === rowsOf(tried) };
}

/** Holds an answer to each goal. An empty answer stands for the step as it starts. */
export function* judge(netlist: Netlist, options: Posed & { readonly answer: Answer }): Analysis<never, Judgement> {
  try {
    return yield* (options.lab.task === 'circuit' ? judgeWork : judgeTests)(netlist, options, options.answer);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refused(options.lab, describeProblem(problemOf(error)));
  }
}
