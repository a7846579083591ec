import type { ReactNode } from 'react';
import { setView } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import { useOnShow } from '../on-show.ts';

/** Switches a Digital or Logisim sheet between its author's places and the automatic layout. */
export default function AuthorsLayout(): ReactNode {
  const isOn = useOnShow(({ drawing }) => drawing?.paper !== undefined);
  const isWanted = useStore(({ document: { view } }) => view.asDrawn && !view.open?.length);
  const fails = isWanted && !isOn;
  return (
    <button
      type="button"
      className="cone"
      aria-pressed={isOn}
      aria-disabled={fails}
      title={fails ? "This sheet cannot be wired at its author's places" : 'Keep the parts where the author put them'}
      onClick={() => setView({ asDrawn: !isOn, open: undefined })}
    >
      Author's layout
    </button>
  );
}
