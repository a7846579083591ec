// The distinctive shapes of IEEE Std 91.
import { type Caption, circle, type Point, rectangle, shortened, textWidth } from '../geometry.ts';
import type { GateSymbol, Part, Pin } from '../parts.ts';
import { type Glyph, type Lettering, labelled, lead, MARGIN, PITCH, spread } from './glyph.ts';

const BUBBLE = 4;
/** How far the back of an OR gate bulges inwards. */
const HOLLOW = 9;
const XOR_GAP = 7;

const netsOf = (part: Part): string[] => part.outputs.map((pin) => pin.net);

const above = (x: number): Glyph['tag'] => ({ x, y: MARGIN - 9, anchor: 'middle' });

const pinCaption = (text: string, x: number, y: number, anchor: Caption['anchor']): Caption => ({
  x,
  y,
  text,
  anchor,
  style: 'pin',
});

export function gate(part: Part, lettering: Lettering): Glyph {
  const symbol = part.symbol as GateSymbol;
  const count = part.inputs.length;
  const isTriangle = symbol === 'buf' || symbol === 'not';
  // The body grows with its inputs up to eight; beyond that its back grows wings, as on a data sheet.
  const half = isTriangle ? 14 : count > 2 ? ((Math.min(count, 8) - 1) * PITCH) / 2 + 7 : 21;
  const nose = Math.min(half, 37);
  const reach = Math.max(half, ((count - 1) * PITCH) / 2);
  // An inverter is slim enough to sit on a straight wire to a pin while another wire passes to the next pin.
  // A gate with a title gets the same room above as below, for the layout centres its pins.
  const middle = part.title ? reach + lettering.size + 3 : isTriangle ? 20 : reach + MARGIN;
  const [top, bottom] = [middle - half, middle + half];
  const left = symbol === 'xor' || symbol === 'xnor' ? XOR_GAP : 0;
  const isRound = symbol === 'and' || symbol === 'nand';
  const tip = left + (isTriangle ? 28 : nose + (isRound ? 27 : 31));
  const back = (x: number): string => `Q${x + 2 * HOLLOW} ${middle} ${x} ${top}`;
  const bend = left + (tip - left) * 0.68;
  let body = `M${left} ${top}Q${bend} ${top} ${tip} ${middle}Q${bend} ${bottom} ${left} ${bottom}${back(left)}Z`;
  if (isRound) body = `M0 ${top}H${tip - nose}a${nose} ${half} 0 0 1 0 ${2 * half}H0Z`;
  if (isTriangle) body = `M0 ${top}L${tip} ${middle}L0 ${bottom}Z`;
  const inverts = ['not', 'nand', 'nor', 'xnor'].includes(symbol);
  if (inverts) body += circle(tip + BUBBLE, middle, BUBBLE);
  const wings = reach > half ? `M0 ${middle - reach - 4}V${top}M0 ${bottom}V${middle + reach + 4}` : '';
  const depth = (y: number): number =>
    isRound || isTriangle ? 0 : Math.round(HOLLOW * Math.max(0, 1 - ((y - middle) / half) ** 2));
  const heights = spread(count, middle);
  // The bubble lies on the wire, in the clear space before the gate.
  for (const [i, y] of heights.entries()) if (part.inputs[i].inverted) body += circle(depth(y) - BUBBLE, y, BUBBLE);
  const foot = middle + reach + lettering.size / 2 + 3;
  const titled = labelled(netsOf(part), tip + (inverts ? 2 * BUBBLE : 0), [middle], lettering);
  const title = shortened(part.title ?? '', 12);
  return {
    height: 2 * middle,
    body,
    captions: title ? [pinCaption(title, 0, foot, 'start')] : [],
    lines: (left > 0 ? `M0 ${bottom}${back(0)}` : '') + wings,
    leads: heights.map((y) => lead(y, depth(y))),
    commutes: count > 1 && !part.inputs.some((pin) => pin.inverted),
    ...titled,
    width: Math.max(titled.width, textWidth(title, lettering.size)),
    spot: { x: left + (isTriangle ? 10 : 25), y: middle },
    tag: { x: tip / 2, y: top - 11, anchor: 'middle' },
  };
}

/** The select comes in from below. */
export function multiplexer(part: Part, lettering: Lettering): Glyph {
  return {
    height: 92,
    body: 'M0 8l30 14v36l-30 14Z',
    captions: [pinCaption('0', 4, 28, 'start'), pinCaption('1', 4, 52, 'start')],
    leads: [[...lead(88, 15), { x: 15, y: 65 }], lead(28, 0), lead(52, 0)],
    ...labelled(netsOf(part), 30, [40], lettering),
    spot: { x: 19, y: 40 },
    tag: { x: 15, y: 0, anchor: 'middle' },
  };
}

const isEnable = (pin: Pin): boolean => /^(T?EN?|OE|C|G)\d*_?[NB]?$/i.test(pin.name ?? '');

const buffer = (y: number): string => `M0 ${y - 14}l28 14l-28 14Z`;

/** From below, into the side of the buffer at height `y`. */
const enableLead = (y: number): Point[] => [...lead(y + PITCH, 14), { x: 14, y: y + 7 }];

export function tristate(part: Part, lettering: Lettering): Glyph {
  if (part.inputs.length !== 2 || part.outputs.length !== 1) return box(part, lettering);
  const leads = [lead(28, 0), enableLead(28)];
  return {
    height: 60,
    body: buffer(28),
    leads: isEnable(part.inputs[0]) ? leads.reverse() : leads,
    ...labelled(netsOf(part), 28, [28], lettering),
    spot: { x: 10, y: 28 },
    tag: above(14),
  };
}

/** A bar that collects its drivers. A driver that has an enable is drawn as the three-state buffer that it is. */
export function bus(part: Part, lettering: Lettering): Glyph {
  const bar = part.inputs.some(isEnable) ? 44 : 0;
  const leads: Point[][] = [];
  const taps: number[] = [];
  let [body, lines, y] = ['', '', MARGIN + 14];
  part.inputs.forEach((pin, i) => {
    const next = part.inputs.at(i + 1);
    if (isEnable(pin) && i > 0) leads.push(enableLead(y - PITCH));
    else if (next && isEnable(next)) {
      leads.push(lead(y, 0));
      body += buffer(y);
      lines += `M28 ${y}H${bar}`;
    } else leads.push(lead(y, bar));
    if (!isEnable(pin) || i === 0) taps.push(y);
    y += PITCH;
  });
  const [top, bottom] = [MARGIN + 2, (taps.at(-1) ?? y) + 12];
  return {
    height: y,
    body: body + rectangle(bar, top, 6, bottom - top),
    lines,
    leads,
    ...labelled(netsOf(part), bar + 6, [(top + bottom) / 2], lettering),
    spot: { x: bar + 3, y: top },
    tag: above(bar / 2),
  };
}

/** A rectangle with named pins: a flip-flop, latch, memory, black box or library cell. */
export function box(part: Part, lettering: Lettering): Glyph {
  const { symbol } = part;
  const isClocked = symbol === 'flip-flop' || symbol === 'next-state';
  const title = isClocked ? '' : shortened(part.title ?? '', 16);
  const wedge = isClocked ? part.inputs.findIndex((pin) => pin.clock) : -1;
  const inputs = part.inputs.map((pin, i) =>
    i === wedge ? '' : shortened(pin.name ?? (symbol === 'box' ? '' : 'D'), 12),
  );
  const outputs = part.carries?.map(() => '') ?? part.outputs.map((pin) => shortened(pin.name ?? 'Q', 12));
  const widest = (names: string[]): number => Math.max(0, ...names.map((name) => textWidth(name, lettering.size)));
  const right = Math.max(46, widest(inputs) + widest(outputs) + 18, textWidth(title, lettering.size) + 14);
  const first = MARGIN + (title ? 21 + lettering.size : 15);
  const rows = Math.max(inputs.length + (isClocked && wedge < 0 ? 1 : 0), 2 * outputs.length - 1, 1);
  const bottom = first + (rows - 1) * PITCH + 15;
  const clock = bottom - 15;
  const inputHeights = inputs.map((_, i) =>
    i === wedge ? clock : first + (wedge >= 0 && i > wedge ? i - 1 : i) * PITCH,
  );
  const outputHeights = outputs.map((_, i) => first + 2 * i * PITCH);
  const nets = part.carries ?? netsOf(part);
  const unlabelled = part.carries ? new Set(nets) : lettering.unlabelled;
  const shelf =
    symbol === 'memory' ? `M0 ${MARGIN + 8 + lettering.size}H${right}M4 ${bottom}v4H${right + 4}V${MARGIN + 4}h-4` : '';
  return {
    height: bottom + MARGIN,
    body:
      rectangle(0, MARGIN, right, bottom - MARGIN) +
      (part.inputs[wedge]?.inverted ? circle(-BUBBLE, clock, BUBBLE) : ''),
    lines: isClocked ? `M0 ${clock - 6}l9 6l-9 6` : shelf,
    broken: symbol === 'black-box',
    captions: [
      pinCaption(title, right / 2, MARGIN + 4 + lettering.size / 2, 'middle'),
      ...inputs.map((name, i) => pinCaption(name, 5, inputHeights[i], 'start')),
      ...outputs.map((name, i) => pinCaption(name, right - 5, outputHeights[i], 'end')),
    ].filter(({ text }) => text !== ''),
    leads: inputHeights.map((y) => lead(y, 0)),
    ...labelled(nets, right, outputHeights, { ...lettering, unlabelled }, symbol === 'flip-flop' ? 'state' : 'plain'),
    spot: { x: right / 2 + 2, y: bottom - 14 },
    tag: above(right / 2),
  };
}
