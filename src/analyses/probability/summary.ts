import type { Estimate } from './estimate.ts';
import type { Chance, FaultCounts } from './probability.ts';

export const DEFAULT_THRESHOLD = 0.9;

export type Group = 'always' | 'sometimes' | 'never' | 'undecided';

/** Shares of all faults, by what a possibly detected fault earns. */
export interface Coverage {
  readonly noCredit: number;
  readonly halfCredit: number;
  /** Its probability, or its estimate where it is undecided. */
  readonly weighted: number;
  /** All, if its probability reaches the threshold; for an estimate, the whole interval must. */
  readonly aboveThreshold: number;
}

export interface ProbabilitySummary extends FaultCounts, Readonly<Record<Group, number>> {
  readonly threshold: number;
  readonly coverage: Coverage;
}

export function groupOf({ probability }: Chance): Group {
  if (probability === undefined) return 'undecided';
  if (probability === '1/1') return 'always';
  return probability === '0/1' ? 'never' : 'sometimes';
}

/** A possibly detected fault that has no result yet is undecided, and earns nothing but the customary half. */
export function summarize(counts: FaultCounts, chances: readonly Chance[], threshold: number): ProbabilitySummary {
  const { faults, detected, possiblyDetected } = counts;
  const size = (group: Group): number => chances.filter((chance) => groupOf(chance) === group).length;
  const [always, sometimes, never] = [size('always'), size('sometimes'), size('never')];
  // Sorted, so that the rounding is the same in whatever order shards bring the values.
  const weight = Float64Array.from(chances, (chance) => chance.value)
    .sort()
    .reduce((sum, value) => sum + value, 0);
  const likely =
    threshold === 1 ? always : chances.filter((each) => (each.estimate?.low ?? each.value) >= threshold).length;
  const share = (credit: number): number => (faults === 0 ? 0 : (detected + credit) / faults);
  return {
    faults,
    detected,
    possiblyDetected,
    always,
    sometimes,
    never,
    undecided: possiblyDetected - always - sometimes - never,
    threshold,
    coverage: {
      noCredit: share(0),
      halfCredit: share(possiblyDetected / 2),
      weighted: share(weight),
      aboveThreshold: share(likely),
    },
  };
}

/** Three significant digits, except that only certainty is written as 0% or 100%. */
export function percentText(value: number, certain = true): string {
  if (value < 0.0001 && !(certain && value === 0)) return '<0.01%';
  if (value > 0.999 && !(certain && value === 1)) return '>99.9%';
  return `${Number((100 * value).toPrecision(3))}%`;
}

export function chancePercent(chance: Chance): string {
  const group = groupOf(chance);
  return percentText(chance.value, group === 'always' || group === 'never');
}

/** The fraction where it is short enough to read. */
export const shortFraction = ({ probability }: Chance): string | undefined =>
  probability !== undefined && probability.length <= 15 ? probability : undefined;

export function estimateText({ low, high }: Estimate): string {
  return `Undecided: a sampled estimate, with a 95% interval from ${percentText(low)} to ${percentText(high)}`;
}
