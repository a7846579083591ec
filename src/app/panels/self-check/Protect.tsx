import { type ReactNode, useMemo } from 'react';
import type { Synthesis } from '../../../analyses/self-check/parity/synthesise.ts';
import {
  describeRepair,
  describeSynthesis,
  describeWinner,
  percentOfCore,
} from '../../../analyses/self-check/wording.ts';
import { counted } from '../../../base/wording.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { stemOf } from '../../../formats/text.ts';
import { Folded } from '../../kit/controls.tsx';
import { download } from '../../kit/download.ts';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useOverlay } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { openDerived } from '../../state/document/derive.ts';
import type { Overlay } from '../../state/types.ts';
import { colourOf, DependencyGraph } from './DependencyGraph.tsx';
import { Outcome } from './Outcome.tsx';
import { AUTOMATIC_SIZE, useSettings } from './settings.ts';

const SCHEMES = ['parity', 'duplication'] as const;
const PARTS = [
  ['prediction', 'prediction'],
  ['parityTrees', 'parity trees'],
  ['checker', 'checker'],
] as const;

/** Shows the protected circuit, and turns to checking it. */
function openProtected({ text, code }: Synthesis): void {
  openDerived(
    ({ circuit, panels }) => ({
      circuit: { name: `${stemOf(circuit.name)}-protected.bench`, text },
      note: '',
      panels: { ...panels, 'self-check': { ...(panels['self-check'] as object), view: 'check', code, faults: [] } },
    }),
    'The circuit now has its prediction and its checker.',
  );
}

export function Protect(): ReactNode {
  const netlist = useNetlist();
  const [{ budget }] = useSettings();
  const options = useMemo(() => ({ budget }), [budget]);
  const job = useJob('selfcheck.synthesise', netlist, options, netlist.size <= AUTOMATIC_SIZE);
  const { result } = job;
  useOverlay(
    useMemo((): Overlay | undefined => {
      const numbers = new Map<number, number[]>();
      for (const [group, members] of result?.groups.entries() ?? [])
        for (const net of members.map((output) => netlist.outputs[output]))
          numbers.set(net, [...(numbers.get(net) ?? []), group + 1]);
      return {
        paint: (net, _, under) =>
          numbers.has(net) ? { ...under, tag: `group ${numbers.get(net)?.join(', ')}` } : under,
      };
    }, [netlist, result]),
  );
  if (!result) return <JobStatus job={job} run="Protect" />;
  return (
    <>
      <Outcome holds={result.faultSecure} statement={describeSynthesis(result)} />
      <div className="row">
        <button type="button" className="primary" onClick={() => openProtected(result)}>
          Open protected circuit
        </button>
        <button type="button" onClick={() => download('-protected.bench', result.text)}>
          Save as .bench
        </button>
      </div>
      <DependencyGraph result={result} />
      <p className="soft">
        <Line text="The [[dependency graph]] joins outputs that share logic; dashed, within one [[parity group]]." />
      </p>
      <Overhead result={result} />
      <Groups result={result} />
    </>
  );
}

function Overhead({ result }: { readonly result: Synthesis }): ReactNode {
  const { cost } = result;
  return (
    <>
      <table className="self-check-table">
        <thead>
          <tr>
            <th>Two-input gates added to {cost.core.toLocaleString('en')}</th>
            {SCHEMES.map((scheme) => (
              <th key={scheme}>{scheme}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {PARTS.map(([part, title]) => (
            <tr key={part}>
              <th scope="row">{title}</th>
              {SCHEMES.map((scheme) => (
                <td key={scheme}>{cost[scheme][part].toLocaleString('en')}</td>
              ))}
            </tr>
          ))}
          <tr>
            <th scope="row">overhead</th>
            {SCHEMES.map((scheme) => (
              <td key={scheme}>
                <b>{percentOfCore(cost[scheme].total, result)}</b>
              </td>
            ))}
          </tr>
        </tbody>
      </table>
      <p>{describeWinner(result)}</p>
    </>
  );
}

function Groups({ result: { groups, outputs, firstGroups, repairs } }: { readonly result: Synthesis }): ReactNode {
  const numbered = groups.map((members, group) => ({ group, names: members.map((output) => outputs[output]) }));
  const steps = repairs.map((repair, step) => ({ step, text: describeRepair(repair, outputs) }));
  return (
    <Folded title="The groups, and how they were found">
      <ul className="parity-groups">
        {numbered.map(({ group, names }) => (
          <li key={group}>
            <b style={{ background: colourOf(group) }}>{group + 1}</b> <code>{listedNames(names, 40)}</code>
          </li>
        ))}
      </ul>
      <ol className="parity-steps">
        <li>The graph suggests {counted(firstGroups, 'group')}.</li>
        {steps.map(({ step, text }) => (
          <li key={step}>{text}</li>
        ))}
        <li>Every fault is proved secure.</li>
      </ol>
    </Folded>
  );
}
