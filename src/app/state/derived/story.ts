import { create } from 'zustand';
import { isLarge, outgrowsCone } from '../../../schematic/cone.ts';
import type { ShownStep } from '../../../schematic/story/method.ts';
import type { ToldStory } from '../../../schematic/story/svg.ts';
import type { State } from '../store.ts';
import { drawsByHand, drawsCone } from './scene.ts';

export interface StagedStory extends ToldStory {
  /** The frame of the timeline that is its test's first. */
  readonly offset: number;
  /** The next story is being worked out, and this one stays meanwhile. */
  readonly stale: boolean;
}

/** What is on the stage in place of the schematic: the story that the Why panel has put there, or over it a method's step. */
export const useStagedStory = create<{ staged?: StagedStory; method?: ShownStep }>(() => ({}));

/** The method whose steps are wanted on the stage. They would give away what a veil hides. */
export const methodOf = (state: State): string | undefined =>
  state.veil || drawsByHand(state) ? undefined : state.document.view.method;

/** Drawing by hand, and picking nets as an answer, need the schematic. */
export const offersStory = (state: State): boolean =>
  !drawsByHand(state) && !state.overlays.some((overlay) => overlay.onPick);

/** Whether the circuit has too many gates to be read when all are drawn. */
export const isIllegible = ({ netlist }: State): boolean => netlist !== undefined && outgrowsCone(netlist);

/**
 * Whether the schematic shows the circuit as the blocks that its author made. Blocks that are guessed from the names in
 * a flat netlist explain little, however legible they are.
 */
export function showsOwnBlocks(state: State): boolean {
  const { netlist } = state;
  return netlist !== undefined && netlist.scopes.length > 1 && !isLarge(netlist) && !drawsCone(state);
}
