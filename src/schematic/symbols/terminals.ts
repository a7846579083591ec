// Where signals enter and leave a drawing.
import type { XSourceKind } from '../../circuit/op.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { type Caption, circle, rectangle, shortened, textWidth } from '../geometry.ts';
import type { Part, Pin } from '../parts.ts';
import { box } from './gates.ts';
import { type Glyph, type Lettering, labelled, labelOf, lead, type ValueSlot, valueRoom } from './glyph.ts';

const HEIGHT = 20;
const MIDDLE = HEIGHT / 2;

const name = (text: string, x: number, anchor: Caption['anchor']): Caption => ({
  x,
  y: MIDDLE,
  text,
  anchor,
  style: 'name',
});

const onWire = (x: number, y = MIDDLE): Glyph['tag'] => ({ x, y, anchor: 'start' });

/** In a block that fills the drawing, a terminal bears the name of its port too. */
function terminalName({ net, name: port }: Pin, lettering: Lettering): string {
  const label = labelOf(net, lettering);
  return port === undefined || label.replace(/\[\d+:\d+\]$/, '') === port ? label : `${shortened(port, 12)}: ${label}`;
}

export function input({ outputs: [pin] }: Part, lettering: Lettering, kind: ValueSlot['kind'] = 'input'): Glyph {
  const { size } = lettering;
  const label = terminalName(pin, lettering);
  const left = textWidth(label, size) + 10;
  const right = left + (pin.bundle || kind === 'plain' ? valueRoom(pin.net, lettering) : Math.round(2.2 * size));
  const value = { x: left, y: 0, width: right - left, height: HEIGHT, kind };
  return {
    width: right + 8,
    height: HEIGHT,
    leads: [],
    // A clock ticks by itself, so it has a wave where an input has its value.
    ...(pin.clock && {
      body: rectangle(left, 0, right - left, HEIGHT),
      lines: `M${(left + right) / 2 - 10} 15h5v-10h10v10h5`,
    }),
    outlets: [{ x: right, y: MIDDLE, name: name(label, left - 7, 'end'), value: pin.clock ? undefined : value }],
    spot: { x: right + 11, y: MIDDLE },
    tag: onWire(right + 4),
  };
}

export const inlet = (part: Part, lettering: Lettering): Glyph => input(part, lettering, 'plain');

export function output({ inputs: [pin] }: Part, lettering: Lettering): Glyph {
  const [label, room] = [terminalName(pin, lettering), valueRoom(pin.net, lettering)];
  const left = 25 + textWidth(label, lettering.size);
  return {
    width: left + room,
    height: HEIGHT,
    body: `M0 ${MIDDLE - 5}h6l6 5l-6 5h-6Z`,
    captions: [name(label, 18, 'start')],
    leads: [lead(MIDDLE, 0)],
    outlets: [],
    value: { x: left, y: 0, width: room, height: HEIGHT, kind: 'plain' },
    spot: { x: 0, y: MIDDLE },
    tag: onWire(0),
  };
}

/** A source with a small body, labelled as a gate is. */
function emitter(part: Part, lettering: Lettering, right: number, look: Partial<Glyph>): Glyph {
  return {
    height: 48,
    leads: [],
    ...labelled([part.outputs[0].net], right, [24], lettering),
    spot: { x: right / 2, y: 24 },
    tag: { x: right / 2, y: 2, anchor: 'middle' },
    ...look,
  };
}

const sign = (text: string, x: number): Caption[] => [{ x, y: 24, text, anchor: 'middle', style: 'sign' }];

export const constant = (part: Part, lettering: Lettering): Glyph =>
  emitter(part, lettering, 26, {
    body: 'M0 14h18l8 10l-8 10h-18Z',
    captions: sign(part.symbol === 'one' ? '1' : '0', 11),
  });

/** A button that stands for the logic that a cone window leaves out. */
export const stub = (part: Part, lettering: Lettering): Glyph =>
  emitter(part, lettering, 20, { body: circle(10, 24, 10), lines: 'M5.5 24h9M10 19.5v9' });

const DIAMOND = 'M0 24l14 -14l14 14l-14 14Z';

const X_SOURCES: Record<XSourceKind, Partial<Glyph>> = {
  undriven: { body: circle(23, 24, 5), lines: 'M0 24h3m3 0h3m3 0h3' },
  constant: { body: 'M2 14h18l8 10l-8 10h-18Z', captions: sign('X', 13) },
  'black-box': { body: rectangle(2, 11, 26, 26), broken: true, captions: sign('?', 15) },
  floating: { body: DIAMOND, captions: sign('Z', 14) },
  contention: { body: DIAMOND, lines: 'M16 17l-5 7h6l-5 7' },
  'tie-x': { body: rectangle(2, 11, 26, 26), captions: sign('X', 15) },
  marked: { body: DIAMOND, captions: sign('X', 14) },
  unkept: {},
  race: { body: DIAMOND, lines: 'M7 24h5l7 -4M12 24l7 4' },
  oscillation: { body: DIAMOND, lines: 'M6.5 27h3v-6h4.5v6h4.5v-6h3' },
};

export function xSource(part: Part, lettering: Lettering): Glyph {
  const kind = part.symbol.slice('x-'.length) as XSourceKind;
  const [{ net }] = part.outputs;
  if (kind !== 'undriven' || !(isOpenPin(net) || lettering.unlabelled.has(net)))
    return emitter(part, lettering, 28, X_SOURCES[kind]);
  return {
    width: 30,
    height: HEIGHT,
    body: circle(22, MIDDLE, 4),
    leads: [],
    outlets: [{ x: 26, y: MIDDLE, value: { x: 0, y: 0, width: 16, height: HEIGHT, kind: 'plain' } }],
    spot: { x: 22, y: MIDDLE },
    tag: onWire(30),
  };
}

/** Where a flip-flop's value enters an unrolled frame. */
export function state(part: Part, lettering: Lettering): Glyph {
  return emitter(part, lettering, 9, {
    body: 'M0 18l9 6l-9 6Z',
    ...labelled([part.outputs[0].net], 9, [24], lettering, 'state'),
    spot: { x: 0, y: 24 },
    height: 54,
  });
}

/** Where it leaves. A flip-flop with more pins than D keeps its box, for it is more than a wire. */
export function nextState(part: Part, lettering: Lettering): Glyph {
  const [net, ...others] = part.carries ?? [];
  if (part.inputs.length > 1 || others.length > 0) return box(part, lettering);
  const text = `next ${labelOf(net, lettering)}`;
  const width = textWidth(text, lettering.size) + 4;
  return {
    width,
    height: 32,
    captions: [{ x: 0, y: 12 - lettering.size / 2, text, anchor: 'start', style: 'pin' }],
    leads: [lead(16, width)],
    outlets: [{ x: width, y: 16 }],
    spot: { x: 0, y: 16 },
    tag: onWire(0, 16),
  };
}
