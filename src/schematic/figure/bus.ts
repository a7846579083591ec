// A bus as one thick wire. Where its bits differ in class, the wire is striped in their colours.
import { circle, moved, type Point } from '../geometry.ts';
import type { DrawnNet } from '../layout/drawing.ts';
import type { Bundle } from '../parts.ts';
import type { ValueSlot } from '../symbols/glyph.ts';
import { type BusClasses, type Digits, digitsOf, kindsOf, showsValue, tallyOf } from './bus-value.ts';
import { badge, driverShapes, hasValueBox, type NetView, outlineOf } from './figure.ts';
import { path, type Shape, shape } from './markup.ts';

const STRIPE = 9;

export interface BusView extends NetView {
  readonly classes: BusClasses;
}

export function strandsOf(classes: BusClasses, d: string): Shape {
  const kinds = kindsOf(classes);
  // The last kind is the ground, and each other one takes a stripe of every period.
  const stripes = kinds.toReversed().map((kind, i) =>
    shape('path', {
      class: `strand strand-${kind}${kinds.length === 1 ? ' alone' : ''}`,
      d,
      'stroke-dasharray': i > 0 ? `${STRIPE} ${STRIPE * (kinds.length - 1)}` : undefined,
      'stroke-dashoffset': i > 1 ? STRIPE * (i - 1) : undefined,
    }),
  );
  return shape('g', {}, ...stripes);
}

export function wordOf(digits: readonly Digits[], x: number, y: number, anchor: 'start' | 'middle'): Shape {
  const runs = digits.map(({ text, kind }) => shape('tspan', { class: `digits-${kind}` }, text));
  return shape('text', { class: `word ${anchor}`, x, y, dy: '.35em' }, ...runs);
}

export function busFigure(net: DrawnNet, view: BusView): Shape {
  const { driver, outlet, wire } = net;
  const { classes, controls, paint } = view;
  const bundle = net.bundle as Bundle;
  const { halo, terminals, ring, name, echoes } = outlineOf(net);
  const kinds = kindsOf(classes);
  const digits = showsValue(classes.length, bundle.of !== undefined) ? digitsOf(classes) : tallyOf(classes);
  const value = (slot: ValueSlot, anchor: 'start' | 'middle'): Shape =>
    wordOf(digits, slot.x + (anchor === 'middle' ? slot.width / 2 : 0), slot.y + slot.height / 2, anchor);
  const slot = driver.glyph.outlets[outlet].value;
  const placed = slot && moved(slot, driver);
  const isOnShow = view.current && !net.repeated;
  const identity = {
    [isOnShow ? 'data-bus' : 'data-other-bus']: bundle.name,
    'data-value': digits.map(({ text }) => text).join(''),
  };
  const dots = wire.junctions.map(({ x, y }: Point) => circle(x, y, 5)).join('');
  const { x, y, width, height } = placed ?? driver;
  return shape(
    'g',
    { class: ['net bus', `bus-${kinds[0]}`, paint.mark, view.selected && 'selected'].filter(Boolean).join(' ') },
    (controls || paint.mark) && halo,
    strandsOf(classes, wire.path),
    path('knots', dots),
    ...terminals,
    ...echoes.map((echo) => value(echo, 'start')),
    shape(
      'g',
      { class: 'head', ...identity, ...controls?.net },
      controls && ring,
      ...driverShapes(net, paint.heat),
      name,
      placed &&
        (hasValueBox(net, view.initial)
          ? shape(
              'g',
              { class: 'setting' },
              shape('rect', { class: 'box', x, y, width, height, rx: 4 }),
              value(placed, 'middle'),
            )
          : value(placed, 'start')),
    ),
    paint.mark && badge(net, paint.mark),
  );
}
