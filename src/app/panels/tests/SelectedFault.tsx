import { type ReactNode, useMemo } from 'react';
import type { AtpgOptions } from '../../../analyses/atpg/options.ts';
import { pairText } from '../../../analyses/faults/diagnosis/pairs.ts';
import { type Fault, faultName, faultsOnNet, writtenNet } from '../../../circuit/faults.ts';
import { Select } from '../../kit/controls.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useCurrentTest } from '../../state/derived/scene.ts';
import { loadTests, showFrame } from '../../state/document/actions.ts';
import { HowFound } from '../../story/HowFound.tsx';
import { useEngine, useInjection } from '../faults/injection.ts';
import { useFaultSettings } from '../faults/settings.ts';
import { Cube } from './Cube.tsx';
import { useGeneration } from './useGeneration.ts';
import { explained } from './wording.ts';

interface Props {
  readonly fault: Fault;
  readonly options: AtpgOptions;
}

/** One fault: its shortest test or why it has none, and what the test on show does to it. */
export function SelectedFault({ fault, options }: Props): ReactNode {
  const { netlist, test, offset } = useCurrentTest();
  const [, change] = useFaultSettings();
  const engine = useEngine();
  const alone = useMemo(() => ({ ...options, faults: [fault] }), [options, fault]);
  const {
    job,
    exact: [verdict],
    ternary,
    tests,
  } = useGeneration(netlist, alone, true);
  const { job: injection, detection } = useInjection(fault, options.access.scan);
  const forNow = verdict?.status === 'untestable' && !verdict.reason;
  const question = useMemo(() => (forNow ? { ...options, fault } : undefined), [forNow, options, fault]);
  const obstacle = useJob('atpg.findObstacle', netlist, question).result;
  const siblings = faultsOnNet(netlist, writtenNet(netlist, fault)).map((each) => faultName(netlist, each));
  return (
    <section className="card selected-fault" aria-label="Selected fault">
      <div className="row">
        <Select
          label="Fault"
          value={faultName(netlist, fault)}
          choices={siblings.map((name) => [name, name])}
          onChange={(name) => change({ fault: name })}
        />
        {verdict?.status === 'detected' && (
          <button
            type="button"
            className="primary end"
            onClick={() => loadTests(tests, { unrolled: verdict.frames > 1 })}
          >
            Load its test
          </button>
        )}
      </div>
      {verdict && (
        <p>
          <Line text={explained(verdict, ternary?.[0], options.frames, obstacle)} /> <HowFound method="atpg" />
        </p>
      )}
      {options.cubes && job.status === 'done' && tests[0] && <Cube netlist={netlist} cube={tests[0]} />}
      <JobStatus job={job} />
      {detection ? (
        <p>
          The test on show <b className="good">detects</b> it: <code>{detection.observation}</code> is{' '}
          {pairText(detection)}
          {test.frames.length > 1 && ' in '}
          {test.frames.length > 1 && (
            <button type="button" className="link" onClick={() => showFrame(offset + detection.frame)}>
              frame {detection.frame + 1}
            </button>
          )}
          .
        </p>
      ) : (
        injection.status === 'done' &&
        verdict?.status === 'detected' && (
          <p>The test on show does not detect it{engine !== 'exact' && ', as far as the chosen engine can tell'}.</p>
        )
      )}
    </section>
  );
}
