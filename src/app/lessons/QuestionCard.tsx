import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import type { Question } from '../../document/lesson.ts';
import { Line, Prose } from '../kit/Prose.tsx';
import { useOverlay } from '../kit/panel.ts';
import { pathOverlay } from '../panels/why/paths.ts';
import { useStore } from '../state/store.ts';
import type { Overlay } from '../state/types.ts';
import type { Session } from './classroom.ts';
import { optionsOf } from './options.ts';
import { check, setAnswer } from './session.ts';

interface Props {
  readonly session: Session;
  readonly question: Question;
}

/** Shows the marks and the evidence for a mistake, and takes the clicks that answer a `mark` question. */
function useAnswerOverlay({ session: { answer, verdict, revealed, start }, question }: Props): void {
  const names = useStore((state) => state.netlist?.names);
  const marking = question.kind === 'mark';
  useOverlay(
    useMemo((): Overlay | undefined => {
      if (!names || revealed) return undefined;
      const { evidence, wrongNets } = verdict ?? {};
      const lit = evidence && pathOverlay(evidence.explanation, evidence.offset).paint;
      const nets = answer.nets ?? [];
      const toggle = (net: number): void =>
        setAnswer({
          nets: nets.includes(names[net]) ? nets.filter((name) => name !== names[net]) : [...nets, names[net]],
        });
      return {
        paint(net, frame, under) {
          if (frame !== start.view.frame || !nets.includes(names[net])) return lit?.(net, frame, under) ?? under;
          return { ...under, mark: !wrongNets ? 'picked' : wrongNets.includes(names[net]) ? 'wrong' : 'right' };
        },
        onPick: marking ? toggle : undefined,
      };
    }, [names, answer, verdict, revealed, start, marking]),
  );
}

export function QuestionCard(props: Props): ReactNode {
  const { session, question } = props;
  const { answer, verdict, revealed, checking, start } = session;
  const options = optionsOf(question, start);
  const feedback = useRef<HTMLDivElement>(null);
  useAnswerOverlay(props);
  useEffect(() => {
    if (verdict) feedback.current?.scrollIntoView({ block: 'nearest' });
  }, [verdict]);
  return (
    <>
      <section className="card stack question" aria-label="Question">
        <p>
          <Line text={question.prompt} />
        </p>
        {question.kind === 'mark' && (
          <p className="soft">
            {answer.nets?.length ? (
              <>
                Marked: <code>{answer.nets.join(', ')}</code>
              </>
            ) : (
              !revealed && 'Click wires or gates to mark them.'
            )}
          </p>
        )}
        {options.length > 0 && (
          <div className="row options">
            {options.map(([option, text]) => (
              <button
                key={option}
                type="button"
                aria-pressed={answer.option === option}
                onClick={() => revealed || setAnswer({ option })}
              >
                {text}
              </button>
            ))}
          </div>
        )}
        {!revealed && (
          <div className="row">
            <button
              type="button"
              className="primary"
              disabled={options.length > 0 && answer.option === undefined}
              aria-busy={checking}
              onClick={() => check()}
            >
              Check
            </button>
            <button type="button" className="quiet soft" onClick={() => check(true)}>
              Show the answer
            </button>
          </div>
        )}
      </section>
      <div className="stack" role="status" ref={feedback} data-verdict={verdict && (verdict.right ? 'right' : 'wrong')}>
        {verdict && (
          <p>
            {!verdict.shown && (
              <b className={verdict.right ? 'good' : 'bad'}>{verdict.right ? 'Right. ' : 'Not yet. '}</b>
            )}
            {/* Where the lesson has its own words for a right answer, the engine's would repeat them. */}
            {!(revealed && session.lesson.steps[session.step].after) && verdict.feedback.join(' ')}
          </p>
        )}
        {revealed && <Prose text={session.lesson.steps[session.step].after} />}
      </div>
    </>
  );
}
