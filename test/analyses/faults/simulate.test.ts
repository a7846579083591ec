import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { TernaryFaultSimulator } from '../../../src/analyses/faults/engines/ternary.ts';
import { xRedundancy } from '../../../src/analyses/faults/engines/x-redundant.ts';
import { STATUS_NAMES } from '../../../src/analyses/faults/findings.ts';
import { simulateFaults } from '../../../src/analyses/faults/simulate.ts';
import { findFaults } from '../../../src/circuit/faults.ts';
import { bench, patterns, seeds } from '../../support/circuits.ts';
import { best, exactStatuses, randomCase, ternaryStatuses } from './model.ts';

/** By rung and fault. A fault that a lower rung detects stays detected. */
function statuses(netlist, options) {
  const byRung = [0, ...options.rungs].map(() => options.faults.map(() => undefined));
  finish(simulateFaults(netlist, options), ({ rung, faults, status }) => {
    for (const [at, fault] of faults.entries()) {
      const name = STATUS_NAMES[status[at]];
      if (byRung[rung][fault]) throw new Error('reported twice');
      for (const list of byRung.slice(rung, name === 'detected' ? undefined : rung + 1)) list[fault] = name;
    }
  });
  return byRung;
}

const sot = (engine, nodeLimit?) => ({ engine, strategy: 'sot', nodeLimit });

test('the ladder starts at three values, never overclaims, and ends at enumeration', () => {
  const rungs = [
    ...['simple', 'refined', 'rss'].map((engine) => sot(engine)),
    sot('bdd', 3),
    sot('bdd'),
    ...['sot', 'rmot', 'mot'].map((strategy) => ({ engine: 'exact', strategy })),
  ];
  let hybridGain = 0;
  const property = (seed) => {
    const { netlist, scan, tests, faults } = randomCase(seed, { gates: 10, tests: 2 });
    const found = statuses(netlist, { tests, faults, scan, rungs, workers: 2 });
    const ternary = tests.map((one) => ternaryStatuses(netlist, scan, one, faults));
    const exact = tests.map((one) => exactStatuses(netlist, scan, one, faults));
    expect(found[0]).toEqual(faults.map((_, fault) => best(ternary.map((all) => all[fault]))));
    const truth = ['sot', 'rmot', 'mot'].map((s) => faults.map((_, fault) => best(exact.map((all) => all[fault][s]))));
    expect(found.slice(6)).toEqual(truth);
    expect(found.flat()).not.toContain(undefined);
    hybridGain += found[5].filter((status, fault) => status === 'detected' && found[0][fault] !== status).length;
  };
  fc.assert(fc.property(seeds, property), { numRuns: 20 });
  expect(hybridGain).toBeGreaterThan(0);
});

test("the hybrid flow sees through a false X, but not through one inside a fault's own region", () => {
  const netlist = bench('INPUT(a);INPUT(b);INPUT(x);OUTPUT(y);n = NOT(x);t = OR(x, n);u = AND(a, t);y = XOR(u, b)');
  const cancelling = bench('INPUT(a);INPUT(x);OUTPUT(y);u = XOR(a, x);y = XOR(u, x)');
  const run = (circuit, row, name) =>
    statuses(circuit, {
      tests: patterns(circuit, row),
      faults: findFaults(circuit, [name]),
      scan: [],
      rungs: [sot('rss'), sot('exact')],
    }).flat();
  expect(run(netlist, '10X', 'a/0')).toEqual(['undetected', 'detected', 'detected']);
  expect(run(cancelling, '1X', 'a/0')).toEqual(['undetected', 'possibly-detected', 'detected']);
});

test('ID_X-red removes only faults that three-valued simulation neither detects nor possibly detects', () => {
  let removed = 0;
  const property = (seed) => {
    const { netlist, scan, tests, faults } = randomCase(seed, { tests: 2, frames: 6 });
    const simulator = new TernaryFaultSimulator(netlist, scan);
    const redundant = faults.filter(xRedundancy(netlist, simulator.observations, finish(simulator.valuesSeen(tests))));
    const { detectedBy, possiblyBy } = simulator.simulate(tests, redundant);
    expect(Math.max(-1, ...detectedBy, ...possiblyBy)).toBe(-1);
    removed += redundant.length;
  };
  fc.assert(fc.property(seeds, property), { numRuns: 150 });
  expect(removed).toBeGreaterThan(1000);
});

test("a side input that is only ever X or controlling does not block, though the paper's step 3 says so", () => {
  // With a stuck at 0, frame 1 clears q. In frame 2 the side input s is then 1, where the good circuit has X.
  const netlist = bench('INPUT(a);INPUT(b);OUTPUT(y);t = XOR(a, b);s = NOT(q);y = AND(t, s);q = DFF(y)');
  const options = { tests: patterns(netlist, '10;11'), faults: findFaults(netlist, ['a/0']), scan: [], rungs: [] };
  expect(statuses(netlist, options)).toEqual([['detected']]);
});
