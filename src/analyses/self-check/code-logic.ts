import { having, negated } from '../../base/literal.ts';
import type { Aig, AigLiteral } from '../../solvers/aig/aig.ts';
import type { Check, Code } from './code.ts';

/** A literal for each port. */
export type Ports = (port: number) => AigLiteral;

/** Joins neighbours level by level, so that the tree is as shallow as can be. `items` is not empty. */
export function balanced<T>(items: readonly T[], join: (a: T, b: T) => T): T {
  let level = items;
  while (level.length > 1) {
    const below = level;
    level = below.flatMap((item, i) => (i % 2 === 1 ? [] : [i + 1 < below.length ? join(item, below[i + 1]) : item]));
  }
  return level[0];
}

export const parityOf = (aig: Aig, bits: readonly AigLiteral[]): AigLiteral =>
  bits.length === 0 ? 0 : balanced(bits, (a, b) => aig.xor(a, b));

/** The binary digits of a weighted sum, lowest first, from a tree of full adders. */
function digitsOf(aig: Aig, bits: readonly AigLiteral[], shifts: readonly number[]): AigLiteral[] {
  const columns: AigLiteral[][] = [];
  const put = (shift: number, bit: AigLiteral): void => {
    while (columns.length <= shift) columns.push([]);
    columns[shift].push(bit);
  };
  for (const [i, bit] of bits.entries()) put(shifts[i], bit);
  for (const [shift, column] of columns.entries())
    while (column.length > 1) {
      const [a, b, c = 0] = column.splice(0, 3);
      const half = aig.xor(a, b);
      column.push(aig.xor(half, c));
      put(shift + 1, aig.or(aig.and(a, b), aig.and(half, c)));
    }
  return columns.map(([digit = 0]) => digit);
}

function holds(aig: Aig, check: Check, value: Ports): AigLiteral {
  const bits = check.ports.map(value);
  if (check.kind === 'checker') return parityOf(aig, bits) ^ (bits.length === 1 ? 1 : 0);
  if (check.kind === 'parity') return having(parityOf(aig, bits), check.total);
  return aig.andAll(digitsOf(aig, bits, check.shifts).map((digit, shift) => digit ^ (~(check.total >> shift) & 1)));
}

export const isCodeWord = (aig: Aig, code: Code, value: Ports): AigLiteral =>
  aig.andAll(code.map((check) => holds(aig, check, value)));

/** What the checker makes of a faulty word, where the good word is known to be in the code. */
export interface Judgement {
  readonly accepted: AigLiteral;
  /** Always 1 then, but a solver would have to prove that again for each fault. */
  readonly given: AigLiteral;
}

/** Ports that have the same literal in both words cancel, so the formula holds only what the fault reaches. */
export function judge(aig: Aig, code: Code, good: Ports, faulty: Ports): Judgement {
  let [accepted, given] = [1, 1];
  const changes = (port: number): boolean => good(port) !== faulty(port);
  for (const check of code) {
    const ports = check.ports.filter(changes);
    if (ports.length === 0) continue;
    if (check.kind === 'checker') {
      accepted = aig.and(accepted, holds(aig, check, faulty));
      given = aig.and(given, holds(aig, check, good));
    } else if (check.kind === 'parity') {
      const errors = ports.map((port) => aig.xor(good(port), faulty(port)));
      accepted = aig.and(accepted, negated(parityOf(aig, errors)));
    } else {
      // Counting the bits that rise and those that fall shows a solver at once that a one-way error is caught.
      const shifts = check.shifts.filter((_, i) => changes(check.ports[i]));
      const [rises, falls] = [0, 1].map((from) => {
        const moves = ports.map((port) => aig.and(having(good(port), from), faulty(port) ^ from));
        return digitsOf(aig, moves, shifts);
      });
      accepted = aig.and(accepted, aig.andAll(rises.map((digit, shift) => negated(aig.xor(digit, falls[shift])))));
    }
  }
  return { accepted, given };
}
