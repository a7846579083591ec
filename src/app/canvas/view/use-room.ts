import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import type { Room } from '../../../schematic/layout/room.ts';
import { roomIn } from './viewport.ts';

/**
 * The room that a drawing is made for. It follows the canvas until the user touches the drawing, and then holds still
 * until `subject` changes, for a click that opens a panel must not rearrange what was clicked on.
 */
export function useRoom(surface: RefObject<HTMLElement | null>, subject: unknown): Room | undefined {
  const [room, setRoom] = useState<Room>();
  const last = useRef<Room>(undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new subject is measured afresh
  useLayoutEffect(() => {
    const element = surface.current;
    if (!element) return;
    const measure = (): void => {
      const next = roomIn(element);
      if (
        next.width <= 0 ||
        next.height <= 0 ||
        (next.width === last.current?.width && next.height === last.current.height)
      )
        return;
      last.current = next;
      setRoom(next);
    };
    measure();
    const resizes = new ResizeObserver(measure);
    resizes.observe(element);
    const done = new AbortController();
    for (const type of ['pointerdown', 'keydown'])
      element.addEventListener(type, () => resizes.disconnect(), { signal: done.signal, capture: true });
    return () => {
      resizes.disconnect();
      done.abort();
    };
  }, [surface, subject]);
  return room;
}
