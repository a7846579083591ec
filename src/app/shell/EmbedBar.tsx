import type { ReactNode } from 'react';
import { titleOf } from '../state/storage/autosave.ts';
import { useStore } from '../state/store.ts';

/** In another site's page, the header shrinks to the title and a way out to the whole tool. */
export function EmbedBar(): ReactNode {
  const title = useStore((state) => titleOf(state.document));
  return (
    <header className="header">
      <h1 className="clipped">{title}</h1>
      <a
        className="end"
        href={location.href.replace(/&embed\b[^&]*|(?<=#)embed\b[^&]*&?/, '')}
        target="_blank"
        rel="noreferrer"
      >
        Open in xlens
      </a>
    </header>
  );
}
