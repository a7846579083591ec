import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExactFaultSimulator } from '../../../src/analyses/faults/engines/exact.ts';
import { Open, STATUS_NAMES, STRATEGIES, statusOf } from '../../../src/analyses/faults/findings.ts';
import { seeds } from '../../support/circuits.ts';
import { best, exactStatuses, randomCase } from './model.ts';

test('every strategy agrees with enumeration, over an AIG and over BDDs, and a fall-back is never wrong', () => {
  const met = { rmot: 0, mot: 0, undecided: 0, despiteFallBack: 0 };
  const property = (seed) => {
    const { netlist, scan, tests, faults } = randomCase(seed, { gates: 10, tests: 2, frames: 4 });
    const byTest = tests.map((one) => exactStatuses(netlist, scan, one, faults));
    const simulator = new ExactFaultSimulator(netlist, scan);
    for (const [rank, strategy] of STRATEGIES.entries()) {
      const statuses = faults.map((_, fault) => byTest.map((all) => all[fault][strategy]));
      const first = statuses.map((list) => list.indexOf('detected'));
      if (rank > 0) met[strategy] += byTest[0].filter((all) => all[strategy] !== all[STRATEGIES[rank - 1]]).length;
      for (const nodeLimit of [undefined, 100_000]) {
        const found = simulator.simulate(tests, faults, { strategy, nodeLimit });
        expect(faults.map((_, fault) => STATUS_NAMES[statusOf(found, fault)])).toEqual(statuses.map(best));
        expect([...found.detectedBy]).toEqual(first);
        const quick = simulator.simulate(tests, faults, {
          strategy,
          nodeLimit: nodeLimit && 200,
          rescue: true,
          possible: false,
        });
        expect([...quick.detectedBy]).toEqual(first);
      }
      const found = simulator.simulate(tests, faults, { strategy, nodeLimit: 1 + (seed % 40), rescue: seed % 3 === 0 });
      const fellBack = found.open.some(Boolean);
      const wrong = faults.filter((_, fault) => {
        const [status, truth] = [STATUS_NAMES[statusOf(found, fault)], best(statuses[fault])];
        if (status === 'undecided') met.undecided++;
        else if (fellBack) met.despiteFallBack++;
        return status === 'undecided'
          ? truth === 'detected' && !(found.open[fault] & Open.Detection)
          : status !== truth;
      });
      expect(wrong).toEqual([]);
    }
  };
  fc.assert(fc.property(seeds, property), { numRuns: 25 });
  expect(Math.min(...Object.values(met))).toBeGreaterThan(0);
});
