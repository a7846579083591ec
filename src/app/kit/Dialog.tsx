import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { showDialog } from '../state/store.ts';
import { IconButton } from './Icon.tsx';

interface Props {
  readonly title: string;
  readonly wide?: boolean;
  readonly onClose?: () => void;
  readonly children: ReactNode;
}

export function Dialog({ title, wide, onClose = () => showDialog(), children }: Props): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Left on the Close button, the focus would let the first space that is typed close the dialog.
    dialog?.querySelector<HTMLElement>('form input')?.focus();
    // Closing it, and not just removing it, gives the focus back to where it was.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      className={wide ? 'wide' : undefined}
      aria-labelledby={id}
      onCancel={(event) => event.target === element.current && onClose()}
      onPointerDown={(event) => event.target === element.current && onClose()}
    >
      <div className="row dialog-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon="close" label="Close" className="end" onClick={onClose} />
      </div>
      <div className="stack dialog-body">{children}</div>
    </dialog>
  );
}
