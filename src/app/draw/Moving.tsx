import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import { type Box, grown, moved, overlaps, type Point } from '../../schematic/geometry.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { keyOf, onGrid } from '../../schematic/placed/places.ts';
import { CLICK_DISTANCE } from '../canvas/view/viewport.ts';
import { edit, look } from '../state/document/history.ts';
import { shifted } from './placing.ts';

interface Props {
  readonly netlist: Netlist;
  readonly drawing: Drawing;
  /** The keys of the parts that are selected together. */
  readonly group: readonly string[];
  onGroup(keys: readonly string[]): void;
  /** A click with Shift on a part. */
  onToggle(key: string): void;
  /** A plain click, on a part or beside all. */
  onClick(key?: string): void;
}

/** What a drag shows, measured from the corner of the paper. */
interface Ghost {
  readonly boxes: readonly Box[];
  readonly style: 'free' | 'taken' | 'lasso';
}

/** With more parts than this, the wires follow only when the parts are dropped. */
const MOST_LIVE_PARTS = 60;

/** By key, the box of each part that has a place, measured from the corner of the paper. */
function boxesOf({ parts, places, paper = { x: 0, y: 0, width: 0, height: 0 } }: Drawing): Map<string, Box> {
  const placed = parts.filter(({ part }) => places?.[keyOf(part)]);
  return new Map(
    placed.map(({ part, x, y, width, height }) => [keyOf(part), { x: x - paper.x, y: y - paper.y, width, height }]),
  );
}

const between = (a: Point, b: Point): Box => ({
  x: Math.min(a.x, b.x),
  y: Math.min(a.y, b.y),
  width: Math.abs(a.x - b.x),
  height: Math.abs(a.y - b.y),
});

/**
 * Dragging parts, and selecting several. It listens on the canvas and lays nothing over the parts, so that a click
 * still reaches the net or the value box under it.
 */
export function Moving(props: Props): ReactNode {
  const layer = useRef<SVGGElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [ghost, setGhost] = useState<Ghost>();

  useEffect(() => {
    const canvas = layer.current?.closest<HTMLElement>('.canvas');
    if (!canvas) return;
    const mounted = new AbortController();
    const always = { capture: true, signal: mounted.signal };
    let gesture: AbortController | undefined;
    let swallowsClick = false;

    const press = (down: PointerEvent): void => {
      const target = down.target as Element;
      swallowsClick = false;
      if (down.button !== 0 || gesture || !target.closest('.canvas-surface') || target.closest('.wiring')) return;
      const { netlist, drawing, group } = latest.current;
      const fromScreen = layer.current?.getScreenCTM()?.inverse();
      const pointOf = ({ clientX, clientY }: PointerEvent): Point =>
        new DOMPoint(clientX, clientY).matrixTransform(fromScreen);
      const [start, boxes] = [pointOf(down), boxesOf(drawing)];
      const key = [...boxes].find(([, box]) => overlaps(box, between(start, start)))?.[0];
      if (key === undefined && !down.shiftKey) {
        latest.current.onClick();
        return;
      }
      const keys = key === undefined ? [] : group.includes(key) ? group : [key];
      const places = drawing.places as Places;
      let [isDrag, isStored] = [false, false];
      let dropped: Places | undefined;
      // The whole drag is one step of undo.
      const store = (next: Places): void => {
        (isStored ? look : edit)(() => ({ places: next }));
        isStored = true;
      };
      let lastMove = '0 0';
      const move = (event: PointerEvent): void => {
        isDrag ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > CLICK_DISTANCE;
        if (!isDrag) return;
        const point = pointOf(event);
        const by = { x: onGrid(point.x - start.x), y: onGrid(point.y - start.y) };
        if (key === undefined) setGhost({ boxes: [between(start, point)], style: 'lasso' });
        if (key === undefined || lastMove === `${by.x} ${by.y}`) return;
        lastMove = `${by.x} ${by.y}`;
        const next = shifted(netlist, places, keys, by);
        setGhost({
          boxes: keys.flatMap((one) => boxes.get(one) ?? []).map((box) => moved(box, by)),
          style: next ? 'free' : 'taken',
        });
        dropped = next ?? dropped;
        if (next && boxes.size <= MOST_LIVE_PARTS) store(next);
      };
      const end = (event: PointerEvent): void => {
        gesture?.abort();
        gesture = undefined;
        setGhost(undefined);
        if (event.type === 'pointercancel') return;
        swallowsClick = isDrag || down.shiftKey;
        const lasso = between(start, pointOf(event));
        if (dropped) store(dropped);
        else if (key === undefined)
          latest.current.onGroup([...boxes].filter(([, box]) => overlaps(box, lasso)).map(([one]) => one));
        else if (!isDrag) (down.shiftKey ? latest.current.onToggle : latest.current.onClick)(key);
      };
      gesture = new AbortController();
      window.addEventListener('pointermove', move, { signal: gesture.signal });
      for (const type of ['pointerup', 'pointercancel'] as const)
        window.addEventListener(type, end, { signal: gesture.signal });
    };

    canvas.addEventListener('pointerdown', press, always);
    // These would start a pan.
    for (const type of ['mousedown', 'touchstart'])
      canvas.addEventListener(type, (event) => gesture && event.stopPropagation(), always);
    canvas.addEventListener('click', (event) => swallowsClick && event.stopPropagation(), always);
    return () => {
      mounted.abort();
      gesture?.abort();
    };
  }, []);

  const { drawing, group } = props;
  const boxes = boxesOf(drawing);
  const outline = (box: Box, style: string): ReactNode => (
    <rect key={`${box.x} ${box.y}`} className={style} {...grown(box, style === 'lasso' ? 0 : 3)} rx={6} />
  );
  return (
    <g ref={layer} className="moving" transform={`translate(${drawing.paper?.x ?? 0} ${drawing.paper?.y ?? 0})`}>
      {ghost
        ? ghost.boxes.map((box) => outline(box, ghost.style))
        : group.flatMap((key) => boxes.get(key) ?? []).map((box) => outline(box, 'grouped'))}
    </g>
  );
}
