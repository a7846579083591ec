import { type ReactNode, useMemo, useRef } from 'react';
import type { Evaluation } from '../../../analyses/faults/diagnosis/evaluate.ts';
import { problemOf } from '../../../base/errors.ts';
import { groupedValues, listedColumns } from '../../../circuit/buses.ts';
import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { observationName } from '../../../circuit/observations.ts';
import { stateName } from '../../../circuit/written.ts';
import { readResponses, writeResponse } from '../../../formats/patterns/responses.ts';
import { TextField } from '../../kit/controls.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Listed } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useCurrentTest } from '../../state/derived/scene.ts';
import { notifyError } from '../../state/notices.ts';
import { pool } from '../../state/pool.ts';
import { useFaultSettings } from './settings.ts';

/** Judges a device's response to the test on show. */
export function Evaluate({ fault, scan }: { readonly fault?: Fault; readonly scan: readonly number[] }): ReactNode {
  const { netlist, test } = useCurrentTest();
  const [{ response }, change] = useFaultSettings();
  const outputs = netlist.outputs.length;
  const { options, problem } = useMemo(() => {
    if (response.trim() === '') return {};
    try {
      const responses = readResponses({ name: 'response', text: response }, [test], outputs, scan.length);
      return { options: { tests: [test], responses, scan } };
    } catch (error) {
      return { problem: problemOf(error) };
    }
  }, [response, test, outputs, scan]);
  const job = useJob('faults.evaluateResponse', netlist, options);
  const chips = useRef(0);
  const tryChip = (present?: Fault): Promise<void> =>
    pool
      .run('faults.respond', netlist, { test, scan, fault: present, seed: ++chips.current })
      .then((given) => change({ response: writeResponse(given) }, true), notifyError);
  const names = Array.from({ length: outputs + scan.length }, (_, at) => observationName(netlist, scan, at));
  const captured = scan.length > 0 ? `; the last adds ${listedColumns(names.slice(outputs), 3)}` : '';
  return (
    <>
      <p>Could a fault-free chip have given this response to the test on show, from some initial state?</p>
      <TextField
        label="Response"
        value={response}
        rows={Math.max(3, Math.min(6, test.frames.length))}
        placeholder={`A line for each frame, with 0, 1 or X for ${listedColumns(names.slice(0, outputs), 4)}${captured}.`}
        onChange={(text) => change({ response: text })}
      />
      <div className="row">
        <span className="soft">Power up</span>
        <button type="button" onClick={() => tryChip()}>
          a good chip
        </button>
        <button type="button" disabled={!fault} onClick={() => tryChip(fault)}>
          a chip with the injected fault
        </button>
      </div>
      <div role="status">
        {problem && (
          <p className="bad">
            {problem.line && `Line ${problem.line}: `}
            {problem.reason}
          </p>
        )}
        {job.result && <Verdict netlist={netlist} evaluation={job.result[0]} />}
      </div>
      <JobStatus job={job} />
    </>
  );
}

function Verdict({ netlist, evaluation }: { readonly netlist: Netlist; readonly evaluation: Evaluation }): ReactNode {
  if (evaluation.verdict === 'undecided') return <p>Undecided: the budget ran out.</p>;
  if (evaluation.verdict === 'faulty')
    return (
      <p>
        <b className="bad">The chip is faulty.</b> Whatever the unknowns are, no fault-free chip gives this response as
        far as frame {evaluation.frame + 1}.
      </p>
    );
  const state = groupedValues(new Map(Array.from(evaluation.init, (value, at) => [stateName(netlist, at), value]))).map(
    (pair) => pair.join(' = '),
  );
  return (
    <p>
      <b className="good">A fault-free chip can do this</b>
      {state.length > 0 && (
        <>
          , starting from <Listed items={state} most={6} />
        </>
      )}
      .
    </p>
  );
}
