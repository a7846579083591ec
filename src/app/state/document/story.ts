import { useStore } from '../store.ts';
import { selectNet } from './actions.ts';
import { setView } from './history.ts';

/** Opens Why on the story of a net in a frame of the timeline. `from` is the `unknownKey` of the source to start at. */
export function openStory(net: number, frame: number, from?: string): void {
  if (!useStore.getState().netlist) return;
  selectNet(net, frame);
  setView({ panel: 'why', story: true, storyFrom: from, storyStep: undefined });
}
