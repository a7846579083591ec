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

/** Moves along the story that is on the stage. */
export function stepStory(by: number): void {
  const story = useStagedStory.getState().staged?.story;
  if (!story) return;
  const to = Math.max(0, Math.min(storyStepOf(useStore.getState(), story) + by, story.steps.length - 1));
  setView({ storyStep: to || undefined });
}
