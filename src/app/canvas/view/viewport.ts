/**
 * How a drawing is looked at: pan and zoom, the room that there is for it, and the buttons and legend below it.
 */
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { Box, Point } from '../../../schematic/geometry.ts';
import { type Room, scaleIn } from '../../../schematic/layout/room.ts';

/** Clear space around a fitted drawing. */
const INSET = { x: 12, y: 6 };

export function roomIn({ clientWidth: width, clientHeight: height }: HTMLElement): Room {
  return { width: width - 2 * Math.min(INSET.x, width / 60), height: height - 2 * INSET.y };
}

/** A press that moves no further than this is a click. */
export const CLICK_DISTANCE = 5;

/** Labels cannot be read below this scale. */
const LEGIBLE = 0.28;

/**
 * Pan and zoom. The pan is a CSS transform on a layer of its own, which the compositor moves without painting; only a
 * change of scale makes the browser draw the wires again.
 */
export class Viewport {
  /** Whether the user has moved the view since it was last fitted. */
  touched = false;
  scale = 0;
  private readonly listeners = new Set<() => void>();
  private readonly behaviour = zoom<HTMLElement, unknown>().scaleExtent([0.01, 5]).clickDistance(CLICK_DISTANCE);

  constructor(
    private readonly surface: HTMLElement,
    panned: HTMLElement,
    scaled: SVGGElement,
  ) {
    let pressed: Point = zoomIdentity;
    this.behaviour
      .filter((event: MouseEvent) => {
        const isHandle = event.target instanceof Element && event.target.closest('[data-no-pan]');
        return event.type === 'wheel' || !(event.button || isHandle);
      })
      .on('start', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
        pressed = transform;
      })
      .on('zoom', ({ transform: { x, y, k }, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        if (sourceEvent) this.touched = true;
        panned.style.transform = `translate(${Math.round(x)}px,${Math.round(y)}px)`;
        if (sourceEvent?.type === 'mousemove' && Math.hypot(x - pressed.x, y - pressed.y) > CLICK_DISTANCE)
          surface.toggleAttribute('data-dragging', true);
        if (k === this.scale) return;
        this.scale = k;
        scaled.setAttribute('transform', `scale(${k})`);
        panned.toggleAttribute('data-distant', k < LEGIBLE);
        for (const listener of this.listeners) listener();
      })
      .on('end', () => surface.removeAttribute('data-dragging'));
    // Two quick clicks on a value box are two changes of value.
    select(surface).call(this.behaviour).on('dblclick.zoom', null);
  }

  /** Calls `listener` after each change of scale, until the function that it returns is called. */
  readonly onScale = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  dispose(): void {
    select(this.surface).on('.zoom', null);
  }

  /** The scale at which `box` just fits. */
  scaleFor(box: Box): number {
    return scaleIn(roomIn(this.surface), box);
  }

  fit(box: Box, maxScale: number): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    const k = Math.min(maxScale, this.scaleFor(box));
    if (!(k > 0)) return;
    this.moveTo(width / 2 - k * (box.x + box.width / 2), height / 2 - k * (box.y + box.height / 2), k);
    this.touched = false;
  }

  zoomBy(factor: number): void {
    this.behaviour.scaleBy(select(this.surface), factor);
    this.touched = true;
  }

  /** Moves the drawing by a distance in its own units. */
  shift({ x, y }: Point): void {
    this.behaviour.translateBy(select(this.surface), x, y);
  }

  /** Whether all of `box` is in view. */
  shows(box: Box): boolean {
    const { x, y, k } = zoomTransform(this.surface);
    const [left, top] = [x + k * box.x, y + k * box.y];
    const { clientWidth, clientHeight } = this.surface;
    return left >= 0 && top >= 0 && left + k * box.width <= clientWidth && top + k * box.height <= clientHeight;
  }

  /** Centres `box` if it is off screen, or too small to read. */
  reveal(box: Box): void {
    const { k } = zoomTransform(this.surface);
    if (k >= LEGIBLE && this.shows(box)) return;
    const scale = k >= LEGIBLE ? k : 1;
    const { clientWidth, clientHeight } = this.surface;
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    this.moveTo(clientWidth / 2 - scale * x, clientHeight / 2 - scale * y, scale);
    this.touched = true;
  }

  /** Pans no further than brings `box` into view. */
  include(box: Box): void {
    const { x, y, k } = zoomTransform(this.surface);
    const { clientWidth, clientHeight } = this.surface;
    const within = (offset: number, start: number, length: number, least: number, most: number): number =>
      Math.max(least - k * start, Math.min(offset, most - k * (start + length)));
    this.moveTo(within(x, box.x, box.width, 0, clientWidth), within(y, box.y, box.height, 0, clientHeight), k);
  }

  private moveTo(x: number, y: number, k: number): void {
    this.behaviour.transform(select(this.surface), zoomIdentity.translate(x, y).scale(k));
  }
}
