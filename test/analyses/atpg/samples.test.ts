// The four situations of Erb et al., section III-B: each sample must need just what it says that it needs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { generateTests } from '../../../src/analyses/atpg/generate.ts';
import { faultNet, findFaults } from '../../../src/circuit/faults.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { bench, patterns } from '../../support/circuits.ts';
import { root } from '../../support/environment.ts';
import { enumerate } from '../../support/reference.ts';
import { allTests, detectedBy } from './reference.ts';

describe.each([
  ['scrambler', ['1-', '12']],
  ['activate-twice', ['12']],
  ['through-the-fault', ['1-']],
  ['either-frame', ['-2', '1-']],
])('the sample %s', (id, activations) => {
  const read = (ending) => readFileSync(join(root, 'samples', `${id}.${ending}`), 'utf8');
  const netlist = bench(read('bench'));
  const { panels } = JSON.parse(read('json'));
  const xInputs = panels.tests?.xInputs ?? [];
  const faults = findFaults(netlist, [panels.faults.fault]);
  const access = { xInputs: xInputs.map((input) => netlist.inputs.indexOf(netlist.names.indexOf(input))), scan: [] };
  const detects = (test) => detectedBy(netlist, [], test, 'exact', faults).length === 1;

  it('has an exact test of two frames, and no three-valued one', () => {
    const generate = (engine) => finish(generateTests(netlist, { access, engine, frames: 4, faults }));
    expect(generate('ternary').verdicts).toEqual([{ status: 'no-test' }]);
    const { verdicts, tests } = generate('exact');
    expect(verdicts).toEqual([{ status: 'detected', frames: 2, test: 0 }]);
    expect([tests[0], patterns(netlist, read('pat'))[0]].map(detects)).toEqual([true, true]);
  });

  it('activates its fault in these frames, over all tests and unknowns', () => {
    const runs = allTests(netlist, access, 2)
      .filter(detects)
      .flatMap((test) => enumerate(netlist, bindTest(netlist, test)));
    const isActive = (values) => values[faultNet(netlist, faults[0])] !== faults[0].value;
    const seen = runs.map((run) => run.map((values, frame) => (isActive(values) ? frame + 1 : '-')).join(''));
    expect([...new Set(seen)].sort()).toEqual(activations);
  });
});
