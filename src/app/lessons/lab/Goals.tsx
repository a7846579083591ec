import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { Evidence, Finding } from '../../../analyses/labs/finding.ts';
import type { Judgement, Posed } from '../../../analyses/labs/judge.ts';
import { describeGoal, STAGES } from '../../../analyses/labs/wording.ts';
import { faultNamed } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Answer } from '../../../document/hand-in.ts';
import { type Goal, labSchema } from '../../../document/lab.ts';
import { mention } from '../../../document/names.ts';
import { hasState, sequenceReader } from '../../../document/stimulus.ts';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useRead } from '../../kit/useRead.ts';
import { useInjection } from '../../panels/faults/injection.ts';
import { netlistOf, useNetlist } from '../../state/derived/scene.ts';
import { showGuest } from '../../state/document/guest.ts';
import { setView } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import { asShown } from '../renames.ts';
import './lab.css';

const SIGNS: Readonly<Record<Finding['standing'], readonly [sign: string, words: string]>> = {
  met: ['✓', 'met'],
  unmet: ['✗', 'not met'],
  undecided: ['?', 'undecided'],
};
const NO_SCAN: readonly number[] = [];
const FAULT = mention('fault');

interface Props extends Posed {
  readonly answer: Answer;
  /** What has been renamed on the page since `start`. */
  readonly renamed?: Answer['renamed'];
  /** Hears whether every goal is met, whenever that is known anew. */
  readonly onJudged?: (isSolved: boolean) => void;
}

/** Puts a counterexample on the timeline, beside the student's own patterns, or goes to the place in those. */
function show({ stimulus, frame, net }: Evidence, title: string): void {
  const netlist = netlistOf(useStore.getState());
  const view = { ...(frame !== undefined && { frame }), ...(net !== undefined && { selected: net, roots: [net] }) };
  if (!netlist || !stimulus) setView(view);
  else showGuest({ title, netlist, test: sequenceReader(netlist, stimulus)(stimulus.sequences[0]) }, view);
}

/** Paints the good and the faulty values of the fault that a test is for. */
function Injected({ name }: { readonly name: string }): ReactNode {
  const netlist = useNetlist();
  const fault = useMemo(() => faultNamed(netlist, name), [netlist, name]);
  useInjection(fault, NO_SCAN);
  return null;
}

function GoalRow(props: { words: string; finding?: Finding; onShow: (evidence: Evidence) => void }): ReactNode {
  const { standing, reason, stages, evidence } = props.finding ?? {};
  const [sign, words] = standing ? SIGNS[standing] : ['…', 'being checked'];
  return (
    <li data-standing={standing}>
      <span className="goal-sign" role="img" aria-label={words}>
        {sign}
      </span>
      <div>
        <b>{props.words}</b>
        {stages && (
          <p className="goal-stages">
            {STAGES.map((stage, at) => (
              <span key={stage} className={stages[at] ? 'good' : 'soft'} data-stage={stages[at]}>
                {stage} {stages[at] ? '✓' : '✗'}
              </span>
            ))}
          </p>
        )}
        {reason && (
          <p className="soft">
            {reason}{' '}
            {evidence && (
              <button type="button" className="link" onClick={() => props.onShow(evidence)}>
                Show me
              </button>
            )}
          </p>
        )}
      </div>
    </li>
  );
}

function Judged({ netlist, lab, start, solution, answer, renamed, onJudged }: Props & { netlist: Netlist }): ReactNode {
  const { circuit, stimulus } = answer;
  const [name, text, names] = [circuit?.name, circuit?.text, answer.renamed];
  // Moving a part, or looking at another frame, changes nothing that is judged.
  const options = useMemo(() => {
    const work = name === undefined || text === undefined ? undefined : { name, text };
    return { lab, start, solution, answer: { circuit: work, stimulus, renamed: names } };
  }, [lab, start, solution, name, text, stimulus, names]);
  const job = useJob('labs.judge', netlist, options);
  const { result } = job;
  const last = useRef<Judgement | undefined>(undefined);
  if (job.status !== 'running' || last.current?.findings.length !== lab.goals.length) last.current = result;
  useEffect(() => {
    if (result) onJudged?.(result.findings.length > 0 && result.findings.every(({ standing }) => standing === 'met'));
  }, [result, onJudged]);
  const [missed, setMissed] = useState<string>();
  const isReady = useStore((state) => state.netlist !== undefined);
  const { goals } = asShown({ renamed }, labSchema, lab);
  const fault = missed ? asShown({ renamed }, FAULT, missed) : goals.find((goal) => goal.kind === 'detects')?.fault;
  const row = (goal: Goal, at: number): ReactNode => {
    const finding = last.current?.findings[at];
    const onShow = (evidence: Evidence): void => {
      setMissed(evidence.fault);
      show(evidence, finding?.reason ?? '');
    };
    return <GoalRow key={at} words={describeGoal(goal, hasState(netlist))} {...{ finding, onShow }} />;
  };
  return (
    <>
      {last.current?.problem && (
        <p className="bad" role="status">
          {last.current.problem}
        </p>
      )}
      <ul className="goals" aria-label="Goals" aria-busy={job.status === 'running'}>
        {goals.map(row)}
      </ul>
      <JobStatus job={job} />
      {isReady && fault !== undefined && <Injected name={fault} />}
    </>
  );
}

/** A lab's goals, each ticked as the answer meets it. */
export function Goals(props: Props): ReactNode {
  const netlist = useRead(props.start.circuit);
  if (typeof netlist === 'object') return <Judged {...props} netlist={netlist} />;
  return netlist && <p className="bad">{netlist}</p>;
}
