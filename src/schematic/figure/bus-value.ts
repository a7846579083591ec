// A bus's value as text.
import { counted, listed } from '../../base/wording.ts';
import { isFex, NetClass } from '../../logic/values/classes.ts';
import type { NetPaint } from './paint.ts';

export const RADIXES = ['binary', 'hexadecimal', 'decimal', 'signed'] as const;
export type Radix = (typeof RADIXES)[number];

/** After the classes come two more: an X that What if has made 0, and one that it has made 1. */
const TRIED = 6;

/** The classes of a bus's bits, the highest first. One that is absent is not known yet, or hidden. */
export type BusClasses = readonly (number | undefined)[];

export const busClassesOf = (paints: readonly NetPaint[]): BusClasses =>
  paints.map(({ netClass, tried }) => (tried === undefined ? netClass : TRIED + tried));

/** What a digit or a wire shows of several bits. */
export type BusKind = 'known' | 'rex' | 'fex' | 'pex';

export interface Digits {
  readonly text: string;
  readonly kind: BusKind;
}

const MOST_BINARY_DIGITS = 8;
const MOST_HEX_DIGITS = 16;

export const usualRadix = (width: number): Radix => (width > MOST_BINARY_DIGITS ? 'hexadecimal' : 'binary');

export function kindOf(netClass: number | undefined): BusKind {
  if (netClass !== undefined && netClass >= TRIED) return 'rex';
  if (netClass === undefined || netClass < NetClass.Pex) return 'known';
  return isFex(netClass) ? 'fex' : netClass === NetClass.Rex ? 'rex' : 'pex';
}

/** The kinds that occur among the bits, the gravest first. */
export function kindsOf(classes: BusClasses): BusKind[] {
  const kinds = new Set(classes.map(kindOf));
  return (['rex', 'pex', 'fex', 'known'] as const).filter((kind) => kinds.has(kind));
}

const isOne = (bit: number | undefined): boolean => bit === NetClass.One || bit === NetClass.Fex1 || bit === TRIED + 1;

const numberOf = (classes: BusClasses): bigint => BigInt(`0b${classes.map((bit) => Number(isOne(bit))).join('')}`);

/** A false X counts as its true value, and its kind tells it from a known bit. */
function digitOf(classes: BusClasses, base: number, isSigned = false): Digits {
  const [kind] = kindsOf(classes);
  if (classes.includes(undefined)) return { text: '·', kind: 'known' };
  if (classes.includes(NetClass.Rex)) return { text: 'X', kind };
  if (classes.includes(NetClass.Pex)) return { text: '?', kind: 'pex' };
  const number = isSigned ? BigInt.asIntN(classes.length, numberOf(classes)) : numberOf(classes);
  return { text: number.toString(base).toUpperCase(), kind };
}

/** The value in runs of one kind, such as `1X0X` or `0x3X`. Empty while no bit is shown. */
export function digitsOf(classes: BusClasses, radix = usualRadix(classes.length)): Digits[] {
  if (classes.every((bit) => bit === undefined)) return [];
  if (radix === 'decimal' || radix === 'signed') return [digitOf(classes, 10, radix === 'signed')];
  const step = radix === 'binary' ? 1 : 4;
  const runs: Digits[] = step > 1 ? [{ text: '0x', kind: 'known' }] : [];
  for (let end = classes.length % step || step; end <= classes.length; end += step) {
    const { text, kind } = digitOf(classes.slice(Math.max(0, end - step), end), 16);
    if (runs.at(-1)?.kind === kind) runs.push({ text: runs.pop()?.text + text, kind });
    else runs.push({ text, kind });
  }
  return runs;
}

export const valueText = (classes: BusClasses, radix?: Radix): string =>
  digitsOf(classes, radix)
    .map(({ text }) => text)
    .join('');

/** Whether a wire has room for the value. Wide nets that are on no bus make no number, either. */
export const showsValue = (width: number, isBus: boolean): boolean =>
  width <= (isBus ? 4 * MOST_HEX_DIGITS : MOST_BINARY_DIGITS);

/** In place of a value: how many bits are X. */
export function tallyOf(classes: BusClasses): Digits[] {
  const count = classes.filter((bit) => kindOf(bit) !== 'known').length;
  return count > 0 ? [{ text: `${count} X`, kind: kindsOf(classes)[0] }] : [];
}

/** The number of characters that a wire's value takes at most. */
export function valueLength(width: number, isBus: boolean): number {
  if (!showsValue(width, isBus)) return String(width).length + 2;
  return width > MOST_BINARY_DIGITS ? 2 + Math.ceil(width / 4) : width;
}

/** Such as "1X0X, with 1 real X and 1 false X". */
export function describeValue(classes: BusClasses, radix?: Radix): string {
  const words = { rex: 'real X', fex: 'false X', pex: 'unresolved X' };
  const counts = kindsOf(classes).flatMap((kind) =>
    kind === 'known'
      ? []
      : counted(classes.filter((bit) => kindOf(bit) === kind).length, words[kind], `${words[kind]}'s`),
  );
  return (valueText(classes, radix) || 'not shown') + (counts.length > 0 ? `, with ${listed(counts)}` : '');
}
