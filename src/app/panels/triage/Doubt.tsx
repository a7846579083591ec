import type { ReactNode } from 'react';
import { readCircuit } from '../../state/derived/circuit.ts';
import { editCircuit } from '../../state/document/actions.ts';
import { notifyError } from '../../state/notices.ts';
import { dismissDoubt, loadDump } from '../../state/recording/load.ts';
import { useStore } from '../../state/store.ts';
import type { OpenDoubt } from '../../state/types.ts';

const MOST_CANDIDATES = 40;

async function settle({ file, options, option }: OpenDoubt, choice: string): Promise<void> {
  if (option !== 'clocks') return loadDump(file, { ...options, [option]: choice });
  await readCircuit({ ...useStore.getState().document.circuit, clocks: 'edges' });
  editCircuit({ clocks: 'edges' });
  return loadDump(file, options);
}

/** Asks for what a dump leaves open: its scope, or its clock. */
export function Doubt({ doubt }: { readonly doubt: OpenDoubt }): ReactNode {
  const { file, reason, option, candidates } = doubt;
  return (
    <>
      <h2>
        {option === 'scope'
          ? 'Which scope is the design?'
          : option === 'clock'
            ? 'Which signal is the clock?'
            : 'The clocks differ'}
      </h2>
      <p>
        {file.name}: {reason}
      </p>
      <div className="row">
        {candidates.slice(0, MOST_CANDIDATES).map((choice) => (
          <button key={choice} type="button" onClick={() => settle(doubt, choice).catch(notifyError)}>
            {option === 'clocks' ? 'Make each change a frame' : choice}
          </button>
        ))}
        <button type="button" className="link" onClick={dismissDoubt}>
          Cancel
        </button>
      </div>
    </>
  );
}
