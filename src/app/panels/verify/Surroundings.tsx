import type { ReactNode } from 'react';
import { MEANINGS, type Meaning } from '../../../analyses/verify/meanings.ts';
import type { VerifyOptions } from '../../../analyses/verify/verify.ts';
import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { hasState } from '../../../document/stimulus.ts';
import { writeBench } from '../../../formats/bench/write.ts';
import { Checkbox, Folded, NumberField, TextField } from '../../kit/controls.tsx';
import { download } from '../../kit/download.ts';
import { useTests } from '../../state/derived/scene.ts';
import { notifyError } from '../../state/notices.ts';
import { pool } from '../../state/pool.ts';
import { useStore } from '../../state/store.ts';
import type { Settings } from './settings.ts';
import { useSubject } from './subject.ts';

interface Props {
  readonly settings: Settings;
  readonly change: (change: Partial<Settings>) => void;
  readonly options?: VerifyOptions;
}

/** Constraints, set-up, effort and export. The title says what is in force, so that nothing hides in the fold. */
export function Surroundings({ settings, change, options }: Props): ReactNode {
  const { netlist } = useSubject();
  const [{ frames }] = useTests();
  const { constraints, fromTimeline, setUpFrames, watch, setUpByName, budget, allSources } = settings;
  const inForce = [
    watch.trim(),
    constraints.trim(),
    (fromTimeline || setUpByName) && options?.setUp && counted(options.setUp.frames.length, 'set-up frame'),
    options?.waived?.length && `${options.waived.length} waived`,
  ].filter(Boolean);
  const saveAiger = (meaning: Meaning): Promise<void> =>
    pool
      .run('verify.aiger', netlist, { ...options, meaning })
      .then((bytes) => download(`-${meaning}.aig`, bytes, 'application/octet-stream'), notifyError);
  return (
    <Folded title={`Constraints, set-up and export${inForce.length > 0 ? ` (${inForce.join('; ')})` : ''}`}>
      <TextField
        label="Watch"
        placeholder="outputs, data if valid"
        value={watch}
        onChange={(text) => change({ watch: text })}
      />
      {hasState(netlist) && (
        <TextField
          label="Frames to run first, with any known value on the other inputs"
          placeholder="rst=1; rst=1"
          value={setUpByName}
          onChange={(text) => change({ setUpByName: text })}
        />
      )}
      <TextField
        label="Tie inputs and flip-flops to constants"
        placeholder="reset=0, mode=1"
        value={constraints}
        onChange={(text) => change({ constraints: text })}
      />
      {hasState(netlist) && (
        <Checkbox
          label="Start as the timeline's first test does"
          value={fromTimeline}
          onChange={(value) => change({ fromTimeline: value })}
        />
      )}
      {hasState(netlist) && fromTimeline && (
        <NumberField
          label="Frames to run before checking"
          value={setUpFrames}
          max={frames.length}
          onChange={(value) => change({ setUpFrames: value })}
        />
      )}
      <NumberField label="Budget for each point" value={budget} onChange={(value) => change({ budget: value })} />
      <Checkbox
        label="Find all dangerous sources in large circuits too"
        value={allSources}
        onChange={(value) => change({ allSources: value })}
      />
      <div className="row">
        <button type="button" onClick={() => download('.bench', writeBench(useStore.getState().netlist as Netlist))}>
          Save netlist
        </button>
        {MEANINGS.map((meaning) => (
          <button key={meaning} type="button" disabled={!options} onClick={() => saveAiger(meaning)}>
            AIGER, {meaning === 'exact' ? meaning : '3-valued'}
          </button>
        ))}
      </div>
    </Folded>
  );
}
