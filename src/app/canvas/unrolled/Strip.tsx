// What only unrolled frames need. It loads on demand, before they are drawn.
import { type MouseEvent, memo, type ReactNode, useMemo } from 'react';
import { type StripPaint, stripFigure } from '../../../schematic/frames/figure.ts';
import type { Strip } from '../../../schematic/frames/strip.ts';
import { addFrame, showFrame } from '../../state/document/actions.ts';
import { toReact } from '../shapes.ts';
import { useElbowRoom } from './use-elbow-room.ts';
import './unrolled.css';

export { stripOf } from '../../../schematic/frames/strip.ts';

interface StripProps extends StripPaint {
  readonly strip: Strip;
  /** Whether the frames are those of the test on show, and not those of a method's step. */
  readonly isTimeline: boolean;
  onSelect?(net: number, frame: number): void;
  onCycle?(net: number, frame: number): void;
}

/** All of a strip but its open drawings. The arrow keys reach each frame, so a folded one needs no stop of its own. */
export const Backdrop = memo(function Backdrop({
  strip,
  isTimeline,
  onSelect,
  onCycle,
  ...view
}: StripProps): ReactNode {
  const { netlist, painter, current } = view;
  const children = useMemo(() => stripFigure(strip, { netlist, painter, current }), [strip, netlist, painter, current]);
  useElbowRoom(netlist, strip, isTimeline);
  const onClick = (event: MouseEvent): void => {
    const target = (event.target as Element).closest<SVGElement>('[data-pick], [data-cycle], [data-frame]');
    if (!target) return;
    event.stopPropagation();
    const { pick, cycle, frame } = target.dataset;
    const [net, at] = (pick ?? cycle ?? '').split(' ').map(Number);
    if (frame === undefined) (pick ? onSelect : onCycle)?.(net, at);
    else if (isTimeline) {
      showFrame(Number(frame));
      if (target.classList.contains('absent')) addFrame();
    }
  };
  return (
    <g className="strip" transform={`scale(${strip.zoom})`} aria-hidden onClick={onClick}>
      {toReact({ tag: 'g', attributes: {}, children })}
    </g>
  );
});
