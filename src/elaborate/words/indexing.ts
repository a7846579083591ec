// Reading and writing at an index that is a signal.
import { trimmed } from './arithmetic.ts';
import { type Bit, type Gates, ONE, type Word, ZERO } from './gates.ts';

export interface Index {
  readonly bits: Word;
  readonly isSigned: boolean;
  /** The values that select something. */
  readonly lowest: number;
  readonly highest: number;
}

/** An index without the bits that no value in range needs, and whether those bits put it out of range. */
export function narrowed(gates: Gates, { bits, isSigned, lowest, highest }: Index): { lines: Word; isOutside: Bit } {
  const needed = Math.max(1, Math.ceil(Math.log2(Math.max(Math.abs(lowest), Math.abs(highest)) + 1)));
  const own = trimmed(bits, isSigned);
  if (!isSigned) return { lines: own.slice(0, needed), isOutside: gates.or(own.slice(needed)) };
  const [lines, above] = [own.slice(0, needed + 1), own.slice(needed + 1)];
  return { lines, isOutside: gates.or(above.map((bit) => gates.xor([bit, own[needed]]))) };
}

/** Walks the tree of the index's values, without the branches that a constant bit or the range rules out. */
function walk<Result>(
  { isSigned, lowest, highest }: Index,
  lines: Word,
  leaf: (value: number) => Result,
  outside: () => Result,
  join: (select: Bit, low: () => Result, high: () => Result) => Result,
): Result {
  const below = (count: number, first: number): Result => {
    if (first > highest || first + 2 ** count <= lowest) return outside();
    return count === 0 ? leaf(first) : split(count - 1, first, 2 ** (count - 1));
  };
  const split = (line: number, first: number, weight: number): Result => {
    const [low, high] = [(): Result => below(line, first), (): Result => below(line, first + weight)];
    return lines[line] === ZERO ? low() : lines[line] === ONE ? high() : join(lines[line], low, high);
  };
  const top = lines.length - 1;
  return split(top, 0, isSigned ? -(2 ** top) : 2 ** top);
}

/** The word that `option` gives for the value of `index`, or `outside` where that is out of range. */
export function pick(gates: Gates, index: Index, option: (value: number) => Word, outside: Word): Word {
  const { lines, isOutside } = narrowed(gates, index);
  const inRange = walk(
    index,
    lines,
    option,
    () => outside,
    (select, low, high) => gates.choose(select, low(), high()),
  );
  return gates.choose(isOutside, inRange, outside);
}

/** Calls `visit` with each value in range that `index` can have, and the condition that it has it. */
export function decode(gates: Gates, index: Index, when: Bit, visit: (value: number, condition: Bit) => void): void {
  const { lines, isOutside } = narrowed(gates, index);
  const literals = [when, gates.not(isOutside)];
  const assuming = (literal: Bit, go: () => void): void => {
    literals.push(literal);
    go();
    literals.pop();
  };
  walk<void>(
    index,
    lines,
    (value) => visit(value, gates.and(literals)),
    () => undefined,
    (select, low, high) => {
      assuming(gates.not(select), low);
      assuming(select, high);
    },
  );
}
