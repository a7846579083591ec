import { type ReactNode, useMemo } from 'react';
import { pairText, type Sighting } from '../../../analyses/faults/diagnosis/pairs.ts';
import { Status } from '../../../analyses/faults/findings.ts';
import { type Fault, faultName, faultsOnNet, writtenNet } from '../../../circuit/faults.ts';
import { Select } from '../../kit/controls.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useCurrentTest } from '../../state/derived/scene.ts';
import { showFrame } from '../../state/document/actions.ts';
import { HowFound } from '../../story/HowFound.tsx';
import { STRATEGY_NAMES } from './coverage.ts';
import { useEngine, useInjection } from './injection.ts';
import { FaultChance } from './probability/FaultChance.tsx';
import { ResponseSets } from './ResponseSets.tsx';
import { useFaultSettings } from './settings.ts';

interface Props {
  readonly fault: Fault;
  readonly scan: readonly number[];
}

/** The injected fault, and what the test on show does to it. */
export function InjectedFault({ fault, scan }: Props): ReactNode {
  const { netlist, test, unknowns } = useCurrentTest();
  const [{ view, strategy }, change] = useFaultSettings();
  const exact = useEngine() === 'exact';
  const choices = useMemo(() => {
    const names = faultsOnNet(netlist, writtenNet(netlist, fault)).map((each) => faultName(netlist, each));
    return names.map((name) => [name, name] as const);
  }, [netlist, fault]);
  const evidence = view !== 'evaluate' && unknowns.length > 0;
  const outcome = useOutcome({ fault, scan });
  const bySets = view === 'coverage' && exact && strategy !== 'sot';
  return (
    <section className="card injected-fault" aria-label="Injected fault">
      <div className="row">
        <Select
          label="Injected"
          value={faultName(netlist, fault)}
          choices={choices}
          onChange={(name) => change({ fault: name })}
        />
        <button type="button" className="end" onClick={() => change({ fault: undefined })}>
          Remove
        </button>
      </div>
      {outcome.said}
      {evidence && view === 'coverage' && exact && (
        <p>
          <HowFound method="strategies" />
        </p>
      )}
      {evidence &&
        (bySets ? (
          <ResponseSets {...{ fault, scan }} />
        ) : (
          <FaultChance {...{ netlist, test, scan, fault }} status={outcome.status} />
        ))}
    </section>
  );
}

/** Injects the fault, and gives the chosen engine's verdict on it under the test on show. */
function useOutcome({ fault, scan }: Props): { readonly status?: Status; readonly said: ReactNode } {
  const { netlist, test, offset } = useCurrentTest();
  const [{ strategy, nodeLimit }] = useFaultSettings();
  const { job, detection, possible } = useInjection(fault, scan);
  const beyondSot = useEngine() === 'exact' && strategy !== 'sot' && job.status === 'done' && !detection;
  const options = useMemo(() => {
    const rungs = [{ engine: 'exact', strategy, nodeLimit: nodeLimit || undefined } as const];
    return beyondSot ? { tests: [test], faults: [fault], scan, rungs } : undefined;
  }, [beyondSot, test, fault, scan, strategy, nodeLimit]);
  const judged = useJob('faults.simulateFaults', netlist, options);
  const status = judged.chunks.findLast((chunk) => chunk.faults.length > 0)?.status[0];
  const place = (sighting: Sighting): ReactNode => (
    <>
      <code>{sighting.observation}</code> is {pairText(sighting)}
      {test.frames.length > 1 && (
        <>
          {' in '}
          <button type="button" className="link" onClick={() => showFrame(offset + sighting.frame)}>
            frame {sighting.frame + 1}
          </button>
        </>
      )}
    </>
  );
  if (detection)
    return {
      status: Status.Detected,
      said: (
        <p>
          <b className="good">Detected</b> by this test: {place(detection)}.
        </p>
      ),
    };
  if (job.status !== 'done') return { said: <JobStatus job={job} /> };
  if (beyondSot && judged.status !== 'done') return { said: <JobStatus job={judged} /> };
  if (status === Status.Detected)
    return {
      status,
      said: (
        <p>
          <b className="good">Detected</b> under {STRATEGY_NAMES[strategy]}:{' '}
          {strategy === 'mot'
            ? 'no response of the faulty circuit is one that the good circuit can give.'
            : 'whatever the unknowns are, some output that should be fixed is wrong.'}
        </p>
      ),
    };
  if (status === Status.Undecided)
    return { status, said: <p>Undecided under {STRATEGY_NAMES[strategy]}: the budget ran out.</p> };
  if (possible)
    return {
      status: Status.Possibly,
      said: (
        <p>
          <b>Possibly detected</b> by this test: {place(possible)}.
        </p>
      ),
    };
  return {
    status: Status.Undetected,
    said: (
      <p>
        <b className="bad">Not detected</b> by this test: no output with a known good value changes.
      </p>
    ),
  };
}
