import type { Explanation, NetInFrame } from '../../../analyses/unknowns/why/explanation.ts';
import type { Mark } from '../../../schematic/figure/paint.ts';
import type { Overlay } from '../../state/types.ts';

/**
 * Lights an explanation's paths, or with `told` only that of its story, and the gate at which an X cancels. Its test
 * starts at frame `offset` of the timeline.
 */
export function pathOverlay(
  { paths, onward = [], cancelsAt, story }: Explanation,
  offset: number,
  told: boolean,
): Overlay {
  const lit = told && story ? story.steps.flatMap(({ places }) => places) : [...paths.flat(), ...onward];
  const marks = new Map<string, Mark>();
  const key = ({ net, frame }: NetInFrame): string => `${net} ${frame + offset}`;
  for (const place of lit) marks.set(key(place), 'path');
  if (cancelsAt) marks.set(key(cancelsAt), 'focus');
  return {
    paint(net, frame, under) {
      const mark = marks.get(`${net} ${frame}`);
      if (mark === 'focus') return { ...under, mark, tag: 'X cancels' };
      return mark && !under.mark ? { ...under, mark } : under;
    },
  };
}
