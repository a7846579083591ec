import { counted } from '../../base/wording.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { entryText } from '../../circuit/test.ts';
import { visibleState } from '../../circuit/written.ts';
import type { Answer } from '../../document/hand-in.ts';
import { NEVER } from '../../document/lesson.ts';
import { ENGINES } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { ExerciseSetting, type Posed } from './setting.ts';
import { type InputsQuestion, meets, solve } from './solve.ts';

export interface Grade {
  readonly right: boolean;
  /** Plain sentences. For a wrong answer they never say what the right one is. */
  readonly feedback: readonly string[];
}

export type Answered = Posed & { readonly given: Answer };

/** The rule of the question that the student's inputs break, if any. */
function brokenRule(start: ExerciseSetting, tried: ExerciseSetting, question: InputsQuestion): string | undefined {
  const { netlist } = start;
  if (tried.test.frames.length !== start.test.frames.length) return 'Keep the number of frames as it was.';
  const state = ({ test }: ExerciseSetting): string =>
    Array.from(visibleState(netlist, test.init), (entry) => entryText(entry, test.names)).join();
  if (state(tried) !== state(start)) return "Leave the flip-flops' initial values as they were.";
  for (const [column, input] of netlist.inputs.entries()) {
    const values = ({ test }: ExerciseSetting): string =>
      test.frames.map((row) => entryText(row[column], test.names)).join(', ');
    if (question.keep.includes(netlist.names[input]) && values(tried) !== values(start))
      return `${netlist.names[input]} is not yours to choose: leave it at ${values(start)}.`;
  }
  return undefined;
}

/** The nets that were marked and should not have been, and those that were missed. */
export function mistakesOf(
  { nets: wanted = [] }: Answer,
  { nets: marked = [] }: Answer,
): [wrong: string[], missed: string[]] {
  return [marked.filter((name) => !wanted.includes(name)), wanted.filter((name) => !marked.includes(name))];
}

export function* isRight(netlist: Netlist, options: Answered): Analysis<never, boolean> {
  const { question, given, settings } = options;
  if (question.kind === 'inputs') {
    const tried = new ExerciseSetting(netlist, options, given.stimulus);
    if (brokenRule(new ExerciseSetting(netlist, options), tried, question)) return false;
    return meets(question.goal, (yield* tried.classes(settings.engine))[tried.frame][findNet(netlist, question.net)]);
  }
  const wanted = yield* solve(netlist, options);
  return question.kind === 'mark' ? mistakesOf(wanted, given).flat().length === 0 : given.option === wanted.option;
}

/** Whether a frame or a rung that was chosen lies before the right one. */
function isTooSoon(kind: 'frame' | 'rung', chosen = NEVER, wanted = NEVER): boolean {
  const rank = (option: string): number =>
    option === NEVER ? Infinity : kind === 'frame' ? Number(option) : (ENGINES as readonly string[]).indexOf(option);
  return rank(chosen) < rank(wanted);
}

function wrongBecause({ question, given }: Answered, wanted: Answer): string[] {
  if (question.kind === 'mark') {
    const [wrong, missed] = mistakesOf(wanted, given);
    return [
      ...(wrong.length > 0 ? [`${counted(wrong.length, 'marked net is', 'marked nets are')} wrong.`] : []),
      ...(missed.length > 0 ? [`${counted(missed.length, 'net is', 'nets are')} still to be found.`] : []),
    ];
  }
  if (question.kind !== 'frame' && question.kind !== 'rung') return [];
  if (isTooSoon(question.kind, given.option, wanted.option))
    return [
      question.kind === 'frame' ? `In frame ${given.option} it is still unknown.` : 'That engine does not find it.',
    ];
  if (given.option === NEVER)
    return [question.kind === 'frame' ? 'It does become known.' : 'One of them does find it.'];
  return [
    question.kind === 'frame' ? 'It is known sooner than that.' : 'That engine finds it, and so does a lower one.',
  ];
}

/** Marks an answer. A right one is explained with the evidence of Why. */
export function* grade(netlist: Netlist, options: Answered): Analysis<never, Grade> {
  const { question, given, settings } = options;
  const setting = new ExerciseSetting(netlist, options);
  const right = yield* isRight(netlist, options);
  if (question.kind === 'inputs') {
    const tried = new ExerciseSetting(netlist, options, given.stimulus);
    // What the student's own inputs do to the net gives no solution away.
    const reason =
      brokenRule(setting, tried, question) ??
      (yield* tried.why(findNet(netlist, question.net), settings.engine)).sentence;
    return { right, feedback: [reason] };
  }
  if (!right) return { right, feedback: wrongBecause(options, yield* solve(netlist, options)) };
  if (question.kind === 'mark') return { right, feedback: given.nets?.length ? [] : ['There is none.'] };
  const net = findNet(netlist, question.net);
  if (question.kind !== 'frame') return { right, feedback: [(yield* setting.why(net)).sentence] };
  const frame = given.option === NEVER ? setting.test.frames.length : Number(given.option);
  return { right, feedback: [`In frame ${frame}:`, (yield* setting.why(net, settings.engine, frame - 1)).sentence] };
}
