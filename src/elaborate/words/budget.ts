import { LIMITS, pastLimit } from '../../circuit/limits.ts';

const STEPS_PER_GATE = 8;

/**
 * Bounds what a short text may expand to, so that a loop without end or a bus of millions of bits is refused within
 * seconds. A step is about the work of copying one bit. What the text spells out, piece by piece, comes on top.
 */
export class Budget {
  private steps: number = LIMITS.expansionSteps;
  private gates: number = LIMITS.expandedGates;

  constructor(private readonly fail: (reason: string) => never) {}

  /** Makes room for `count` more gates that the text spells out. */
  allow(count: number): void {
    this.gates += count;
    this.steps += count * 8 * STEPS_PER_GATE;
  }

  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0)
      this.fail(pastLimit('Expanding buses, operators and loops takes more', LIMITS.expansionSteps, 'steps'));
  }

  /** For a gate that is worked out, and may turn out to be needless. */
  spendOnGate(): void {
    this.spend(STEPS_PER_GATE);
  }

  /** For gates that enter the design. */
  keep(count = 1): void {
    this.gates -= count;
    if (this.gates < 0)
      this.fail(pastLimit('Buses, operators and loops expand to more', LIMITS.expandedGates, 'gates'));
  }
}
