import type { Grade } from '../../analyses/exercises/grade.ts';
import type { Given } from '../../analyses/exercises/solve.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { withXSources } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import type { Question } from '../../document/lesson.ts';
import { testsOf } from '../../document/stimulus.ts';
import { PANELS } from '../panels/registry.ts';
import { readCircuit } from '../state/derived/circuit.ts';
import { netsNamed } from '../state/derived/scene.ts';
import { pool } from '../state/pool.ts';

export type Answer = Given;

export interface Verdict extends Grade {
  /** The student asked for the answer. */
  readonly shown?: boolean;
}

async function netlistOf({ circuit, xSources }: Document): Promise<Netlist> {
  const netlist = await readCircuit(circuit);
  return withXSources(netlist, netsNamed(netlist, xSources));
}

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

export async function rightAnswer(question: Question, start: Document): Promise<Answer> {
  if (question.kind === 'choice') return { option: (await askPanel(question, start)).answer };
  return pool.run('exercises.solve', await netlistOf(start), { question, ...posed(start) });
}

export async function mark(question: Question, start: Document, given: Answer): Promise<Grade> {
  if (question.kind !== 'choice')
    return pool.run('exercises.grade', await netlistOf(start), { question, given, ...posed(start) });
  const { answer, evidence } = await askPanel(question, start);
  return { right: given.option === answer, feedback: [evidence] };
}
