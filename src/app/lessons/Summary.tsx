import type { ReactNode } from 'react';
import { counted, listed } from '../../base/wording.ts';
import { Prose } from '../kit/Prose.tsx';
import type { Session } from './classroom.ts';
import { forgetLesson, type Outcome, outcomesOf } from './progress.ts';
import { goToStep } from './session.ts';

export const OUTCOME_WORDS: Readonly<Record<Outcome, string>> = {
  solved: 'solved',
  hinted: 'solved with hints',
  shown: 'answer shown',
  trying: 'still open',
};

interface Line {
  readonly step: number;
  readonly word: string;
  readonly good: boolean;
}

/** A lesson's questions, each with a word on how it stands and a way back to it. */
export function QuestionList({ session: { lesson }, lines }: { session: Session; lines: readonly Line[] }): ReactNode {
  return (
    <ol className="question-list">
      {lines.map(({ step, word, good }) => (
        <li key={step}>
          <button type="button" className="link" onClick={() => goToStep(step)}>
            {lesson.steps[step].title || `Step ${step + 1}`}
          </button>
          <span className={good ? 'badge good' : 'badge'}>{word}</span>
        </li>
      ))}
    </ol>
  );
}

export const askedSteps = ({ lesson }: Session): number[] =>
  lesson.steps.flatMap(({ question }, step) => (question ? step : []));

export function Summary({ session }: { readonly session: Session }): ReactNode {
  const outcomes = outcomesOf(session.key);
  const asked = askedSteps(session);
  const count = (outcome: Outcome): number => asked.filter((step) => outcomes[step] === outcome).length;
  const unsettled = asked.length - count('solved') - count('hinted') - count('shown');
  const tallies = [
    count('solved') > 0 && `you solved ${count('solved')} on your own`,
    count('hinted') > 0 && `you solved ${count('hinted')} with hints`,
    count('shown') > 0 && `you were shown the answer to ${count('shown')}`,
    unsettled > 0 && `${counted(unsettled, 'is', 'are')} still open`,
  ].filter((tally) => tally !== false);
  const lines = asked.map((step) => {
    const outcome = outcomes[step] ?? 'trying';
    return { step, word: OUTCOME_WORDS[outcome], good: outcome === 'solved' || outcome === 'hinted' };
  });
  const again = (): void => {
    forgetLesson(session.key);
    goToStep(0);
  };
  return (
    <>
      <h2>Summary</h2>
      {session.lesson.summary && <Prose text={session.lesson.summary} />}
      {asked.length > 0 && (
        <p data-summary>
          Of {counted(asked.length, 'question')}, {listed(tallies)}.
        </p>
      )}
      <QuestionList session={session} lines={lines} />
      <div className="row">
        <button type="button" onClick={again}>
          Start afresh
        </button>
      </div>
    </>
  );
}
