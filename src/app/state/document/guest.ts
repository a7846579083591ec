import type { Test } from '../../../circuit/test.ts';
import type { View } from '../../../document/document.ts';
import { stimulusOf } from '../../../document/stimulus.ts';
import { useStore } from '../store.ts';
import type { Guest } from '../types.ts';
import { setView } from './history.ts';

/** Panels that describe what is on show, whoever put it there. */
const NEUTRAL_PANELS = ['', 'why', 'nets'];

export function showGuest(
  { test, ...guest }: Omit<Guest, 'stimulus' | 'panel'> & { readonly test: Test },
  view: Partial<View> = {},
): void {
  const { panel } = useStore.getState().document.view;
  useStore.setState({ guest: { ...guest, panel, stimulus: stimulusOf(guest.netlist, [test]) } });
  setView({ frame: 0, pins: [], ...view });
}

export const dismissGuest = (): void => useStore.setState({ guest: undefined });

/** A guest leaves when what it was derived from changes, or another analysis takes the stage. */
export function followGuest(): void {
  useStore.subscribe(({ guest, document }, { document: before }) => {
    if (!guest) return;
    const changed = (['circuit', 'stimulus', 'xSources'] as const).some((part) => document[part] !== before[part]);
    if (changed || ![...NEUTRAL_PANELS, guest.panel].includes(document.view.panel)) dismissGuest();
  });
}
