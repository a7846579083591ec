/**
 * The dialogs that the header opens, of which the store names one at a time. This one takes files, folders and pasted
 * text, and lists the work that the browser has kept.
 */
import { type ReactNode, useEffect, useState } from 'react';
import { isVerilog } from '../../formats/detect.ts';
import { baseName, forOwnTests, withSubCircuits } from '../../formats/drawings/files.ts';
import { titlesWhere } from '../../formats/table.ts';
import { Dialog } from '../kit/Dialog.tsx';
import { FileButton } from '../kit/FileButton.tsx';
import { useDrawingFolder } from '../state/document/drawings.ts';
import { openDump, openFiles, openFolder } from '../state/document/files.ts';
import { chooseFolder, useFolderDumps } from '../state/document/folders.ts';
import { openCircuit, openEmpty } from '../state/document/open.ts';
import { openWork } from '../state/document/routes.ts';
import { notifyError } from '../state/notices.ts';
import { deleteWork, type SavedWork, savedWork } from '../state/storage/autosave.ts';
import { setMode, showDialog, useStore } from '../state/store.ts';
import './dialogs.css';

function startEmpty(mode: 'editing' | 'drawing'): void {
  openEmpty();
  setMode(mode, true);
}

function WorkRow({ work, onDeleted }: { readonly work: SavedWork; readonly onDeleted: () => void }): ReactNode {
  const [sure, setSure] = useState(false);
  return (
    <li>
      <button type="button" className="quiet work" onClick={() => openWork(work).then(() => showDialog(), notifyError)}>
        <span className="clipped">{work.title}</span>
        <span className="soft end">
          {new Date(work.savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
        </span>
      </button>
      <button
        type="button"
        className={sure ? 'bad' : 'quiet soft'}
        onClick={() => (sure ? deleteWork(work).then(onDeleted, notifyError) : setSure(true))}
        onBlur={() => setSure(false)}
      >
        {sure ? 'Delete for good' : 'Delete'}
      </button>
    </li>
  );
}

interface Choice {
  readonly name: string;
  readonly isShown: boolean;
  open(): unknown;
}

function Choices({ label, title, choices }: { label: string; title: string; choices: readonly Choice[] }): ReactNode {
  if (choices.length === 0) return null;
  return (
    <section className="stack" aria-label={label}>
      <h3>{title}</h3>
      <div className="row">
        {choices.map(({ name, isShown, open }) => (
          <button key={name} type="button" aria-pressed={isShown} title={name} onClick={open}>
            {baseName(name)}
          </button>
        ))}
      </div>
    </section>
  );
}

/** Lets the user pick among what came together: drawings, the circuits of one drawing, and a folder's waveforms. */
function Alternatives(): ReactNode {
  const { files } = useDrawingFolder();
  const dumps = useFolderDumps();
  const opened = useStore((state) => state.opened);
  const netlist = useStore((state) => state.netlist);
  const { circuit, stimulus } = useStore((state) => state.document);
  const drawings = files
    .toSorted((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }))
    .map((file) => ({
      name: file.name,
      isShown: file.name === circuit.name,
      open: () => openCircuit(forOwnTests(withSubCircuits(file, files))),
    }));
  const tops = netlist?.drawing && netlist.tops && netlist.tops.length > 1 ? netlist.tops : [];
  const circuits = tops.map((top) => ({
    name: top,
    isShown: top === netlist?.name,
    open: () => openCircuit({ ...circuit, top }),
  }));
  const waveforms = (dumps.opened === opened ? dumps.files : []).map((file) => ({
    name: file.name,
    isShown: file.name === stimulus.recording?.name,
    open: () => openDump(file),
  }));
  return (
    <>
      <Choices label="Drawings" title="The drawings that you opened together" choices={drawings} />
      <Choices label="Circuits" title={`The circuits in ${baseName(circuit.name)}`} choices={circuits} />
      <Choices label="Waveforms" title="The waveforms in the folder" choices={waveforms} />
    </>
  );
}

const CIRCUIT_FORMATS = titlesWhere(({ kind }) => kind === 'circuit').join(', ');

export default function OpenDialog(): ReactNode {
  const [works, setWorks] = useState<readonly SavedWork[]>([]);
  const circuit = useStore((state) => state.document.circuit);
  useEffect(() => void savedWork().then(setWorks), []);
  return (
    <Dialog title="Open">
      <Alternatives />
      <div className="drop-zone stack">
        <div className="row">
          <FileButton className="primary" onFiles={openFiles}>
            Choose files
          </FileButton>
          <button type="button" onClick={() => chooseFolder(openFolder)}>
            Choose a folder
          </button>
        </div>
        <p>or drop or paste them anywhere on the page</p>
        <p className="soft">
          A circuit ({CIRCUIT_FORMATS}), its Liberty file, patterns, a VCD of its simulation, or a saved document.
          Nothing leaves your computer.
        </p>
      </div>
      <div className="row">
        <span className="soft">Start from nothing:</span>
        <button type="button" onClick={() => startEmpty('drawing')}>
          Draw a circuit
        </button>
        <button type="button" onClick={() => startEmpty('editing')}>
          Type a circuit
        </button>
      </div>
      {isVerilog(circuit) && (
        <div className="row">
          <span className="soft">The top, defines and files of the Verilog on show:</span>
          <button type="button" onClick={() => showDialog('project')}>
            Project…
          </button>
        </div>
      )}
      {works.length > 0 && (
        <>
          <h3>Your work in this browser</h3>
          <p className="soft">
            The browser is asked to keep it, but may still clear it. Use Share to save what matters.
          </p>
        </>
      )}
      <ul className="works">
        {works.map((work) => (
          <WorkRow key={work.id} work={work} onDeleted={() => setWorks(works.filter((other) => other !== work))} />
        ))}
      </ul>
    </Dialog>
  );
}
