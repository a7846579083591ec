import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { View } from '../../formats/document.ts';
import { type Stimulus, stimulusOf } from '../../formats/stimulus.ts';
import { setView } from './history.ts';
import type { Overlay } from './painter.ts';
import { useStore } from './store.ts';

/**
 * A test that a panel puts on the timeline for a while, in place of the document's. It is for what no pattern file can
 * say, such as a counterexample in which scan flip-flops take a free value in every frame.
 */
export interface Guest {
  readonly title: string;
  /** Derived from the document's netlist, with the same node ids. */
  readonly netlist: Netlist;
  readonly stimulus: Stimulus;
  readonly overlay?: Overlay;
  /** The panel that it came from. */
  readonly panel: string;
}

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
