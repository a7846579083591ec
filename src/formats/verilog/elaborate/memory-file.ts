import { InputError, quoted } from '../../../base/errors.ts';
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
  const fileName = textOf(ownBits(context.operand(path)));
  const file = findFile(fileName, line);
  if (!file) {
    context.warn(`The file ${quoted(fileName)} is not there, so ${quoted(signal.name)} starts unknown.`);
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
  readMemoryFile(file, name.endsWith('h') ? 4 : 1, [first, last], (address, digits) => {
    for (let at = 0; at < element.width; at++) {
      const [digit, offset] = [digits.at(-1 - at) ?? '0', positionOf(range, address) * element.width + at];
      context.state.set(keyOf(signal, offset), {
        signal,
        offset,
        data: digit === 'x' ? unknown : level(digit === '1'),
        enable: ONE,
      });
    }
  });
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
): void {
  const valid = bitsPerDigit === 1 ? /^[01xz?]+$/i : /^[\da-fxz?]+$/i;
  let [address, line] = [first, 1];
  for (const [token] of text.matchAll(/\n|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[^\s/]+|\//g)) {
    line += token.split('\n').length - 1;
    if (/^(\n|\/[/*])/.test(token)) continue;
    const digits = token.replaceAll('_', '');
    const isInRange = (): boolean => address >= Math.min(first, last) && address <= Math.max(first, last);
    if (/^@[\da-f]+$/i.test(digits)) {
      address = Number.parseInt(digits.slice(1), 16);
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
    address += first <= last ? 1 : -1;
  }
}
