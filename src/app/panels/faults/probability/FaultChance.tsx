import { type ReactNode, useEffect, useMemo } from 'react';
import { Status } from '../../../../analyses/faults/findings.ts';
import type { Explanation } from '../../../../analyses/probability/explain.ts';
import { chancePercent, estimateText, groupOf, shortFraction } from '../../../../analyses/probability/summary.ts';
import { counted } from '../../../../base/wording.ts';
import { type Fault, faultName } from '../../../../circuit/faults.ts';
import type { Netlist } from '../../../../circuit/netlist.ts';
import type { Test } from '../../../../circuit/test.ts';
import { download } from '../../../kit/download.ts';
import { JobStatus } from '../../../kit/JobStatus.tsx';
import { useJob } from '../../../kit/useJob.ts';
import { HowFound } from '../../../story/HowFound.tsx';
import { useEngine } from '../injection.ts';
import { AssignmentGrid } from './AssignmentGrid.tsx';
import { useProbabilitySettings } from './settings.ts';
import './probability.css';

/** All must be memoised. */
interface Props {
  readonly netlist: Netlist;
  readonly test: Test;
  readonly scan: readonly number[];
  readonly fault: Fault;
  /** The verdict that stands above the probability. */
  readonly status?: Status;
}

/** The injected fault's detection probability under the test on show, with its evidence. */
export function FaultChance({ netlist, test, scan, fault, status }: Props): ReactNode {
  const [{ compare }] = useProbabilitySettings();
  const isExact = useEngine() === 'exact';
  const options = useMemo(() => ({ test, scan, fault, compare }), [test, scan, fault, compare]);
  const job = useJob('probability.explain', netlist, options);
  const cnf = useJob('probability.dimacs', netlist, options, false);
  useEffect(() => {
    if (cnf.result !== undefined) download(`-${faultName(netlist, fault).replace(/\W+/g, '-')}.cnf`, cnf.result);
  }, [cnf.result, netlist, fault]);
  if (!job.result) return <JobStatus job={job} />;
  const { unknowns, detects } = job.result;
  return (
    <div className="fault-chance">
      <p>
        <Verdict {...job.result} /> {difference(job.result, status, isExact)} <HowFound method="probability" />{' '}
        <button type="button" className="link" title="The miter in DIMACS, for a model counter" onClick={cnf.start}>
          Download CNF
        </button>
      </p>
      {cnf.status === 'failed' && <JobStatus job={cnf} />}
      {detects && unknowns.length > 0 && <AssignmentGrid unknowns={unknowns} detects={detects} />}
    </div>
  );
}

/** Why a verdict and a probability that seem to disagree are both right. */
function difference({ chance }: Explanation, status: Status | undefined, isExact: boolean): string | undefined {
  const group = groupOf(chance);
  if (status === Status.Undetected && chance.value > 0)
    return isExact
      ? 'That counts outputs whose good value is unknown too, where a tester would not know what to expect.'
      : 'That is counted exactly, and includes outputs whose good value this engine does not know.';
  if (status !== Status.Possibly || chance.estimate) return undefined;
  if (group === 'never') return 'This engine cannot see that the X is false.';
  if (group !== 'always') return undefined;
  return isExact
    ? 'It is still only possibly detected, because no one output with a known good value is always wrong.'
    : 'This engine cannot prove that of any one output.';
}

function Verdict({ chance, unknowns, detects }: Explanation): ReactNode {
  const percent = <b>{chancePercent(chance)}</b>;
  if (chance.estimate)
    return (
      <>
        Detection probability about {percent}. {estimateText(chance.estimate)}.
      </>
    );
  const group = groupOf(chance);
  if (group !== 'sometimes')
    return (
      <>
        Detection probability {percent}: an output {group} differs.
      </>
    );
  const fraction = shortFraction(chance);
  const evidence = detects
    ? `${detects.filter(Boolean).length} of ${detects.length} assignments of the unknowns`
    : `${fraction ? `exactly ${fraction}` : 'counted exactly'} over ${counted(unknowns.length, 'unknown')}`;
  return (
    <>
      Detection probability {percent}: {evidence}.
    </>
  );
}
