import { type ReactNode, useMemo } from 'react';
import { IconButton } from '../kit/Icon.tsx';
import { Prose } from '../kit/Prose.tsx';
import { useOverlay } from '../kit/panel.ts';
import { go } from '../state/document/routes.ts';
import { showDialog, useStore } from '../state/store.ts';
import { adoptLesson } from './authoring.ts';
import { LESSONS, practiceAddress } from './catalogue.ts';
import { type Session, useClassroom } from './classroom.ts';
import { highlightOverlay } from './highlight.ts';
import { stepsDone } from './progress.ts';
import { QuestionCard } from './QuestionCard.tsx';
import { goToStep, leaveLesson } from './session.ts';
import './lessons.css';

/** What the last step leads on to. */
function Onward({ session: { key, practice, revealed } }: { readonly session: Session }): ReactNode {
  const ids = [...LESSONS.keys()];
  const next = ids.includes(key) ? ids.at(ids.indexOf(key) + 1) : undefined;
  const finish = (): void => {
    leaveLesson();
    if (ids.includes(key)) showDialog('lessons');
  };
  const [label, run] = practice
    ? ['Another one', () => go(practiceAddress(practice.level))]
    : next
      ? ['Next lesson', () => go(`lesson=${next}`)]
      : ['Finish', finish];
  return (
    <button type="button" className={revealed ? 'primary end' : 'end'} onClick={run}>
      {label}
    </button>
  );
}

function Player({ session }: { readonly session: Session }): ReactNode {
  const { lesson, step, key, revealed, practice } = session;
  const { title, text, highlight, question } = lesson.steps[step];
  const names = useStore((state) => state.netlist?.names);
  const plain = useStore((state) => state.presenting || state.embedded);
  useOverlay(useMemo(() => names && highlightOverlay(names, highlight), [names, highlight]));
  const done = stepsDone(key);
  return (
    <section className="dock lesson" aria-label="Lesson">
      <div className="dock-head">
        <b className="clipped">{lesson.title}</b>
        <IconButton icon="close" label="Leave the lesson" className="end" onClick={leaveLesson} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: text that scrolls must be reachable by keyboard */}
      <div className="panel stack" key={session.opened} tabIndex={0}>
        {title && <h2>{title}</h2>}
        <Prose text={text} />
        {question && <QuestionCard session={session} question={question} />}
        {!plain && !practice && step === lesson.steps.length - 1 && (
          <button type="button" className="link soft lesson-adapt" onClick={() => adoptLesson(lesson)}>
            Adapt this lesson for my class
          </button>
        )}
      </div>
      <nav className="lesson-foot" aria-label="Steps">
        {lesson.steps.length > 1 && (
          <div className="lesson-steps">
            {[...lesson.steps.keys()].map((index) => (
              <button
                key={index}
                type="button"
                className={done.includes(index) ? 'done' : undefined}
                aria-label={`Step ${index + 1}${done.includes(index) ? ', done' : ''}`}
                aria-current={index === step ? 'step' : undefined}
                onClick={() => goToStep(index)}
              />
            ))}
          </div>
        )}
        <div className="row">
          {step > 0 && (
            <button type="button" onClick={() => goToStep(step - 1)}>
              Back
            </button>
          )}
          <span className="soft">{lesson.steps.length > 1 && `Step ${step + 1} of ${lesson.steps.length}`}</span>
          {step + 1 < lesson.steps.length ? (
            <button type="button" className={revealed ? 'primary end' : 'end'} onClick={() => goToStep(step + 1)}>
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
