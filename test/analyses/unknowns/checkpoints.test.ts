import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { SIMULATORS, STEPPERS } from '../../../src/analyses/unknowns/engines/simulators.ts';
import { bindTest, TestBinder } from '../../../src/circuit/test.ts';
import { bench, randomBench, randomTest, seeds } from '../../support/circuits.ts';

const OPTIONS = { nodeLimit: 4, symbols: true };

test.each(Object.keys(STEPPERS))('%s gives the same frames from a stream, resumed from any checkpoint', (engine) => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 6, gates: 30, undriven: seed % 2 }));
      const given = randomTest(netlist, seed, { frames: 12, unknowns: 20, named: true });
      const whole = [...SIMULATORS[engine](netlist, OPTIONS)(bindTest(netlist, given))].filter(Boolean);
      const binder = new TestBinder(netlist, given);
      let run = STEPPERS[engine](netlist, OPTIONS).start(binder);
      const stepped = given.frames.map((vector, frame) => {
        if ((seed >> frame) & 1)
          run = STEPPERS[engine](netlist, OPTIONS).start(binder, structuredClone(run.checkpoint()));
        return finish(run.step(binder.frame(vector)));
      });
      expect(stepped).toEqual(whole);
    }),
    { numRuns: 25 },
  );
});
