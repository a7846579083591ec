import type { Random } from '../../src/base/random.ts';
import type { Functions } from '../../src/logic/values/functions.ts';

export const VARIABLES = 6;
export const ROWS = 2 ** VARIABLES;
export const ALL = (1n << BigInt(ROWS)) - 1n;

export const bit = (table: bigint, row: number) => Number((table >> BigInt(row)) & 1n);

export function tableOf(valueAt: (row: number) => number) {
  let table = 0n;
  for (let row = 0; row < ROWS; row++) table |= BigInt(valueAt(row)) << BigInt(row);
  return table;
}

/** Random functions of `inputs`, each with its truth table. */
export function randomFunctions(functions: Functions, inputs: number[], random: Random, count: number) {
  const made = [
    { value: 0, table: 0n },
    ...inputs.map((value, i) => ({ value, table: tableOf((row) => (row >> i) & 1) })),
  ];
  const pick = () => {
    const { value, table } = random.pick(random.below(2) ? made : made.slice(-5));
    return random.below(2) ? { value, table } : { value: value ^ 1, table: table ^ ALL };
  };
  for (let i = 0; i < count; i++) {
    const [a, b, c] = [pick(), pick(), pick()];
    const kind = random.below(4);
    if (kind === 0) made.push({ value: functions.xor(a.value, b.value), table: a.table ^ b.table });
    else if (kind === 1)
      made.push({ value: functions.mux(a.value, b.value, c.value), table: (~a.table & b.table) | (a.table & c.table) });
    else made.push({ value: functions.and(a.value, b.value), table: a.table & b.table });
  }
  return { made, pick };
}
