import type { Count } from '../../solvers/count/counter.ts';

export const NEVER: Count = { models: 0n, variables: 0 };
export const ALWAYS: Count = { models: 1n, variables: 0 };

export const exceeds = (a: Count, b: Count): boolean =>
  a.models << BigInt(b.variables) > b.models << BigInt(a.variables);

/** The share of models in lowest terms: `3/8`, `0/1`, `1/1`. */
export function fractionText({ models, variables }: Count): string {
  if (models === 0n) return '0/1';
  const common = models & -models;
  return `${models / common}/${(1n << BigInt(variables)) / common}`;
}

/** The share of models as a number. Both sides of the fraction may be far beyond the range of one. */
export function fractionValue({ models, variables }: Count): number {
  const dropped = Math.max(0, models.toString(2).length - 64);
  return (Number(models >> BigInt(dropped)) / 2 ** 64) * 2 ** (dropped + 64 - variables);
}
