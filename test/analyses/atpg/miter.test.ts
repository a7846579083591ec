import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.ts';
import { allFaults } from '../../../src/circuit/faults.ts';
import { Miter } from '../../../src/logic/encode/miter.ts';
import { wordOf } from '../../../src/solvers/aig/aig.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { settle } from '../../support/reference.ts';

it('builds a miter of multiple faults on top of latent ones, whose D-chain holds just when an output differs', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const netlist = bench(randomBench(seed));
      const stuckAtOne = allFaults(netlist).filter((fault) => fault.value === 1);
      const [first, ...faults] = random.sample(stuckAtOne, 3).map((fault) => ({ ...fault, value: random.below(2) }));
      const miter = new Miter(netlist, 'exact', [first]);
      miter.inject(faults);
      const chain = miter.chain();
      const words = new Int32Array(miter.aig.size);
      const values = new Uint8Array(netlist.size);
      for (const [i, node] of miter.sources.entries()) words[miter.aig.inputs.data[i]] = values[node] = random.below(2);
      miter.aig.simulate(words);
      const pins = [...netlist.outputPins];
      const [good, faulty] = [[first], [first, ...faults]].map((present) => settle(netlist, values.slice(), present));
      const read = (literal) => wordOf(words, literal) & 1;
      expect(pins.map((pin) => [miter.good(pin), miter.faulty(pin)].map(read))).toEqual(
        pins.map((pin) => [good[pin], faulty[pin]]),
      );
      expect(read(chain) === 1).toBe(pins.some((pin) => good[pin] !== faulty[pin]));
    }),
    { numRuns: 200 },
  );
});
