import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { ExactFaultSimulator } from '../../../src/analyses/faults/engines/exact.ts';
import { noFindings, STATUS_NAMES, statusOf } from '../../../src/analyses/faults/findings.ts';
import { simulateSequence } from '../../../src/analyses/faults/sequence/sequence.ts';
import { simulateFaults } from '../../../src/analyses/faults/simulate.ts';
import { Random } from '../../../src/base/random.ts';
import { allFaults } from '../../../src/circuit/faults.ts';
import { randomTests } from '../../../src/circuit/random-tests.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { bench, seeds } from '../../support/circuits.ts';
import { accumulatorBench } from '../../support/machines.ts';
import { tablesByFrame, tablesOfUnknowns } from '../../support/truth-tables.ts';
import { randomCase, response } from './model.ts';

/** Holds `simulateSequence` alone, with no three-valued simulation before it and no BDDs after, to enumeration. */
function expectExact(netlist, scan, given, faults) {
  const bound = bindTest(netlist, given);
  const unknowns = tablesOfUnknowns(bound.unknowns.length);
  const observe = (fault) => response(netlist, scan, [...tablesByFrame(netlist, bound, fault, unknowns)]);
  const good = observe();
  const truth = faults.map((fault) => {
    const errors = observe(fault).flatMap((table, i) =>
      good[i] === 0n || good[i] === unknowns.all ? [table ^ good[i]] : [],
    );
    return errors.includes(unknowns.all) ? 'detected' : errors.some(Boolean) ? 'possibly-detected' : 'undetected';
  });
  const found = noFindings(faults.length);
  const [applied] = new ExactFaultSimulator(netlist, scan).appliedTests([given], faults, found, {}, () => true);
  if (!applied) return [];
  finish(simulateSequence(applied));
  expect(faults.map((_, fault) => STATUS_NAMES[statusOf(found, fault)])).toEqual(truth);
  return truth;
}

test('every fault of small random circuits agrees with enumeration, over up to 24 frames', () => {
  const met = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const { netlist, scan, tests, faults } = randomCase(seed, { gates: 20, tests: 1, frames: 24, unknowns: 8 });
      if (bindTest(netlist, tests[0]).unknowns.length > 12) return;
      for (const status of expectExact(netlist, scan, tests[0], faults)) met.add(status);
    }),
    { numRuns: 30 },
  );
  expect(met.size).toBe(3);
});

test('faults of an accumulator that stays unknown agree with enumeration over 40 frames', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(accumulatorBench(seed, 9));
      const [given] = randomTests(netlist, { tests: 1, frames: 40, xInputs: 0, seed });
      expect(expectExact(netlist, [], given, new Random(seed).sample(allFaults(netlist), 50))).toHaveLength(50);
    }),
    { numRuns: 2 },
  );
});

test('a long test of a circuit with many flip-flops gives the same verdicts for any number of workers, on any budget', () => {
  const netlist = bench(accumulatorBench(1, 130));
  const faults = new Random(1).sample(allFaults(netlist), 20);
  const tests = randomTests(netlist, { tests: 1, frames: 17, xInputs: 0, seed: 1 });
  const rungs = [{ engine: 'exact', strategy: 'sot' }];
  const verdictsWith = (workers) => {
    const statuses = [];
    const options = { tests, faults, scan: [], rungs, workers, conflicts: 5, blockSize: 10 };
    finish(simulateFaults(netlist, options), (chunk) => {
      for (const [at, fault] of chunk.faults.entries()) statuses[fault] = chunk.status[at];
    });
    return statuses;
  };
  const alone = verdictsWith(1);
  expect(new Set(alone).size).toBeGreaterThan(1);
  expect(verdictsWith(3)).toEqual(alone);
});
