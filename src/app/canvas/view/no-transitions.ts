// The build gives d3-zoom this in the place of d3-transition and d3-interpolate. It needs those only for animations, of
// which the canvas has none, and they would add 11 kB to the first view.
import { selection } from 'd3-selection';

export function interrupt(): void {}

export const interpolateZoom = undefined;

selection.prototype.interrupt = function (this: unknown): unknown {
  return this;
};
