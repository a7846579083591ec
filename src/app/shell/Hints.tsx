// Quiet lines above the schematic, for someone who has just arrived or just opened a file.
import { lazy, type ReactNode, Suspense } from 'react';
import { danglingInDocument } from '../../document/mentions.ts';
import { IconButton } from '../kit/Icon.tsx';
import { memoLast } from '../state/derived/memo.ts';
import { look } from '../state/document/history.ts';
import { FIRST_SAMPLE } from '../state/document/samples.ts';
import { showDialog, useStore } from '../state/store.ts';

export function StartHere(): ReactNode {
  const shown = useStore(
    ({ document, embedded, presenting }) =>
      document.circuit.name === `${FIRST_SAMPLE}.bench` && !embedded && !presenting,
  );
  return (
    shown && (
      <a className="start-here" href="#lesson=what-x-means" title="A short lesson on what X means">
        Start here
      </a>
    )
  );
}

const LostNames = lazy(() => import('./LostNames.tsx'));

const danglingOf = memoLast(danglingInDocument);

export function LostNamesIfAny(): ReactNode {
  const lost = useStore(({ document, netlist, reading, problem }) =>
    netlist && !reading && !problem ? danglingOf(document, netlist) : undefined,
  );
  return (
    lost?.[0] && (
      <Suspense>
        <LostNames lost={lost} />
      </Suspense>
    )
  );
}

const acknowledge = (): void => look(({ stimulus }) => ({ stimulus: { ...stimulus, invented: undefined } }));

export function InventedPatterns(): ReactNode {
  const invented = useStore(({ document, presenting }) => !presenting && document.stimulus.invented);
  if (!invented) return null;
  return (
    <div className="caption lit invented" role="status">
      <p>
        xlens made up these patterns: {invented}.{' '}
        <button type="button" className="link" onClick={() => showDialog('patterns')}>
          Give your own
        </button>
      </p>
      <IconButton icon="close" label="Hide this note" onClick={acknowledge} />
    </div>
  );
}
