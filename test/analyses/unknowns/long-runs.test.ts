import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { STEPPERS } from '../../../src/analyses/unknowns/engines/simulators.ts';
import { randomTests } from '../../../src/circuit/random-tests.ts';
import { bindTest, TestBinder } from '../../../src/circuit/test.ts';
import { NetClass } from '../../../src/logic/values/classes.ts';
import { bench, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { accumulatorBench } from '../../support/machines.ts';
import { simulate } from '../../support/reference.ts';
import { tablesByFrame, tablesOfUnknowns } from '../../support/truth-tables.ts';

function expectExact(netlist, given, resumeEvery) {
  const bound = bindTest(netlist, given);
  const { all } = tablesOfUnknowns(bound.unknowns.length);
  const ternary = simulate(netlist, bound);
  const stepper = STEPPERS.exact(netlist, { nodeLimit: 1 });
  const binder = new TestBinder(netlist, given);
  let run = stepper.start(binder);
  let frame = 0;
  for (const tables of tablesByFrame(netlist, bound)) {
    const truth = tables.map((table, node) => {
      if (ternary[frame][node] < 2) return ternary[frame][node];
      return table === 0n ? NetClass.Fex0 : table === all ? NetClass.Fex1 : NetClass.Rex;
    });
    expect(finish(run.step(binder.frame(given.frames[frame]))).classes.join(''), `frame ${frame}`).toBe(truth.join(''));
    if (++frame % resumeEvery === 0) run = stepper.start(binder, run.checkpoint());
  }
}

test('an accumulator with more states than the pool has samples agrees with enumeration over 300 frames', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(accumulatorBench(seed, 13));
      expectExact(netlist, randomTests(netlist, { tests: 1, frames: 300, xInputs: 0, seed })[0], 220);
    }),
    { numRuns: 2 },
  );
});

test('random circuits with named unknowns agree with enumeration over 200 frames', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 5, flipFlops: 12, gates: 120 }));
      expectExact(netlist, randomTest(netlist, seed, { frames: 200, unknowns: 10, named: true }), 70);
    }),
    { numRuns: 8 },
  );
});

test('what a counter carries from frame to frame does not grow with the frames', () => {
  const bits = Array.from(
    { length: 24 },
    (_, i) => `q${i} = DFF(s${i}); s${i} = XOR(q${i}, c${i}); c${i + 1} = AND(q${i}, c${i})`,
  );
  const netlist = bench(`INPUT(c0); OUTPUT(c24); ${bits.join(';')}`);
  const binder = new TestBinder(netlist, { names: [] });
  const run = STEPPERS.exact(netlist, { nodeLimit: 1 }).start(binder);
  for (let frame = 0; frame < 1000; frame++)
    expect(finish(run.step(binder.frame(Int32Array.of(1)))).classes[netlist.outputs[0]]).toBe(NetClass.Rex);
  // Without rewriting, there would be 96 nodes for each frame.
  expect(run.checkpoint().memory.functions.cone.lefts.length).toBeLessThan(20_000);
});
