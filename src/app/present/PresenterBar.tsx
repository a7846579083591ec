import type { ReactNode } from 'react';
import { hasState } from '../../document/stimulus.ts';
import { IconButton } from '../kit/Icon.tsx';
import { useClassroom } from '../lessons/classroom.ts';
import { sequenceOf, useFrame } from '../state/derived/scene.ts';
import { methodOf } from '../state/derived/story.ts';
import { stepFrame } from '../state/document/actions.ts';
import { titleOf } from '../state/storage/autosave.ts';
import { useStore } from '../state/store.ts';
import { advance, stopPresenting, toggleHiding, toggleQr, usePresenter } from './presenting.ts';
import { QrDialog } from './QrDialog.tsx';
import './present.css';

export default function PresenterBar(): ReactNode {
  const { hiding, qr } = usePresenter();
  const title = useStore((state) => titleOf(state.document));
  const hides = useStore((state) => state.veil?.hides);
  const noun = useStore((state) => (state.netlist && hasState(state.netlist) ? 'frame' : 'pattern'));
  const frame = useFrame();
  const count = useStore((state) => sequenceOf(state).frames.length);
  const learning = useClassroom((classroom) => classroom.session !== undefined);
  const method = useStore(methodOf);
  const next = method ? 'Next step' : hides === 'values' ? 'Simulate' : hides ? 'Reveal' : `Next ${noun}`;
  return (
    <nav className="presenter row" aria-label="Presenting">
      <h1 className="clipped grow">{title}</h1>
      {count > 1 && (!method || method === 'engine') && (
        <>
          <IconButton icon="back" label={`Previous ${noun}`} disabled={frame === 0} onClick={() => stepFrame(-1)} />
          <output>
            {noun} <b>{frame + 1}</b> of {count}
          </output>
          <IconButton
            icon="forward"
            label={`Step a ${noun}`}
            disabled={frame + 1 === count}
            onClick={() => stepFrame(1)}
          />
        </>
      )}
      {!learning && (
        <>
          <button
            type="button"
            className="primary"
            disabled={!hides && !method && frame + 1 === count}
            onClick={advance}
          >
            {next}
          </button>
          <button type="button" className="quiet" aria-pressed={hiding} onClick={toggleHiding}>
            Hide until revealed
          </button>
        </>
      )}
      <button type="button" className="quiet" onClick={toggleQr}>
        QR code
      </button>
      <button type="button" className="quiet" onClick={stopPresenting}>
        Leave
      </button>
      {qr && <QrDialog />}
    </nav>
  );
}
