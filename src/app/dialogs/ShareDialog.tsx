import { type ReactNode, useDeferredValue, useMemo } from 'react';
import { storedDocument } from '../../document/document.ts';
import { TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { startAuthoring } from '../lessons/author/authoring.ts';
import { edit } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';
import { LinkBox } from './LinkBox.tsx';

export default function ShareDialog(): ReactNode {
  const current = useStore((state) => state.document);
  const settled = useDeferredValue(current);
  const stored = useMemo(() => storedDocument(settled), [settled]);
  return (
    <Dialog title="Share">
      <LinkBox stored={stored} />
      {current.stimulus.recording?.partial && (
        <p className="soft">
          It holds only the start of {current.stimulus.recording.name}. To send an X from later on, use “Share this
          cause” in the X report.
        </p>
      )}
      <TextField label="Title" value={current.title} onChange={(title) => edit(() => ({ title }), 'title')} />
      <TextField
        label="What to notice"
        rows={2}
        value={current.note}
        onChange={(note) => edit(() => ({ note }), 'note')}
      />
      {current.noteAbout && (
        <p className="soft">
          The page does not show this note, because the circuit or its patterns have changed since it was written.{' '}
          <button type="button" className="link" onClick={() => edit(() => ({ noteAbout: undefined }))}>
            It is still true
          </button>
        </p>
      )}
      <div className="row">
        <button type="button" onClick={startAuthoring}>
          Make a lesson or exercise of this
        </button>
      </div>
    </Dialog>
  );
}
