import { type RefObject, useLayoutEffect, useRef } from 'react';
import type { Box, Point } from '../../schematic/geometry.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import type { Sheet } from '../../schematic/layout/sheet.ts';
import { Viewport } from './viewport.ts';

export interface ViewportHandle {
  readonly surface: RefObject<HTMLDivElement | null>;
  readonly panned: RefObject<HTMLDivElement | null>;
  readonly scaled: RefObject<SVGGElement | null>;
  readonly viewport: RefObject<Viewport | undefined>;
}

/** Unrolled frames are fitted no smaller than this; those that then find no room lie off to the sides. */
const READABLE = 0.55;

/** The part of a sheet to fit: as many frames around the one in `column` as stay readable. */
function readablePart({ bounds, panel, stride, frames = 1 }: Sheet, column: number, view: Viewport): Box {
  if (!panel) return bounds;
  const widthOf = (count: number): number => panel.width + (count - 1) * stride;
  const scaleOf = (count: number): number => view.scaleFor({ ...panel, width: widthOf(count) });
  let count = frames;
  while (count > 1 && scaleOf(count) < Math.min(count > 2 ? READABLE : 0.7 * READABLE, scaleOf(1))) count--;
  const first = Math.max(0, Math.min(column - (count >> 1), frames - count));
  return { ...panel, x: panel.x + first * stride, width: widthOf(count) };
}

/**
 * Fits a new circuit into the view, and holds the view still through an edit of the same one. It follows the frame on
 * show, which is in `column` of an unrolled sheet.
 */
export function useViewport(sheet: Sheet | undefined, maxScale: number, column: number): ViewportHandle {
  const surface = useRef<HTMLDivElement>(null);
  const panned = useRef<HTMLDivElement>(null);
  const scaled = useRef<SVGGElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const shown = useRef<{ sheet: Sheet; maxScale: number }>(undefined);
  const columnOnShow = useRef(column);
  columnOnShow.current = column;
  const refit = useRef((): void => {
    const view = viewport.current;
    if (shown.current && view)
      view.fit(readablePart(shown.current.sheet, columnOnShow.current, view), shown.current.maxScale);
  }).current;

  useLayoutEffect(() => {
    if (!surface.current || !panned.current || !scaled.current) return;
    const created = new Viewport(surface.current, panned.current, scaled.current);
    viewport.current = created;
    const resizes = new ResizeObserver(() => created.touched || refit());
    resizes.observe(surface.current);
    return () => {
      resizes.disconnect();
      created.dispose();
    };
  }, [refit]);

  useLayoutEffect(() => {
    const before = shown.current;
    shown.current = sheet && { sheet, maxScale };
    const view = viewport.current;
    if (!sheet || !view) return;
    const comparable = before?.maxScale === maxScale && before.sheet.frames === sheet.frames;
    const drift = comparable ? driftBetween(before.sheet.drawing, sheet.drawing) : undefined;
    if (drift) view.shift({ x: -drift.x, y: -drift.y });
    if (!drift || !(view.touched || view.shows(sheet.bounds))) refit();
  }, [sheet, maxScale, refit]);

  useLayoutEffect(() => {
    const [view, { panel, stride = 0 } = {}] = [viewport.current, shown.current?.sheet];
    const box = panel && { ...panel, x: panel.x + column * stride };
    if (!view || !box || view.shows(box)) return;
    if (view.touched) view.reveal(box);
    else refit();
  }, [column, refit]);

  return { surface, panned, scaled, viewport };
}

/** How far the typical part has moved, or nothing when the two drawings have too little in common. */
function driftBetween(before: Drawing, after: Drawing): Point | undefined {
  if (before.textSize !== after.textSize) return undefined;
  const places = new Map(before.parts.map((placed) => [placed.part.id, placed]));
  const moves = after.parts.flatMap(({ part, x, y }) => {
    const old = places.get(part.id);
    return old?.part.symbol === part.symbol ? [{ x: x - old.x, y: y - old.y }] : [];
  });
  // One edit may take a gate away together with its open pins, which is much of a small circuit.
  const lost = before.parts.length - moves.length;
  if (moves.length <= lost || lost > Math.max(3, before.parts.length / 4)) return undefined;
  const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
  return { x: median(moves.map(({ x }) => x)), y: median(moves.map(({ y }) => y)) };
}
