import type { Fault } from '../../circuit/faults.ts';
import type { Test } from '../../circuit/test.ts';
import { type Analysis, quietly } from '../analysis.ts';
import type { Detections } from '../faults/detections.ts';

const MOST_PASSES = 4;

export interface Simulator {
  steps(tests: readonly Test[], faults: readonly Fault[], options: { possible: false }): Analysis<unknown, Detections>;
}

/** Tests of one length, and the faults that simulation has shown them to detect. Faults are indices into `faults`. */
export class TestSet {
  tests: Test[] = [];
  /** For each detected fault, a test that detects it. */
  readonly testOf = new Map<number, Test>();

  constructor(private readonly faults: readonly Fault[]) {}

  /** Credits each of `targets` to the first of `tests` that detects it, and keeps those tests. Gives the faults found. */
  *add(simulator: Simulator, tests: readonly Test[], targets: readonly number[]): Analysis<never, number[]> {
    if (tests.length === 0) return [];
    const faults = targets.map((index) => this.faults[index]);
    const { detectedBy } = yield* quietly(simulator.steps(tests, faults, { possible: false }));
    for (const [i, fault] of targets.entries()) if (detectedBy[i] >= 0) this.testOf.set(fault, tests[detectedBy[i]]);
    const useful = new Set(detectedBy);
    this.tests = [...new Set([...this.tests, ...tests.filter((_, index) => useful.has(index))])];
    return targets.filter((_, i) => detectedBy[i] >= 0);
  }

  /** Puts in each test's place what `change` makes of it, which must detect the faults that are credited to it. */
  *replaceEach(change: (test: Test, faults: Fault[]) => Analysis<never, Test>): Analysis<never, void> {
    const credited = new Map(this.tests.map((test): [Test, number[]] => [test, []]));
    for (const [fault, test] of this.testOf) credited.get(test)?.push(fault);
    this.tests = [];
    for (const [test, indices] of credited) {
      const faults = indices.map((index) => this.faults[index]);
      const changed = yield* change(test, faults);
      this.tests.push(changed);
      for (const index of indices) this.testOf.set(index, changed);
    }
  }

  /**
   * Simulates the tests again in reverse order, and back again while that helps, and drops those that no fault
   * needs any more. A fault that `simulator` is too pessimistic to see keeps the test that it has.
   */
  *compact(simulator: Simulator): Analysis<never, void> {
    const detected = [...this.testOf.keys()];
    for (let pass = 0, before = Infinity; pass < MOST_PASSES && this.tests.length < before; pass++) {
      before = pass === 0 ? Infinity : this.tests.length;
      yield* this.add(simulator, [...this.tests].reverse(), detected);
      const needed = new Set(this.testOf.values());
      this.tests = this.tests.filter((test) => needed.has(test)).reverse();
    }
  }
}
