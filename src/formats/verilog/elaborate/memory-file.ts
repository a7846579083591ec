import { InputError, quoted } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { level, ONE } from '../../../elaborate/words/gates.ts';
import type { SourceFile } from '../../source.ts';
import { type Context, integer, ownBits, textOf } from '../expressions/context.ts';
import { partOf } from '../expressions/parts.ts';
import { Signal } from '../expressions/signal.ts';
import { keyOf } from '../expressions/state.ts';
import { positionOf, rangeOf } from '../expressions/types.ts';
import type { Call } from '../syntax/tree.ts';

/** Finds the file that the statement at `line` names. */
export type FindFile = (path: string, line: number) => SourceFile | undefined;

/** Carries out `$readmemh` or `$readmemb`. */
export function loadMemory(
  context: Context,
  findFile: FindFile,
  { name, line, actuals: [path, target, ...bounds] }: Call,
): void {
  const { whole: signal, steps } = partOf(context, target ?? context.fail(`${name} takes a file and a memory.`));
  const element =
    signal instanceof Signal && signal.type.isUnpacked && steps.length === 0 ? signal.type.element : undefined;
  if (!(signal instanceof Signal) || !element || element.isUnpacked || path === undefined)
    throw context.fail(`${name} takes a file and an array with one dimension.`);
  context.checkTarget(signal);
  const fileName = textOf(ownBits(context.operand(path)));
  const file = findFile(fileName, line);
  if (!file) {
    context.warn(`The file ${quoted(fileName)} is not there, so ${quoted(signal.name)} starts unknown.`);
    const { state } = context;
    const unknown = context.gates.unknown('x in a file');
    for (const [key, held] of state.held)
      if (held.signal === signal) state.set(key, { ...held, data: unknown, value: undefined });
    signal.initial?.fill(2);
    return;
  }
  const range = rangeOf(signal.type);
  const ends = [Math.min(...range), Math.max(...range)];
  const [first, last] = ends.map((end, at) =>
    bounds[at] === undefined ? end : integer(context, bounds[at], 'An address'),
  );
  if ([first, last].some((address) => address < ends[0] || address > ends[1]))
    context.fail('The address is outside the memory.');
  const unknown = context.gates.unknown('x in a file');
  let tooWide = 0;
  const { words, surplus, jumps } = readMemoryFile(
    file,
    name.endsWith('h') ? 4 : 1,
    [first, last],
    (address, digits) => {
      if (digits.slice(0, -element.width).includes('1')) tooWide++;
      for (let at = 0; at < element.width; at++) {
        const [digit, offset] = [digits.at(-1 - at) ?? '0', positionOf(range, address) * element.width + at];
        context.state.set(keyOf(signal, offset), {
          signal,
          offset,
          data: digit === 'x' ? unknown : level(digit === '1'),
          enable: ONE,
        });
      }
    },
  );
  const [source, memory, room] = [quoted(fileName), quoted(signal.name), Math.abs(last - first) + 1];
  if (tooWide > 0)
    context.warn(
      `${source} has ${counted(tooWide, 'word')} wider than the ${counted(element.width, 'bit')} of ${memory}. Only the lowest bits are kept.`,
    );
  if (surplus > 0)
    context.warn(`${source} has ${counted(surplus, 'word')} more than fit in ${memory}. The rest is left out.`);
  else if (words < room && !jumps && bounds[1] !== undefined)
    context.warn(
      `${source} has only ${counted(words, 'word')} for the ${room} addresses of ${memory} that this names.`,
    );
}

/**
 * Calls `store` for each word in a file for `$readmemh` or `$readmemb`, with its digits in binary, the highest first.
 * Addresses run from `first` towards `last`, and an `@` moves on to another.
 */
function readMemoryFile(
  { name, text }: SourceFile,
  bitsPerDigit: number,
  [first, last]: readonly [number, number],
  store: (address: number, digits: string) => void,
): { words: number; surplus: number; jumps: boolean } {
  const found = { words: 0, surplus: 0, jumps: false };
  const valid = bitsPerDigit === 1 ? /^[01xz?]+$/i : /^[\da-fxz?]+$/i;
  let [address, line] = [first, 1];
  for (const [token] of text.matchAll(/\n|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[^\s/]+|\//g)) {
    line += token.split('\n').length - 1;
    if (/^(\n|\/[/*])/.test(token)) continue;
    const digits = token.replaceAll('_', '');
    const isInRange = (): boolean => address >= Math.min(first, last) && address <= Math.max(first, last);
    if (/^@[\da-f]+$/i.test(digits)) {
      address = Number.parseInt(digits.slice(1), 16);
      found.jumps = true;
      if (!isInRange()) throw new InputError(`The address ${quoted(token)} is outside the memory.`, name, line);
      continue;
    }
    if (!valid.test(digits))
      throw new InputError(
        `${quoted(token)} is no ${bitsPerDigit === 1 ? 'binary' : 'hexadecimal'} number.`,
        name,
        line,
      );
    const binary = (digit: string): string =>
      /[xz?]/i.test(digit)
        ? 'x'.repeat(bitsPerDigit)
        : Number.parseInt(digit, 16).toString(2).padStart(bitsPerDigit, '0');
    if (isInRange()) store(address, [...digits].map(binary).join(''));
    found[isInRange() ? 'words' : 'surplus']++;
    address += first <= last ? 1 : -1;
  }
  return found;
}
