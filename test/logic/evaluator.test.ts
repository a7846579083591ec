import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { allFaults } from '../../src/circuit/faults.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { Evaluator } from '../../src/logic/values/evaluator.ts';
import { assigned, ternary } from '../../src/logic/values/ternary.ts';
import { bench, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { simulate } from '../support/reference.ts';

test('the evaluator agrees with the naive model, in two and three values, with up to two faults', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { flipFlops: 2, undriven: seed % 2 }));
      const bound = bindTest(netlist, randomTest(netlist, seed, { frames: 3, named: true }));
      const faults = new Random(seed).sample(
        allFaults(netlist).filter((fault) => fault.value === fault.node % 2),
        seed % 3,
      );
      const run = (system) =>
        Array.from(new Evaluator(netlist, system).frames(bound, faults), (values) =>
          Uint8Array.from(values, (value) => Math.min(value, 2)),
        );
      expect(run(ternary)).toEqual(simulate(netlist, bound, undefined, faults));
      expect(run(assigned((index) => (seed >> index) & 1))).toEqual(simulate(netlist, bound, seed, faults));
    }),
    { numRuns: 200 },
  );
});
