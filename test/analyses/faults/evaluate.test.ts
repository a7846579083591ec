import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { evaluateResponse } from '../../../src/analyses/faults/diagnosis/evaluate.ts';
import { inject } from '../../../src/analyses/faults/diagnosis/inject.ts';
import { respond } from '../../../src/analyses/faults/diagnosis/responses.ts';
import { Random } from '../../../src/base/random.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { seeds } from '../../support/circuits.ts';
import { enumerate } from '../../support/reference.ts';
import { randomCase, response } from './model.ts';

test('a response is explained exactly when enumeration finds it, by BDDs and by SAT', () => {
  const verdicts = new Set();
  const property = (seed) => {
    const { netlist, scan, tests, faults } = randomCase(seed, { tests: 1, frames: 4 });
    const random = new Random(seed);
    const given = finish(respond(netlist, { test: tests[0], scan, fault: random.pick(faults), seed }));
    random.pick(given)[0] = 2;
    const seen = given.flatMap((values) => [...values]);
    const runs = enumerate(netlist, bindTest(netlist, tests[0]));
    const agrees = (run, length) =>
      response(netlist, scan, run).every((value, at) => at >= length || seen[at] === 2 || seen[at] === value);
    const frame = given.findIndex((_, at) => {
      const length = at === given.length - 1 ? seen.length : (at + 1) * netlist.outputs.length;
      return !runs.some((run) => agrees(run, length));
    });
    const states = runs
      .filter((run) => agrees(run, seen.length))
      .map((run) => Array.from(netlist.flipFlops.state, (node) => run[0][node]).join());
    for (const nodeLimit of [1, 10_000]) {
      const [found] = finish(evaluateResponse(netlist, { tests, responses: [given], scan, nodeLimit }));
      verdicts.add(`${found.verdict} ${found.nodes === undefined}`);
      if (frame >= 0) expect(found).toEqual({ verdict: 'faulty', frame });
      else if (netlist.xSources.length > 0) expect(found.verdict).toBe('explained');
      else expect(states).toContain(found.init.join());
    }
  };
  fc.assert(fc.property(seeds, property), { numRuns: 60 });
  expect(verdicts.size).toBe(3);
});

test('an injected fault shows a pair on exactly the nets where it can make a difference', () => {
  const property = (seed) => {
    const { netlist, scan, tests, faults } = randomCase(seed, { tests: 1 });
    const fault = new Random(seed).pick(faults);
    const [good, faulty] = [[], [fault]].map((present) => enumerate(netlist, bindTest(netlist, tests[0]), present));
    const options = { test: tests[0], scan, fault, engine: 'exact', nodeLimit: 50, first: 0, count: 9 };
    finish(inject(netlist, options), ({ frame, nets }) => {
      const expected = new Map();
      for (const net of netlist.nets) {
        const [before, after] = [good, faulty].map((runs) => runs.map((run) => run[frame][net]));
        const known = (values) => (new Set(values).size > 1 ? 2 : values[0]);
        const differs = before.map((value, at) => value !== after[at]);
        if (differs.includes(true))
          expected.set(net, { good: known(before), faulty: known(after), opposite: !differs.includes(false) });
      }
      expect(nets).toEqual(expected);
    });
  };
  fc.assert(fc.property(seeds, property), { numRuns: 40 });
});
