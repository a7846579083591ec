import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { describeProblem, problemOf } from '../../../base/errors.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import { X } from '../../../circuit/test.ts';
import type { Document } from '../../../document/document.ts';
import type { Lab } from '../../../document/lab.ts';
import type { Question } from '../../../document/lesson.ts';
import { type Choices, Select, TextField } from '../../kit/controls.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { useCurrentTest } from '../../state/derived/scene.ts';
import type { PlacedTest } from '../../state/types.ts';
import { rightAnswer } from '../marking.ts';
import { optionsOf } from '../options.ts';
import { LAB_PROMPTS, LabForm, newLab } from './LabForm.tsx';

type Form = 'none' | 'fex' | 'rex' | Lab['task'] | Exclude<Question['kind'], 'mark' | 'lab'>;
type Goal = Extract<Question, { kind: 'inputs' }>['goal'];

const FORMS: Choices<Form> = [
  ['none', 'none'],
  ['fex', "Mark the false X's"],
  ['rex', "Mark the real X's"],
  ['inputs', 'Find inputs'],
  ['class', 'What is this net?'],
  ['rung', 'Which engine finds it?'],
  ['frame', 'In which frame?'],
  ['quiz', 'Multiple choice'],
  ['circuit', 'Lab: repair or design a circuit'],
  ['test', 'Lab: write a test'],
  ['drive', 'Lab: drive a machine'],
];

const GOALS: Choices<Goal> = [
  ['known', 'known'],
  ['0', '0'],
  ['1', '1'],
  ['fex', 'a false X'],
  ['rex', 'a real X'],
];

function promptOf(question: Question): string {
  if (question.kind === 'choice' || question.kind === 'quiz') return question.prompt;
  if (question.kind === 'lab') return LAB_PROMPTS[question.task];
  if (question.kind === 'mark') return `Click every ${question.target === 'fex' ? 'false' : 'real'} X.`;
  const net = `\`${question.net}\``;
  if (question.kind === 'inputs')
    return `Find inputs that make ${net} ${GOALS.find(([goal]) => goal === question.goal)?.[1]}.`;
  if (question.kind === 'class') return `What is ${net}, truly?`;
  return question.kind === 'rung'
    ? `Which is the lowest engine that finds the value of ${net}?`
    : `In which frame is ${net} first known?`;
}

function newQuestion(form: Form, net: string, { netlist, test }: PlacedTest): Question | undefined {
  if (form === 'none' || form === 'choice') return undefined;
  if (form === 'fex' || form === 'rex') return { kind: 'mark', prompt: '', target: form };
  if (form === 'circuit' || form === 'test' || form === 'drive') return newLab(form, netlist);
  if (form === 'quiz') return { kind: 'quiz', prompt: 'Which is true?', options: [] };
  if (form !== 'inputs') return { kind: form, prompt: '', net };
  // Giving the unknown a value would answer nearly any such question.
  const unknown = netlist.inputs.filter((_, column) => test.frames.some((vector) => vector[column] >= X));
  return { kind: form, prompt: '', net, goal: 'known', keep: namesOf(netlist, unknown) };
}

/** What the engines make of the question, so that the author sees whether it is worth asking. */
function useRightAnswer(question: Question | undefined, start: Document): string {
  const [text, setText] = useState('');
  useEffect(() => {
    if (!question || question.kind === 'quiz' || question.kind === 'lab') return setText('');
    let current = true;
    const describe = async (): Promise<string> => {
      const { nets, option } = await rightAnswer(question, start);
      const chosen = optionsOf(question, start).find(([value]) => value === option)?.[1];
      if (nets) return `The right answer: ${listedNames(nets) || 'no net at all'}.`;
      return chosen ? `The right answer: ${chosen}.` : 'Such inputs exist.';
    };
    const show = (): Promise<unknown> =>
      describe()
        .catch((error) => describeProblem(problemOf(error)))
        .then((words) => current && setText(words));
    const timer = setTimeout(show, 200);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [question, start]);
  return text;
}

type Quiz = Extract<Question, { kind: 'quiz' }>;

function QuizForm({ question, onChange }: { question: Quiz; onChange: (question: Quiz) => void }): ReactNode {
  const [text, setText] = useState(question.options.join('\n'));
  const retype = (typed: string): void => {
    setText(typed);
    const options = [...new Set(typed.split('\n').map((line) => line.trim()))].filter(Boolean);
    // The right option stays right while it is moved, and while it is reworded.
    const kept = options.find((option) => option === question.right);
    onChange({
      ...question,
      options,
      right: kept ?? options[question.options.indexOf(question.right ?? '')] ?? options.at(0),
    });
  };
  return (
    <>
      <TextField label="Options, one on each line" rows={4} value={text} onChange={retype} />
      {question.options.length > 0 && (
        <Select
          label="Right option"
          value={question.right}
          choices={question.options.map((option) => [option, option])}
          onChange={(right) => onChange({ ...question, right })}
        />
      )}
    </>
  );
}

interface Props {
  readonly question?: Question;
  readonly start: Document;
  readonly onChange: (question: Question | undefined) => void;
}

export function QuestionForm({ question, start, onChange }: Props): ReactNode {
  const placed = useCurrentTest();
  const { netlist } = placed;
  const inputs = useMemo(() => namesOf(netlist, netlist.inputs), [netlist]);
  const answer = useRightAnswer(question, start);
  const { selected } = start.view;
  /** A prompt that the author has not reworded follows the question. */
  const change = (next: Question | undefined): void => {
    const reworded = question && next?.prompt === question.prompt && question.prompt !== promptOf(question);
    onChange(next && (reworded ? next : { ...next, prompt: promptOf(next) }));
  };
  return (
    <>
      <Select<Form>
        label="Question"
        value={
          question?.kind === 'mark'
            ? question.target
            : question?.kind === 'lab'
              ? question.task
              : (question?.kind ?? 'none')
        }
        choices={question?.kind === 'choice' ? [...FORMS, ['choice', 'Choose an option']] : FORMS}
        onChange={(form) => change(newQuestion(form, selected ?? netlist.names[netlist.outputs[0]] ?? '', placed))}
      />
      {question && 'net' in question && (
        <div className="row">
          <span className="soft">About</span> <code>{question.net}</code>
          {selected !== undefined && selected !== question.net ? (
            <button type="button" onClick={() => change({ ...question, net: selected })}>
              Use {selected}
            </button>
          ) : (
            <span className="soft">(select a net to change it)</span>
          )}
        </div>
      )}
      {question?.kind === 'inputs' && (
        <>
          <Select
            label="Make it"
            value={question.goal}
            choices={GOALS}
            onChange={(goal) => change({ ...question, goal })}
          />
          <NameSet
            label="Fixed inputs"
            candidates={inputs}
            value={question.keep}
            onChange={(keep) => change({ ...question, keep })}
          />
        </>
      )}
      {question && (
        <>
          <TextField label="Wording" value={question.prompt} onChange={(prompt) => onChange({ ...question, prompt })} />
          {question.kind === 'quiz' && <QuizForm question={question} onChange={onChange} />}
          {question.kind === 'lab' && <LabForm lab={question} onChange={onChange} />}
          <p className="soft" role="status">
            {answer}
          </p>
        </>
      )}
    </>
  );
}
