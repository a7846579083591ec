import { problemOf } from '../../base/errors.ts';
import { times } from '../../base/times.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { readBench } from '../../formats/bench/read.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { type ClassOptions, type Mark, sharesOf } from '../exercises/class.ts';
import { judge } from './judge.ts';
import { labVariant } from './variant.ts';

/** One student's marks for one step: a mark for each goal of a lab, or for its one question. */
export interface StepMarks {
  readonly marks: readonly Mark[];
  readonly note?: string;
}

const MARKS = { met: 'right', unmet: 'wrong', undecided: 'undecided' } as const;

/** Marks every student's answer to one lab of homework. */
export function* markLab(netlist: Netlist, options: ClassOptions): Analysis<never, StepMarks[]> {
  return (yield* inParallel(markLabShare, netlist, sharesOf(options))).flat();
}

/** One task of `markLab`. */
export function* markLabShare(netlist: Netlist, { step, varied, answers }: ClassOptions): Analysis<never, StepMarks[]> {
  const goals = step.question?.kind === 'lab' ? step.question.goals.length : 0;
  const all = (mark: Mark, note?: string): StepMarks => ({ marks: times(goals, () => mark), note });
  const marked: StepMarks[] = [];
  for (const { seed, given: answer } of answers) {
    const { document: start, question: lab } = yield* labVariant(netlist, { step, seed, varied });
    const own = start.circuit.text === step.document?.circuit.text ? netlist : readBench(start.circuit);
    try {
      const isBlank = (lab.task === 'circuit' ? answer.circuit : answer.stimulus) === undefined;
      const found = isBlank ? undefined : yield* judge(own, { lab, start, answer });
      if (!found || found.isUntouched) marked.push(all('unanswered'));
      else marked.push({ marks: found.findings.map(({ standing }) => MARKS[standing]), note: found.problem });
    } catch (error) {
      // Whatever one hand-in does to a reader or a solver, the others are still marked.
      marked.push(all('undecided', problemOf(error).reason));
    }
  }
  return marked;
}
