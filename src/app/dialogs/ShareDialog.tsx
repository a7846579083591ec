import { type ReactNode, useDeferredValue, useMemo } from 'react';
import { storedDocument } from '../../document/document.ts';
import { TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { startAuthoring } from '../lessons/author/authoring.ts';
import { useClassroom } from '../lessons/classroom.ts';
import { stepAddress } from '../lessons/session.ts';
import { edit } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';
import { Copyable, LinkBox, pageAddress } from './LinkBox.tsx';

export default function ShareDialog(): ReactNode {
  const current = useStore((state) => state.document);
  const settled = useDeferredValue(current);
  const stored = useMemo(() => storedDocument(settled), [settled]);
  const session = useClassroom((classroom) => classroom.session);
  const step = useMemo(() => session && stepAddress(session, settled), [session, settled]);
  return (
    <Dialog title="Share">
      {step && (
        <>
          <p>This opens the lesson at this step:</p>
          <Copyable label="Lesson link" text={`${pageAddress()}#${step}`} primary />
          <p>This opens the circuit as it is now, without the lesson:</p>
        </>
      )}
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
