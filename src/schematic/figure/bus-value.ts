// A bus's value as text, and a typed value as bits.
import { InputError, quoted } from '../../base/errors.ts';
import { counted, listed } from '../../base/wording.ts';
import { isFex, NetClass } from '../../logic/values/classes.ts';

export const RADIXES = ['binary', 'hexadecimal', 'decimal', 'signed'] as const;
export type Radix = (typeof RADIXES)[number];

/** The classes of a bus's bits, the highest first. One that is absent is not known yet, or hidden. */
export type BusClasses = readonly (NetClass | undefined)[];

/** What a digit or a wire shows of several bits. */
export type BusKind = 'known' | 'rex' | 'fex' | 'pex';

export interface Digits {
  readonly text: string;
  readonly kind: BusKind;
}

const MOST_BINARY_DIGITS = 8;
const MOST_HEX_DIGITS = 16;

export const usualRadix = (width: number): Radix => (width > MOST_BINARY_DIGITS ? 'hexadecimal' : 'binary');

export function kindOf(netClass: NetClass | undefined): BusKind {
  if (netClass === undefined || netClass < NetClass.Pex) return 'known';
  return isFex(netClass) ? 'fex' : netClass === NetClass.Rex ? 'rex' : 'pex';
}

/** The kinds that occur among the bits, the gravest first. */
export function kindsOf(classes: BusClasses): BusKind[] {
  const kinds = new Set(classes.map(kindOf));
  return (['rex', 'pex', 'fex', 'known'] as const).filter((kind) => kinds.has(kind));
}

const isOne = (netClass: NetClass | undefined): boolean => netClass === NetClass.One || netClass === NetClass.Fex1;

const numberOf = (classes: BusClasses): bigint => BigInt(`0b${classes.map((bit) => Number(isOne(bit))).join('')}`);

/** A false X counts as its true value, and its kind tells it from a known bit. */
function digitOf(classes: BusClasses, base: number, isSigned = false): Digits {
  const [kind] = kindsOf(classes);
  if (classes.includes(undefined)) return { text: '·', kind: 'known' };
  if (kind === 'rex' || kind === 'pex') return { text: kind === 'rex' ? 'X' : '?', kind };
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

/**
 * A typed value as `width` characters of 0, 1 and X. Digits are binary if there is one for each bit or an X among
 * them, and otherwise decimal; `0x` and `0b` say so outright. One X makes all bits unknown.
 */
export function bitsOfValue(typed: string, width: number): string {
  const text = typed.replace(/[\s_]/g, '');
  const hexDigit = (digit: string): string =>
    /x/i.test(digit) ? 'XXXX' : Number.parseInt(digit, 16).toString(2).padStart(4, '0');
  let bits: string | undefined;
  // `0x1` is hexadecimal, and `0X1` binary, as each is shown.
  const hex = /^(?:0x|\d*'h)([\da-fA-FxX]+)$/.exec(text)?.[1];
  if (/^x$/i.test(text)) bits = 'X'.repeat(width);
  else if (
    /^[01x]+$/i.test(text) &&
    text.length === width &&
    (hex === undefined || hex.length !== Math.ceil(width / 4))
  )
    bits = text;
  else if (hex)
    bits = [...hex]
      .map(hexDigit)
      .join('')
      .replace(/^X{1,3}/, (top) => top.slice(Math.max(0, 4 * hex.length - width)));
  else if (/^-?\d+$/.test(text)) {
    const number = BigInt(text);
    const fits = number >= 0n || BigInt.asIntN(width, number) === number;
    bits = fits ? (number < 0n ? BigInt.asUintN(width, number) : number).toString(2) : '1'.repeat(width + 1);
  } else bits = /^(?:0b|\d*'b)?([01x]+)$/i.exec(text)?.[1];
  if (bits === undefined) throw new InputError(`Expected a value such as 12, 0xC or 1X0X, but found ${quoted(typed)}.`);
  const significant = bits.toUpperCase().replace(/^0+/, '');
  if (significant.length > width) throw new InputError(`${quoted(typed)} does not fit in ${counted(width, 'bit')}.`);
  return significant.padStart(width, '0');
}
