import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TernaryFaultSimulator } from '../../../src/analyses/faults/engines/ternary.ts';
import { Random } from '../../../src/base/random.ts';
import { allFaults } from '../../../src/circuit/faults.ts';
import { bench, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { root } from '../../support/environment.ts';
import { randomCase, ternaryStatuses } from './model.ts';

function agrees({ netlist, scan, tests, faults }) {
  const expected = tests.map((one) => ternaryStatuses(netlist, scan, one, faults));
  const testsWith = (status, fault) => [...tests.keys()].filter((index) => expected[index][fault] === status);
  const simulator = new TernaryFaultSimulator(netlist, scan);
  const heard = faults.map(() => []);
  const every = simulator.simulate(tests, faults, { onPossible: (fault, index) => heard[fault].push(index) });
  const first = simulator.simulate(tests, faults);
  const detectedBy = faults.map((_, fault) => testsWith('detected', fault)[0] ?? -1);
  for (const found of [every, first, simulator.simulate(tests, faults, { possible: false })])
    expect([...found.detectedBy]).toEqual(detectedBy);
  const left = [...faults.keys()].filter((fault) => detectedBy[fault] < 0);
  const possible = left.map((fault) => testsWith('possibly-detected', fault));
  expect(left.map((fault) => heard[fault])).toEqual(possible);
  expect(left.map((fault) => first.possiblyBy[fault])).toEqual(possible.map((list) => list[0] ?? -1));
}

test('the kernel agrees with naive three-valued simulation', () => {
  fc.assert(
    fc.property(seeds, (seed) => agrees(randomCase(seed))),
    { numRuns: 40 },
  );
});

test('latches, buses and memories, in the samples that have them', () => {
  const texts = readdirSync(join(root, 'samples'))
    .filter((file) => file.endsWith('.bench'))
    .map((file) => readFileSync(join(root, 'samples', file), 'utf8'));
  const netlists = texts.map(bench).filter(({ cells, size }) => cells.length > 0 && size < 150);
  expect(netlists.length).toBeGreaterThan(1);
  for (const netlist of netlists) {
    const tests = [1, 3, 20].map((frames) => randomTest(netlist, frames, { frames }));
    agrees({ netlist, scan: netlist.flipFlops.state.length > 0 ? [0] : [], tests, faults: allFaults(netlist) });
  }
});

test('more tests than lanes', () => agrees(randomCase(3, { gates: 8, tests: 140, frames: 1, unknowns: 6 })));

test('state follows its fault when groups are packed anew', () => {
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const { faults, ...rest } = randomCase(seed, { gates: 10, tests: 1, frames: 70 });
    const { netlist, scan, tests } = rest;
    const expected = ternaryStatuses(netlist, scan, tests[0], faults).map((status) => status === 'detected');
    const many = Array(9).fill(faults).flat();
    const { detectedBy } = new TernaryFaultSimulator(netlist, scan).simulate(tests, many);
    expect(Array.from(detectedBy, (index) => index === 0)).toEqual(Array(9).fill(expected).flat());
  }
});

test('a fault that is first active in a late window is followed from there, in a full group or a repacked one', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const netlist = bench(randomBench(seed, { inputs: 4, flipFlops: 5, gates: 18, outputs: 2 }));
      const { frames, ...rest } = randomTest(netlist, seed, { frames: 12, unknowns: 4 });
      // One vector is held for long, so that the others come about the ends of windows.
      const held = Array(random.pick([10, 26, 122, 250])).fill(frames[0]);
      const faults = allFaults(netlist);
      const long = { ...rest, frames: [...held, ...frames] };
      const expected = ternaryStatuses(netlist, [0], long, faults);
      const found = new TernaryFaultSimulator(netlist, [0]).simulate([long], [...faults, ...faults, ...faults]);
      const statuses = Array.from(found.detectedBy, (index, fault) =>
        index === 0 ? 'detected' : found.possiblyBy[fault] === 0 ? 'possibly-detected' : 'undetected',
      );
      expect(statuses).toEqual([...expected, ...expected, ...expected]);
    }),
    { numRuns: 6 },
  );
});
