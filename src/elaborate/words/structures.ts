/**
 * The adder, divider and shifter of every format. Verilog and the drawings build them from parts that agree on 0 and 1 but
 * not on X, so each brings its own parts.
 */

export interface Parts<Bit> {
  readonly zero: Bit;
  readonly one: Bit;
  word(width: number, bitAt: (index: number) => Bit): Bit[];
  mux(select: Bit, low: Bit, high: Bit): Bit;
  fullAdder(x: Bit, y: Bit, carryIn: Bit): readonly [sum: Bit, carry: Bit];
  /** Whether a divider leaves out the remainder's upper bits while they must be 0. They are then never X. */
  readonly narrowsRemainder: boolean;
}

/** A ripple-carry adder. `carries[i]` leaves position `i`. */
export function rippleAdder<Bit>(
  parts: Parts<Bit>,
  a: readonly Bit[],
  b: readonly Bit[],
  carryIn: Bit,
): { sum: Bit[]; carries: Bit[] } {
  const carries: Bit[] = [];
  const sum = parts.word(a.length, (index) => {
    const [bit, carry] = parts.fullAdder(a[index], b[index], index === 0 ? carryIn : carries[index - 1]);
    carries.push(carry);
    return bit;
  });
  return { sum, carries };
}

/**
 * Restoring division without signs, by a divisor of `width` bits. Each row asks `complement` for the inverse of the divisor,
 * one bit wider, and passes its quotient bit through `keep`.
 */
export function restoringDivider<Bit>(
  parts: Parts<Bit>,
  dividend: readonly Bit[],
  width: number,
  complement: () => readonly Bit[],
  keep: (fits: Bit) => Bit = (fits) => fits,
): { quotient: Bit[]; remainder: Bit[] } {
  const quotient: Bit[] = [];
  let remainder = parts.word(width, () => parts.zero);
  for (const bit of dividend.toReversed()) {
    const partial = [bit, ...remainder];
    const { sum, carries } = rippleAdder(parts, partial, complement(), parts.one);
    const fits = keep(carries[width]);
    // After k rows the remainder has at most k bits.
    remainder = parts.word(width, (index) =>
      parts.narrowsRemainder && index > quotient.length ? parts.zero : parts.mux(fits, partial[index], sum[index]),
    );
    quotient.push(fits);
  }
  return { quotient: quotient.reverse(), remainder };
}

/** One row of multiplexers for each bit of `amount`. `moved` gives the bit that comes to `index` over that row's distance. */
export function barrelShifter<Bit>(
  parts: Parts<Bit>,
  word: readonly Bit[],
  amount: readonly Bit[],
  moved: (before: readonly Bit[], index: number, distance: number) => Bit,
): readonly Bit[] {
  return amount.reduce(
    (before: readonly Bit[], select, row) =>
      select === parts.zero
        ? before
        : parts.word(word.length, (index) => parts.mux(select, before[index], moved(before, index, 2 ** row))),
    word,
  );
}
