import { type ReactNode, useMemo, useState } from 'react';
import { listedColumns } from '../../../circuit/buses.ts';
import type { Fault } from '../../../circuit/faults.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import { writeResponse } from '../../../formats/patterns/responses.ts';
import { Shortened } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useCurrentTest } from '../../state/derived/scene.ts';

const MOST_UNKNOWNS = 8;
const MOST_OBSERVATIONS = 24;
const FIRST_SHOWN = 6;

/** Every response that the good and the faulty circuit can give to the test on show, where they are few and short. */
export function ResponseSets({ fault, scan }: { readonly fault: Fault; readonly scan: readonly number[] }): ReactNode {
  const { netlist, test, unknowns } = useCurrentTest();
  const small =
    unknowns.length <= MOST_UNKNOWNS && netlist.outputs.length * test.frames.length + scan.length <= MOST_OBSERVATIONS;
  const options = useMemo(() => (small ? { test, scan, fault } : undefined), [small, test, scan, fault]);
  const { result } = useJob('faults.listResponses', netlist, options);
  const [most, setMost] = useState(FIRST_SHOWN);
  if (!result) return null;
  const [good, faulty] = result.map((list) => list.map((response) => writeResponse(response).replaceAll('\n', ' ')));
  const outputs = namesOf(netlist, netlist.outputs);
  const isShared = (text: string): boolean => good.includes(text) && faulty.includes(text);
  const row = (label: string, texts: readonly string[]): ReactNode => (
    <tr>
      <th scope="row">{label}</th>
      <td>
        {texts
          .toSorted((a, b) => Number(isShared(b)) - Number(isShared(a)))
          .slice(0, most)
          .map((text) => (
            <code key={text} className={isShared(text) ? 'shared' : undefined}>
              {text}
            </code>
          ))}
        {texts.length > most && (
          <button type="button" className="link soft" onClick={() => setMost(Infinity)}>
            {texts.length - most} more
          </button>
        )}
      </td>
    </tr>
  );
  return (
    <table className="response-sets">
      <caption className="soft">
        All responses: <Shortened text={listedColumns(outputs, 3)} whole={() => listedColumns(outputs, Infinity)} />,
        frame by frame.
        {good.some(isShared) && ' Underlined ones are shared.'}
      </caption>
      <tbody>
        {row('good', good)}
        {row('faulty', faulty)}
      </tbody>
    </table>
  );
}
