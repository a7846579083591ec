import type { ReactNode } from 'react';
import './dialogs.css';

interface Props {
  readonly title: string;
  /** Prose, of which only the words are shown: a button cannot hold the glossary's buttons. */
  readonly text: string;
  readonly badge?: ReactNode;
  readonly onClick: () => void;
}

export function Tile({ title, text, badge, onClick }: Props): ReactNode {
  return (
    <button type="button" className="tile" onClick={onClick}>
      <b>
        {title} {badge}
      </b>
      <span className="soft">{text.replace(/\[\[(?:[^|\]]*\|)?|\]\]|`|\*\*/g, '')}</span>
    </button>
  );
}
