import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import type { Sequence, Synchronising, SynchronisingEngine } from '../../../analyses/states/sets.ts';
import { describeSynchronising } from '../../../analyses/states/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Term } from '../../kit/Prose.tsx';
import { type Job, useJob } from '../../kit/useJob.ts';
import { sequenceOf, useNetlist } from '../../state/derived/scene.ts';
import { loadTests } from '../../state/document/actions.ts';
import { useStore } from '../../state/store.ts';
import type { Watched } from './settings.ts';

interface Props extends Watched {
  readonly isAsked: boolean;
  onAsk(): void;
}

/** One more frame follows the sequence, in which its end can be seen. */
function load({ flipFlops }: Netlist, { vectors }: Sequence): void {
  const frames = [...vectors, ...vectors.slice(-1)].map((vector) => Int32Array.from(vector, Number));
  loadTests([{ init: new Int32Array(flipFlops.names.length).fill(X), frames, names: [] }]);
}

const sequenceIn = (found?: Synchronising): Sequence | undefined =>
  found?.verdict === 'found' ? (found as Sequence) : found?.best;

function useSearch(engine: SynchronisingEngine, { bits, isAsked }: Props): Job<never, Synchronising> {
  const options = useMemo(() => (isAsked ? { engine, bits } : undefined), [isAsked, engine, bits]);
  return useJob('states.synchronise', useNetlist(), options);
}

/** The shortest sequence that works, beside the shortest that an ordinary simulator can see working. */
export function Synchronise(props: Props): ReactNode {
  const netlist = useNetlist();
  const [exact, ternary] = [useSearch('exact', props), useSearch('ternary', props)];
  const shown = useStore(sequenceOf);
  const isLoaded = ({ vectors }: Sequence): boolean =>
    !/[01]/.test(shown.init ?? '') && shown.frames.slice(0, -1).join() === vectors.join();
  // Only a press of the button loads a sequence, and not a link that had it pressed.
  const isAwaited = useRef(false);
  useEffect(() => {
    if (!isAwaited.current || !exact.result) return;
    isAwaited.current = false;
    const sequence = sequenceIn(exact.result);
    if (sequence) load(netlist, sequence);
  }, [netlist, exact.result]);
  const ask = (): void => {
    isAwaited.current = true;
    props.onAsk();
  };
  if (!props.isAsked)
    return (
      <div className="row">
        <button type="button" className="primary" onClick={ask}>
          Find a synchronising sequence
        </button>
      </div>
    );
  const answer = (engine: SynchronisingEngine, title: string, job: Job<never, Synchronising>): ReactNode => {
    const sequence = sequenceIn(job.result);
    return (
      <div className="card" data-engine={engine} data-synchronising={job.result?.verdict}>
        <b>{title}</b>
        <JobStatus job={job} />
        {job.result && <p>{describeSynchronising(job.result, engine, props.names)}</p>}
        {sequence && (
          <button type="button" disabled={isLoaded(sequence)} onClick={() => load(netlist, sequence)}>
            {isLoaded(sequence) ? 'It is on the timeline' : 'Load it'}
          </button>
        )}
      </div>
    );
  };
  return (
    <section className="synchronising" aria-label="Synchronising sequences">
      <p className="soft">
        The shortest <Term term="synchronising sequence" />
      </p>
      {answer('exact', 'In the chip', exact)}
      {answer('ternary', 'In a simulator', ternary)}
    </section>
  );
}
