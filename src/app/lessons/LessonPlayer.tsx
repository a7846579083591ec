import { type ReactNode, useMemo } from 'react';
import { isAssignment } from '../../document/lesson.ts';
import { isAnswered, keptAnswers } from '../homework/kept.ts';
import { HandInView, NameDialog } from '../homework/Student.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { Prose } from '../kit/Prose.tsx';
import { useOverlay } from '../kit/panel.ts';
import { go } from '../state/document/routes.ts';
import { showDialog, useStore } from '../state/store.ts';
import { adoptLesson } from './author/authoring.ts';
import { LESSONS, practiceAddress } from './catalogue.ts';
import { type Session, useClassroom } from './classroom.ts';
import { highlightOverlay } from './highlight.ts';
import { LabCard } from './lab/LabCard.tsx';
import { outcomesOf, stepsDone } from './progress.ts';
import { QuestionCard } from './QuestionCard.tsx';
import { shownText, useAskedNames } from './renames.ts';
import { OUTCOME_WORDS, Summary } from './Summary.tsx';
import { finishLesson, goToStep, leaveLesson } from './session.ts';
import './lessons.css';

/** What the end of a lesson leads on to. */
function Onward({
  session: { key, practice, revealed, finished, lesson, reviewed },
}: {
  readonly session: Session;
}): ReactNode {
  const ids = [...LESSONS.keys()];
  const next = ids.includes(key) ? ids.at(ids.indexOf(key) + 1) : undefined;
  const close = (): void => {
    leaveLesson();
    if (ids.includes(key)) showDialog('lessons');
  };
  const action = (): [label: string, run: () => void] => {
    if (practice) return ['Another one', () => go(practiceAddress(practice.level, practice.kind))];
    if (!finished) return [lesson.homework ? 'Hand in' : 'Finish', finishLesson];
    return next ? ['Next lesson', () => go(`lesson=${next}`)] : ['Close', close];
  };
  if (reviewed || (finished && lesson.homework)) return null;
  const [label, run] = action();
  return (
    <button type="button" className={revealed || finished || lesson.homework ? 'primary end' : 'end'} onClick={run}>
      {label}
    </button>
  );
}

function StepBar({
  session: { lesson, key, step, finished, student, reviewed },
}: {
  readonly session: Session;
}): ReactNode {
  const [done, outcomes] = [stepsDone(key), outcomesOf(key)];
  const answers = reviewed ?? (lesson.homework && keptAnswers(lesson.homework.id, student ?? ''));
  const standing = (index: number): [style?: string, words?: string] => {
    if (answers) return isAnswered(answers[index]) ? ['done', 'answered'] : [];
    const outcome = outcomes[index];
    if (outcome && outcome !== 'trying') return [outcome, OUTCOME_WORDS[outcome]];
    return done.includes(index) ? ['done', 'done'] : [];
  };
  return (
    <div className="lesson-steps">
      {[...lesson.steps.keys()].map((index) => {
        const [style, words] = standing(index);
        const label = `Step ${index + 1}${words ? `, ${words}` : ''}`;
        return (
          <button
            key={index}
            type="button"
            className={style}
            aria-label={label}
            title={label}
            aria-current={index === step && !finished ? 'step' : undefined}
            onClick={() => goToStep(index)}
          />
        );
      })}
    </div>
  );
}

function StepView({ session }: { readonly session: Session }): ReactNode {
  const { lesson, step, practice, reviewed, asked, flaw } = session;
  const { title, text, highlight, question } = asked;
  const own = lesson.steps[step].document;
  const names = useAskedNames();
  const plain = useStore((state) => state.presenting || state.embedded);
  useOverlay(useMemo(() => names && highlightOverlay(names, highlight), [names, highlight]));
  const isVaried = lesson.homework && own && JSON.stringify(own.stimulus) !== JSON.stringify(session.start.stimulus);
  return (
    <>
      {title && <h2>{title}</h2>}
      <Prose text={shownText(session, text)} />
      {isVaried && !reviewed && (
        <p className="soft">
          The {question?.kind === 'lab' ? 'names of the' : 'known'} inputs are your own. Go by the picture where the
          text gives others.
        </p>
      )}
      {flaw ? (
        <p className="card">{flaw} So this question cannot be answered, and counts for nothing.</p>
      ) : question?.kind === 'lab' ? (
        <LabCard session={session} lab={question} />
      ) : (
        question && <QuestionCard session={session} question={question} />
      )}
      {!plain && !practice && !lesson.homework && step === lesson.steps.length - 1 && (
        <button type="button" className="link soft lesson-adapt" onClick={() => adoptLesson(lesson)}>
          Adapt this lesson for my class
        </button>
      )}
    </>
  );
}

function Player({ session }: { readonly session: Session }): ReactNode {
  const { lesson, step, revealed, finished, student, reviewed } = session;
  const { length } = lesson.steps;
  if (isAssignment(lesson) && student === undefined) return <NameDialog session={session} assignment={lesson} />;
  const ending = isAssignment(lesson) ? (
    <HandInView session={session} assignment={lesson} />
  ) : (
    <Summary session={session} />
  );
  return (
    <section className="dock lesson" aria-label="Lesson">
      <div className="dock-head">
        <b className="clipped">{student === undefined ? lesson.title : `${student}: ${lesson.title}`}</b>
        <IconButton icon="close" label="Leave the lesson" className="end" onClick={leaveLesson} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: text that scrolls must be reachable by keyboard */}
      <div className="panel stack" key={session.opened} tabIndex={0}>
        {finished ? ending : <StepView session={session} />}
        {reviewed && (
          <div className="row">
            <button type="button" onClick={() => showDialog('grade')}>
              Back to the marks
            </button>
          </div>
        )}
      </div>
      <nav className="lesson-foot" aria-label="Steps">
        {length > 1 && <StepBar session={session} />}
        <div className="row">
          {(step > 0 || finished) && (
            <button type="button" onClick={() => goToStep(finished ? step : step - 1)}>
              Back
            </button>
          )}
          <span className="soft">{length > 1 && !finished && `Step ${step + 1} of ${length}`}</span>
          {step + 1 < length && !finished ? (
            <button
              type="button"
              className={revealed || lesson.homework ? 'primary end' : 'end'}
              onClick={() => goToStep(step + 1)}
            >
              Next
            </button>
          ) : (
            <Onward session={session} />
          )}
        </div>
      </nav>
    </section>
  );
}

export default function LessonPlayer(): ReactNode {
  const session = useClassroom((classroom) => classroom.session);
  return session && <Player session={session} />;
}
