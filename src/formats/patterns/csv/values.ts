import { InputError, quoted } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';

/** What a spreadsheet or a script writes where a formula failed. These are no comments, and no names of unknowns. */
export const NO_NUMBER = /^(#[A-Z/0]+[!?]|#N\/A|nan|inf(inity)?|null|none|na)$/i;

const BITS = /^[01xzuhl-]+$/i;
const HEXADECIMAL = /^0x[\da-f]+$/i;

/** `0`, `1` or `X`, if the text is a level in any of its usual spellings. */
export function levelOf(text: string): string | undefined {
  if (/^(0([.,]0+)?(e\+?0+)?|l|false)$/i.test(text)) return '0';
  if (/^(1([.,]0+)?(e\+?0+)?|h|true)$/i.test(text)) return '1';
  return /^[xzu-]$/i.test(text) ? 'X' : undefined;
}

/** The bits of a number such as `0x1F`, `0b10x` or Verilog's `8'd200`. */
function numberOf(text: string): string | undefined {
  const [, size, radix = '', written] = /^(?:0|(\d*)'s?)([xhbod])([\da-fxz_]+)$/i.exec(text) ?? [];
  const digits = written?.replaceAll('_', '').replace(/[xz]/gi, 'X');
  if (!digits || (size === undefined && !/[xb]/i.test(radix))) return undefined;
  // Verilog would cut a number down to its size, which is seldom what was meant.
  const within = (bits: string): string | undefined =>
    size && significant(bits).length > Number(size) ? undefined : bits;
  if (/d/i.test(radix)) return /^\d+$/.test(digits) ? within(BigInt(digits).toString(2)) : undefined;
  const length = /b/i.test(radix) ? 1 : /o/i.test(radix) ? 3 : 4;
  const groups = [...digits].map((digit) =>
    digit === 'X' ? 'X'.repeat(length) : Number.parseInt(digit, 16).toString(2).padStart(length, '0'),
  );
  if (groups.some((group) => group.length > length)) return undefined;
  // In Verilog, a leading x fills the number's whole size.
  return digits[0] === 'X' && size
    ? groups
        .join('')
        .padStart(Math.min(Number(size), 1 << 20), 'X')
        .slice(-size)
    : within(groups.join(''));
}

const significant = (bits: string): string => bits.replace(/^0+/, '');

/** Plain digits are refused, because `10` could be two or ten. */
function hintFor(text: string, width: number): string {
  if (/^[01]+$/.test(text))
    return ' A spreadsheet drops leading zeros: format the column as text, or write 0b… or 0x….';
  if (/^\d+$/.test(text)) return ` For a decimal number, write ${width}'d${text}.`;
  return /^[\da-f]+$/i.test(text) ? ` For a hexadecimal number, write 0x${text}.` : '';
}

export type ValueReader = (text: string) => string[];

/**
 * Reads the cells of one column, each into an entry of a pattern file for every bit. On four bits, `0x01` is both a
 * number and bits with an X, so the column's other `texts` decide which. `isName` says which words are unknowns' names.
 */
export function valueReader(
  heading: string,
  width: number,
  texts: readonly string[],
  isName: (text: string) => boolean,
): ValueReader {
  const asBits = (text: string): boolean => text.length === width && BITS.test(text);
  const fits = (text: string): boolean => significant(numberOf(text) ?? '').length <= width;
  const isTwoFaced = (text: string): boolean => asBits(text) && HEXADECIMAL.test(text);
  const hasNumbers = texts.some((text) => HEXADECIMAL.test(text) && !asBits(text));
  const hasBits = texts.some((text) => asBits(text) && !HEXADECIMAL.test(text));
  // Where nothing else tells, a capital X is our own spelling of an unknown, and what is too large is no number.
  const lookLikeBits = (): boolean =>
    texts.filter(isTwoFaced).some((text) => !fits(text)) || !texts.some((text) => isTwoFaced(text) && text[1] === 'x');
  const twoFacedAre = hasNumbers ? (hasBits ? undefined : 'numbers') : hasBits || lookLikeBits() ? 'bits' : undefined;

  return (text) => {
    if (text === '') throw new InputError(`Column ${quoted(heading)} is empty. Write X for an unknown.`);
    if (width === 1 && isName(text)) return [text];
    const level = levelOf(text);
    if (level) return [...level.padStart(width, level === 'X' ? 'X' : '0')];
    if (isTwoFaced(text) && !twoFacedAre)
      throw new InputError(
        `In column ${quoted(heading)}, ${quoted(text)} could be a hexadecimal number or ${width} bits with an X. ` +
          `Write ${width}'h${text.slice(2)} for the number, or 0b${text} for the bits.`,
      );
    if (asBits(text) && !(isTwoFaced(text) && twoFacedAre === 'numbers'))
      return [...text].map((bit) => levelOf(bit) as string);
    // A number without a size that is all x is so on every bit.
    if (/^(0b|'s?[bodh])[xz]$/i.test(text)) return [...'X'.repeat(width)];
    const bits = numberOf(text);
    if (bits !== undefined && fits(text)) return [...significant(bits).padStart(width, '0')];
    const hint = width > 1 && bits === undefined ? hintFor(text, width) : '';
    throw new InputError(`Column ${quoted(heading)} needs ${counted(width, 'bit')}, but has ${quoted(text)}.${hint}`);
  };
}

/** Says which of a table's cells name unknowns: words that are no levels, and levels such as `u` beside a `~u`. */
export function nameTest(texts: readonly string[]): (text: string) => boolean {
  const negated = new Set(texts.filter((text) => /^[~¬]\D/.test(text)).map((text) => text.slice(1)));
  return (text) =>
    /^[~¬]?[\p{L}_]\S*$/u.test(text) &&
    !/^x$/i.test(text) &&
    !NO_NUMBER.test(text) &&
    (!levelOf(text) || negated.has(text));
}
