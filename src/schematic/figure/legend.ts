import { NetClass } from '../../logic/values/classes.ts';
import { circle, movedPath, type Point, textWidth } from '../geometry.ts';
import { BADGES, CLASS_LABELS, CLASS_STYLES, text } from './figure.ts';
import { path, type Shape, shape } from './markup.ts';

export interface LegendEntry {
  readonly meaning: string;
  /** What the papers call it. */
  readonly term?: string;
  /** A piece of wire with its label, centred on y = 0. */
  readonly sample: Shape;
  readonly width: number;
}

/** The entry for something that a drawing may lack, with the CSS selector that finds it there. */
interface MarkEntry extends LegendEntry {
  readonly selector: string;
}

function entry(netClass: NetClass, meaning: string, term?: string): LegendEntry {
  const label = CLASS_LABELS[netClass];
  const sample = shape(
    'g',
    { class: `net ${CLASS_STYLES[netClass]}` },
    path('wire', 'M2 0h25'),
    text('value start', 32, 0, label, { 'font-size': 12 }),
  );
  return { meaning, term, sample, width: 34 + textWidth(label, 12) };
}

const EVENT_SIGNS = { born: 'M0 -4.5v9M-3.9 -2.25l7.8 4.5M3.9 -2.25l-7.8 4.5', cancels: 'M-4 0h8' };

/** The mark for an X that is born in a block, or cancels in it. */
export const eventMark = (event: keyof typeof EVENT_SIGNS, at: Point): Shape =>
  shape('g', { class: event }, path('event', circle(at.x, at.y, 7.5)), path('tick', movedPath(EVENT_SIGNS[event], at)));

const markEntry = (event: 'born' | 'cancels', meaning: string): MarkEntry => ({
  meaning,
  selector: `.${event}`,
  sample: eventMark(event, { x: 9, y: 0 }),
  width: 18,
});

const MIXED_BUS: MarkEntry = {
  selector: '.strand:not(.alone)',
  meaning: 'mixed bus',
  sample: shape(
    'g',
    {},
    path('strand strand-known', 'M2 0h25'),
    shape('path', { class: 'strand strand-rex', d: 'M2 0h25', 'stroke-dasharray': 5 }),
  ),
  width: 29,
};

/** For a drawing with closed blocks. */
export const BLOCK_LEGEND: readonly MarkEntry[] = [
  MIXED_BUS,
  markEntry('born', 'X is born'),
  markEntry('cancels', 'X cancels'),
];

export const HIDDEN_LEGEND: MarkEntry = {
  selector: '.hidden-x',
  meaning: 'hidden X',
  sample: shape(
    'g',
    { class: 'hidden-x', transform: 'translate(9)' },
    path('badge', circle(0, 0, 8)),
    path('tick', BADGES['hidden-x']),
  ),
  width: 18,
};

export const LEGEND: readonly LegendEntry[] = [
  entry(NetClass.Zero, ''),
  entry(NetClass.One, 'known'),
  entry(NetClass.Rex, 'real X', 'REX'),
  entry(NetClass.Fex1, 'false X', 'FEX'),
  entry(NetClass.Pex, 'unresolved X'),
];
