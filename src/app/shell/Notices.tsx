import type { ReactNode } from 'react';
import { IconButton } from '../kit/Icon.tsx';
import { dismiss, useNotices } from '../state/notices.ts';

export function Notices(): ReactNode {
  const notices = useNotices();
  return (
    <div className="notices" aria-live="polite">
      {notices.map((notice) => (
        <div key={notice.text} className={`notice ${notice.kind ?? ''}`} role={notice.kind ? 'alert' : 'status'}>
          <p>{notice.text}</p>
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
}
