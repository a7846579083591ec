import { lazy, type ReactNode, Suspense } from 'react';
import { frameTimeOf, useOverview } from '../state/derived/overview.ts';
import { useStore } from '../state/store.ts';

const OverviewStrip = lazy(() => import('./OverviewStrip.tsx'));

export function FrameTime(): ReactNode {
  const time = useStore(frameTimeOf);
  const passing = useStore((state) => state.passing);
  const title = passing
    ? 'The engines are still on their way through the run, so a far frame may take a while.'
    : undefined;
  return (
    <span className="soft" data-passing={passing} title={title}>
      {time && ` · ${time}`}
    </span>
  );
}

/** It is there once the X report has been through the run. */
export function RunOverview(): ReactNode {
  const overview = useOverview();
  const hidden = useStore((state) => state.guest !== undefined || state.veil !== undefined);
  return (
    overview &&
    !hidden &&
    overview.seen.length > 1 && (
      <Suspense>
        <OverviewStrip overview={overview} />
      </Suspense>
    )
  );
}
