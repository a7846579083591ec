/** The Compare panel holds the circuit on show to a second one: a file, or the same circuit before it was changed. */
import { type ReactNode, useMemo } from 'react';
import * as v from 'valibot';
import type { Equivalence, EquivOptions } from '../../../analyses/equiv/equiv.ts';
import { describeEquivalence, describeStart } from '../../../analyses/equiv/wording.ts';
import { initFor } from '../../../api/equiv.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import { documentSchema } from '../../../document/document.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';
import { savedDocumentIn } from '../../../document/saved-circuit.ts';
import { hasState } from '../../../document/stimulus.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { Checkbox, NumberField } from '../../kit/controls.tsx';
import { FileButton } from '../../kit/FileButton.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { useRead } from '../../kit/useRead.ts';
import { readCircuit } from '../../state/derived/circuit.ts';
import { useNetlist, useTests } from '../../state/derived/scene.ts';
import { decodeFiles } from '../../state/document/files.ts';
import { showGuest } from '../../state/document/guest.ts';
import { notifyError } from '../../state/notices.ts';
import { useStore } from '../../state/store.ts';

const settingsSchema = v.object({
  against: v.optional(documentSchema.entries.circuit),
  ...PANEL_NAMES.equiv,
  /** Whether every flip-flop starts at 0. Otherwise they start as the first test says. */
  fromZero: v.optional(v.boolean(), false),
  /** How many frames of the first test both circuits run before they are compared. */
  setUpFrames: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)), 0),
});

const HEADLINES = { same: 'The same.', differs: 'They differ.', undecided: 'Undecided.' };
const STYLES = { same: 'good', differs: 'bad', undecided: undefined };

function Outcome({ found, options }: { readonly found: Equivalence; readonly options: EquivOptions }): ReactNode {
  const netlist = useNetlist();
  const { other, otherInit, setUp } = options;
  const names = ['this circuit', 'the second'];
  const sentence = describeEquivalence(found, names, hasState(netlist) || hasState(other), setUp?.frames.length ?? 0);
  const starts =
    found.verdict === 'differs'
      ? [describeStart(netlist, found.starts[0], setUp?.init), describeStart(other, found.starts[1], otherInit)]
      : [];
  const show = (): void => {
    if (found.verdict !== 'differs') return;
    const [init, ...frames] = [found.starts[0], ...found.vectors].map((row) => Int32Array.from(row, Number));
    const view = { frame: frames.length - 1, selected: found.output, roots: [found.output] };
    showGuest({ title: sentence, netlist, test: { init, frames, names: [] } }, view);
  };
  return (
    <>
      <p role="status" data-outcome={found.verdict}>
        <b className={STYLES[found.verdict]}>{HEADLINES[found.verdict]}</b> {sentence}
        {starts.map((start, side) => start && ` In that run, ${names[side]} starts from ${start}.`)}
      </p>
      {found.verdict === 'differs' && (
        <div className="row">
          <button type="button" className="primary" onClick={show}>
            Show the inputs
          </button>
        </div>
      )}
    </>
  );
}

export default function EquivPanel(): ReactNode {
  const netlist = useNetlist();
  const [{ against, ports, fromZero, setUpFrames }, change] = usePanelSettings('equiv', settingsSchema);
  const other = useRead(against);
  const [first] = useTests();
  // While an edit is being read, the ports may already have the names that only the new circuit knows.
  const isStale = useStore((state) => state.reading !== undefined || state.problem !== undefined);
  const overTime = typeof other === 'object' && (hasState(netlist) || hasState(other));
  const test = overTime ? first : undefined;
  const options = useMemo((): EquivOptions | undefined => {
    if (typeof other !== 'object' || isStale) return undefined;
    const otherPorts = ports.length === other.inputs.length + other.outputs.length ? ports : undefined;
    if (!test) return { other, otherPorts };
    const [init, otherInit] = fromZero
      ? [netlist, other].map(({ flipFlops }) => new Int32Array(flipFlops.names.length))
      : [test.init, initFor(other, netlist, test.init)];
    return { other, otherPorts, otherInit, setUp: { ...test, init, frames: test.frames.slice(0, setUpFrames) } };
  }, [netlist, other, ports, isStale, test, fromZero, setUpFrames]);
  const job = useJob('equiv.equiv', netlist, options);
  const take = async (source: CircuitSource): Promise<void> => {
    const read = await readCircuit(source);
    change({ against: source, ports: namesOf(read, [...read.inputs, ...read.outputs]) }, true);
  };
  const open = async (files: readonly File[]): Promise<void> => {
    const [file, ...sources] = await decodeFiles(files);
    const { libraries, clocks } = useStore.getState().document.circuit;
    await take(
      savedDocumentIn(file)?.circuit ?? { ...file, libraries, clocks, ...(sources.length > 0 && { sources }) },
    );
  };
  return (
    <>
      <p>Does this circuit do the same as a second one? This answers for all inputs, matching the ports by name.</p>
      <p className="soft">
        {against
          ? `The second circuit is the copy of ${against.name} that was taken here.`
          : 'Open a second circuit, or keep a copy of this one and then change it.'}
      </p>
      <div className="row">
        <FileButton onFiles={(files) => void open(files).catch(notifyError)}>Open a second circuit</FileButton>
        <button type="button" onClick={() => take(useStore.getState().document.circuit).catch(notifyError)}>
          Keep a copy of this one
        </button>
      </div>
      {test && (
        <div className="row">
          <Checkbox label="Start both at 0" value={fromZero} onChange={(on) => change({ fromZero: on })} />
          <NumberField
            label="Set-up frames"
            value={Math.min(setUpFrames, test.frames.length)}
            max={test.frames.length}
            onChange={(count) => change({ setUpFrames: count })}
          />
        </div>
      )}
      {typeof other === 'string' && (
        <p className="bad" role="alert">
          {other}
        </p>
      )}
      <JobStatus job={job} />
      {job.result && options && <Outcome found={job.result} options={options} />}
    </>
  );
}
