import type { ReactNode } from 'react';
import type { Truth } from '../../../analyses/self-check/check.ts';

interface Props {
  readonly holds: Truth;
  readonly statement: readonly [headline: string, detail: string];
}

export function Outcome({ holds, statement: [headline, detail] }: Props): ReactNode {
  return (
    <p role="status">
      <b className={holds === null ? undefined : holds ? 'good' : 'bad'}>{headline}</b> {detail}
    </p>
  );
}
