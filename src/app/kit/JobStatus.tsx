import type { ReactNode } from 'react';
import { describeProblem } from '../../base/errors.ts';
import { Shortened } from './Shortened.tsx';
import type { JobProgress } from './useJob.ts';

interface Props {
  readonly job: JobProgress;
  /** The label of the button that starts the job. */
  readonly run?: string;
}

/** Whichever a job needs now: its start button, its progress with a Stop button, or its error. */
export function JobStatus({ job, run = 'Run' }: Props): ReactNode {
  if (job.status === 'idle' || job.status === 'done') return null;
  if (job.status === 'running')
    return (
      <div className="job late" data-job="running">
        <progress value={job.progress} aria-label="Progress" />
        <span className="soft clipped">{job.stage ?? 'Working…'}</span>
        <button type="button" onClick={job.stop}>
          Stop
        </button>
      </div>
    );
  return (
    <div className="job" data-job={job.status}>
      {job.status === 'stopped' && <span className="soft">Stopped: these results are partial.</span>}
      {job.problem && (
        <span className="bad" role="alert">
          <Shortened text={describeProblem(job.problem)} />
        </span>
      )}
      <button type="button" className={job.status === 'ready' ? 'primary' : undefined} onClick={job.start}>
        {job.status === 'ready' ? run : 'Run again'}
      </button>
    </div>
  );
}
