import type { ReactNode } from 'react';
import { storedDocument } from '../../document/document.ts';
import { Copyable, linkHere, pageAddress, QrCode } from '../dialogs/LinkBox.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { useClassroom } from '../lessons/classroom.ts';
import { stepAddress } from '../lessons/session.ts';
import { useStore } from '../state/store.ts';
import { toggleQr } from './presenting.ts';

/** The link to what is on show, for an audience. In a lesson it opens this step, as the lecturer has left it. */
export function QrDialog(): ReactNode {
  const current = useStore((state) => state.document);
  const session = useClassroom((classroom) => classroom.session);
  const address = session && stepAddress(session, current);
  const link = address ? `${pageAddress()}#${address}` : linkHere(storedDocument(current));
  return (
    <Dialog title="Open this on your own device" onClose={toggleQr} wide>
      <QrCode link={link} />
      {link && <Copyable label="Link" text={link} />}
    </Dialog>
  );
}
