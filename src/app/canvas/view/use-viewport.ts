import { type RefObject, useLayoutEffect, useRef } from 'react';
import { type Box, enclosing, grown, moved, type Point } from '../../../schematic/geometry.ts';
import { type Drawing, openBlocks } from '../../../schematic/layout/drawing.ts';
import { LEGIBLE_SIZE } from '../../../schematic/layout/room.ts';
import { extentOfFrames, originOf, type Sheet } from '../../../schematic/layout/sheet.ts';
import { Viewport } from './viewport.ts';

export interface ViewportHandle {
  readonly panned: RefObject<HTMLDivElement | null>;
  readonly scaled: RefObject<SVGGElement | null>;
  readonly viewport: RefObject<Viewport | undefined>;
}

/** An opened block is shown whole unless it is longer than so many legible views. */
const MOST_VIEWS = 2.5;

/**
 * The part of a sheet to fit: all of it if that is legible. Otherwise it is the block that was just opened, or as many
 * rows of frames around the one at `index` as stay legible.
 */
function readablePart(sheet: Sheet, index: number, view: Viewport, opened?: string): Box {
  const { bounds, panel, stride, columns, frames = 1, drawing } = sheet;
  const isLegible = (box: Box): boolean => view.scaleFor(box) * drawing.textSize >= LEGIBLE_SIZE;
  if (isLegible(bounds)) return bounds;
  const block = drawing.parts.find(({ part }) => part.id === opened && part.block?.inside);
  if (block) {
    // With as much around it as leaves it legible.
    const scale = (LEGIBLE_SIZE + 1) / drawing.textSize;
    // Of one that is far too long to read whole, the view starts at its left end.
    const shown = sheet.room.width / Math.min(scale, sheet.room.height / block.height);
    if (block.width > MOST_VIEWS * shown)
      return moved({ x: block.x, y: block.y, width: shown, height: block.height }, originOf(sheet, index));
    const spare = Math.min(sheet.room.width / scale - block.width, sheet.room.height / scale - block.height);
    return moved(grown(block, Math.max(10, spare / 2)), originOf(sheet, index));
  }
  if (!panel) return bounds;
  const rows = Math.ceil(frames / columns);
  let count = rows;
  while (count > 1 && !isLegible(extentOfFrames(panel, stride, columns, count))) count--;
  const row = Math.floor(index / columns);
  const first = Math.min(row - (row % count), rows - count);
  return moved(extentOfFrames(panel, stride, columns, count), { x: 0, y: first * stride.y });
}

/**
 * Fits a new circuit into the view, and holds the view still through an edit of the same one. It follows the frame on
 * show, which is at `index` of an unrolled sheet. `opened` is the id of the block that was last opened.
 */
export function useViewport(
  surface: RefObject<HTMLDivElement | null>,
  sheet: Sheet | undefined,
  maxScale: number,
  index: number,
  opened?: string,
  byHand = false,
): ViewportHandle {
  const panned = useRef<HTMLDivElement>(null);
  const scaled = useRef<SVGGElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const shown = useRef<{ sheet: Sheet; maxScale: number; byHand: boolean }>(undefined);
  const focus = useRef({ index, opened });
  focus.current = { index, opened };
  const refit = useRef((): void => {
    const view = viewport.current;
    const paper = shown.current?.byHand ? shown.current.sheet.drawing.paper : undefined;
    if (shown.current && view && paper) view.fit(enclosing(shown.current.sheet.bounds, paper), shown.current.maxScale);
    else if (shown.current && view)
      view.fit(
        readablePart(shown.current.sheet, focus.current.index, view, focus.current.opened),
        shown.current.maxScale,
      );
  }).current;

  useLayoutEffect(() => {
    if (!surface.current || !panned.current || !scaled.current) return;
    const created = new Viewport(surface.current, panned.current, scaled.current);
    viewport.current = created;
    const resizes = new ResizeObserver(
      () => created.touched || (shown.current?.byHand && shown.current.sheet.drawing.paper) || refit(),
    );
    resizes.observe(surface.current);
    return () => {
      resizes.disconnect();
      created.dispose();
    };
  }, [surface, refit]);

  useLayoutEffect(() => {
    const before = shown.current;
    shown.current = sheet && { sheet, maxScale, byHand };
    const view = viewport.current;
    if (!sheet || !view) return;
    // While one draws, the paper stays where it is on the screen.
    const [from, to] = [before?.byHand && before.sheet.drawing.paper, byHand && sheet.drawing.paper];
    if (from && to && !sheet.drawing.isTidy) {
      view.shift({ x: from.x - to.x, y: from.y - to.y });
      return;
    }
    const comparable =
      !to &&
      before?.maxScale === maxScale &&
      before.sheet.room === sheet.room &&
      before.sheet.frames === sheet.frames &&
      before.sheet.columns === sheet.columns &&
      openBlocks(before.sheet.drawing).join() === openBlocks(sheet.drawing).join();
    const drift = comparable ? driftBetween(before.sheet.drawing, sheet.drawing) : undefined;
    if (drift) view.shift({ x: -drift.x, y: -drift.y });
    if (!drift || !(view.touched || view.shows(sheet.bounds))) refit();
  }, [sheet, maxScale, byHand, refit]);

  useLayoutEffect(() => {
    const [view, current] = [viewport.current, shown.current?.sheet];
    const box = current?.panel && moved(current.panel, originOf(current, index));
    if (!view || !box || view.shows(box)) return;
    if (view.touched) view.reveal(box);
    else refit();
  }, [index, refit]);

  return { panned, scaled, viewport };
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
