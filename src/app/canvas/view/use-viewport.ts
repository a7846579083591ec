import { type RefObject, useLayoutEffect, useRef } from 'react';
import { type Box, enclosing, grown, moved, type Point } from '../../../schematic/geometry.ts';
import { type Drawing, openBlocks } from '../../../schematic/layout/drawing.ts';
import { LEGIBLE_SIZE, NARROW, type Room } from '../../../schematic/layout/room.ts';
import { originOf, type Sheet } from '../../../schematic/layout/sheet.ts';
import { Viewport } from './viewport.ts';

export interface ViewportHandle {
  readonly panned: RefObject<HTMLDivElement | null>;
  readonly scaled: RefObject<SVGGElement | null>;
  readonly viewport: RefObject<Viewport | undefined>;
}

/** An opened block is shown whole unless it is longer than so many legible views. */
const MOST_VIEWS = 2.5;

/** A phone is held close, and has fine pixels. It shows a long drawing from its left end, if the whole would be smaller. */
const PHONE_SIZE = { least: 7, swiped: 9 };

interface Shown {
  readonly sheet: Sheet;
  readonly room: Room;
  readonly maxScale: number;
  readonly frame: number;
  readonly byHand: boolean;
}

/** The part of a sheet to fit: all of it, unless that is illegible, and a block was just opened or the screen is a phone's. */
function readablePart({ sheet, room, frame }: Shown, view: Viewport, opened?: string): Box {
  const { bounds, drawing } = sheet;
  const isLegible = (box: Box): boolean => view.scaleFor(box) * drawing.textSize >= LEGIBLE_SIZE;
  if (isLegible(bounds)) return bounds;
  const block = drawing.parts.find(({ part }) => part.id === opened && part.block?.inside);
  if (block) {
    // With as much around it as leaves it legible.
    const scale = (LEGIBLE_SIZE + 1) / drawing.textSize;
    // Of one that is far too long to read whole, the view starts at its left end.
    const shown = room.width / Math.min(scale, room.height / block.height);
    if (block.width > MOST_VIEWS * shown)
      return moved({ x: block.x, y: block.y, width: shown, height: block.height }, originOf(sheet, frame));
    const spare = Math.min(room.width / scale - block.width, room.height / scale - block.height);
    return moved(grown(block, Math.max(10, spare / 2)), originOf(sheet, frame));
  }
  const width = (room.width * drawing.textSize) / PHONE_SIZE.swiped;
  const isSwiped = room.width < NARROW && !sheet.origins && view.scaleFor(bounds) * drawing.textSize < PHONE_SIZE.least;
  return isSwiped && width < bounds.width && bounds.width < MOST_VIEWS * width ? { ...bounds, width } : bounds;
}

/**
 * Fits a new circuit into the view, and holds the view still through an edit of the same one. A view that is zoomed
 * into one of several frames follows the frame on show. `opened` is the id of the block that was last opened.
 */
export function useViewport(
  surface: RefObject<HTMLDivElement | null>,
  sheet: Sheet | undefined,
  room: Room | undefined,
  maxScale: number,
  frame: number,
  opened?: string,
  byHand = false,
): ViewportHandle {
  const panned = useRef<HTMLDivElement>(null);
  const scaled = useRef<SVGGElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const shown = useRef<Shown>(undefined);
  const focus = useRef({ frame, opened });
  focus.current = { frame, opened };
  const refit = useRef((): void => {
    const view = viewport.current;
    const paper = shown.current?.byHand ? shown.current.sheet.drawing.paper : undefined;
    if (shown.current && view && paper) view.fit(enclosing(shown.current.sheet.bounds, paper), shown.current.maxScale);
    else if (shown.current && view)
      view.fit(readablePart(shown.current, view, focus.current.opened), shown.current.maxScale);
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
    const { frame } = focus.current;
    shown.current = sheet && room && { sheet, room, maxScale, frame, byHand };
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
      before.room === room &&
      !before.sheet.drawing.paper === !sheet.drawing.paper &&
      before.sheet.origins?.size === sheet.origins?.size &&
      openBlocks(before.sheet.drawing).join() === openBlocks(sheet.drawing).join();
    const drift = comparable ? driftBetween(before.sheet.drawing, sheet.drawing) : undefined;
    if (drift && before) {
      const follows = view.touched && !view.shows(before.sheet.bounds);
      const slide = follows ? originOf(sheet, frame).x - originOf(before.sheet, before.frame).x : 0;
      view.shift({ x: -drift.x - slide, y: -drift.y });
    }
    if (!drift || !(view.touched || view.shows(sheet.bounds))) refit();
  }, [sheet, room, maxScale, byHand, refit]);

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
