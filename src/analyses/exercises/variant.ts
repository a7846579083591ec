import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { type Document, newDocument } from '../../document/document.ts';
import { studentKey } from '../../document/hand-in.ts';
import { type Assignment, NEVER, type Step } from '../../document/lesson.ts';
import { checksum } from '../../document/link.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { whyDead } from './flaws.ts';
import { isRight } from './grade.ts';
import { practice } from './practice.ts';
import { ExerciseSetting, type Posed } from './setting.ts';
import { solve } from './solve.ts';

// A hand-in is marked against the variant made anew, so no draw and no rule in this file may ever change.

const DRAWS = 24;

export const variantSeed = ({ homework }: Assignment, student: string, step: number): number =>
  Number.parseInt(checksum(`${homework.id}\n${studentKey(student)}\n${step}`), 36);

/** A practice exercise as a document that shows its last frame. */
export function* practiceDocument(_: unknown, options: { level: number; seed: number }): Analysis<never, Document> {
  const { circuit, stimulus } = yield* practice(undefined, options);
  const blank = newDocument(circuit, { stimulus });
  return { ...blank, view: { ...blank.view, frame: stimulus.sequences[0].frames.length - 1, panel: '' } };
}

/** What makes the question worth asking. A variant must be like the original in this. */
function* character(netlist: Netlist, posed: Posed): Analysis<never, boolean> {
  const { question } = posed;
  if (question.kind === 'inputs') return yield* isRight(netlist, { ...posed, given: {} });
  if (question.kind === 'class') {
    const setting = new ExerciseSetting(netlist, posed);
    return (yield* setting.classes('ternary'))[setting.frame][findNet(netlist, question.net)] >= NetClass.Pex;
  }
  const { nets, option } = yield* solve(netlist, posed);
  return nets ? nets.length > 0 : option !== NEVER && option !== 'ternary' && option !== '1';
}

export interface VariantOptions {
  readonly step: Step;
  readonly seed: number;
  readonly varied: boolean;
}

/** The document from which one student starts a step: a new exercise, or the step's own with other known inputs. */
export function* variant(netlist: Netlist, { step, seed, varied }: VariantOptions): Analysis<never, Document> {
  if (step.practice) return yield* practiceDocument(undefined, { level: step.practice, seed });
  const { document: start, question } = step;
  if (!start) throw new InputError('A step of homework needs its whole document.');
  if (!varied || !question || question.kind === 'choice' || question.kind === 'quiz') return start;
  if (question.kind === 'lab' || whyDead(step, netlist)) return start;
  const posed = { ...start, question };
  const original = new ExerciseSetting(netlist, posed);
  const wanted = yield* character(netlist, posed);
  const kept = Array.from(
    netlist.inputs,
    (input) => question.kind === 'inputs' && question.keep.includes(netlist.names[input]),
  );
  const random = new Random(seed);
  for (let draw = 0; draw < DRAWS; draw++) {
    const frames = original.test.frames.map((vector) =>
      vector.map((entry, column) => (entry >= X || kept[column] ? entry : random.below(2))),
    );
    const stimulus = original.stimulusWith(frames);
    if ((yield* character(netlist, { ...posed, stimulus })) === wanted) return { ...start, stimulus };
  }
  return start;
}
