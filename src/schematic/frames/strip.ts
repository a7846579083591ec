/**
 * Unrolled frames as a textbook's iterative array: one row, joined by the state wires. Frames that do not fit are folded
 * into boxes. This file places them, `lanes.ts` says what a box shows, and `figure.ts` paints all but the open drawings.
 */
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { showsValue, valueLength } from '../figure/bus-value.ts';
import { type Point, textWidth } from '../geometry.ts';
import type { Drawing } from '../layout/drawing.ts';
import { LEGIBLE_SIZE, type Room } from '../layout/room.ts';
import type { FrameRange, Sheet } from '../layout/sheet.ts';
import { TRACK } from './gaps.ts';
import { type Lane, type Link, lanesOf, linksOf, type Row, rowsOf } from './lanes.ts';

export const LEAST_IN_VIEW = 3;
const MOST_IN_VIEW = 8;

/** More than the least are open only while their labels are this many pixels high. */
const COMFORTABLE_SIZE = 13;
/** The open frames hold about this many wires at most. */
const MOST_WIRES = 1600;
/** Further boxes may shrink labels that are not comfortable by this share. */
const BOXES_PRICE = 0.12;
/** On a narrow screen the boxes shrink, so as to take no more than this share of it. */
const BOXES_SHARE = 0.55;

export const PADDING = 10;
export const BOX_GAP = 8;

/** What a folded frame shows, and its measures in the strip's units. */
export interface FoldedShape {
  readonly inputs: readonly Row[];
  readonly outputs: readonly Row[];
  readonly lanes: readonly Lane[];
  /** The widths of a port's name and value, of a lane's label and of the box that stands for the logic. */
  readonly name: number;
  readonly value: number;
  readonly label: number;
  readonly core: Room;
  readonly line: number;
  readonly pitch: number;
  readonly arrow: number;
  readonly width: number;
  readonly height: number;
}

export interface Slot {
  readonly frame: number;
  /** A frame is `absent` where the test is too short to have it. */
  readonly kind: 'open' | 'folded' | 'absent';
  readonly x: number;
  readonly width: number;
}

/** Its measures are in units of `zoom` times the drawing's, so that boxes stay legible beside a large circuit. */
export interface Strip extends Sheet {
  readonly zoom: number;
  readonly slots: readonly Slot[];
  /** The frames that have values. */
  readonly range: FrameRange;
  readonly box: FoldedShape;
  readonly heading: number;
  readonly height: number;
  /** Each link, with where it leaves and enters an open frame, measured from the slot's corner. */
  readonly ends: ReadonlyMap<Link, { readonly exit: Point; readonly entry: Point }>;
}

export interface StripView {
  readonly range: FrameRange;
  /** It is always open. */
  readonly frame: number;
  /** The strip is made to fit it. Without a room all of `range` is shown. */
  readonly room?: Room;
  /** Without a room: fold all frames but `frame`. */
  readonly folds?: boolean;
  /** How many frames the test has. With it, a strip is filled up to the least number in view. */
  readonly length?: number;
}

/** The characters that a value takes at most. That of one net may be `X→1` or a pair such as `1/X`. */
export const valueWidth = (bits: number, size: number): number =>
  size * (bits === 1 ? 2.4 : 0.62 * (showsValue(bits, false) ? bits : valueLength(bits, bits <= 32)));

const givenInputs = perNetlist(({ inputs, op, names, clocks }) =>
  inputs.filter((net) => op[net] === Op.Input && !clocks.includes(names[net])),
);

/** The most lanes and lines of ports, from a tall box to a squat one. */
const SHAPES = [
  [6, 6],
  [4, 5],
  [4, 4],
  [4, 3],
  [3, 3],
  [3, 2],
  [2, 2],
  [1, 2],
  [1, 1],
];

function foldedShape(netlist: Netlist, links: readonly Link[], size: number, tallest: number): FoldedShape {
  const shapeOf = ([mostLanes, mostRows]: number[]): FoldedShape => {
    const [inputs, outputs] = [givenInputs(netlist), netlist.outputs].map((nets) => rowsOf(netlist, nets, mostRows));
    const lanes = lanesOf(netlist, links, mostLanes);
    const [line, pitch, arrow] = [1.5 * size, 3.1 * size, 1.4 * size];
    const ports = [...inputs, ...outputs];
    const name = Math.max(0, ...ports.map((row) => textWidth(row.name, size)));
    const value = Math.max(0, ...ports.map(({ nets }) => valueWidth(nets.length, size)));
    const bits = (lane: Lane): number => lane.links.reduce((sum, { nets }) => sum + nets.length, 0);
    const label = Math.max(0, ...lanes.map((one) => Math.max(textWidth(one.name, size), valueWidth(bits(one), size))));
    const core = {
      width: textWidth(`${netlist.nets.length > 999 ? '9999' : netlist.nets.length > 99 ? '999' : '99'} false`, size),
      height: Math.max(lanes.length * pitch, 3.8 * size),
    };
    const width = Math.ceil(Math.max(label + core.width + 22, name + value + 26));
    const height = ports.length * line + 2 * arrow + core.height;
    return { inputs, outputs, lanes, name, value, label, core, line, pitch, arrow, width, height };
  };
  let shape = shapeOf(SHAPES[0]);
  for (const limits of SHAPES.slice(1)) if (shape.height > tallest) shape = shapeOf(limits);
  return shape;
}

/** The gaps beside an open frame: to another, and to a box. */
const openGap = (links: readonly Link[]): number =>
  TRACK * (1 + links.filter(({ ends }) => ends && ends.exit.y !== ends.entry.y).length) + 4;
const boxGap = ({ lanes }: FoldedShape): number => TRACK * (1 + Math.max(1, lanes.length));

/** Beyond the outermost frames, for the wires that go on. */
export const STUB = 8;

export interface Fit {
  readonly open: number;
  readonly folded: number;
  readonly zoom: number;
  readonly box: FoldedShape;
  /** The height on the screen of an open frame's labels. */
  readonly size: number;
}

const headingOf = (size: number): number => size + 15;
const rowBelow = (size: number): number => 2 * size;

/** How many of `frames` to open and to fold in the room. */
export function fitOf(netlist: Netlist, drawing: Drawing, frames: number, room: Room): Fit {
  const { textSize } = drawing;
  const links = linksOf(netlist, drawing);
  const below = links.filter(({ ends }) => !ends).length * rowBelow(textSize);
  const frame = headingOf(textSize) + 2 * PADDING;
  const legible = (LEGIBLE_SIZE + 0.5) / textSize;
  const box = foldedShape(netlist, links, textSize, room.height / legible - frame);
  const boxScale = Math.min(legible, (BOXES_SHARE * room.width) / (2 * (box.width + boxGap(box))));
  const scaleWith = (open: number, folded: number): number => {
    const boxes = folded * (box.width + BOX_GAP) + Math.min(2, folded) * (boxGap(box) - BOX_GAP);
    const trim = open * 2 * PADDING + (open - 1) * openGap(links) + boxes + 2 * STUB;
    // All that is no drawing shrinks with it, until it would be illegible.
    const along = (space: number, drawn: number, rest: number): number =>
      Math.min(space / (drawn + rest), (space - rest * boxScale) / drawn);
    return Math.min(along(room.width, open * drawing.width, trim), along(room.height, drawing.height, frame + below));
  };
  const needed = (open: number): number => Math.max(0, LEAST_IN_VIEW - open);
  const fits = (open: number): boolean =>
    open * drawing.nets.length <= MOST_WIRES &&
    textSize * scaleWith(open, needed(open)) >= (open > LEAST_IN_VIEW ? COMFORTABLE_SIZE : LEGIBLE_SIZE);
  let open = Math.min(frames, MOST_IN_VIEW);
  while (open > 1 && !fits(open)) open--;
  let folded = needed(open);
  const best = scaleWith(open, folded);
  const floor = Math.min(best, Math.max(legible, Math.min(COMFORTABLE_SIZE / textSize, (1 - BOXES_PRICE) * best)));
  while (open + folded < Math.min(frames, MOST_IN_VIEW) && scaleWith(open, folded + 1) >= floor) folded++;
  const scale = Math.max(0.005, scaleWith(open, folded));
  return { open, folded, box, zoom: Math.max(1, boxScale / scale), size: textSize * scale };
}

/** The first of `count` frames around `middle`, within the range if they fit. */
function startAround(middle: number, count: number, range: FrameRange): number {
  const start = Math.min(middle - Math.floor((count - 1) / 2), range.first + range.count - count);
  return Math.max(range.first, start);
}

export function stripOf(netlist: Netlist, drawing: Drawing, view: StripView): Strip {
  const { range, frame, room, folds, length } = view;
  const { textSize } = drawing;
  const links = linksOf(netlist, drawing);
  const fit = room && fitOf(netlist, drawing, range.count, room);
  const { zoom = 1, open = folds ? 1 : range.count } = fit ?? {};
  const box = fit?.box ?? foldedShape(netlist, links, textSize, Math.max(drawing.height, 30 * textSize));
  const wanted = fit ? fit.open + fit.folded : range.count;
  const count = length === undefined ? Math.min(wanted, range.count) : wanted;
  // The last page of a long test may be short. The frames before it are then shown without their values.
  const first = Math.max(0, Math.min(startAround(frame, count, range), (length ?? Infinity) - count));
  const shown = { first: Math.max(first, range.first), count: Math.min(count, range.count) };
  const firstOpen = startAround(frame, open, shown);

  const heading = headingOf(textSize);
  const uncut = links.filter(({ ends }) => !ends);
  const drawn = { width: drawing.width / zoom, height: drawing.height / zoom };
  const content = drawn.height + uncut.length * rowBelow(textSize);
  const height = heading + 2 * PADDING + Math.max(content, count > open ? box.height : 0);
  const corner = { x: PADDING, y: (heading + height - content) / 2 };
  const inSlot = ({ x, y }: Point): Point => ({ x: corner.x + x / zoom, y: corner.y + y / zoom });
  const ends = new Map(
    links.map((link) => {
      if (link.ends) return [link, { exit: inSlot(link.ends.exit), entry: inSlot(link.ends.entry) }];
      const y = corner.y + drawn.height + (uncut.indexOf(link) + 0.6) * rowBelow(textSize);
      return [link, { exit: { x: drawn.width, y }, entry: { x: 2 * PADDING, y } }];
    }),
  );

  const slots: Slot[] = [];
  for (let at = first, x = 0; at < first + count; at++) {
    const isOpen = (one: number): boolean => one >= firstOpen && one < firstOpen + open;
    const kind = isOpen(at) ? 'open' : at < (length ?? Infinity) ? 'folded' : 'absent';
    const width = isOpen(at) ? drawn.width + 2 * PADDING : box.width;
    slots.push({ frame: at, kind, x, width });
    x += width + [BOX_GAP, boxGap(box), openGap(links)][Number(isOpen(at)) + Number(isOpen(at + 1))];
  }
  // The widest that it gets, so that the picture keeps its scale from step to step.
  const folded = count - open;
  const width =
    open * (drawn.width + 2 * PADDING) +
    (open - 1) * openGap(links) +
    folded * (box.width + BOX_GAP) +
    Math.min(2, folded) * (boxGap(box) - BOX_GAP);
  const origins = new Map(
    slots.flatMap(({ frame: at, kind, x }) =>
      kind === 'open' ? [[at, { x: zoom * (x + corner.x), y: zoom * corner.y }] as const] : [],
    ),
  );
  const bounds = { x: -zoom * STUB, y: 0, width: zoom * (width + 2 * STUB), height: zoom * height };
  return { drawing, bounds, origins, zoom, slots, range, box, heading, height, ends };
}
