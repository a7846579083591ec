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
import { openFiles, openFolder } from '../state/document/files.ts';
import { chooseFolder } from '../state/document/folders.ts';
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

/** Lets the user pick among the drawings of the folder that they opened. */
function OtherDrawings(): ReactNode {
  const { files } = useDrawingFolder();
  const shown = useStore((state) => state.document.circuit.name);
  if (files.length === 0) return null;
  const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  return (
    <section className="stack" aria-label="Drawings">
      <h3>The drawings that you opened together</h3>
      <div className="row">
        {sorted.map((file) => (
          <button
            key={file.name}
            type="button"
            aria-pressed={file.name === shown}
            onClick={() => openCircuit(forOwnTests(withSubCircuits(file, files)))}
          >
            {baseName(file.name)}
          </button>
        ))}
      </div>
    </section>
  );
}

const CIRCUIT_FORMATS = titlesWhere(({ kind }) => kind === 'circuit').join(', ');

export default function OpenDialog(): ReactNode {
  const [works, setWorks] = useState<readonly SavedWork[]>([]);
  const circuit = useStore((state) => state.document.circuit);
  useEffect(() => void savedWork().then(setWorks), []);
  return (
    <Dialog title="Open">
      <OtherDrawings />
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
