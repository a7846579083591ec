import type { ReactNode } from 'react';
import { IconButton } from '../kit/Icon.tsx';
import { Shortened } from '../kit/Shortened.tsx';
import { dismiss, type Notice, useNotices } from '../state/notices.ts';

export function Notices(): ReactNode {
  const notices = useNotices();
  const list = (className: string, shown: readonly Notice[]): ReactNode => (
    <div className={className} aria-live="polite">
      {shown.map((notice) => (
        <div key={notice.text} className={`notice ${notice.kind ?? ''}`} role={notice.kind ? 'alert' : 'status'}>
          <p>
            <Shortened text={notice.text} />
          </p>
          {notice.action && (
            <button
              type="button"
              onClick={() => {
                dismiss(notice);
                notice.action?.run();
              }}
            >
              {notice.action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
  // What stays until it is dismissed takes room of its own, so that it covers nothing.
  return (
    <>
      {list(
        'notices',
        notices.filter(({ kind }) => !kind),
      )}
      {list(
        'lasting-notices',
        notices.filter(({ kind }) => kind),
      )}
    </>
  );
}
