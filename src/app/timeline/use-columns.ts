import { type RefObject, useEffect, useState } from 'react';
import type { Scene } from '../state/types.ts';

/** So many columns are drawn on each side of those in view, so that a short scroll draws nothing. */
const SPARE = 2;

/** No column is narrower than this, in pixels. */
const NARROWEST = 40;

interface Span {
  /** The first column in view, and how many are. */
  readonly start: number;
  readonly length: number;
  /** The column of the frame on show, and the one before it. That may have the focus, which it must be there to hand on. */
  readonly current: number;
  readonly former: number;
}

const headingIn = (box: HTMLElement): HTMLElement | null => box.querySelector('.wave-head > [aria-current]');

const namesWidth = (box: HTMLElement): number => box.querySelector<HTMLElement>('.wave-name')?.offsetWidth ?? 0;

/** The span, or a new one if it no longer fits what is in view. */
function measured(box: HTMLElement, span: Span): Span {
  const width = headingIn(box)?.getBoundingClientRect().width;
  if (!width) return span;
  const start = Math.floor(box.scrollLeft / width);
  const length = Math.max(1, Math.ceil((box.clientWidth - namesWidth(box)) / width));
  return length === span.length && Math.abs(start - span.start) < SPARE ? span : { ...span, start, length };
}

/**
 * The frames whose columns are worth drawing, in order: those in view, and the frame on show, which it scrolls to.
 * `widths` is any value that changes when the widths of the columns do.
 */
export function useColumns(
  scroller: RefObject<HTMLElement | null>,
  { first, count }: Scene,
  frame: number,
  widths: string,
): number[] {
  const current = frame - first;
  const [span, setSpan] = useState<Span>({
    start: 0,
    length: Math.ceil(innerWidth / NARROWEST),
    current,
    former: current,
  });
  if (span.current !== current) {
    const start = Math.max(current + 1 - span.length, Math.min(span.start, current));
    setSpan({ ...span, start, current, former: span.current });
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: the heading is found by its mark, which moves with the frame
  useEffect(() => {
    const box = scroller.current;
    const heading = box && headingIn(box);
    if (!box || !heading) return;
    const left = heading.offsetLeft - namesWidth(box);
    const right = heading.offsetLeft + heading.offsetWidth - box.clientWidth;
    box.scrollLeft = Math.max(right, Math.min(box.scrollLeft, left));
  }, [scroller, frame, first, widths]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: new widths are measured afresh, as a new observer does
  useEffect(() => {
    const box = scroller.current;
    if (!box) return;
    const measure = (): void => {
      const next = measured(box, span);
      if (next !== span) setSpan(next);
    };
    const resizes = new ResizeObserver(measure);
    resizes.observe(box);
    box.addEventListener('scroll', measure);
    return () => {
      resizes.disconnect();
      box.removeEventListener('scroll', measure);
    };
  }, [scroller, span, widths, count]);
  const isDrawn = (column: number): boolean =>
    column === current ||
    column === span.former ||
    (column >= span.start - SPARE && column < span.start + span.length + SPARE);
  return Array.from({ length: count }, (_, column) => column).flatMap((column) =>
    isDrawn(column) ? first + column : [],
  );
}

/** Puts a cell in its frame's column of the grid, whose first column holds the names. */
export const inColumn = ({ first }: Scene, frame: number): { gridColumn: number } => ({
  gridColumn: frame - first + 2,
});
