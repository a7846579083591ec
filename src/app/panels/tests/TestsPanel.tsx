/**
 * The Tests panel generates tests in exact and in three-valued logic, shows what each covers, and puts a fault's test
 * on the timeline.
 */
import { type ReactNode, useCallback, useMemo } from 'react';
import { MOST_FRAMES } from '../../../analyses/atpg/options.ts';
import { collapsedFaults, type Fault, faultName, STEM } from '../../../circuit/faults.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import { hasState } from '../../../document/stimulus.ts';
import { Checkbox, type Choices, Folded, NumberField, Segmented } from '../../kit/controls.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { download } from '../../kit/download.ts';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useOverlay, usePanelSettings } from '../../kit/panel.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { pool } from '../../state/pool.ts';
import type { Overlay } from '../../state/types.ts';
import { ScanChoice } from '../faults/ScanChoice.tsx';
import { useFaultSettings, useInjectedFault, useScan } from '../faults/settings.ts';
import { Coverage } from './Coverage.tsx';
import { FaultList } from './FaultList.tsx';
import { SelectedFault } from './SelectedFault.tsx';
import { MOST_CONFLICTS, optionsOf, type Settings, settingsSchema } from './settings.ts';
import { useGeneration } from './useGeneration.ts';
import './tests.css';

/** Up to this many nodes in all frames, generation is quick enough to start by itself. */
const SMALL = 2000;

const VIEWS: Choices<Settings['view']> = [
  ['coverage', 'Coverage'],
  ['faults', 'Each fault'],
];

export default function TestsPanel(): ReactNode {
  const netlist = useNetlist();
  const scan = useScan();
  const fault = useInjectedFault();
  const [{ fault: selected }, changeShared] = useFaultSettings();
  const [{ frames, xInputs, conflicts, cubes, view }, change] = usePanelSettings('tests', settingsSchema);
  const options = useMemo(
    () => optionsOf(netlist, { frames, xInputs, conflicts, cubes }, scan),
    [netlist, frames, xInputs, conflicts, cubes, scan],
  );
  const generation = useGeneration(netlist, options, netlist.size * options.frames <= SMALL);
  const inputs = useMemo(() => namesOf(netlist, netlist.inputs), [netlist]);
  const setXInputs = useCallback((names: string[]) => change({ xInputs: names }, true), [change]);
  useOverlay(
    useMemo((): Overlay => {
      // Clicks on one wire go round: stuck at 0, stuck at 1, no fault.
      const onPick = (node: number): void => {
        const names = ([0, 1] as const).map((value) => faultName(netlist, { node, pin: STEM, value }));
        changeShared({ fault: names[names.indexOf(selected ?? '') + 1] });
      };
      return { onPick, caption: fault ? undefined : 'Click a wire to get a test for its fault.' };
    }, [netlist, fault, selected, changeShared]),
  );
  const saveFormula = async (of: Fault): Promise<void> =>
    download('.qdimacs', await pool.run('atpg.instanceText', netlist, { ...options, fault: of }));
  return (
    <>
      <p>
        <Line text="A shortest test for each [[stuck-at fault]], or proof that it is [[untestable]]." />
      </p>
      <div className="tester-access">
        <ScanChoice />
        <NameSet label="X inputs" candidates={inputs} value={xInputs} onChange={setXInputs} tag="X source" />
      </div>
      <Checkbox
        label="Test cubes: leave unneeded bits X"
        value={cubes}
        onChange={(value) => change({ cubes: value })}
      />
      {fault && <SelectedFault fault={fault} options={options} />}
      <div className="row">
        <Segmented label="Show" value={view} choices={VIEWS} onChange={(value) => change({ view: value })} />
        {hasState(netlist) && (
          <div className="end">
            <NumberField
              label="Frames"
              value={frames}
              min={1}
              max={MOST_FRAMES}
              onChange={(value) => change({ frames: value })}
            />
          </div>
        )}
      </div>
      <JobStatus job={generation.job} run="Generate tests for all faults" />
      {view === 'faults' && (
        <FaultList
          generation={generation}
          faults={collapsedFaults(netlist)}
          picked={selected}
          onPick={(picked) => changeShared({ fault: faultName(netlist, picked) })}
        />
      )}
      {view === 'coverage' && generation.exact.length > 0 && (
        <Coverage generation={generation} options={options} faults={collapsedFaults(netlist).length} />
      )}
      <Folded>
        <NumberField
          label="Conflicts"
          value={conflicts}
          min={1}
          max={MOST_CONFLICTS}
          onChange={(value) => change({ conflicts: value })}
        />
        <p className="soft">A solver gives up on a fault after this many conflicts, and the fault counts as aborted.</p>
        {fault && (
          <div className="row">
            <button type="button" onClick={() => saveFormula(fault)}>
              Save the fault's formula as QDIMACS
            </button>
          </div>
        )}
      </Folded>
    </>
  );
}
