import { type ReactNode, useMemo, useState } from 'react';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Document } from '../../../document/document.ts';
import type { Answer } from '../../../document/hand-in.ts';
import { type Goal, type Lab, TASK_GOALS } from '../../../document/lab.ts';
import { hasState } from '../../../document/stimulus.ts';
import { Checkbox, NumberField } from '../../kit/controls.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import { edit } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import { Goals } from '../lab/Goals.tsx';
import { answerOn, documentWith } from '../lab/work.ts';
import { changeStep, useDraft } from './authoring.ts';
import { GOAL_NAMES, GoalForm, newGoal } from './GoalForm.tsx';

const FIRST_GOALS: Readonly<Record<Lab['task'], readonly Goal['kind'][]>> = {
  circuit: ['same', 'known', 'gates'],
  test: ['detects', 'frames'],
  drive: ['synchronises', 'frames'],
};

export const LAB_PROMPTS: Readonly<Record<Lab['task'], string>> = {
  circuit: 'Change the circuit until it meets every goal.',
  test: 'Write a test that meets every goal.',
  drive: 'Find inputs that meet every goal.',
};

export const newLab = (task: Lab['task'], netlist: Netlist): Lab => ({
  kind: 'lab',
  task,
  prompt: '',
  goals: FIRST_GOALS[task].map((kind) => newGoal(kind, netlist)),
});

/** The author solves the lab on the page, where the goals tick as they will for a student. */
function Solving({ lab, start, solution }: { lab: Lab; start: Document; solution?: Answer }): ReactNode {
  const [circuit, stimulus] = [
    useStore((state) => state.document.circuit),
    useStore((state) => state.document.stimulus),
  ];
  const answer = useMemo(
    () => answerOn({ ...start, circuit, stimulus, places: undefined }, lab.task),
    [start, circuit, stimulus, lab.task],
  );
  const [isSolved, setSolved] = useState(false);
  const isKept = JSON.stringify(solution) === JSON.stringify(answer);
  const show = (): void => {
    const { circuit: own, stimulus: patterns, places } = documentWith(start, solution ?? {});
    edit(() => ({ circuit: own, stimulus: patterns, places }));
  };
  return (
    <section className="card stack" aria-label="Your solution">
      <p className="soft">Solve it once on the page, which proves that it can be done. Students get only the goals.</p>
      <Goals {...{ lab, start, answer }} solution={answer} onJudged={setSolved} />
      {isKept && isSolved ? (
        <b className="good">This is your solution.</b>
      ) : (
        <div className="row">
          <button
            type="button"
            className="primary"
            disabled={!isSolved}
            onClick={() => changeStep({ solution: answer })}
          >
            Keep this as my solution
          </button>
          {solution && !isKept && (
            <button type="button" onClick={show}>
              Show the one I kept
            </button>
          )}
        </div>
      )}
    </section>
  );
}

export function LabForm({ lab, onChange }: { readonly lab: Lab; readonly onChange: (lab: Lab) => void }): ReactNode {
  const netlist = useNetlist();
  const step = useDraft(({ lesson, open }) => (open === undefined ? undefined : lesson.steps[open]));
  const kinds = TASK_GOALS[lab.task];
  const put = (kind: Goal['kind'], goal?: Goal): void =>
    onChange({
      ...lab,
      goals: kinds.flatMap((each) => (each === kind ? (goal ?? []) : lab.goals.filter((other) => other.kind === each))),
    });
  return (
    <>
      {kinds.map((kind) => {
        const goal = lab.goals.find((each) => each.kind === kind);
        return (
          <div key={kind}>
            <Checkbox
              label={GOAL_NAMES[kind]}
              value={goal !== undefined}
              onChange={(on) => put(kind, on ? newGoal(kind, netlist) : undefined)}
            />
            {goal && <GoalForm goal={goal} onChange={(changed) => put(kind, changed)} />}
          </div>
        );
      })}
      {lab.task === 'circuit' && hasState(netlist) && (
        <NumberField
          label="Set-up frames, such as a reset"
          value={lab.setUp ?? 0}
          max={step?.document?.stimulus.sequences[0].frames.length}
          onChange={(setUp) => onChange({ ...lab, setUp })}
        />
      )}
      {step?.document && <Solving lab={lab} start={step.document} solution={step.solution} />}
    </>
  );
}
