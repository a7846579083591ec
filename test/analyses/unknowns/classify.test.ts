import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { classify } from '../../../src/analyses/unknowns/classify.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { randomTests } from '../../../src/circuit/random-tests.ts';
import { bindTest, namedEntry, X } from '../../../src/circuit/test.ts';
import { CLASS_NAMES } from '../../../src/logic/values/classes.ts';
import { bench, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { trueClasses } from '../../support/reference.ts';

function run(netlist, tests, options = {}) {
  const frames = [];
  return { summary: finish(classify(netlist, { tests, ...options }), (frame) => frames.push(frame)), frames };
}

/** A lone test never goes through the kernels. */
const oneByOne = (netlist, tests) => tests.map((test) => run(netlist, [test]).frames[0].classes.join(''));

test('batches agree with enumeration', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 5, flipFlops: seed % 3, gates: 25, undriven: seed % 2 }));
      const tests = Array.from({ length: 20 }, (_, i) =>
        randomTest(netlist, seed + i, { unknowns: 4, named: i === 7 }),
      );
      const truth = tests.map((test) => trueClasses(netlist, bindTest(netlist, test))[0]);
      const count = (name) =>
        truth.flatMap((all) => [...netlist.nets].filter((net) => all[net].startsWith(name))).length;
      const [rex, fex] = [count('rex'), count('fex')];
      const { summary, frames } = run(netlist, tests);
      expect(frames.map(({ classes }) => Array.from(classes, (netClass) => CLASS_NAMES[netClass]))).toEqual(truth);
      expect(summary).toEqual({ pex: rex + fex, rex, fex, undecided: 0 });
      expect(run(netlist, tests, { engine: 'ternary', detail: 'summary' }).summary.pex).toBe(rex + fex);
    }),
    { numRuns: 20 },
  );
});

test.each([14, 30, 36])('batches agree with the general engine on rare functions of %i unknowns', (xInputs) => {
  const inputs = Array.from({ length: 36 }, (_, i) => `i${i}`);
  const netlist = bench(
    `${randomBench(xInputs, { inputs: 36, gates: 120 })}
    all = XOR(${inputs}); mirrored = XOR(${inputs.toReversed()}); never = XOR(all, mirrored)
    ${inputs.map((input, i) => `e${i} = XOR(${input}, all)`).join(';')}
    rare = AND(${inputs.slice(0, 14).map((_, i) => `e${i}`)})`,
  );
  const tests = randomTests(netlist, { tests: 16, frames: 1, xInputs, seed: 1 });
  expect(run(netlist, tests).frames.map(({ classes }) => classes.join(''))).toEqual(oneByOne(netlist, tests));
});

test('work that is cut into tasks comes back in order', () => {
  const netlist = bench(randomBench(5, { inputs: 8, gates: 2000 }));
  const tests = randomTests(netlist, { tests: 3200, frames: 1, xInputs: 2, seed: 1 });
  const { summary, frames } = run(netlist, tests, { engine: 'ternary' });
  expect(frames.map(({ test }) => test)).toEqual([...tests.keys()]);
  expect(summary).toEqual(run(netlist, tests, { engine: 'ternary', detail: 'summary' }).summary);
});

test.each([
  ['few unknowns, rebuilt from BDDs', 0],
  ['many unknowns, copied', 60],
])('a long test stays exact when its graph is tidied: %s', (_, noise) => {
  // A shift register that mixes in a named unknown, beside a copy of itself in other gates. `same` compares the two.
  const bits = [0, 1, 2, 3, 4, 5, 6, 7];
  const netlist = bench(
    `INPUT(a); INPUT(n); OUTPUT(same); same = XNOR(p7, q7); t = AND(p2, p5); u = NAND(q2, q5)
    p = XOR(p7, t, a, n); q = XNOR(q7, u, a, n); late = XOR(p0, old); old = DFF(w); w = XOR(p7, t, n); back = XOR(late, a)
    ${bits.map((i) => `p${i} = DFF(p${i ? i - 1 : ''}); q${i} = DFF(q${i ? i - 1 : ''})`).join(';')}`,
  );
  const init = Int32Array.of(0, ...bits.flatMap((i) => [namedEntry(1 + (i % 5)), namedEntry(1 + (i % 5))]));
  const frames = Array.from({ length: 1500 }, (_, frame) =>
    Int32Array.of(namedEntry(0), frame < noise ? X : frame & 1),
  );
  const results = run(netlist, [{ init, frames, names: [...'abcdef'] }]).frames.slice(1);
  const seen = (name) => [...new Set(results.map(({ classes }) => CLASS_NAMES[classes[findNet(netlist, name)]]))];
  expect(['same', 'late', 'back'].map(seen)).toEqual([['fex1'], ['rex'], ['fex0']]);
});
