import { create } from 'zustand';
import type { Problem } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Document, newDocument } from '../../document/document.ts';
import type { Renaming } from '../../document/mentions.ts';
import type { Change, Guest, KeptRecording, Ladder, OpenDoubt, Overlay, Veil } from './types.ts';

export type DialogName =
  'lessons' | 'samples' | 'open' | 'project' | 'patterns' | 'export' | 'share' | 'help' | 'assign' | 'grade';

/** The document, what is derived from it off the main thread, and the little that no link should carry. */
export interface State {
  readonly document: Document;
  readonly past: readonly Change[];
  readonly future: readonly Change[];
  /** The last renaming, done or undone. Whatever keeps names outside the document follows it. */
  readonly renamed?: { readonly rename: Renaming };
  /** Changes when another document is opened, and not when this one is edited. */
  readonly opened: number;
  /** The last version of the document's circuit that could be read. */
  readonly netlist?: Netlist;
  /** Why the current version cannot. */
  readonly problem?: Problem;
  /** What is being read, while that lasts. */
  readonly reading?: string;
  readonly guest?: Guest;
  /** The recorded run that was fetched last. It counts only while the document refers to it. */
  readonly recording?: KeptRecording;
  /** Whether the engines are still on their way through a long test. */
  readonly passing: boolean;
  readonly doubt?: OpenDoubt;
  readonly ladder?: Ladder;
  readonly overlays: readonly Overlay[];
  readonly veil?: Veil;
  readonly editing: boolean;
  /** A new object asks the editor to go to a line. */
  readonly wantedLine?: { readonly line?: number };
  readonly drawing: boolean;
  readonly presenting: boolean;
  readonly embedded: boolean;
  readonly dialog?: DialogName;
}

export const EMPTY_CIRCUIT = { name: 'circuit.bench', text: '' };

export const useStore = create<State>(() => ({
  document: newDocument(EMPTY_CIRCUIT),
  past: [],
  future: [],
  opened: 0,
  overlays: [],
  passing: false,
  editing: false,
  drawing: false,
  presenting: false,
  embedded: false,
}));

export const showDialog = (dialog?: DialogName): void => useStore.setState({ dialog });

/** What the screen is used for. Several may be on at once. */
export type Mode = 'editing' | 'drawing' | 'presenting';

export const setMode = (mode: Mode, on: boolean): void => useStore.setState({ [mode]: on });

export const setVeil = (veil?: Veil): void => useStore.setState({ veil });

/** Lays `overlay` over the schematic and the waveforms, and returns the function that takes it off. */
export function addOverlay(overlay: Overlay): () => void {
  useStore.setState(({ overlays }) => ({ overlays: [...overlays, overlay] }));
  return () => useStore.setState(({ overlays }) => ({ overlays: overlays.filter((other) => other !== overlay) }));
}
