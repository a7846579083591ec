import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { estimateOf } from '../../src/analyses/probability/estimate.ts';
import { dimacs, explain } from '../../src/analyses/probability/explain.ts';
import { fractionText, fractionValue } from '../../src/analyses/probability/fraction.ts';
import { probabilities } from '../../src/analyses/probability/probability.ts';
import { percentText, summarize } from '../../src/analyses/probability/summary.ts';
import { Random } from '../../src/base/random.ts';
import { allFaults, findFaults } from '../../src/circuit/faults.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { tool } from '../support/environment.ts';
import { enumerate, simulate } from '../support/reference.ts';

const PATHS = {
  table: {},
  bdd: { tableWork: 0 },
  count: { tableWork: 0, bddNodes: 0 },
  search: { tableWork: 0, bddNodes: 0, quickDecisions: 0 },
};

function randomCase(seed) {
  const random = new Random(seed);
  const flipFlops = random.below(3);
  const netlist = bench(
    randomBench(seed, { inputs: 5, flipFlops, gates: 14, outputs: 3, undriven: +!random.below(5) }),
  );
  const frames = flipFlops ? 1 + random.below(2) : 1;
  const tests = [0, 1].map((i) => randomTest(netlist, seed + i, { frames, unknowns: 4, named: !random.below(3) }));
  const scan = [...Array(flipFlops).keys()].filter(() => random.below(2));
  return { netlist, tests, scan, compare: random.pick(['all', 'known']), random };
}

/** For a fault: its three-valued status under the test, and whether each assignment detects it. */
function reference({ netlist, scan, compare }, test) {
  const bound = bindTest(netlist, test);
  const pins = scan.map((flipFlop) => netlist.flipFlops.next[flipFlop]);
  const response = (run) => [
    ...run.flatMap((values) => Array.from(netlist.outputPins, (pin) => values[pin])),
    ...pins.map((pin) => run.at(-1)[pin]),
  ];
  const ternary = response(simulate(netlist, bound));
  const good = enumerate(netlist, bound).map(response);
  const counts = ternary.map((_, i) => compare === 'all' || good.every((bits) => bits[i] === good[0][i]));
  return (fault) => {
    const faulty = response(simulate(netlist, bound, undefined, [fault]));
    const differs = (run, row) => response(run).some((bit, i) => counts[i] && bit !== good[row][i]);
    return {
      detected: ternary.some((bit, i) => bit < 2 && faulty[i] === 1 - bit),
      possibly: ternary.some((bit, i) => bit < 2 && faulty[i] === 2),
      detects: () => enumerate(netlist, bound, [fault]).map(differs),
    };
  };
}

const shareOf = (detects) => detects.filter(Boolean).length / detects.length;
const quotient = (fraction) => fraction.split('/').reduce((a, b) => a / b);

/** Counts a DIMACS text's models by branching, and divides as its comment says. */
function shareOfDimacs(text) {
  const lines = text.trimEnd().split('\n');
  const models = (clauses, free) => {
    if (clauses.length === 0) return 2 ** free;
    const [literal] = clauses.reduce((a, b) => (b.length < a.length ? b : a));
    if (literal === undefined) return 0;
    const given = (unit) => clauses.filter((c) => !c.includes(unit)).map((c) => c.filter((other) => other !== -unit));
    return models(given(literal), free - 1) + models(given(-literal), free - 1);
  };
  const clauses = lines.filter((line) => !/^[cp]/.test(line)).map((line) => line.split(' ').slice(0, -1).map(Number));
  return models(clauses, Number(/^p cnf (\d+)/m.exec(text)[1])) / 2 ** Number(/models \/ 2\^(\d+)/.exec(text)[1]);
}

/** `y` is 0 while `e` is, and otherwise says whether a is less than b. */
function gatedComparator(width) {
  const lines = ['INPUT(e)', 'OUTPUT(y)', `y = AND(e, l${width})`, 'l0 = XOR(e, e)'];
  for (let i = 0; i < width; i++)
    lines.push(`INPUT(a${i}); INPUT(b${i}); d${i} = XOR(a${i}, b${i}); l${i + 1} = MUX(d${i}, l${i}, b${i})`);
  const netlist = bench(lines.join(';'));
  const tests = patterns(netlist, `0${'X'.repeat(2 * width)}`);
  return { netlist, options: { tests, faults: findFaults(netlist, ['e/1']), scan: [], compare: 'all' } };
}

describe('detection probabilities', () => {
  it('are the best over the possibly detecting tests, as enumeration has them, by every method', () => {
    const methods = new Set();
    const property = fc.property(seeds, (seed) => {
      const setup = randomCase(seed);
      const { netlist, tests, scan, compare } = setup;
      const faults = allFaults(netlist);
      const judges = tests.map((test) => reference(setup, test));
      const expected = faults.flatMap((fault, index) => {
        const verdicts = judges.map((judge) => judge(fault));
        if (verdicts.some((each) => each.detected) || !verdicts.some((each) => each.possibly)) return [];
        const shares = verdicts.map((each) => (each.possibly ? shareOf(each.detects()) : -1));
        return [[index, Math.max(...shares), shares.indexOf(Math.max(...shares))]];
      });
      for (const path of Object.values(PATHS)) {
        const streamed = [];
        const analysis = probabilities(netlist, { tests, faults, scan, compare, ...path });
        const { results } = finish(analysis, (chunk) => streamed.push(...chunk.results));
        expect(results.map(({ fault, probability, test }) => [fault, quotient(probability), test])).toEqual(expected);
        expect(streamed).toEqual(results);
        for (const { method } of results) methods.add(method);
      }
    });
    fc.assert(property, { numRuns: 60 });
    expect([...methods].sort()).toEqual(['bdd', 'count', 'sat', 'structure', 'table']);
  });

  it('of any fault agree with enumeration, in the grid and in DIMACS too', () => {
    const property = fc.property(seeds, (seed) => {
      const setup = randomCase(seed);
      const { netlist, tests, scan, compare, random } = setup;
      const judge = reference(setup, tests[0]);
      for (const fault of random.sample(allFaults(netlist), 6)) {
        const options = { fault, test: tests[0], scan, compare, ...PATHS.search };
        const expected = judge(fault).detects();
        const { chance, detects } = finish(explain(netlist, options));
        expect(chance.value).toBe(shareOf(expected));
        if (expected.length <= 16) expect(detects).toEqual(expected);
        else expect(shareOf(detects)).toBe(chance.value);
        expect(shareOfDimacs(finish(dimacs(netlist, options)))).toBe(chance.value);
      }
    });
    fc.assert(property, { numRuns: 80 });
  });

  it('are exact with hundreds of unknowns', () => {
    const { netlist, options } = gatedComparator(150);
    const [result] = finish(probabilities(netlist, { ...options, ...PATHS.search })).results;
    expect(result).toMatchObject({ probability: `${2n ** 150n - 1n}/${2n ** 151n}`, method: 'count' });
  });

  it('are undecided out of budget, with an estimate whose interval holds the truth', () => {
    const { netlist, options } = gatedComparator(30);
    const { counts, results } = finish(probabilities(netlist, { ...options, ...PATHS.search, budget: 3 }));
    const [{ probability, estimate, method }] = results;
    expect([probability, method]).toEqual([undefined, 'sample']);
    expect(estimate.low).toBeLessThan(0.5);
    expect(estimate.high).toBeGreaterThan(0.5);
    expect(estimate.high - estimate.low).toBeLessThan(0.01);
    expect(summarize(counts, results, 0.9).undecided).toBe(1);
  });

  it.skipIf(!tool('cadical'))('export DIMACS that CaDiCaL reads', () => {
    const { netlist, options } = gatedComparator(8);
    const status = (name) => {
      const [fault] = findFaults(netlist, [name]);
      const input = finish(dimacs(netlist, { ...options, fault, test: options.tests[0] }));
      return spawnSync(tool('cadical'), ['--strict'], { input }).status;
    };
    expect(['e/1', 'y/1', 'y/0'].map(status)).toEqual([10, 10, 20]);
  });
});

describe('the figures', () => {
  it('give fractions in lowest terms, and values beyond the range of their parts', () => {
    const texts = [0n, 6n, 16n].map((models) => fractionText({ models, variables: 4 }));
    expect(texts).toEqual(['0/1', '3/8', '1/1']);
    expect(fractionValue({ models: 3n << 4997n, variables: 5000 })).toBe(0.375);
  });

  it('never round to certainty', () => {
    expect([0, 1e-9, 0.375, 0.99999, 1].map((value) => percentText(value))).toEqual([
      '0%',
      '<0.01%',
      '37.5%',
      '>99.9%',
      '100%',
    ]);
    expect(percentText(1, false)).toBe('>99.9%');
  });

  it('widen an interval for the best of many samples, and keep it above what is exact', () => {
    expect(estimateOf(0.5, 1, 0).high).toBeCloseTo(0.5 + 1.96 / 512, 5);
    expect(estimateOf(0.5, 20, 0).low).toBeLessThan(estimateOf(0.5, 1, 0).low);
    expect(estimateOf(0.1, 1, 0.25)).toMatchObject({ value: 0.25, low: 0.25, high: 0.25 });
    expect(estimateOf(0, 1, 0).high).toBeGreaterThan(0);
  });

  it('give three groups and four coverages', () => {
    const exact = ['1/1', '15/16', '1/16', '0/1'].map((probability) => ({ probability, value: quotient(probability) }));
    const chances = [...exact, { value: 0.90625, estimate: { low: 0.89 } }];
    expect(summarize({ faults: 16, detected: 8, possiblyDetected: 6 }, chances, 0.9)).toMatchObject({
      always: 1,
      sometimes: 2,
      never: 1,
      undecided: 2,
      coverage: { noCredit: 8 / 16, halfCredit: 11 / 16, weighted: 10.90625 / 16, aboveThreshold: 10 / 16 },
    });
  });
});
