// The build puts this in the place of d3-transition. d3-zoom imports that library only to interrupt its animations, of
// which the canvas has none, and it would add 7 kB to the first view.
import { selection } from 'd3-selection';

export function interrupt(): void {}

selection.prototype.interrupt = function (this: unknown): unknown {
  return this;
};
