import { type PointerEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { connect } from '../../formats/bench/edit.ts';
import { type Box, grown, type Point, polyline } from '../../schematic/geometry.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { commit } from './commit.ts';
import { type Handle, handlesOf, targetNear } from './pins.ts';

/** A wire on its way, from a handle to the pointer. */
interface Draft {
  readonly from: Handle;
  readonly to: Point;
  /** The first click of two is over. */
  readonly loose: boolean;
}

/** A release this near to where the wire began is a click, and leaves the wire on the pointer. */
const CLICK_RADIUS = 10;

const around = ({ x, y }: Point, reach: number): Box => grown({ x, y, width: 0, height: 0 }, reach);

/** The pins of a drawing, as handles to drag or click wires between. The keyboard's way is the inspector. */
export function Wiring({ drawing }: { readonly drawing: Drawing }): ReactNode {
  const handles = useMemo(() => handlesOf(drawing), [drawing]);
  const [draft, setDraft] = useState<Draft>();
  const layer = useRef<SVGGElement>(null);
  const drafting = draft !== undefined;
  useEffect(() => {
    if (!drafting) return;
    const cancel = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape') return;
      event.preventDefault();
      setDraft(undefined);
    };
    window.addEventListener('keydown', cancel, true);
    return () => window.removeEventListener('keydown', cancel, true);
  }, [drafting]);

  const pointOf = ({ clientX, clientY }: PointerEvent): Point =>
    new DOMPoint(clientX, clientY).matrixTransform(layer.current?.getScreenCTM()?.inverse());

  const release = (event: PointerEvent): void => {
    if (!draft) return;
    const { from, loose } = draft;
    const point = pointOf(event);
    const isClick = Math.hypot(point.x - from.x, point.y - from.y) < CLICK_RADIUS;
    setDraft(isClick && !loose ? { ...draft, loose: true } : undefined);
    if (isClick) return;
    const target = targetNear(handles, from, point);
    const [source, sink] = from.sink ? [target, from.sink] : [from, target?.sink];
    // Dragging a wired pin into the open pulls its wire off; a stray second click only cancels.
    const unplugs = !loose && !from.open && sink?.reader !== undefined;
    if (sink && (source || unplugs)) commit((text) => connect(text, sink, source?.net));
  };

  const target = draft && targetNear(handles, draft.from, draft.to);
  const styleOf = (handle: Handle): string => {
    if (!draft) return handle.sink && !handle.open ? 'wired' : '';
    if (handle === target || handle.id === draft.from.id) return 'held';
    return !handle.sink === !draft.from.sink ? 'idle' : '';
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the inspector does the same by keyboard
    <g
      ref={layer}
      className="wiring"
      data-no-pan
      onPointerMove={(event) => draft && setDraft({ ...draft, to: pointOf(event) })}
      onPointerUp={release}
      onPointerCancel={() => setDraft(undefined)}
      onClick={(event) => event.stopPropagation()}
    >
      {draft && <rect className="wiring-sheet" {...around(draft.from, 1e5)} />}
      {draft && <path className="wiring-draft" d={polyline([draft.from, target ?? draft.to])} />}
      {handles.map((handle) => (
        <g
          key={handle.id}
          className={`wiring-pin ${styleOf(handle)}`}
          data-pin={handle.id}
          onPointerDown={(event) => {
            if (draft || event.button !== 0) return;
            layer.current?.setPointerCapture(event.pointerId);
            setDraft({ from: handle, to: handle, loose: false });
          }}
        >
          <circle className="wiring-reach" cx={handle.x} cy={handle.y} r={CLICK_RADIUS} />
          <rect {...around(handle, handle.open ? 5 : 3)} />
        </g>
      ))}
    </g>
  );
}
