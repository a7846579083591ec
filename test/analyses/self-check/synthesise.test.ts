import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { Dependencies, setOf } from '../../../src/analyses/self-check/dependency.ts';
import { repair } from '../../../src/analyses/self-check/parity/repair.ts';
import { synthesise } from '../../../src/analyses/self-check/parity/synthesise.ts';
import { allFaults } from '../../../src/circuit/faults.ts';
import { Role } from '../../../src/circuit/netlist.ts';
import { isSource } from '../../../src/circuit/op.ts';
import { readBench } from '../../../src/formats/bench/read.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { model } from './reference.ts';

test('protected circuits keep their function and are fault secure, by enumeration', () => {
  let repairs = 0;
  const property = fc.property(seeds, (seed) => {
    const flipFlops = seed % 3 === 0 ? 1 : 0;
    const netlist = bench(randomBench(seed, { inputs: 4 - flipFlops, flipFlops, gates: 18, outputs: 8 }));
    const result = finish(synthesise(netlist, {}));
    expect(result.faultSecure).toBe(true);
    expect(new Set(result.groups.flat()).size).toBe(8 + flipFlops);
    const whole = readBench({ name: 'protected.bench', text: result.text });
    const data = (bits) => bits.toSpliced(8, 2);
    const truth = model(whole, (bits) => bits[8] !== bits[9], { data });
    const original = model(netlist, () => true);
    for (const input of truth.inputs) {
      expect(truth.effect(input, [])).toBe('none');
      expect(data(truth.respond(input))).toEqual(original.respond(input));
    }
    const inside = allFaults(whole).filter(({ node }) => !isSource(whole.op[node]) && whole.role[node] === Role.Net);
    expect(inside.filter((fault) => !truth.judge([fault]).secure)).toEqual([]);
    repairs += result.repairs.length;
  });
  fc.assert(property, { numRuns: 8 });
  expect(repairs).toBeGreaterThan(0);
});

test('independent outputs share one group, and the overhead counts two-input gates', () => {
  const netlist = bench('INPUT(a); INPUT(b); OUTPUT(check0); OUTPUT(c); check0 = XOR(a, b); c = AND(a, b)');
  expect(finish(synthesise(netlist, {}))).toMatchObject({
    groups: [[0, 1]],
    edges: [],
    code: 'checker:check0_,check1',
    cost: {
      core: 2,
      parity: { prediction: 1, parityTrees: 1, checker: 0, total: 2 },
      duplication: { prediction: 2, parityTrees: 0, checker: 6, total: 8 },
    },
  });
});

test('an output joins a further group where that spares a split', () => {
  const netlist = bench('INPUT(a); OUTPUT(x); OUTPUT(y); OUTPUT(z); n = NOT(a); x = NOT(n); y = BUF(n); z = NOT(a)');
  const groups = [setOf([0, 1]), setOf([2])];
  finish(repair(groups, new Dependencies(netlist), [{ fault: allFaults(netlist)[0], wrong: [0, 1] }]));
  expect(groups).toEqual([setOf([0, 1]), setOf([0, 2])]);
});

test('an X source cannot be predicted', () => {
  expect(() => finish(synthesise(bench('INPUT(a); OUTPUT(y); y = AND(a, u)'), {}))).toThrow('The X source "u"');
});
