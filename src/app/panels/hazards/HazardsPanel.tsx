/** The Hazards panel finds the inputs on which an output may glitch, and shows the term that would hold it still. */
import type { ReactNode } from 'react';
import { type NetHazard, testOfPattern } from '../../../analyses/hazards/hazards.ts';
import { describeHazard, describeHazards } from '../../../analyses/hazards/wording.ts';
import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { hasState } from '../../../document/stimulus.ts';
import { Select } from '../../kit/controls.tsx';
import { Invitation } from '../../kit/Invitation.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useJob } from '../../kit/useJob.ts';
import { useNetlist, useSelectedNet } from '../../state/derived/scene.ts';
import { selectNet } from '../../state/document/actions.ts';
import { showGuest } from '../../state/document/guest.ts';
import { Glitches } from './Glitches.tsx';
import { MissingTerm } from './MissingTerm.tsx';

/** A circuit of more nodes than this waits to be asked. */
const AUTOMATIC_SIZE = 5000;
const ALL_OUTPUTS = {};

type Hazard = Extract<NetHazard, { verdict: 'hazard' }>;

function showFalseX(netlist: Netlist, { net, pattern, value }: Hazard): void {
  const selected = netlist.names[net];
  const title = `${selected} is a false X here: it is truly ${value}.`;
  showGuest({ title, netlist, test: testOfPattern(netlist, pattern) }, { selected, roots: [selected] });
}

function showGlitch(netlist: Netlist, { net, pattern, value }: Hazard): void {
  const selected = netlist.names[net];
  const frames = [1, 0].map((end) => Int32Array.from(pattern, (value) => (value === X ? end : value)));
  const title = `${selected} is ${value} before and after. If one path is slower than another, it may be ${1 - value} for a moment in between.`;
  showGuest({ title, netlist, test: { frames, names: [] } }, { frame: 1, selected, roots: [selected] });
}

const standing = (found: NetHazard): string =>
  found.verdict === 'hazard'
    ? `hazard with ${found.maybeFewer ? 'at most ' : ''}${counted(found.unknowns, 'X', "X's")}`
    : found.verdict;

export default function HazardsPanel(): ReactNode {
  const netlist = useNetlist();
  const selected = useSelectedNet();
  const job = useJob('hazards.hazards', netlist, ALL_OUTPUTS, netlist.size <= AUTOMATIC_SIZE);
  const found = job.result ?? job.chunks;
  const worst = found.find(({ verdict }) => verdict === 'hazard') ?? found.find(({ verdict }) => verdict !== 'free');
  const shown = found.find(({ net }) => net === selected) ?? worst;
  const verdict = worst?.verdict ?? 'free';
  return (
    <>
      <p>
        <Line text="Is an output ever a [[false X]]? Then it has a [[static hazard]], and real gates may glitch there." />
      </p>
      {netlist.outputs.length === 0 ? (
        <Invitation lack="This circuit has no outputs." sample="multiplexer" sampleWords="a multiplexer" />
      ) : (
        <JobStatus job={job} run="Find hazards" />
      )}
      {job.result && found.length > 0 && (
        <p role="status" data-outcome={verdict}>
          <b className={{ hazard: 'bad', free: 'good', undecided: undefined }[verdict]}>{describeHazards(found)}</b>
          {verdict === 'free' && ' No pattern of 0, 1 and X makes one a false X.'}
        </p>
      )}
      {shown && worst && (
        <div className="card stack">
          {found.length > 1 && (
            <Select
              label="Output"
              value={shown.net}
              choices={found.map((one) => [one.net, `${netlist.names[one.net]}: ${standing(one)}`])}
              onChange={(net) => selectNet(net)}
            />
          )}
          <p>{describeHazard(netlist, shown)}</p>
          {shown.verdict === 'hazard' && (
            <>
              <div className="row">
                <button type="button" onClick={() => showFalseX(netlist, shown)}>
                  Show the false X
                </button>
                {!hasState(netlist) && shown.unknowns > 0 && (
                  <button type="button" onClick={() => showGlitch(netlist, shown)}>
                    Show the change
                  </button>
                )}
              </div>
              <MissingTerm hazard={shown} />
            </>
          )}
        </div>
      )}
      <Glitches />
    </>
  );
}
