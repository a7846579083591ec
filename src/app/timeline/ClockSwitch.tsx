import type { ReactNode } from 'react';
import { frameOf, sequenceIndexOf, useNetlist } from '../state/derived/scene.ts';
import { edit } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';

/** Changes what a frame is, undoably. The patterns follow, so that the circuit goes on doing what it did. */
async function switchClocks(): Promise<void> {
  const { inClockMode } = await import('../../document/clock-modes.ts');
  const state = useStore.getState();
  if (!state.netlist) return;
  const { circuit, view } = state.document;
  const clocks = circuit.clocks === 'edges' ? undefined : 'edges';
  const { stimulus, origins } = inClockMode(state.netlist, state.document.stimulus, clocks ?? 'cycle');
  const from = origins[sequenceIndexOf(state)] ?? [];
  const same = from.findLast((old) => old <= frameOf(state)) ?? from[0];
  edit(() => ({
    circuit: { ...circuit, clocks },
    stimulus,
    view: { ...view, frame: Math.max(0, from.indexOf(same)), pins: [] },
  }));
}

/** Only a circuit with a clock input has the choice. */
export function ClockSwitch(): ReactNode {
  const hasClock = (useNetlist().clocking?.inputs.length ?? 0) > 0;
  const isEdges = useStore((state) => state.document.circuit.clocks === 'edges');
  // A trace from a panel, or a recorded run, is not the document's to rewrite.
  const isFixed = useStore(({ guest, document }) => guest !== undefined || document.stimulus.recording !== undefined);
  if (isFixed || (!hasClock && !isEdges)) return null;
  return (
    <button
      type="button"
      className="quiet"
      aria-pressed={isEdges}
      title="Make the clocks ordinary inputs, with a frame for each change"
      onClick={switchClocks}
    >
      Clock edges
    </button>
  );
}
