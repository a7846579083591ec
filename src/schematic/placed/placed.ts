/**
 * Drawings whose parts stand where somebody put them. `places.ts` says what room a part needs and finds a place for a
 * new one. This file stands the symbols there, and makes of them the same `Drawing` that ELK's layout gives, with wires
 * from `router.ts` and `latches.ts`. `spread.ts` brings places from another scale onto the grid, whether they are ELK's
 * or, by `authors.ts`, those of a Digital or Logisim file. `parts.ts` lists the parts that one draws with, and
 * `view.ts` decides when places are used.
 */
import type { Place, Places } from '../../document/places.ts';
import { type Box, grown, moved, type Point, polyline } from '../geometry.ts';
import type { Drawing, DrawnNet, PlacedPart } from '../layout/drawing.ts';
import { readOnlyByOutputs } from '../layout/lettering.ts';
import { mergeRoutes } from '../layout/wires.ts';
import type { Part } from '../parts.ts';
import type { Glyph } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';
import { exitOf, latchesAmong } from './latches.ts';
import { anchorOf, GRID, keyOf, letteringOf, looseEndsOf, onGrid, PAPER, type Style } from './places.ts';
import { route } from './router.ts';

/** Wires keep this far from a symbol and its labels. */
const CLEARANCE = 3;

/** The tracks around the parts, which wires may use. */
const OUTER_TRACKS = 10;

/** The most points of a grid that is routed. */
const MOST_POINTS = 600_000;

/** From an open end to the pin that it hangs on. */
const LOOSE_GAP = 4;

function boundsOf(points: readonly Point[]): Box {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [xs, ys].map((all) => all.reduce((a, b) => Math.min(a, b), all[0] ?? 0));
  const [right, bottom] = [xs, ys].map((all) => all.reduce((a, b) => Math.max(a, b), all[0] ?? 0));
  return { x, y, width: right - x, height: bottom - y };
}

const cornersOf = ({ x, y, width, height }: Box): Point[] => [
  { x, y },
  { x: x + width, y: y + height },
];

/** The position of each input from the top. A stored order counts only while it fits the gate. */
function pinOrder({ leads, commutes }: Pick<Glyph, 'leads' | 'commutes'>, { pins }: Place): readonly number[] {
  const plain = [...leads.keys()];
  return commutes && pins?.length === plain.length && plain.every((pin) => pins.includes(pin)) ? pins : plain;
}

function standing(parts: readonly Part[], places: Places, style: Style): PlacedPart[] {
  const labelled = letteringOf(parts, style);
  const lettering = { ...labelled, unlabelled: readOnlyByOutputs(parts) };
  const loose = looseEndsOf(parts);
  const stand = (part: Part, glyph: Glyph, { x, y }: Point, pins: Point[]): PlacedPart => {
    const { width, height } = glyph;
    return { x, y, width, height, part, glyph, pins };
  };
  const placed = parts
    .filter((part) => !loose.has(part))
    .map((part) => {
      // A part keeps the room for its labels while an output shows them, so that a new wire does not widen it.
      const glyph = { ...glyphOf(part, lettering), width: glyphOf(part, labelled).width };
      const place = places[keyOf(part)];
      const anchor = anchorOf(part, glyph);
      const corner = { x: place.x - anchor.x, y: place.y - anchor.y };
      const pins = pinOrder(glyph, place).map((position) => moved(glyph.leads[position][0], corner));
      return stand(part, glyph, corner, pins);
    });
  const pinOf = new Map(placed.flatMap(({ part, pins }) => part.inputs.map(({ net }, i) => [net, pins[i]] as const)));
  const ends = [...loose].map((part) => {
    const [glyph, pin] = [glyphOf(part, lettering), pinOf.get(part.outputs[0].net) as Point];
    return stand(part, glyph, { x: pin.x - LOOSE_GAP - glyph.width, y: pin.y - glyph.outlets[0].y }, []);
  });
  return [...placed, ...ends];
}

/** From the edge of a part to its body. */
function leadOf(reader: PlacedPart, pin: number): Point[] {
  const leads = reader.glyph.leads.map((points) => points.map((point) => moved(point, reader)));
  return leads.find(([{ y }]) => y === reader.pins[pin].y) as Point[];
}

export interface Wired {
  readonly drawing: Drawing;
  /** No wire runs along another or through a part. That fails only where parts leave no way between them. */
  readonly isClean: boolean;
}

/** Draws parts at their places, which lie on the grid. It gives nothing if they are too far apart to be routed. */
export function drawPlaced(parts: readonly Part[], places: Places, style: Style = {}): Wired | undefined {
  const placed = standing(parts, places, style);
  const loose = looseEndsOf(parts);
  const extent = grown(boundsOf(placed.flatMap(cornersOf)), OUTER_TRACKS * GRID);
  const area = { x: onGrid(extent.x), y: onGrid(extent.y), width: onGrid(extent.width), height: onGrid(extent.height) };
  if ((area.width / GRID) * (area.height / GRID) > MOST_POINTS) return undefined;

  const { feedback, areas } = latchesAmong(placed);
  const pins = placed.flatMap((reader) => reader.part.inputs.map(({ net }, pin) => ({ net, reader, pin })));
  const wires = placed.flatMap((driver) =>
    driver.part.outputs.map(({ net, bundle }, outlet) => {
      const crossed = feedback.find((one) => one.driver === driver);
      const all = pins.filter((one) => one.net === net);
      const ends = all.filter(({ reader, pin }) => reader !== crossed?.reader || pin !== crossed.pin);
      return { net, bundle, driver, outlet, crossed, ends, readers: all.map(({ reader }) => reader) };
    }),
  );
  const routed = wires.filter(({ driver }) => !loose.has(driver.part));
  const terminals = routed.map(({ driver, outlet, ends }) => ({
    source: exitOf(driver, outlet),
    sinks: ends.map(({ reader, pin }) => moved(reader.pins[pin], { x: -GRID, y: 0 })),
  }));
  const { branches, isClean } = route(terminals, [...placed.map((one) => grown(one, CLEARANCE)), ...areas], area);

  const bounds = grown(boundsOf([...placed.flatMap(cornersOf), ...branches.flat(2), ...areas.flatMap(cornersOf)]), 4);
  const origin = { x: -bounds.x, y: -bounds.y };
  const shifted = (points: readonly Point[]): Point[] => points.map((point) => moved(point, origin));
  const shown = new Map(placed.map((one) => [one, { ...moved(one, origin), pins: shifted(one.pins) }]));
  const nets = wires.map((one): DrawnNet => {
    const { net, bundle, driver, outlet, crossed, ends } = one;
    const start = moved(driver.glyph.outlets[outlet], driver);
    const own = branches[routed.indexOf(one)];
    const stem = [
      start,
      crossed || (own && ends.length > 0) ? exitOf(driver, outlet) : { ...start, x: driver.x + driver.width },
    ];
    const routes = ends.map(({ reader, pin }, i) => [...(own?.[i] ?? [start]), ...leadOf(reader, pin)]);
    let wire = mergeRoutes([stem, ...routes].map(shifted));
    if (crossed) {
      const run = shifted([...crossed.run, ...leadOf(crossed.reader, crossed.pin).slice(1)]);
      const junctions = [...wire.junctions, ...(ends.length > 0 ? [run[0]] : [])];
      wire = { path: wire.path + polyline(run), runs: [...wire.runs, run], junctions };
    }
    const readers = one.readers.map((reader) => shown.get(reader) as PlacedPart);
    return { name: net, id: net, bundle, driver: shown.get(driver) as PlacedPart, outlet, readers, wire };
  });
  const column = ({ driver }: DrawnNet): number => driver.x + anchorOf(driver.part, driver.glyph).x;
  nets.sort((a, b) => column(a) - column(b) || a.driver.y - b.driver.y);
  const { width, height } = bounds;
  const paper = { ...origin, ...PAPER };
  const { size } = letteringOf([], style);
  return { drawing: { width, height, textSize: size, parts: [...shown.values()], nets, paper }, isClean };
}
