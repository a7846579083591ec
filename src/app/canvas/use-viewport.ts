import { type RefObject, useLayoutEffect, useRef } from 'react';
import type { Point } from '../../schematic/geometry.ts';
import type { Drawing } from '../../schematic/layout.ts';
import type { Sheet } from '../../schematic/sheet.ts';
import { Viewport } from './viewport.ts';

export interface ViewportHandle {
  readonly surface: RefObject<HTMLDivElement | null>;
  readonly panned: RefObject<HTMLDivElement | null>;
  readonly scaled: RefObject<SVGGElement | null>;
  readonly viewport: RefObject<Viewport | undefined>;
  refit(): void;
}

/** Fits a new circuit into the view, and holds the view still through an edit of the same one. */
export function useViewport(sheet: Sheet | undefined, maxScale: number): ViewportHandle {
  const surface = useRef<HTMLDivElement>(null);
  const panned = useRef<HTMLDivElement>(null);
  const scaled = useRef<SVGGElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const shown = useRef<{ sheet: Sheet; maxScale: number }>(undefined);
  const refit = useRef((): void => {
    if (shown.current) viewport.current?.fit(shown.current.sheet.bounds, shown.current.maxScale);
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

  return { surface, panned, scaled, viewport, refit };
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
