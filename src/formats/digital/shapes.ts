// Where the pins of Digital's boxes are, before a part is mirrored and turned.

import type { GridPoint, Pin, SheetPart } from '../drawings/sheet.ts';
import { childOf, type Element } from '../drawings/xml.ts';
import { type Attributes, entriesOf } from './attributes.ts';

/** The distance between two points of the grid. */
export const STEP = 20;

/**
 * Inputs run down the left side, and outputs down the right. A lone output is level with the middle of the inputs,
 * which leave a gap for it where their number is even. A bubble takes up one step.
 */
export function box(inputs: readonly Pin[], outputs: readonly Pin[], steps = 3): Pin[] {
  const middle = outputs.length === 1 ? Math.floor(inputs.length / 2) : 0;
  const gapAt = outputs.length === 1 && inputs.length % 2 === 0 ? middle : Infinity;
  return [
    ...inputs.map((pin, row) => ({ ...pin, x: pin.inverted ? -STEP : 0, y: (row < gapAt ? row : row + 1) * STEP })),
    ...outputs.map((pin, row) => ({ ...pin, x: steps * STEP, y: (middle + row) * STEP })),
  ];
}

/** A port of a sub-circuit, as its shape needs it. */
export interface Port {
  readonly part: SheetPart;
  readonly attributes: Attributes;
}

/** A point for each of `ports`, which has the inputs first. Nothing, for a shape that is not known. */
export function portPoints(ports: readonly Port[], circuit: Attributes, instance: Attributes): GridPoint[] | undefined {
  const own = instance.text('shapeType', 'DEFAULT');
  const shape = own === 'DEFAULT' ? circuit.text('shapeType', circuit.flag('isDIL') ? 'DIL' : 'DEFAULT') : own;
  const width = circuit.whole('Width', 3, 1, 1000);
  if (shape === 'DIL') return chip(ports, width + 1, circuit.whole('pinCount', 0, 0, 1000));
  if (shape === 'LAYOUT') return layout(ports, width, circuit.whole('Height', 3, 1, 1000));
  if (shape === 'MINIMIZED') return miniature(ports);
  const drawn = entriesOf(childOf(circuit.element('customShape'), 'pins'));
  if (shape === 'CUSTOM' && drawn.size > 0) return custom(ports, drawn);
  const side = (isInput: boolean): Pin[] =>
    ports.filter(({ part }) => part.terminal?.isInput === isInput).map(({ part }) => part.pins[0]);
  return ['DEFAULT', 'SIMPLE', 'CUSTOM'].includes(shape) ? box(side(true), side(false), width) : undefined;
}

/** Pins count down the left side and up the right. One without a number of its own takes the lowest that is free. */
function chip(ports: readonly Port[], steps: number, leastPins: number): GridPoint[] {
  const taken = new Set<number>();
  const claimed = ports.map(({ part }) => {
    const number = Number(part.terminal?.pinNumber);
    if (!Number.isInteger(number) || number < 1 || taken.has(number)) return undefined;
    taken.add(number);
    return number;
  });
  let free = 1;
  const numbers = claimed.map((number) => {
    if (number !== undefined) return number;
    while (taken.has(free)) free++;
    return free++;
  });
  const count = 2 * Math.ceil(Math.max(leastPins, ...numbers) / 2);
  return numbers.map((number) =>
    number <= count / 2 ? { x: 0, y: 2 * STEP * (number - 1) } : { x: steps * STEP, y: 2 * STEP * (count - number) },
  );
}

const [LEFT, BOTTOM, RIGHT, TOP] = [0, 1, 2, 3];

/** Each port goes to the side that it faces away from, and those of a side spread evenly in the order of the sheet. */
function layout(ports: readonly Port[], leastWidth: number, leastHeight: number): GridPoint[] {
  const sideOf = ({ part, attributes }: Port): number => (attributes.rotation + (part.terminal?.isInput ? 0 : 2)) % 4;
  const sides = [LEFT, BOTTOM, RIGHT, TOP].map((side) => {
    const axis = side === LEFT || side === RIGHT ? 'y' : 'x';
    return ports.filter((port) => sideOf(port) === side).sort((a, b) => a.part.anchor[axis] - b.part.anchor[axis]);
  });
  const width = Math.max(leastWidth, sides[TOP].length + 1, sides[BOTTOM].length + 1);
  const height = Math.max(leastHeight, sides[LEFT].length + 1, sides[RIGHT].length + 1);
  return ports.map((port) => {
    const side = sideOf(port);
    const isUpright = side === LEFT || side === RIGHT;
    const [length, count] = [isUpright ? height : width, sides[side].length];
    const pitch = Math.floor((length + 2) / (count + 1));
    const along = Math.trunc((length - pitch * (count - 1)) / 2) + pitch * sides[side].indexOf(port);
    const [x, y] = isUpright ? [side === LEFT ? 0 : width, along] : [along, side === TOP ? 0 : height];
    return { x: x * STEP, y: y * STEP };
  });
}

/** The sheet itself at half its size. */
function miniature(ports: readonly Port[]): GridPoint[] {
  const shrunk = (axis: 'x' | 'y', point: GridPoint): number =>
    STEP * Math.round((point[axis] - Math.min(...ports.map(({ part }) => part.anchor[axis]))) / 2 / STEP);
  return ports.map(({ part }) => ({ x: shrunk('x', part.anchor), y: shrunk('y', part.anchor) }));
}

function custom(ports: readonly Port[], drawn: ReadonlyMap<string, Element>): GridPoint[] | undefined {
  const points = ports.map(({ part }) => {
    const { x, y } = childOf(drawn.get(part.label), 'pos')?.attributes ?? {};
    return { x: Number(x), y: Number(y) };
  });
  return points.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y)) ? points : undefined;
}
