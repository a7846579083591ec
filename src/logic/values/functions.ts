import type { Value, ValueSystem } from './value.ts';

/** What an `Aig` and a `Bdd` have in common: Boolean functions as values. */
export interface Functions {
  and(a: Value, b: Value): Value;
  xor(a: Value, b: Value): Value;
  mux(select: Value, low: Value, high: Value): Value;
}

/**
 * Evaluates without pessimism, over an `Aig` or a `Bdd`. `unknown` gives the literal or edge of each unknown, the same
 * each time; `remembered(() => aig.input())` makes inputs on demand.
 */
export function functionSystem(functions: Functions, unknown: (index: number) => Value): ValueSystem {
  return {
    unknown,
    and(operands, count) {
      let all = operands[0];
      for (let i = 1; i < count; i++) all = functions.and(all, operands[i]);
      return all;
    },
    xor(operands, count) {
      let parity = operands[0];
      for (let i = 1; i < count; i++) parity = functions.xor(parity, operands[i]);
      return parity;
    },
    mux: (select, low, high) => functions.mux(select, low, high),
  };
}

/** Calls `make` once for each unknown, and keeps the results in `made`. */
export function remembered(make: (index: number) => Value, made: Value[] = []): (index: number) => Value {
  return (index) => {
    made[index] ??= make(index);
    return made[index];
  };
}
