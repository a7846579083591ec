import { type ReactNode, useState } from 'react';
import { assign, practiceLesson, studentsCopy } from '../../api/homework/assign.ts';
import { prepared } from '../../api/homework/prepare.ts';
import { describeProblem, problemOf } from '../../base/errors.ts';
import { type Assignment, type Lesson, type Step, storedLesson } from '../../document/lesson.ts';
import { checksum } from '../../document/link.ts';
import { runElk } from '../canvas/layout-worker.ts';
import { LinkBox } from '../dialogs/LinkBox.tsx';
import { Checkbox, type Choices, Folded, NumberField, Select, TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { download } from '../kit/download.ts';
import { standalone, useDraft } from '../lessons/author/authoring.ts';
import { hasLab, LESSONS, PRACTICE_LEVELS } from '../lessons/catalogue.ts';
import { useClassroom } from '../lessons/classroom.ts';
import { PAGE_MARKER, rightAnswer } from '../lessons/marking.ts';
import { keepAssignment, keptAssignments } from './kept.ts';
import './homework.css';

const LEVELS = [1, 2, 3] as const;
const MOST_EXERCISES = 50;
/** The exercises of each level in a question bank. */
const BANK_SIZE = 20;

const levelsOf = (counts: readonly number[]): (1 | 2 | 3)[] =>
  LEVELS.flatMap((level) => new Array<typeof level>(Math.floor(counts[level - 1])).fill(level));

/** A question that a panel answers is worked out now, so that marking needs no page. */
async function selfContained(given: Step): Promise<Step> {
  const step = await standalone(given);
  const { question, document: start } = step;
  if (question?.kind !== 'choice' || !start) return step;
  const { prompt, options } = question;
  return { ...step, question: { kind: 'quiz', prompt, options, right: (await rightAnswer(question, start)).option } };
}

function Assigned({ assignment }: { readonly assignment: Assignment }): ReactNode {
  const save = (): void =>
    download(
      '-marking.xlens.json',
      JSON.stringify(storedLesson(assignment), null, 2),
      'application/json',
      assignment.title,
    );
  return (
    <>
      <h3>1. Give your students this link</h3>
      <LinkBox stored={storedLesson(studentsCopy(assignment))} name={assignment.title} />
      <h3>2. Keep the marking file</h3>
      <div className="row">
        <p className="soft grow">
          This browser remembers the assignment. Any other, and the command line, needs this file to mark it.
        </p>
        <button type="button" onClick={save}>
          Save the marking file
        </button>
      </div>
      <h3>3. Drop the hand-ins on this page</h3>
      <p className="soft">
        The verdicts are hidden, but nothing is locked: a student can open the circuit in xlens and look. Use this for
        practice and for small stakes, and not for an exam.
      </p>
    </>
  );
}

export default function AssignDialog(): ReactNode {
  const draft = useDraft((state) => state.lesson);
  const [source, setSource] = useState(useClassroom.getState().authoring ? 'draft' : 'practice');
  const [title, setTitle] = useState<string>();
  const [counts, setCounts] = useState([2, 2, 1]);
  const [repairCounts, setRepairCounts] = useState([0, 0, 0]);
  const [varied, setVaried] = useState(true);
  const [made, setMade] = useState<Assignment>();
  const [earlier] = useState(() => keptAssignments('assignment'));
  const [banking, setBanking] = useState(false);
  const [problem, setProblem] = useState('');
  const lesson: Lesson | undefined = source === 'draft' ? draft : LESSONS.get(source);
  const shownTitle = title ?? (lesson?.title || 'Homework 1');
  const sources: Choices<string> = [
    ['practice', 'Practice exercises'],
    ...(draft.steps.length > 0 ? [['draft', `Your lesson: ${draft.title || 'untitled'}`] as const] : []),
    ...Array.from(LESSONS, ([id, each]) => [id, `${hasLab(each) ? 'Lab' : 'Lesson'}: ${each.title}`] as const),
  ];
  const levels = levelsOf(counts);
  const set = async (): Promise<void> => {
    const steps = lesson
      ? await Promise.all(lesson.steps.map(selfContained))
      : practiceLesson('', levels, levelsOf(repairCounts)).steps;
    const assignment = assign(await prepared({ title: shownTitle, summary: '', steps }, PAGE_MARKER), varied);
    keepAssignment('assignment', assignment);
    setMade(assignment);
  };
  const bank = async (): Promise<void> => {
    setBanking(true);
    const { questionBank } = await import('../../schematic/export/moodle.ts');
    const first = Number.parseInt(checksum(shownTitle), 36) % 1_000_000;
    const seeds = Array.from({ length: BANK_SIZE }, (_, at) => first + at + 1);
    const sections = [...new Set(levels)].map((level) => ({ level, seeds }));
    download(
      '-moodle.xml',
      await questionBank(shownTitle, sections, (graph) => runElk(graph)),
      'application/xml',
      shownTitle,
    );
  };
  const report = (error: unknown): void => setProblem(describeProblem(problemOf(error)));
  if (made)
    return (
      <Dialog title={`Homework: ${made.title}`}>
        <Assigned assignment={made} />
      </Dialog>
    );
  return (
    <Dialog title="Set homework">
      <p>
        Students open one link, give their name, and get a variant of their own. They hand in a small file or a code.
      </p>
      <Select label="Made of" value={source} choices={sources} onChange={setSource} />
      {lesson ? (
        <Checkbox
          label={`Give each student ${hasLab(lesson) ? 'a variant' : 'known inputs'} of their own`}
          value={varied}
          onChange={setVaried}
        />
      ) : (
        <div className="row exercise-counts">
          {PRACTICE_LEVELS.map(([name], at) => (
            <NumberField
              key={name}
              label={name}
              max={MOST_EXERCISES}
              value={counts[at]}
              onChange={(count) => setCounts(counts.with(at, count))}
            />
          ))}
        </div>
      )}
      {!lesson && (
        <div className="row exercise-counts">
          {LEVELS.map((level, at) => (
            <NumberField
              key={level}
              label={`Repairs, level ${level}`}
              max={MOST_EXERCISES}
              value={repairCounts[at]}
              onChange={(count) => setRepairCounts(repairCounts.with(at, count))}
            />
          ))}
        </div>
      )}
      <TextField label="Title" value={shownTitle} onChange={setTitle} />
      {problem && (
        <p className="bad" role="alert">
          {problem}
        </p>
      )}
      <div className="row">
        {!lesson && (
          <button
            type="button"
            aria-busy={banking}
            title={`A question bank with ${BANK_SIZE} exercises of each level, for a quiz to draw from`}
            disabled={banking || levels.length === 0}
            onClick={() =>
              bank()
                .catch(report)
                .finally(() => setBanking(false))
            }
          >
            {banking ? 'Drawing the questions…' : `Save ${BANK_SIZE * new Set(levels).size} questions for Moodle`}
          </button>
        )}
        <button type="button" className="primary end" onClick={() => set().catch(report)}>
          Set it
        </button>
      </div>
      {earlier.length > 0 && (
        <Folded title="Homework that you have set">
          <div className="row">
            {earlier.map((each) => (
              <button key={each.homework.id} type="button" onClick={() => setMade(each)}>
                {each.title}
              </button>
            ))}
          </div>
        </Folded>
      )}
    </Dialog>
  );
}
