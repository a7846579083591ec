import type { ReactNode } from 'react';
import { go } from '../state/document/routes.ts';
import { Line } from './Prose.tsx';

interface Props {
  /** What the panel is for, unless it has said so above. */
  readonly purpose?: string;
  /** Why that does not apply to what is on show. */
  readonly lack: string;
  readonly sample: string;
  /** Such as "a scan chain". */
  readonly sampleWords: string;
  /** Ways to ask the question of this circuit after all. */
  readonly children?: ReactNode;
}

/** What a panel shows in place of a verdict, while its question does not apply. */
export function Invitation({ purpose, lack, sample, sampleWords, children }: Props): ReactNode {
  return (
    <div className="stack" data-invitation={sample}>
      {purpose && (
        <p>
          <Line text={purpose} />
        </p>
      )}
      <p className="soft">
        <Line text={lack} />
      </p>
      <div className="row">
        <button type="button" onClick={() => go(`sample=${sample}`)}>
          See it on {sampleWords}
        </button>
        {children}
      </div>
    </div>
  );
}
