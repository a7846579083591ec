import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { writeInstance } from '../../../src/analyses/atpg/formal/instance.ts';
import { findObstacle } from '../../../src/analyses/atpg/formal/obstacle.ts';
import { generateTests } from '../../../src/analyses/atpg/generate.ts';
import { Podem } from '../../../src/analyses/atpg/structural/podem.ts';
import { targetFaults } from '../../../src/analyses/atpg/target.ts';
import { Random } from '../../../src/base/random.ts';
import { allFaults, findFaults } from '../../../src/circuit/faults.ts';
import { withXSources } from '../../../src/circuit/graph.ts';
import { unrolled } from '../../../src/logic/encode/unrolled.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { tool } from '../../support/environment.ts';
import { detectedBy, randomProblem, shortestLengths } from './reference.ts';

const NO_ACCESS = { xInputs: [], scan: [] };

const someFaults = (netlist, seed, count) => new Random(seed).sample(allFaults(netlist), count);

function verdictOf(text, name, options = {}) {
  const netlist = bench(text);
  const faults = findFaults(netlist, [name]);
  return finish(generateTests(netlist, { access: NO_ACCESS, engine: 'exact', frames: 3, faults, ...options }))
    .verdicts[0];
}

describe.each(['ternary', 'exact'])('%s test generation', (engine) => {
  it('gives the verdicts and lengths that trying every test does', () => {
    const seen = new Set();
    fc.assert(
      fc.property(seeds, (seed) => {
        const { netlist, access } = randomProblem(seed);
        const faults = someFaults(netlist, seed, 12);
        const lengths = shortestLengths(netlist, access, faults, engine, 2);
        const { verdicts, tests } = finish(generateTests(netlist, { access, engine, frames: 2, faults }));
        const untestable = faults.filter((_, i) => verdicts[i].status === 'untestable');
        expect(shortestLengths(netlist, access, untestable, 'exact', 2).size).toBe(0);
        const neverTestable = faults.filter((_, i) => verdicts[i].reason);
        expect(shortestLengths(netlist, access, neverTestable.slice(0, 2), 'exact', 3).size).toBe(0);
        for (const [i, verdict] of verdicts.entries()) {
          const fault = faults[i];
          expect(verdict.frames).toBe(lengths.get(fault));
          expect(verdict.status).not.toBe('aborted');
          if (engine === 'exact') expect(verdict.status).not.toBe('no-test');
          seen.add(verdict.frames ?? verdict.reason ?? verdict.status);
          if (verdict.status !== 'detected') continue;
          expect(tests[verdict.test].frames).toHaveLength(verdict.frames);
          expect(detectedBy(netlist, access.scan, tests[verdict.test], engine, [fault])).toEqual([fault]);
        }
        expect(new Set(verdicts.flatMap((verdict) => verdict.test ?? [])).size).toBe(tests.length);
      }),
      { numRuns: 40 },
    );
    const doubtful = engine === 'exact' ? 'untestable' : 'no-test';
    expect([...seen]).toEqual(expect.arrayContaining([1, 2, 'redundant', doubtful]));
  });

  // Random patterns settle most faults of a small circuit, so the solvers are also asked directly.
  it('has solvers that find a shortest test, whose free inputs do not matter', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const { netlist, access } = randomProblem(seed);
        let faults = someFaults(netlist, seed, 8);
        const lengths = shortestLengths(netlist, access, faults, engine, 3);
        for (let frames = 1; frames <= 3; frames++) {
          const outcomes = finish(targetFaults(netlist, { access, engine, frames, faults, conflicts: 10_000 }));
          for (const [i, { kind, cube }] of outcomes.entries()) {
            expect(kind === 'test').toBe(lengths.get(faults[i]) === frames);
            if (!cube) continue;
            const test = unrolled(netlist, access, frames).testOf(cube, new Random(i));
            expect(detectedBy(netlist, access.scan, test, engine, [faults[i]])).toHaveLength(1);
          }
          faults = faults.filter((_, i) => outcomes[i].kind !== 'test');
        }
      }),
      { numRuns: 25 },
    );
  });

  const solver = engine === 'exact' ? 'depqbf' : 'cadical';
  it.skipIf(!tool(solver))(`exports instances on which ${solver} agrees`, () => {
    const statuses = new Set();
    for (let seed = 0; seed < 6; seed++) {
      const netlist = bench(randomBench(seed, { inputs: 5, flipFlops: 3, gates: 30 }));
      const access = { xInputs: [0], scan: [1] };
      const faults = someFaults(netlist, seed, 6);
      const { verdicts } = finish(generateTests(netlist, { access, engine, frames: 3, faults }));
      for (const [i, fault] of faults.entries()) {
        const { status } = spawnSync(solver, { input: writeInstance(netlist, { access, engine, frames: 3 }, fault) });
        expect(status).toBe(verdicts[i].status === 'detected' ? 10 : 20);
        statuses.add(status);
      }
    }
    expect(statuses.size).toBe(2);
  });
});

describe('the structural search', () => {
  it('packs into a cube only faults that it detects', () => {
    let packed = 0;
    fc.assert(
      fc.property(seeds, (seed) => {
        const netlist = bench(randomBench(seed, { inputs: 8, flipFlops: 3, gates: 30, outputs: 4 }));
        const model = unrolled(netlist, { xInputs: [0], scan: [0, 1] }, 1 + (seed % 2));
        const podem = new Podem(model.circuit);
        const found = someFaults(netlist, seed, 40).filter((fault) => podem.extend(model.sites(fault)) === 'found');
        const test = model.testOf(podem.takeCube(), new Random(seed));
        expect(detectedBy(netlist, [0, 1], test, 'ternary', found)).toEqual(found);
        packed += found.length;
      }),
      { numRuns: 50 },
    );
    expect(packed).toBeGreaterThan(200);
  });
});

describe('untestable for any number of frames', () => {
  const xFirst = { access: { xInputs: [0], scan: [] } };

  it.each([
    ['unobservable', 'INPUT(a); OUTPUT(a); n = NOT(a); q = DFF(n)', 'n/0', {}],
    ['x-source', 'INPUT(x); INPUT(a); OUTPUT(y); y = AND(x, a)', 'x/0', xFirst],
    ['constant', 'INPUT(a); OUTPUT(q); n = NOT(a); y = AND(a, n); q = DFF(y)', 'y/0', {}],
    ['redundant', 'INPUT(a); INPUT(b); OUTPUT(q); n = AND(a, b); y = OR(a, n); q = DFF(y)', 'n/0', {}],
    ['masked', 'INPUT(x); INPUT(a); OUTPUT(q); y = AND(x, a); q = DFF(y)', 'a/0', xFirst],
  ])('gives the reason %s', (reason, text, name, options) => {
    expect(verdictOf(text, name, options)).toEqual({ status: 'untestable', reason });
  });

  it('does not settle in one frame a fault that reaches only a flip-flop outside the scan chain', () => {
    const pipeline = 'INPUT(a); OUTPUT(r); q = DFF(a); r = DFF(q)';
    expect(verdictOf(pipeline, 'a/0', { frames: 2 })).toEqual({ status: 'untestable' });
    expect(verdictOf(pipeline, 'a/0')).toMatchObject({ status: 'detected', frames: 3 });
  });
});

describe('untestable within some frames', () => {
  it.each([
    ['distance', 'INPUT(a); OUTPUT(r); q = DFF(a); r = DFF(q)'],
    ['logic', 'INPUT(a); OUTPUT(y); OUTPUT(r); n = NOT(a); y = XOR(a, n); q = DFF(a); r = DFF(q)'],
    ['unknowns', 'INPUT(a); OUTPUT(y); q = DFF(q); y = AND(a, q)'],
  ])('finds the obstacle %s', (obstacle, text) => {
    const netlist = bench(text);
    const [fault] = findFaults(netlist, ['a/0']);
    expect(verdictOf(text, 'a/0', { frames: 2 })).toEqual({ status: 'untestable' });
    expect(finish(findObstacle(netlist, { access: NO_ACCESS, frames: 2, fault }))).toBe(obstacle);
  });
});

describe('limits', () => {
  /** y = b AND (t differs from x), which the X's can always make 0: hard to prove, as each x rules out one t. */
  const bits = [...Array(12).keys()];
  const comparator = [
    ...bits.map((i) => `INPUT(x${i})`),
    ...bits.map((i) => `INPUT(t${i}); d${i} = XOR(x${i}, t${i})`),
    `INPUT(b); OUTPUT(y); OUTPUT(q); q = DFF(b); ne = OR(${bits.map((i) => `d${i}`)}); y = AND(b, ne)`,
  ].join(';');
  const starved = { access: { xInputs: bits, scan: [] }, conflicts: 2 };

  it('aborts when the budget runs out, and then does not call a longer test the shortest', () => {
    expect(verdictOf(comparator, 'b/0', { ...starved, frames: 1 })).toEqual({ status: 'aborted' });
    expect(verdictOf(comparator, 'b/0', starved)).toMatchObject({ status: 'detected', frames: 2, shortest: false });
  });

  it('treats a marked net as an X source', () => {
    const original = bench('INPUT(a); INPUT(b); OUTPUT(y); n = NOT(a); y = XOR(n, b)');
    const netlist = withXSources(original, [original.names.indexOf('n')]);
    const { verdicts } = finish(generateTests(netlist, { access: NO_ACCESS, engine: 'exact', frames: 1 }));
    expect(new Set(verdicts.map((verdict) => verdict.status))).toEqual(new Set(['untestable']));
  });

  it('streams verdicts whose tests detect their faults', () => {
    const netlist = bench(randomBench(3, { inputs: 5, flipFlops: 3, gates: 30 }));
    const faults = allFaults(netlist);
    const [tests, streamed] = [[], new Map()];
    const options = { access: { xInputs: [], scan: [0] }, engine: 'exact', frames: 2, faults };
    const { verdicts } = finish(generateTests(netlist, options), (chunk) => {
      tests.push(...chunk.tests);
      for (const [i, fault] of chunk.faults.entries()) streamed.set(fault, chunk.verdicts[i]);
    });
    expect(verdicts.map((_, i) => streamed.get(i).status)).toEqual(verdicts.map((verdict) => verdict.status));
    for (const [fault, { test }] of streamed)
      if (test !== undefined) expect(detectedBy(netlist, [0], tests[test], 'exact', [faults[fault]])).toHaveLength(1);
  });
});
