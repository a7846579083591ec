import { type ReactNode, useMemo } from 'react';
import { Op } from '../../circuit/op.ts';
import { hasState } from '../../document/stimulus.ts';
import { useOverlay } from '../kit/panel.ts';
import { useClassroom } from '../lessons/classroom.ts';
import { sequenceOf, useFrame } from '../state/derived/scene.ts';
import { methodOf, useStagedStory } from '../state/derived/story.ts';
import { titleOf } from '../state/storage/autosave.ts';
import { useStore } from '../state/store.ts';
import type { Overlay } from '../state/types.ts';
import { advance, stopPresenting, toggleHiding, toggleQr, usePresenter } from './presenting.ts';
import { QrDialog } from './QrDialog.tsx';
import './present.css';

/** The waveforms and the unrolled frames must not give away the frames that are still to come. */
function useFutureHidden(isOn: boolean, now: number): void {
  const op = useStore((state) => state.netlist?.op);
  useOverlay(
    useMemo(
      (): Overlay | undefined =>
        isOn ? { paint: (net, frame, under) => (frame > now && op?.[net] !== Op.Input ? {} : under) } : undefined,
      [isOn, now, op],
    ),
  );
}

export default function PresenterBar(): ReactNode {
  const { hiding, qr } = usePresenter();
  const lesson = useClassroom((classroom) => classroom.session?.lesson.title);
  const title = useStore((state) => lesson ?? titleOf(state.document));
  const hides = useStore((state) => state.veil?.hides);
  const noun = useStore((state) => (state.netlist && hasState(state.netlist) ? 'frame' : 'pattern'));
  const frame = useFrame();
  const count = useStore((state) => sequenceOf(state).frames.length);
  const learning = lesson !== undefined;
  const method = useStore(methodOf);
  const isLastStep = useStagedStory(({ method: shown }) => shown !== undefined && shown.index + 1 === shown.count);
  useFutureHidden(hiding && !learning && !method, frame);
  const next = method ? 'Next step' : hides === 'values' ? 'Simulate' : hides ? 'Reveal' : `Next ${noun}`;
  return (
    <nav className="presenter row" aria-label="Presenting">
      <h1 className="clipped grow">{title}</h1>
      {!learning && (
        <>
          <button
            type="button"
            className="primary"
            disabled={method ? isLastStep : !hides && frame + 1 === count}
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
