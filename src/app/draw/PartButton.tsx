import { type ButtonHTMLAttributes, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import type { Edit } from '../../formats/bench/edit-source.ts';
import type { Point } from '../../schematic/geometry.ts';
import { CLICK_DISTANCE } from '../canvas/view/viewport.ts';
import { commit } from './commit.ts';

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  readonly icon: ReactNode;
  add(text: string): Edit;
}

/** Adds a part: by a click wherever there is room, and by a drag where it is dropped on the sheet. */
export function PartButton({ icon, add, children, ...rest }: Props): ReactNode {
  const press = useRef<{ start: Point; isDrag: boolean }>(undefined);
  const [carried, setCarried] = useState<Point>();
  const begin = ({ button, clientX, clientY, currentTarget, pointerId }: PointerEvent): void => {
    press.current = button === 0 ? { start: { x: clientX, y: clientY }, isDrag: false } : undefined;
    if (press.current) currentTarget.setPointerCapture(pointerId);
  };
  const move = ({ clientX: x, clientY: y, currentTarget, pointerId }: PointerEvent): void => {
    if (!press.current || !currentTarget.hasPointerCapture(pointerId)) return;
    press.current.isDrag ||= Math.hypot(x - press.current.start.x, y - press.current.start.y) > CLICK_DISTANCE;
    if (press.current.isDrag) setCarried({ x, y });
  };
  const drop = ({ clientX, clientY, currentTarget }: PointerEvent): void => {
    if (!press.current?.isDrag) return;
    const under = document.elementFromPoint(clientX, clientY);
    // A press that slips but ends on the button is still a click.
    if (currentTarget.contains(under)) press.current = undefined;
    const sheet = under?.closest('.canvas-surface');
    if (!sheet) return;
    const fromScreen = sheet.querySelector<SVGGElement>('.moving')?.getScreenCTM()?.inverse();
    commit(add, fromScreen && new DOMPoint(clientX, clientY).matrixTransform(fromScreen));
  };
  return (
    <button
      type="button"
      {...rest}
      onPointerDown={begin}
      onPointerMove={move}
      onPointerUp={drop}
      onLostPointerCapture={() => setCarried(undefined)}
      // A click by keyboard has no count, and follows no press.
      onClick={({ detail }) => (detail > 0 && press.current?.isDrag) || commit(add)}
    >
      {icon}
      {children}
      {carried && (
        <span className="draw-carried" style={{ left: carried.x, top: carried.y }}>
          {icon}
        </span>
      )}
    </button>
  );
}
