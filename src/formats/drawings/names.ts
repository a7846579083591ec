import type { Design } from '../../elaborate/design.ts';
import type { Bit, FlatDrawing, Instance } from './flat.ts';
import { drives, type Pin, type SheetPart } from './sheet.ts';
import type { Line } from './wiring.ts';

export const bitName = (name: string, index: number, width: number): string =>
  width === 1 ? name : `${name}[${index}]`;

/** The name of the signal on one pin of a part: the part's own, if no other pin competes for it. */
export function pinName(instance: Instance, part: SheetPart, pin: Pin): string {
  const name = instance.path + instance.names.get(part);
  const main = part.pins.filter(drives)[0];
  const isOwn = part.pins.length === 1 || (pin === main && (pin.name === 'Q' || part.pins.filter(drives).length === 1));
  return isOwn ? name : `${name}${part.terminal ? '_' : '.'}${pin.name}`;
}

/** Which pins name their wires, the best first. */
const NAMERS: readonly ((part: SheetPart, pin: Pin) => boolean)[] = [
  ({ terminal, label }) => terminal?.isInput === false && label !== '',
  ({ naming, label, probed }, pin) => naming !== undefined && label !== '' && (probed ?? pin.name) === pin.name,
  (_, pin) => drives(pin),
];

/**
 * Gives every bit a net. A bit takes the name that it has on the outermost sheet that names it, and on one sheet an
 * output's name goes before a tunnel's, and that before its driver's. The circuit's terminals have theirs already.
 */
export function nameBits(design: Design, flat: FlatDrawing): void {
  const give = (bits: readonly Bit[], name: string): void => {
    for (const [index, bit] of bits.entries()) bit.net ??= design.newNet(bitName(name, index, bits.length));
  };
  const offer = (instance: Instance, isNamer: (typeof NAMERS)[number]): void => {
    for (const part of instance.parts)
      for (const pin of part.pins)
        if (isNamer(part, pin)) give(flat.bitsOf(instance, pin), pinName(instance, part, pin));
  };
  for (const instance of flat.instances) for (const isNamer of NAMERS) offer(instance, isNamer);
  for (const instance of flat.instances) offer(instance, (_, { role }) => role === 'guessed');
  for (const instance of flat.instances) offer(instance, ({ terminal }) => terminal !== undefined);
  for (const instance of flat.instances) offer(instance, () => true);
}

/** What to call a wire of several bits, by the same order of preference. */
export function lineName(instance: Instance, { ends }: Line): string | undefined {
  const namers = [({ terminal }: SheetPart) => terminal?.isInput === true, ...NAMERS];
  for (const isNamer of namers) {
    const end = ends.find(({ part, pin }) => isNamer(part, pin));
    if (end) return pinName(instance, end.part, end.pin);
  }
  return undefined;
}
