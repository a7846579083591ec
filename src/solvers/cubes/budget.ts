export const DEFAULT_MAX_CUBES = 10_000;

/** A step is about one look at one cube. */
const STEPS_PER_CUBE = 4_000;

/** Thrown when a computation on covers passes its budget; `attempt` catches it. */
class TooLarge extends Error {}

/** Bounds the size of the covers that one computation makes, and the work of making them. */
export class CubeBudget {
  private steps: number;

  constructor(readonly maxCubes: number) {
    this.steps = Math.max(maxCubes, 1000) * STEPS_PER_CUBE;
  }

  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0) throw new TooLarge();
  }

  /** Passes a cover through, unless it is too large. */
  admit<T extends { readonly length: number }>(cover: T): T {
    if (cover.length > this.maxCubes) throw new TooLarge();
    return cover;
  }
}

/** What `compute` gives within a budget of its own, or nothing. */
export function attempt<T>(maxCubes: number, compute: (budget: CubeBudget) => T): T | undefined {
  try {
    return compute(new CubeBudget(maxCubes));
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
