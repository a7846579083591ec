import { counted } from '../../base/words.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { entryText } from '../../circuit/test.ts';
import type { Question } from '../../document/lesson.ts';
import { ENGINES } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import type { Explanation } from '../unknowns/why/explanation.ts';
import { ExerciseSetting, type Posed } from './setting.ts';
import { type Given, meets, solve } from './solve.ts';

export interface Grade {
  readonly right: boolean;
  /** Plain sentences. */
  readonly feedback: readonly string[];
  /** Of the nets that were marked, those that should not have been. */
  readonly wrongNets?: readonly string[];
  /** The Why evidence behind the feedback, and the frame of the timeline at which its test starts. */
  readonly evidence?: { readonly explanation: Explanation; readonly offset: number };
}

const explained = (problem: ExerciseSetting, right: boolean, explanation: Explanation, ...lead: string[]): Grade => ({
  right,
  feedback: [...lead, explanation.sentence],
  evidence: { explanation, offset: problem.place.offset },
});

/** Explains one mistake at a time, so that the student can find the others. */
function* gradeMarks(
  problem: ExerciseSetting,
  wanted: readonly string[],
  marked: readonly string[],
): Analysis<never, Grade> {
  const wrongNets = marked.filter((name) => !wanted.includes(name));
  const missed = wanted.filter((name) => !marked.includes(name));
  const mistake = wrongNets.at(0) ?? missed.at(0);
  if (mistake === undefined) return { right: true, feedback: wanted.length > 0 ? [] : ['There is none.'] };
  const tally = [
    wrongNets.length > 0 ? `${counted(wrongNets.length, 'mark is', 'marks are')} wrong.` : '',
    missed.length > 0 ? `${counted(missed.length, 'net is', 'nets are')} still to be found.` : '',
  ];
  const why = yield* problem.why(findNet(problem.netlist, mistake));
  return { ...explained(problem, false, why, tally.join(' ').trim()), wrongNets };
}

function* gradeInputs(
  start: ExerciseSetting,
  question: Extract<Question, { kind: 'inputs' }>,
  given: Given,
): Analysis<never, Grade> {
  const { netlist, posed } = start;
  const tried = new ExerciseSetting(netlist, posed, given.stimulus);
  const refuse = (reason: string): Grade => ({ right: false, feedback: [reason] });
  if (tried.test.frames.length !== start.test.frames.length) return refuse('Keep the number of frames as it was.');
  const state = ({ test }: ExerciseSetting): string =>
    Array.from(test.init ?? netlist.flipFlops.initial, (entry) => entryText(entry, test.names)).join();
  if (state(tried) !== state(start)) return refuse("Leave the flip-flops' initial values as they were.");
  for (const [column, input] of netlist.inputs.entries()) {
    const values = ({ test }: ExerciseSetting): string =>
      test.frames.map((row) => entryText(row[column], test.names)).join(', ');
    if (question.keep.includes(netlist.names[input]) && values(tried) !== values(start))
      return refuse(`${netlist.names[input]} is not yours to choose: leave it at ${values(start)}.`);
  }
  const why = yield* tried.why(findNet(netlist, question.net), posed.settings.engine);
  return explained(tried, meets(question.goal, why.engineClass), why);
}

/** Marks an answer, and explains it with the evidence of Why. */
export function* grade(netlist: Netlist, options: Posed & { readonly given: Given }): Analysis<never, Grade> {
  const { question, given, settings } = options;
  const problem = new ExerciseSetting(netlist, options);
  if (question.kind === 'inputs') return yield* gradeInputs(problem, question, given);
  const wanted = yield* solve(netlist, options);
  if (question.kind === 'mark') return yield* gradeMarks(problem, wanted.nets ?? [], given.nets ?? []);
  const right = given.option === wanted.option;
  const net = findNet(netlist, question.net);
  if (question.kind !== 'frame') {
    const rung = question.kind === 'rung' && !right ? ENGINES.find((engine) => engine === given.option) : undefined;
    const why = yield* problem.why(net, rung);
    const tooHigh = rung && meets('known', why.engineClass);
    return tooHigh
      ? { right, feedback: ['That engine finds it, and so does a lower one.'] }
      : explained(problem, right, why);
  }
  // Of the frame that was chosen and the right one, the earlier shows the mistake.
  const frames = [given.option, wanted.option].map(Number).filter((frame) => frame >= 1);
  const frame = Math.min(...frames, problem.test.frames.length) - 1;
  return explained(problem, right, yield* problem.why(net, settings.engine, frame), `In frame ${frame + 1}:`);
}
