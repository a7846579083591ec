import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import { answerSchema } from '../../document/hand-in.ts';
import type { Question } from '../../document/lesson.ts';
import { CLASS_NAMES, NetClass } from '../../logic/values/classes.ts';
import { isAnswered } from '../homework/kept.ts';
import { Line, Prose } from '../kit/Prose.tsx';
import { useOverlay } from '../kit/panel.ts';
import { ladderOf } from '../state/derived/ladder.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import type { Overlay } from '../state/types.ts';
import type { Session } from './classroom.ts';
import { Hints } from './Hints.tsx';
import { optionsOf } from './options.ts';
import { asShown, shownText, useAskedNames } from './renames.ts';
import { askForHint, check, setAnswer } from './session.ts';

interface Props {
  readonly session: Session;
  readonly question: Question;
}

/** Shows the marks, and takes the clicks that answer a `mark` question. A lecturer sees which marks are right. */
function useAnswerOverlay({ session: { answer, revealed, reviewed, start }, question }: Props): void {
  const names = useAskedNames();
  useOverlay(
    useMemo((): Overlay | undefined => {
      if (!names || question.kind !== 'mark' || (revealed && !reviewed)) return undefined;
      const nets = answer.nets ?? [];
      const toggle = (net: number): void => {
        const shown = ladderOf(useStore.getState())?.runs.ternary?.frames[start.view.frame]?.classes[net];
        if (nets.includes(names[net])) setAnswer({ nets: nets.filter((name) => name !== names[net]) });
        else if (shown === NetClass.Zero || shown === NetClass.One)
          notify({
            text: `${useStore.getState().netlist?.names[net]} is ${shown}, not an X, so it is not marked.`,
            isOfDocument: true,
          });
        else setAnswer({ nets: [...nets, names[net]] });
      };
      return {
        paint(net, frame, under) {
          if (frame !== start.view.frame || !nets.includes(names[net])) return under;
          if (!reviewed || under.netClass === undefined) return { ...under, mark: 'picked' };
          return { ...under, mark: CLASS_NAMES[under.netClass].startsWith(question.target) ? 'right' : 'wrong' };
        },
        onPick: reviewed ? undefined : toggle,
      };
    }, [names, answer, revealed, reviewed, start, question]),
  );
}

function Marked({ session }: Props): ReactNode {
  const { revealed, lesson, step } = session;
  const answer = asShown(session, answerSchema, session.answer);
  if (answer.nets?.length)
    return (
      <p className="soft">
        Marked: <code>{answer.nets.join(', ')}</code>
      </p>
    );
  if (lesson.homework && answer.nets) return <p className="soft">Marked: none.</p>;
  if (revealed) return null;
  return (
    <p className="soft">
      Click wires or gates to mark them.{' '}
      {lesson.homework && !lesson.steps[step].practice && (
        <button type="button" className="link soft" onClick={() => setAnswer({ nets: [] })}>
          There are none
        </button>
      )}
    </p>
  );
}

function Actions({
  session: { answer, checking, hints, helped },
  needsOption,
}: {
  session: Session;
  needsOption: boolean;
}): ReactNode {
  return (
    <div className="row">
      <button
        type="button"
        className="primary"
        disabled={needsOption && answer.option === undefined}
        aria-busy={checking}
        onClick={() => check()}
      >
        Check
      </button>
      <button type="button" className="quiet soft" disabled={helped > hints.length} onClick={askForHint}>
        Hint
      </button>
      <button type="button" className="quiet soft" onClick={() => check(true)}>
        Show the answer
      </button>
    </div>
  );
}

export function QuestionCard(props: Props): ReactNode {
  const { session, question } = props;
  const { answer, verdict, revealed, reviewed, hints, start, lesson, step } = session;
  const { after } = lesson.steps[step];
  const options = optionsOf(question, start);
  const ready = useStore((state) => state.netlist !== undefined);
  const feedback = useRef<HTMLDivElement>(null);
  useAnswerOverlay(props);
  useEffect(() => {
    if (verdict || hints.length > 0) feedback.current?.scrollIntoView({ block: 'nearest' });
  }, [verdict, hints]);
  const answered = isAnswered(answer);
  const lead = !reviewed ? 'Not yet. ' : answered ? 'Wrong. ' : 'Not answered. ';
  const right = verdict?.right && (!reviewed || answered);
  return (
    <>
      <section className="card stack question" aria-label="Question">
        <p>
          <Line text={shownText(session, question.prompt)} />
        </p>
        {question.kind === 'mark' && <Marked {...props} />}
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
        {lesson.homework && !reviewed && question.kind === 'inputs' && (
          <p className="soft">The inputs as you leave them are your answer.</p>
        )}
        {!revealed && !lesson.homework && <Actions session={session} needsOption={options.length > 0} />}
      </section>
      <div className="stack" role="status" ref={feedback} data-verdict={verdict && (right ? 'right' : 'wrong')}>
        {verdict && (
          <p>
            {!verdict.shown && <b className={right ? 'good' : 'bad'}>{right ? 'Right. ' : lead}</b>}
            {/* Where the lesson has its own words for a right answer, the engine's would repeat them. */}
            {(reviewed ? answered : !(revealed && after)) && verdict.feedback.join(' ')}
          </p>
        )}
        {!revealed && ready && <Hints hints={hints} />}
        {revealed && !reviewed && <Prose text={shownText(session, after)} />}
      </div>
    </>
  );
}
