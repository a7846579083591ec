// Where the ports of a sub-circuit are, measured from the anchor of an instance that faces east.

import { times } from '../../base/times.ts';
import { type GridPoint, keyOf, type SheetPart, turned } from '../drawings/sheet.ts';
import { childOf, childrenOf, type Element } from '../drawings/xml.ts';
import { type Attributes, DIRECTIONS } from './attributes.ts';

export interface Port {
  readonly part: SheetPart;
  /** In quarter turns from east. */
  readonly facing: number;
}

export interface Appearance {
  readonly points: ReadonlyMap<SheetPart, GridPoint>;
  /** The way that an instance faces unless it says otherwise. */
  readonly facing: number;
}

const downward = (a: Port, b: Port): number => a.part.anchor.y - b.part.anchor.y || a.part.anchor.x - b.part.anchor.x;
const rightward = (a: Port, b: Port): number => a.part.anchor.x - b.part.anchor.x || downward(a, b);

/** What a circuit may look like, the likeliest first. There are several where the file does not say all. */
export function appearancesOf(element: Element, attributes: Attributes, ports: readonly Port[]): Appearance[] {
  const { dialect } = attributes;
  const drawn = custom(childOf(element, 'appear'), ports);
  const unstated = attributes.flag('circuitnamedbox')
    ? 'logisim_evolution'
    : dialect.isHolyCross
      ? 'evolution'
      : 'classic';
  const style = attributes.text('appearance', drawn ? 'custom' : unstated);
  if (style === 'custom' && drawn) return [drawn];
  if (style === 'classic') return [classic(ports)];
  const [inputs, outputs] = [true, false].map((isInput) =>
    ports.filter(({ part }) => part.terminal?.isInput === isInput).sort(downward),
  );
  // Some versions size the box by their fonts, so only the wires can tell how wide it is.
  const anyWidth = (pitch: number): Appearance[] => times(60, (step) => box(inputs, outputs, 30 + 10 * step, pitch));
  if (style === 'evolution') return anyWidth(10).slice(7);
  const longest = (side: readonly Port[]): number => Math.max(0, ...side.map(({ part }) => part.label.length));
  const text = attributes.flag('circuitnamedboxfixedsize')
    ? 200
    : Math.max(8 * (longest(inputs) + longest(outputs)) + 35, 8 * element.attributes.name.length + 15);
  const computed = box(inputs, outputs, 10 * Math.floor(text / 10) + 20, 20);
  return dialect.isUpTo(2, 99) ? [computed, ...anyWidth(20), ...anyWidth(10)] : [computed];
}

/** Inputs on the left and outputs on the right. The anchor is the first output. */
function box(inputs: readonly Port[], outputs: readonly Port[], width: number, pitch: number): Appearance {
  const column = (side: readonly Port[], x: number): [SheetPart, GridPoint][] =>
    side.map(({ part }, row) => [part, { x, y: row * pitch }]);
  return { points: new Map([...column(inputs, outputs.length > 0 ? -width : 0), ...column(outputs, 0)]), facing: 0 };
}

/** A pin is on the side that it faces away from, and each side is centred on the one opposite. */
function classic(ports: readonly Port[]): Appearance {
  const [west, south, east, north] = times(4, (facing) =>
    ports.filter((port) => port.facing === facing).sort(facing % 2 ? rightward : downward),
  );
  const [across, down] = [Math.max(north.length, south.length), Math.max(east.length, west.length)];
  const extent = (most: number, others: number): number => (most < 3 ? 30 : 10 * most + (others > 0 ? 10 : 0));
  const along = (side: readonly Port[], most: number, others: number, index: number): number => {
    const margin = others > 0 || most === 2 ? 10 : most < 2 ? 15 : 5;
    return margin + 10 * (Math.floor((most - side.length) / 2) + index);
  };
  const upright = (side: readonly Port[], x: number): [SheetPart, GridPoint][] =>
    side.map(({ part }, index) => [part, { x, y: along(side, down, across, index) }]);
  const level = (side: readonly Port[], y: number): [SheetPart, GridPoint][] =>
    side.map(({ part }, index) => [part, { x: along(side, across, down, index), y }]);
  const points = [
    ...upright(east, extent(across, down)),
    ...level(north, 0),
    ...upright(west, 0),
    ...level(south, extent(down, across)),
  ];
  return { points: measuredFrom(points[0]?.[1], points), facing: 0 };
}

const measuredFrom = (anchor: GridPoint, points: readonly [SheetPart, GridPoint][]): Map<SheetPart, GridPoint> =>
  new Map(points.map(([part, { x, y }]) => [part, { x: x - anchor.x, y: y - anchor.y }]));

function custom(drawing: Element | undefined, ports: readonly Port[]): Appearance | undefined {
  if (childrenOf(drawing).length === 0) return undefined;
  const centreOf = ({ attributes: { x, y, width = '0', height = '0' } }: Element): GridPoint => ({
    x: Math.round(Number(x) + Number(width) / 2),
    y: Math.round(Number(y) + Number(height) / 2),
  });
  const points = childrenOf(drawing, 'circ-port').flatMap((mark): [SheetPart, GridPoint][] => {
    const port = ports.find(({ part }) => keyOf(part.anchor) === mark.attributes.pin?.replace(/\s/g, ''));
    return port ? [[port.part, centreOf(mark)]] : [];
  });
  const anchor = childOf(drawing, 'circ-anchor');
  const facing = Math.max(0, DIRECTIONS.indexOf(anchor?.attributes.facing ?? 'east'));
  const measured = measuredFrom(anchor ? centreOf(anchor) : { x: 0, y: 0 }, points);
  return { points: new Map([...measured].map(([part, point]) => [part, turned(point, 4 - facing)])), facing };
}
