import type { Document } from '../../document/document.ts';
import { NEVER, type Question } from '../../document/lesson.ts';
import { ENGINES } from '../../logic/values/classes.ts';
import type { Choices } from '../kit/controls.tsx';
import { ENGINE_WORDS } from '../state/derived/engines.ts';

/** The answers to choose from; none for a question that is answered on the schematic. */
export function optionsOf(question: Question, { stimulus, view }: Document): Choices<string> {
  if (question.kind === 'choice' || question.kind === 'quiz')
    return [...new Set(question.options)].map((option) => [option, option]);
  if (question.kind === 'class')
    return [
      ['0', 'always 0'],
      ['1', 'always 1'],
      ['rex', 'it depends'],
    ];
  if (question.kind === 'rung')
    return [...ENGINES.map((engine) => [engine, ENGINE_WORDS[engine][0]] as const), [NEVER, 'none']];
  if (question.kind !== 'frame') return [];
  const { frames } = stimulus.sequences[Math.min(view.sequence, stimulus.sequences.length - 1)];
  return [...frames.map((_, frame) => [`${frame + 1}`, `${frame + 1}`] as const), [NEVER, 'in none']];
}
