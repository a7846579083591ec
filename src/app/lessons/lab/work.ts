// Between the page and an answer: a student's work is the document itself.
import type { Document } from '../../../document/document.ts';
import type { Answer } from '../../../document/hand-in.ts';
import { type Lab, sourceOfWork } from '../../../document/lab.ts';
import { renamedDocument, withNames } from '../../../document/mentions.ts';
import { stimulusSchema } from '../../../document/stimulus.ts';
import { renamingsIn } from '../renames.ts';

/** The page's circuit, or else its patterns, as an answer. `renamed` is what has been renamed on the page. */
export function answerOn(document: Document, task: Lab['task'], renamed: Answer['renamed'] = []): Answer {
  const { circuit, places, stimulus } = document;
  if (task !== 'circuit') return { stimulus: withNames(stimulusSchema, stimulus, renamingsIn({ renamed }).back) };
  return {
    circuit: { name: circuit.name, text: circuit.text },
    places,
    renamed: renamed.length > 0 ? renamed : undefined,
  };
}

/** The step's document with an answer in it. */
export function documentWith(start: Document, answer: Answer): Document {
  const { circuit, places, stimulus = start.stimulus } = answer;
  if (!circuit) return { ...start, stimulus };
  return {
    ...renamedDocument(start, renamingsIn(answer).forward),
    circuit: sourceOfWork(start.circuit, circuit),
    places,
  };
}
