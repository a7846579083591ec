import type { Story } from '../../../analyses/unknowns/story/story.ts';
import { useStagedStory } from '../derived/story.ts';
import { type State, useStore } from '../store.ts';
import { selectNet } from './actions.ts';
import { setView } from './history.ts';

/** Opens Why on the story of a net in a frame of the timeline. `from` is the `unknownKey` of the source to start at. */
export function openStory(net: number, frame: number, from?: string): void {
  if (!useStore.getState().netlist) return;
  selectNet(net, frame);
  setView({ panel: 'why', story: true, storyFrom: from });
}

export function storyStepOf({ document }: State, { steps }: Story): number {
  return Math.min(document.view.storyStep ?? 0, steps.length - 1);
}

export const showStep = (step: number): void => setView({ storyStep: step || undefined, methodGate: undefined });

/** Opens the steps of a method, or closes them. */
export const showMethod = (method?: string): void => setView({ method, storyStep: undefined, methodGate: undefined });

/** Moves along the steps that are on the stage, and says whether there was a step to go to. */
export function stepStory(by: number): boolean {
  const { staged, method } = useStagedStory.getState();
  const last = (method?.count ?? staged?.story.steps.length ?? 0) - 1;
  const from = Math.min(useStore.getState().document.view.storyStep ?? 0, last);
  const to = Math.min(Math.max(0, from + by), last);
  if (last >= 0) showStep(to);
  return to !== from;
}
