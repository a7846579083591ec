// What a net looks like under its paint. The page and the exports both draw from here.
import { CLASS_NAMES } from '../../logic/values/classes.ts';
import { type Box, type Caption, circle, grown, moved, movedPath, shortened, textWidth } from '../geometry.ts';
import type { DrawnNet, PlacedPart } from '../layout/drawing.ts';
import type { Glyph, ValueSlot } from '../symbols/glyph.ts';
import { type Attributes, path, type Shape, shape } from './markup.ts';
import type { Mark, NetPaint } from './paint.ts';

/** By `NetClass`. */
export const CLASS_LABELS = ['0', '1', 'X?', 'X', 'X→0', 'X→1'] as const;

/** By `NetClass`, the CSS class that styles it. */
export const CLASS_STYLES = ['zero', 'one', 'pex', 'rex', 'fex', 'fex'] as const;

export const BADGES: Partial<Record<Mark, string>> = {
  differs: 'M-4 -2h8M-4 2h8M2 -5l-4 10',
  'hidden-x': 'M0 -4.5v5M0 4v.1',
  picked: 'M-2.5 4.5v-9l6 2.5l-6 2.5',
  right: 'M-4 0l3 3l5 -6',
  wrong: 'M-3 -3l6 6M3 -3l-6 6',
};

const LONGEST_TAG_ON_WIRE = 8;

export interface NetView {
  readonly paint: NetPaint;
  readonly textSize: number;
  /** Whether this is the frame on show, whose nets carry `data-net` and `data-class`. */
  readonly current: boolean;
  /** Whether this is the first frame, in which flip-flops show their initial values. */
  readonly initial: boolean;
  readonly selected?: boolean;
  /** What the page adds to make a control of the net's driver, and of its value box. */
  readonly controls?: { readonly net: Attributes; readonly value?: Attributes };
}

/** Whether the net's value is part of the test, and so drawn in a box. */
export function hasValueBox({ driver, outlet }: DrawnNet, initial: boolean): boolean {
  const kind = driver.glyph.outlets[outlet].value?.kind;
  return kind === 'input' || (kind === 'state' && initial);
}

/** The driver and the net's labels, without the wire. Each output of a cell has only its own labels, but the first. */
export function headOf({ driver, outlet }: DrawnNet): Box {
  const { x, y, value } = driver.glyph.outlets[outlet];
  if (value?.kind === 'input' && driver.part.outputs[0].bundle) return grown(driver, 2);
  if (value?.kind === 'input') return { x: driver.x, y: driver.y, width: value.x - 2, height: driver.height };
  if (outlet > 0 || driver.part.block) return moved({ x, y: y - 22, width: driver.width - x, height: 44 }, driver);
  const inset = driver.height > 48 ? 6 : 0;
  return { x: driver.x - 3, y: driver.y + inset, width: driver.width + 3, height: driver.height - 2 * inset };
}

/** The shapes of a net that no paint changes. */
interface Outline {
  readonly halo?: Shape;
  readonly wiring: readonly (Shape | undefined)[];
  /** The symbols of the outputs that read it. */
  readonly terminals: readonly Shape[];
  readonly ring: Shape;
  readonly name?: Shape;
  /** Where terminals repeat the net's value. */
  readonly echoes: readonly ValueSlot[];
}

const outlines = new WeakMap<DrawnNet, Outline>();

/** Made once for each net, which lets the page pass over these shapes when it recolours. */
export function outlineOf(net: DrawnNet): Outline {
  const known = outlines.get(net);
  if (known) return known;
  const { driver, outlet, wire } = net;
  const { name } = driver.glyph.outlets[outlet];
  const terminals = net.readers.filter(
    ({ part }) => part.outputs.length === 0 && !part.block && part.inputs[0].net === net.name,
  );
  const { x, y, width, height } = headOf(net);
  const dots = wire.junctions.map((point) => circle(point.x, point.y, 2.5)).join('');
  const outline = {
    halo: path('halo', wire.path),
    wiring: [path('wire', wire.path), path('dots', dots)],
    terminals: terminals.flatMap(symbolShapes),
    ring: shape('rect', { class: 'ring', x, y, width, height, rx: 7 }),
    name: name && caption(moved(name, driver)),
    echoes: terminals.flatMap((one) => (one.glyph.value ? [moved(one.glyph.value, one)] : [])),
  };
  outlines.set(net, outline);
  return outline;
}

export function netFigure(net: DrawnNet, view: NetView): Shape {
  const { driver, outlet } = net;
  const { paint, textSize, controls } = view;
  const { netClass, mark } = paint;
  const { halo, wiring, terminals, ring, name, echoes } = outlineOf(net);
  const { value } = driver.glyph.outlets[outlet];
  const label = paint.label ?? (netClass === undefined ? '' : CLASS_LABELS[netClass]);
  const className = netClass === undefined ? undefined : CLASS_NAMES[netClass];
  const prefix = net.repeated ? 'data-repeated' : view.current ? 'data' : 'data-unrolled';
  const identity = { [`${prefix}-net`]: net.name, [`${prefix}-class`]: className };
  const styles = ['net', netClass !== undefined && CLASS_STYLES[netClass], mark, view.selected && 'selected'];
  const slot = value && moved(value, driver);
  return shape(
    'g',
    { class: styles.filter(Boolean).join(' ') },
    (controls || mark) && halo,
    ...wiring,
    ...terminals,
    ...echoes.map((echo) => valueText(echo, label, textSize, 'start')),
    shape(
      'g',
      { class: 'head', ...identity, ...controls?.net },
      controls && ring,
      ...driverShapes(net, paint.heat),
      name,
    ),
    slot &&
      (hasValueBox(net, view.initial)
        ? valueBox(slot, label === 'X?' ? 'X' : label, textSize, controls?.value)
        : valueText(slot, label, textSize, 'start')),
    mark && badge(net, mark),
  );
}

/** A part is drawn with its first output, but a block by itself. */
export function driverShapes({ driver, outlet }: DrawnNet, heat?: number): (Shape | undefined)[] {
  if (outlet > 0 || driver.part.block) return [];
  const [body, ...details] = symbolShapes(driver);
  return [body, tint(driver, heat), ...details];
}

type Placed = Pick<PlacedPart, 'x' | 'y' | 'glyph'>;

const symbols = new WeakMap<Placed, Shape[]>();

/**
 * A part's symbol with no wires. It is moved point by point and not by a transform, for a browser's work in each frame
 * of a pan grows with the number of transforms.
 */
export function symbolShapes(placed: Placed): Shape[] {
  const { body = '', lines = '', solid = '', broken, captions = [] } = placed.glyph;
  const shapes =
    symbols.get(placed) ??
    [
      path(broken ? 'body broken' : 'body', movedPath(body, placed)),
      path('solid', movedPath(solid, placed)),
      path('lines', movedPath(lines, placed)),
      ...captions.map((one) => caption(moved(one, placed))),
    ].filter((one) => one !== undefined);
  symbols.set(placed, shapes);
  return shapes;
}

export function tint(placed: Placed, heat = 0): Shape | undefined {
  if (heat <= 0 || !placed.glyph.body) return undefined;
  const opacity = (0.12 + 0.55 * Math.min(1, heat)).toFixed(2);
  return shape('path', { class: 'heat', d: movedPath(placed.glyph.body, placed), 'fill-opacity': opacity });
}

/** Set by `dy`, because many programs that import SVG ignore `dominant-baseline`. */
export const text = (className: string, x: number, y: number, words: string, more?: Attributes): Shape =>
  shape('text', { class: className, x, y, dy: '.35em', ...more }, words);

const caption = ({ x, y, text: words, anchor, style }: Caption): Shape => text(`${style} ${anchor}`, x, y, words);

/** A long label shrinks and is then cut short, for it must not grow into its neighbours. */
function valueText(slot: ValueSlot, label: string, size: number, anchor: 'start' | 'middle'): Shape | undefined {
  if (label === '') return undefined;
  // A label beside a wire may run on under it for a little.
  const room = anchor === 'middle' ? slot.width - 3 : 1.4 * slot.width;
  const sizeFor = (words: string): number => Math.floor((size * room) / textWidth(words, size));
  const words =
    [8, 7, 6].map((length) => shortened(label, length)).find((short) => sizeFor(short) >= 0.7 * size) ??
    shortened(label, 5);
  const fitted = sizeFor(words);
  const x = slot.x + (anchor === 'middle' ? slot.width / 2 : 0);
  return text(`value ${anchor}`, x, slot.y + slot.height / 2, words, { 'font-size': Math.min(size, fitted) });
}

function valueBox(slot: ValueSlot, label: string, size: number, control?: Attributes): Shape {
  const box = slot.kind === 'state' ? { ...slot, width: Math.round(2.2 * size) } : slot;
  const { x, y, width, height } = box;
  const frame = shape('rect', { class: 'box', x, y, width, height, rx: 4 });
  return shape('g', { class: 'setting', ...control }, frame, valueText(box, label, size, 'middle'));
}

export function badge({ driver, outlet }: DrawnNet, mark: Mark): Shape | undefined {
  if (!BADGES[mark]) return undefined;
  const at = moved(outlet === 0 && !driver.part.block ? driver.glyph.spot : driver.glyph.outlets[outlet], driver);
  return shape('g', {}, path('badge', circle(at.x, at.y, 8)), path('tick', movedPath(BADGES[mark], at)));
}

/** It goes above all nets, for it may be wider than the room beside its own. */
export function tagFigure({ driver, outlet }: Pick<DrawnNet, 'driver' | 'outlet'>, words: string, size: number): Shape {
  const own: Glyph['tag'] = { x: driver.width, y: driver.glyph.outlets[outlet]?.y, anchor: 'middle' };
  const at = moved(outlet === 0 ? driver.glyph.tag : own, driver);
  // On a wire, a long tag takes two lines, so that it ends before the next gate.
  const lines = at.anchor === 'start' && words.length > LONGEST_TAG_ON_WIRE ? words.split(/(?<=^\S+) /) : [words];
  const width = Math.max(...lines.map((line) => textWidth(line, size))) + 4;
  const height = 3 + size * lines.length;
  const x = at.x - (at.anchor === 'start' ? 0 : width / 2);
  const plate = shape('rect', { class: 'plate', x, y: at.y - height / 2, width, height, rx: 7 });
  const yOf = (line: number): number => at.y + size * (line - (lines.length - 1) / 2);
  return shape(
    'g',
    { class: 'note' },
    plate,
    ...lines.map((line, i) => text('tag middle', x + width / 2, yOf(i), line)),
  );
}
