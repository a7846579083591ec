import type { ReactNode } from 'react';
import { Line } from '../kit/Prose.tsx';
import './dialogs.css';

interface Props {
  readonly title: string;
  /** Prose. Its glossary terms become plain words, for a button cannot hold their buttons. */
  readonly text: string;
  readonly badge?: ReactNode;
  readonly picture?: ReactNode;
  readonly onClick: () => void;
}

export function Tile({ title, text, badge, picture, onClick }: Props): ReactNode {
  return (
    <button type="button" className="tile" onClick={onClick}>
      {picture}
      <b>
        {title} {badge}
      </b>
      <span className="soft">
        <Line text={text.replace(/\[\[(?:[^|\]]*\|)?|\]\]/g, '')} />
      </span>
    </button>
  );
}
