import { Random } from '../../base/random.ts';
import { BLOCK, WordSimulator } from '../../solvers/count/bit-parallel.ts';
import type { Formula } from '../../solvers/count/formula.ts';

export const SAMPLES = 65_536;

/** The normal quantile of a two-sided 95% interval. */
const Z = 1.959964;

/** A sampled probability with its 95% confidence interval. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** For each test that was sampled. */
  readonly samples: number;
}

/** The share of `SAMPLES` random assignments that satisfy `root`. */
export function* sample(formula: Formula, root: number, seed: number): Generator<undefined, number> {
  const random = new Random(seed);
  const simulator = new WordSimulator();
  const cone = formula.cone([root]);
  const words = cone.length > 100_000 ? 4 : BLOCK;
  let hits = 0;
  for (let done = 0; done < SAMPLES; done += 32 * words) {
    simulator.run(formula, cone, words, () => random.word());
    hits += simulator.ones(root, words);
    yield;
  }
  return hits / SAMPLES;
}

/**
 * Wilson's interval for the best of a fault's tests: `share` is the highest of `sampled` sampled ones, and `floor` the
 * highest exact one. The best of several samples tends to be lucky, so each of them gets only its part of the 5%.
 */
export function estimateOf(share: number, sampled: number, floor: number): Estimate {
  const spread = (Z * Z + 2 * Math.log(sampled)) / SAMPLES;
  const centre = (share + spread / 2) / (1 + spread);
  const radius = Math.sqrt(spread * (share * (1 - share) + spread / 4)) / (1 + spread);
  return {
    value: Math.max(floor, share),
    low: Math.max(floor, Math.min(share, centre - radius)),
    high: Math.max(floor, share, Math.min(1, centre + radius)),
    samples: SAMPLES,
  };
}
