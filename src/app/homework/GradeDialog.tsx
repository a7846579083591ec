import { type ReactNode, useMemo, useState } from 'react';
import type { Mark } from '../../analyses/exercises/class.ts';
import type { Submission } from '../../api/homework/collect.ts';
import { type GradeResult, gradeTable, type HandInReport, pointsOf } from '../../api/homework/grade.ts';
import { counted } from '../../base/wording.ts';
import type { Assignment } from '../../document/lesson.ts';
import { writeCsv } from '../../formats/write-csv.ts';
import { Folded, TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { download } from '../kit/download.ts';
import { FileButton } from '../kit/FileButton.tsx';
import { openCourse } from '../lessons/session.ts';
import { chooseFolder } from '../state/document/folders.ts';
import { notifyError } from '../state/notices.ts';
import { showDialog } from '../state/store.ts';
import { keptPile } from './kept.ts';
import { addCollected, addPasted, answeredIds, clearMarks, takeHandIns, useMarks } from './marks.ts';
import '../dialogs/dialogs.css';
import './homework.css';

const SIGNS: Readonly<Record<Mark, string>> = { right: '✓', wrong: '✗', unanswered: '–', undecided: '?' };

const STATUS_WORDS: Readonly<Record<HandInReport['status'], string>> = {
  marked: '',
  duplicate: 'duplicate',
  'other-assignment': 'another assignment',
  damaged: 'damaged',
};

const addFiles = (files: readonly File[]): void => void takeHandIns(files).catch(notifyError);

function review(assignment: Assignment, submission: Submission, step: number): void {
  if (!('handIn' in submission)) return;
  const { student, answers } = submission.handIn;
  showDialog();
  openCourse({ lesson: assignment, key: '', student, reviewed: answers }, step).catch(notifyError);
}

function Table({ assignment, result }: { assignment: Assignment; result: GradeResult }): ReactNode {
  const submissions = useMarks((state) => state.submissions);
  const { questions, handIns } = result;
  const order = useMemo(() => {
    const collator = new Intl.Collator(undefined, { numeric: true });
    const having = [...handIns.keys()].filter((at) => handIns[at].marks);
    return having.sort((a, b) => collator.compare(handIns[a].student ?? '', handIns[b].student ?? ''));
  }, [handIns]);
  return (
    <div className="marks">
      <table className="plain" aria-label="Marks">
        <thead>
          <tr>
            <th>Student</th>
            <th>Score</th>
            {questions.map(({ label, title }) => (
              <th key={label} title={title}>
                {label}
              </th>
            ))}
          </tr>
          <tr className="shares">
            <th colSpan={2}>Right in the class</th>
            {questions.map(({ label, share, problem }) => (
              <td key={label}>{problem ? '–' : `${Math.round(100 * share)}%`}</td>
            ))}
          </tr>
        </thead>
        <tbody>
          {order.map((at) => {
            const { student, status, score, marks = [], file } = handIns[at];
            return (
              <tr key={at} data-status={status}>
                <th title={file}>
                  {student} {status === 'duplicate' && <span className="badge">duplicate</span>}
                </th>
                <td>
                  {score} of {pointsOf(result)}
                </td>
                {questions.map(({ step, label }, question) => (
                  <td key={label}>
                    <button
                      type="button"
                      className={`quiet ${marks[question]}`}
                      aria-label={`${student}, question ${label.slice(1)}: ${marks[question]}`}
                      onClick={() => review(assignment, submissions[at], step - 1)}
                    >
                      {SIGNS[marks[question]]}
                    </button>
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

/** What the columns of a lab stand for, and whatever the lecturer must settle by hand. */
function Remarks({ result: { questions, handIns } }: { readonly result: GradeResult }): ReactNode {
  const lines = [
    ...questions.flatMap(({ label, title, problem }) => {
      if (problem) return `${label} is not marked. ${problem}`;
      return /\d$/.test(label) ? [] : `${label}: ${title}.`;
    }),
    ...handIns.flatMap(({ status, student, note }) => (status === 'marked' && note ? `${student}, ${note}` : [])),
  ];
  if (lines.length === 0) return null;
  return (
    <section className="not-counted" aria-label="Remarks">
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </section>
  );
}

function Marked({ assignment, result }: { assignment: Assignment; result: GradeResult }): ReactNode {
  const others = [...result.handIns.entries()].filter(([, { status }]) => status !== 'marked');
  const save = (): void => download('-marks.csv', writeCsv(gradeTable(result)), 'text/csv', assignment.title);
  return (
    <>
      <div className="row">
        <p className="grow" role="status">
          <b>{assignment.title}:</b> {counted(result.summary.marked, 'hand-in')} marked
          {others.length > 0 && `, and ${others.length} not counted`}. Click a mark to see the answer on the schematic.
        </p>
        <button type="button" className="primary" onClick={save}>
          Save as CSV
        </button>
      </div>
      <Table assignment={assignment} result={result} />
      <Remarks result={result} />
      {others.length > 0 && (
        <section className="stack not-counted" aria-label="Not counted">
          <h3>Not counted</h3>
          <ul>
            {others.map(([at, { file, status, student, note }]) => (
              <li key={at}>
                <span className={status === 'damaged' ? 'badge bad' : 'badge'}>{STATUS_WORDS[status]}</span>{' '}
                <code>{file}</code>
                {student && ` (${student})`}: {note}
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

function PasteCodes(): ReactNode {
  const [text, setText] = useState('');
  const add = (): void => {
    addPasted(text);
    setText('');
  };
  return (
    <Folded title="Paste codes, or the assignment's link">
      <div className="stack">
        <TextField label="Codes" rows={3} value={text} onChange={setText} />
        <div className="row">
          <button type="button" disabled={text.trim() === ''} onClick={add}>
            Add them
          </button>
        </div>
      </div>
    </Folded>
  );
}

/** What is still missing before anything can be marked. */
function Waiting(): ReactNode {
  const { submissions, given } = useMarks();
  if (submissions.length === 0)
    return (
      <p>
        {given ? `Now add the hand-ins for "${given.title}".` : 'Drop the hand-ins here: files, a folder or a zip.'}
      </p>
    );
  const [id] = answeredIds(submissions);
  const first = submissions.find((each) => 'handIn' in each && each.handIn.handIn === id) ?? submissions[0];
  if ('reason' in first)
    return (
      <p role="status">
        No hand-in could be read. {first.file}: {first.reason}
      </p>
    );
  return (
    <p role="status">
      These hand-ins answer "{first.handIn.title}", which was not set in this browser. Add its marking file too.
    </p>
  );
}

export default function GradeDialog(): ReactNode {
  const { submissions, marked, progress, problem } = useMarks();
  const earlier = submissions.length === 0 ? keptPile() : [];
  const buttons = (
    <div className="row">
      <FileButton onFiles={addFiles}>Add files</FileButton>
      <button type="button" onClick={() => chooseFolder(addFiles)}>
        Add a folder
      </button>
      {earlier.length > 0 && (
        <button type="button" onClick={() => addCollected(earlier)}>
          Show the last marks
        </button>
      )}
      {submissions.length + earlier.length > 0 && (
        <button type="button" className="quiet soft" onClick={clearMarks}>
          Clear
        </button>
      )}
    </div>
  );
  return (
    <Dialog title="Mark homework" wide={marked !== undefined}>
      {marked ? (
        <>
          <Marked {...marked} />
          {buttons}
        </>
      ) : (
        <div className="stack drop-zone">
          {problem && (
            <p className="bad" role="alert">
              {problem}
            </p>
          )}
          {progress !== undefined ? <progress aria-label="Marking" value={progress} /> : !problem && <Waiting />}
          {buttons}
          <p className="soft">The files stay on this computer.</p>
        </div>
      )}
      <PasteCodes />
    </Dialog>
  );
}
