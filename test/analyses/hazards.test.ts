import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { glitches, hazards, testOfPattern } from '../../src/analyses/hazards/hazards.ts';
import { Random } from '../../src/base/random.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { bench, randomBench, seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
import { trueClasses } from '../support/reference.ts';

const classesUnder = (netlist, pattern) => trueClasses(netlist, bindTest(netlist, testOfPattern(netlist, pattern)))[0];
const unknownsIn = (pattern) => pattern.filter((value) => value === 2).length;

test('every net has the verdict, and the fewest X’s, that all patterns of 0, 1 and X give', () => {
  const seen = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(
        randomBench(seed, { inputs: 3, flipFlops: 1, gates: 14, undriven: Number(seed % 3 === 0) }),
      );
      const all = Array.from({ length: 3 ** 4 }, (_, row) => [0, 1, 2, 3].map((at) => Math.floor(row / 3 ** at) % 3));
      const classes = all.map((pattern) => classesUnder(netlist, pattern));
      for (const found of finish(hazards(netlist, { nets: [...netlist.nets] }))) {
        const fewest = Math.min(...all.filter((_, at) => classes[at][found.net].startsWith('fex')).map(unknownsIn));
        expect([found.verdict, found.unknowns]).toEqual(fewest < Infinity ? ['hazard', fewest] : ['free', undefined]);
        seen.add(fewest);
        if (!found.pattern) continue;
        expect(unknownsIn(found.pattern)).toBe(fewest);
        expect(classesUnder(netlist, found.pattern)[found.net]).toBe(`fex${found.value}`);
      }
    }),
    { numRuns: cases(60, 400), seed: 26 },
  );
  expect([...seen]).toEqual(expect.arrayContaining([0, 1, 2, Infinity]));
});

test('a hazard that needs three X’s is found, and a spent budget proves nothing', () => {
  const terms = ['a', 'b', 'c'].map((name) => `n${name} = NOT(${name});t${name} = OR(${name}, n${name})`);
  const netlist = bench(`INPUT(a, b, c);OUTPUT(y);${terms.join(';')};y = OR(ta, tb, tc)`);
  expect(finish(hazards(netlist, {}))).toMatchObject([
    { verdict: 'hazard', unknowns: 3, pattern: [2, 2, 2], value: 1 },
  ]);
  expect(finish(hazards(netlist, { budget: 0 }))).toMatchObject([{ verdict: 'undecided' }]);
});

test('a hazard behind a loop of gates is one that its pattern shows', () => {
  const netlist = bench('INPUT(s, r);OUTPUT(y);q = NOR(r, qn);qn = NOR(s, q);y = OR(q, n);n = NOT(q)');
  const [{ verdict, net, pattern }] = finish(hazards(netlist, {}));
  expect([verdict, classesUnder(netlist, pattern)[net]]).toEqual(['hazard', 'fex1']);
});

test('between two patterns, the steady nets that are X in between may glitch', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const [netlist, random] = [bench(randomBench(seed, { inputs: 4 })), new Random(seed)];
      const [from, to] = [0, 1].map(() => [0, 1, 2, 3].map(() => random.below(2)));
      const between = from.map((value, at) => (value === to[at] ? value : 2));
      const [before, after, during] = [from, to, between].map((pattern) => classesUnder(netlist, pattern));
      const wanted = [...netlist.nets]
        .filter((net) => before[net] === after[net] && during[net].length > 1)
        .map((net) => ({ net, kind: during[net] === 'rex' ? 'function' : 'logic', value: Number(before[net]) }));
      expect(finish(glitches(netlist, { from, to }))).toEqual(wanted);
    }),
    { numRuns: cases(30, 300), seed: 26 },
  );
});
