import type { ReactNode } from 'react';
import type { Isolation } from '../../../analyses/verify/advice/isolate.ts';
import type { VerifyOptions } from '../../../analyses/verify/verify.ts';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Shortened } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { describeIsolations } from './actions.ts';
import { useSubject } from './subject.ts';

/** In a circuit of more nodes than this, the search waits to be asked. */
const AUTOMATIC_SIZE = 1000;

interface Props {
  readonly options: VerifyOptions;
  readonly onApply: (isolations: readonly Isolation[]) => void;
}

export function Suggestion({ options, onApply }: Props): ReactNode {
  const { netlist } = useSubject();
  const job = useJob('verify.suggest', netlist, options, netlist.size <= AUTOMATIC_SIZE);
  const { result } = job;
  if (!result) return <JobStatus job={job} run="Suggest what to isolate" />;
  return (
    <div className="row suggestion">
      <span className="grow">
        <Shortened text={`To make all pass, ${describeIsolations(result)}.`} />
      </span>
      <button type="button" className="primary" onClick={() => onApply(result)}>
        Apply
      </button>
    </div>
  );
}
