import { type FormEvent, type ReactNode, useMemo, useState } from 'react';
import { counted } from '../../base/wording.ts';
import { handInCode, storedHandIn } from '../../document/hand-in.ts';
import type { Assignment } from '../../document/lesson.ts';
import { TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { copyText, download } from '../kit/download.ts';
import type { Session } from '../lessons/classroom.ts';
import { askedSteps, QuestionList } from '../lessons/Summary.tsx';
import { leaveLesson, openCourse } from '../lessons/session.ts';
import { notifyError } from '../state/notices.ts';
import { isAnswered, keepStudent, keptAnswers, keptStudent } from './kept.ts';
import './homework.css';

interface Props {
  readonly session: Session;
  readonly assignment: Assignment;
}

export function NameDialog({ session, assignment: { title, homework } }: Props): ReactNode {
  const [name, setName] = useState(keptStudent(homework.id) ?? '');
  const start = (event: FormEvent): void => {
    event.preventDefault();
    const student = name.trim().replace(/\s+/g, ' ');
    keepStudent(homework.id, student);
    openCourse({ ...session, student }, 0).catch(notifyError);
  };
  return (
    <Dialog title={title || 'Homework'} onClose={leaveLesson}>
      <form className="stack" onSubmit={start}>
        <p>
          This homework has {counted(askedSteps(session).length, 'question')}. Your name decides which variant you get,
          so write it as your lecturer asked.
        </p>
        <TextField label="Your name or student number" value={name} onChange={setName} />
        <div className="row">
          <p className="soft grow">Your answers stay in this browser until you hand them in.</p>
          <button type="submit" className="primary" disabled={name.trim() === ''}>
            Start
          </button>
        </div>
      </form>
    </Dialog>
  );
}

export function HandInView({ session, assignment: { title, homework, steps } }: Props): ReactNode {
  const { student = '' } = session;
  const handIn = useMemo(() => {
    const kept = keptAnswers(homework.id, student);
    return {
      handIn: homework.id,
      title,
      student,
      at: new Date().toISOString(),
      answers: steps.map((_, step) => kept[step] ?? {}),
    };
  }, [homework, title, student, steps]);
  const lines = askedSteps(session).map((step) => {
    const good = isAnswered(handIn.answers[step]);
    return { step, word: good ? 'answered' : 'not answered', good };
  });
  const code = handInCode(handIn);
  const save = (): void =>
    download('.hand-in.json', JSON.stringify(storedHandIn(handIn)), 'application/json', `${student} ${title}`);
  return (
    <>
      <h2>Hand in</h2>
      <QuestionList session={session} lines={lines} />
      <p>Nothing has been sent. Give your lecturer the file, or paste the code into your learning platform.</p>
      <textarea
        className="mono hand-in-code"
        readOnly
        rows={4}
        aria-label="Hand-in code"
        value={code}
        onFocus={({ target }) => target.select()}
      />
      <div className="row">
        <button type="button" className="primary" onClick={save}>
          Save the file
        </button>
        <button type="button" onClick={() => copyText(code, 'Code')}>
          Copy the code
        </button>
      </div>
      <button
        type="button"
        className="link soft lesson-adapt"
        onClick={() => openCourse({ ...session, student: undefined }, 0).catch(notifyError)}
      >
        I am not {student}
      </button>
    </>
  );
}
