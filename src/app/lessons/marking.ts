import type { Grade } from '../../analyses/exercises/grade.ts';
import type { Hint } from '../../analyses/exercises/hints.ts';
import type { Marker } from '../../api/homework/grade.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import type { Answer } from '../../document/hand-in.ts';
import type { Question } from '../../document/lesson.ts';
import { testsOf } from '../../document/stimulus.ts';
import { PANELS } from '../panels/registry.ts';
import { readCircuit, withEveryBit } from '../state/derived/circuit.ts';
import { pool } from '../state/pool.ts';
import { EMPTY_CIRCUIT } from '../state/store.ts';

export interface MarkedAnswer extends Grade {
  /** The student asked for the answer. */
  readonly shown?: boolean;
}

/** Without a document it is the empty circuit, for jobs that make their own. */
export async function netlistOf(document?: Document): Promise<Netlist> {
  const source = document?.circuit ?? EMPTY_CIRCUIT;
  const netlist = await withEveryBit(await readCircuit(source), source);
  return withXSourcesNamed(netlist, document?.xSources ?? []);
}

export const PAGE_MARKER: Marker = { run: (job, netlist, options) => pool.run(job, netlist, options), netlistOf };

/** The goals of a lab are judged while the student works, and not here. */
export type PlainQuestion = Exclude<Question, { kind: 'lab' }>;

const posed = ({ stimulus, settings, view }: Document): Pick<Document, 'stimulus' | 'settings' | 'view'> => ({
  stimulus,
  settings,
  view,
});

/** A `choice` is answered by the analysis behind a panel. */
async function askPanel(
  { ask, about, options }: Extract<Question, { kind: 'choice' }>,
  start: Document,
): Promise<{ answer: string; evidence: string }> {
  const [id, name] = ask.split('.');
  const answerers = (await PANELS.find((panel) => panel.id === id)?.answers?.())?.default ?? {};
  if (!Object.hasOwn(answerers, name)) throw new InputError(`No panel answers the question ${quoted(ask)}.`);
  const netlist = await netlistOf(start);
  const tests = testsOf(netlist, start.stimulus);
  const found = await answerers[name]({ netlist, tests, settings: start.panels[id], about });
  if (!options.includes(found.answer)) throw new InputError(`The answer, ${quoted(found.answer)}, is not an option.`);
  return found;
}

export async function rightAnswer(question: PlainQuestion, start: Document): Promise<Answer> {
  if (question.kind === 'choice') return { option: (await askPanel(question, start)).answer };
  if (question.kind === 'quiz') return { option: question.right };
  return pool.run('exercises.solve', await netlistOf(start), { question, ...posed(start) });
}

export async function mark(question: PlainQuestion, start: Document, given: Answer): Promise<Grade> {
  if (question.kind === 'quiz') return { right: given.option === question.right, feedback: [] };
  if (question.kind !== 'choice')
    return pool.run('exercises.grade', await netlistOf(start), { question, given, ...posed(start) });
  const { answer, evidence } = await askPanel(question, start);
  return { right: given.option === answer, feedback: given.option === answer ? [evidence] : [] };
}

/** The computed hints for an answer, the weakest first. Among options, a hint rules one out while that leaves a choice. */
export async function computedHints(question: PlainQuestion, start: Document, given: Answer): Promise<Hint[]> {
  if (question.kind !== 'choice' && question.kind !== 'quiz')
    return pool.run('exercises.hints', await netlistOf(start), { question, given, ...posed(start) });
  const { option: right } = await rightAnswer(question, start);
  const wrong = question.options.filter((option) => option !== right && option !== given.option);
  return wrong.slice(1, 3).map((option) => ({ text: `It is not ${quoted(option)}.`, nets: [] }));
}
