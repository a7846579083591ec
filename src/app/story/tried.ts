import { useMemo } from 'react';
import { NetClass } from '../../logic/values/classes.ts';
import type { StoryView } from '../../schematic/story/figure.ts';
import { ladderOf } from '../state/derived/ladder.ts';
import { valueOfClass } from '../state/derived/painter.ts';
import { useStore } from '../state/store.ts';

/** The values under the what-if pins, for a story whose test starts at this frame of the timeline. */
export function useTried(offset = 0): StoryView['tried'] {
  const whatIf = useStore((state) => (state.document.view.pins.length > 0 ? ladderOf(state)?.runs.whatIf : undefined));
  return useMemo<StoryView['tried']>(
    () => whatIf && (({ net, frame }) => valueOfClass(whatIf.frames[frame + offset]?.classes[net] ?? NetClass.Pex)),
    [whatIf, offset],
  );
}
