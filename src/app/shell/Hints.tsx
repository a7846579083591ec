// Quiet lines above the schematic, for someone who has just arrived or just opened a file.

import { lazy, type ReactNode, Suspense } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import { danglingInDocument } from '../../document/mentions.ts';
import { IconButton } from '../kit/Icon.tsx';
import { Line } from '../kit/Prose.tsx';
import { memoLast } from '../state/derived/memo.ts';
import { look, undo } from '../state/document/history.ts';
import { FIRST_SAMPLE } from '../state/document/samples.ts';
import { showDialog, useStore } from '../state/store.ts';

function StartHere(): ReactNode {
  const shown = useStore(
    ({ document, embedded, presenting }) =>
      document.circuit.name === `${FIRST_SAMPLE}.bench` && !embedded && !presenting,
  );
  return (
    shown && (
      <a className="start-here" href="#lesson=what-x-means" title="A short lesson on what X means">
        Start here
      </a>
    )
  );
}

/** Undoes the edits since the note was true. */
function changeBack(): void {
  for (let state = useStore.getState(); state.document.noteAbout && state.past[0]; state = useStore.getState()) undo();
}

/** The line on what to notice. Once it may be untrue it only keeps its room, so that the drawing does not move. */
export function Note(): ReactNode {
  // It says what a veil is there to hold back.
  const note = useStore((state) => (state.veil ? '' : state.document.note));
  const isStale = useStore((state) => state.document.noteAbout !== undefined);
  const canGoBack = useStore((state) => state.past.some(({ before }) => !before.noteAbout));
  if (!note) return null;
  return (
    <div className="caption document-note">
      <p className={isStale ? 'stale' : undefined} data-text={note.replace(/[`*]|\[\[(?:[^|\]]*\|)?|\]\]/g, '')}>
        {!isStale && (
          <>
            <Line text={note} /> <StartHere />
          </>
        )}
      </p>
      {isStale && (
        <p className="soft">
          This example has been changed.{' '}
          {canGoBack && (
            <button type="button" className="link" onClick={changeBack}>
              Change it back
            </button>
          )}{' '}
          <StartHere />
        </p>
      )}
    </div>
  );
}

const LostNames = lazy(() => import('./LostNames.tsx'));

/** The open panel speaks for its own text fields, in which a name is unfinished at most keystrokes. */
const danglingOf = memoLast((document: Document, netlist: Netlist) => {
  const { panel } = document.view;
  const settings = Object.entries(document.panels[panel] ?? {});
  const chosen = settings.filter(([key, value]) => typeof value !== 'string' || key === 'fault');
  return danglingInDocument(
    { ...document, panels: { ...document.panels, [panel]: Object.fromEntries(chosen) } },
    netlist,
  );
});

export function LostNamesIfAny(): ReactNode {
  const lost = useStore(({ document, netlist, reading, problem }) =>
    netlist && !reading && !problem ? danglingOf(document, netlist) : undefined,
  );
  return (
    lost?.[0] && (
      <Suspense>
        <LostNames lost={lost} />
      </Suspense>
    )
  );
}

const acknowledge = (): void => look(({ stimulus }) => ({ stimulus: { ...stimulus, invented: undefined } }));

export function InventedPatterns(): ReactNode {
  const invented = useStore(({ document, presenting }) => !presenting && document.stimulus.invented);
  if (!invented) return null;
  return (
    <div className="caption lit invented" role="status">
      <p>
        xlens made up these patterns: <Line text={invented} />.{' '}
        <button type="button" className="link" onClick={() => showDialog('patterns')}>
          Give your own
        </button>
      </p>
      <IconButton icon="close" label="Hide this note" onClick={acknowledge} />
    </div>
  );
}
