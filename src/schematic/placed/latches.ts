// Two gates that stand one above the other and read each other get the crossed wires of a textbook's latch.
import { type Box, moved, overlaps, type Point } from '../geometry.ts';
import type { PlacedPart } from '../layout/drawing.ts';
import { GRID, upToGrid } from './places.ts';

/** A wire from one gate of a latch to a pin of the other, up to the edge of that gate. */
export interface Feedback {
  readonly driver: PlacedPart;
  readonly reader: PlacedPart;
  readonly pin: number;
  readonly run: readonly Point[];
}

const LEAST_GAP = 16;
const MOST_GAP = 110;

/** The point of the grid at which a part's output is free to turn. */
export const exitOf = (driver: PlacedPart, outlet: number): Point => ({
  x: upToGrid(driver.x + driver.width + 4),
  y: moved(driver.glyph.outlets[outlet], driver).y,
});

const isGate = ({ part }: PlacedPart): boolean => /^n?(and|or)$/.test(part.symbol);

/** The gate's lowest or highest pin, if that reads `driver`. */
function pinFacing({ pins, part }: PlacedPart, driver: PlacedPart, pick: typeof Math.max): number | undefined {
  const pin = pins.findIndex(({ y }) => y === pick(...pins.map((one) => one.y)));
  return part.inputs[pin]?.net === driver.part.outputs[0].net ? pin : undefined;
}

/** The crossed wires, and the areas that other wires must leave to them. */
export function latchesAmong(parts: readonly PlacedPart[]): { feedback: Feedback[]; areas: Box[] } {
  const [feedback, areas]: [Feedback[], Box[]] = [[], []];
  const gates = parts.filter(isGate);
  for (const upper of gates)
    for (const lower of gates) {
      const [top, bottom] = [upper.y + upper.height, lower.y];
      if (Math.abs(upper.x - lower.x) > GRID || bottom - top < LEAST_GAP || bottom - top > MOST_GAP) continue;
      const [upperPin, lowerPin] = [pinFacing(upper, lower, Math.max), pinFacing(lower, upper, Math.min)];
      if (upperPin === undefined || lowerPin === undefined) continue;
      const left = Math.min(upper.x, lower.x) - GRID;
      const right = Math.max(exitOf(upper, 0).x, exitOf(lower, 0).x);
      const [first, last] = [upper.pins[upperPin].y, lower.pins[lowerPin].y];
      const area = { x: left, y: first, width: right - left, height: last - first };
      const isInTheWay = (other: PlacedPart): boolean =>
        other !== upper && other !== lower && other.part.symbol !== 'x-undriven' && overlaps(other, area);
      if (parts.some(isInTheWay)) continue;
      const wire = (driver: PlacedPart, reader: PlacedPart, pin: number, near: number, far: number): Feedback => {
        const [exit, end] = [exitOf(driver, 0), reader.pins[pin]];
        const run = [exit, { x: exit.x, y: near }, { x: left, y: far }, { x: left, y: end.y }, end];
        return { driver, reader, pin, run };
      };
      feedback.push(
        wire(upper, lower, lowerPin, top - 4, bottom + 4),
        wire(lower, upper, upperPin, bottom + 4, top - 4),
      );
      areas.push(area);
    }
  return { feedback, areas };
}
