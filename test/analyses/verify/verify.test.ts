import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { isolate } from '../../../src/analyses/verify/advice/isolate.ts';
import { suggest } from '../../../src/analyses/verify/advice/suggest.ts';
import { MEANINGS } from '../../../src/analyses/verify/meanings.ts';
import { problemFor } from '../../../src/analyses/verify/problem.ts';
import { isFalseAlarm, withChunk } from '../../../src/analyses/verify/results.ts';
import { showTrace } from '../../../src/analyses/verify/trace.ts';
import { verify } from '../../../src/analyses/verify/verify.ts';
import { Random } from '../../../src/base/random.ts';
import { withXSources } from '../../../src/circuit/graph.ts';
import { namesOf } from '../../../src/circuit/lookup.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { writeBench } from '../../../src/formats/bench/write.ts';
import { bench, patterns, randomBench, seeds } from '../../support/circuits.ts';
import { enumerate, simulate } from '../../support/reference.ts';
import { firstFailures } from './search.ts';

const run = (netlist, options = {}) =>
  Object.fromEntries(finish(verify(netlist, options)).points.map((point) => [point.name, point]));
const verdicts = (netlist, options, meaning = 'exact') =>
  Object.values(run(netlist, { ...options, meaning })).map((point) => point[meaning].verdict);

function randomCase(seed) {
  const random = new Random(seed);
  const plain = bench(randomBench(seed, { inputs: 2, flipFlops: 4, gates: 14, outputs: 3 }));
  const netlist = withXSources(
    plain,
    random.below(2) ? [random.pick(random.below(2) ? plain.inputs : plain.nets)] : [],
  );
  const cells = (width) => Int32Array.from({ length: width }, () => (random.below(5) ? random.below(2) : 2));
  const setUp = { init: cells(4), frames: random.below(4) ? [] : [cells(2)], names: [] };
  const tieable = namesOf(
    plain,
    [...plain.inputs, ...plain.flipFlops.state].filter((node) => netlist.op[node] !== 2),
  );
  const constraints = random.below(3) ? [] : [{ name: random.pick(tieable), value: random.below(2) }];
  const conditions = { scan: random.below(2) ? [random.below(4)] : [], setUp, constraints };
  const sources = problemFor(netlist, conditions).sources.map(({ name }) => name);
  const waived = random.below(4) ? [] : random.sample(sources, 1);
  return { netlist, conditions: { ...conditions, waived }, live: sources.filter((name) => !waived.includes(name)) };
}

/** Lets `x` out at `y` when a counter, which steps while `go` is 1, first shows `target`. It wraps after `last`. */
function counter(bits, target, last = 2 ** bits - 1) {
  const all = [...Array(bits).keys()];
  const equals = (value) => all.map((i) => ((value >> i) & 1 ? `q${i}` : `nq${i}`)).join(', ');
  const stages = all.map(
    (i) =>
      `q${i} = DFF(d${i}, init=0);nq${i} = NOT(q${i});s${i} = XOR(q${i}, c${i});d${i} = AND(s${i}, keep);c${i + 1} = AND(c${i}, q${i})`,
  );
  return bench(
    `INPUT(c0);OUTPUT(y);x = X;keep = NAND(${equals(last)});y = AND(x, ${equals(target)});${stages.join(';')}`,
  );
}

describe('verification, against explicit state search', () => {
  it('gives the same verdicts, earliest frames and dangerous sources', () => {
    const check = (seed) => {
      const { netlist, conditions, live } = randomCase(seed);
      const points = run(netlist, conditions);
      for (const meaning of MEANINGS) {
        const alone = live.map((name) => firstFailures(netlist, conditions, meaning, [name]));
        for (const [name, frame] of Object.entries(firstFailures(netlist, conditions, meaning, live))) {
          const found = points[name][meaning];
          expect([found.verdict, found.frame]).toEqual(frame === Infinity ? ['pass', undefined] : ['fail', frame]);
          const dangerous = live.filter((_, i) => alone[i][name] < Infinity);
          if (dangerous.length > 0) expect([...found.sources].sort()).toEqual(dangerous.sort());
          else expect(found.sources?.length > 1).toBe(frame < Infinity);
        }
      }
    };
    fc.assert(fc.property(seeds, check), { numRuns: 70 });
  });

  it('shows each counterexample as a test in which the point is really unknown', () => {
    const check = (seed) => {
      const { netlist, conditions } = randomCase(seed);
      const problem = problemFor(netlist, conditions);
      for (const point of Object.values(run(netlist, { ...conditions, sources: 'none' })))
        for (const meaning of MEANINGS.filter((one) => point[one].trace)) {
          const shown = showTrace(problem, meaning, point[meaning].trace, point.node);
          const bound = bindTest(shown.netlist, shown.test);
          expect(bound.frames.length).toBe(point[meaning].frame);
          expect(simulate(shown.netlist, bound).at(-1)[point.node]).toBe(2);
          if (meaning === 'ternary' || bound.unknowns.length > 7) continue;
          expect(new Set(enumerate(shown.netlist, bound).map((frames) => frames.at(-1)[point.node])).size).toBe(2);
        }
    };
    fc.assert(fc.property(seeds, check), { numRuns: 80 });
  });

  it('never gives a wrong verdict on a small budget', () => {
    const check = (seed) => {
      const { netlist, conditions, live } = randomCase(seed);
      const points = run(netlist, { ...conditions, meaning: 'exact', budget: seed % 6, depth: 1 + (seed % 4) });
      for (const [name, first] of Object.entries(firstFailures(netlist, conditions, 'exact', live))) {
        const { verdict, frame, maybeEarlier } = points[name].exact;
        if (verdict === 'pass') expect(first).toBe(Infinity);
        else if (verdict === 'explored') expect(frame).toBeLessThan(first);
        else expect(maybeEarlier ? Math.max(frame, first) : first).toBe(frame);
      }
    };
    fc.assert(fc.property(seeds, check), { numRuns: 40 });
  });

  it('suggests isolations that make every point pass, also after writing the netlist', () => {
    const check = (seed, meaning) => {
      const netlist = bench(randomBench(seed, { inputs: 2, flipFlops: 2, undriven: 2, gates: 12, outputs: 3 }));
      const isolated = isolate(netlist, {}, finish(suggest(netlist, { meaning })));
      const written = bench(writeBench(isolated.netlist));
      const live = problemFor(written, isolated.conditions).sources.map(({ name }) => name);
      const expected = Object.fromEntries(namesOf(netlist, netlist.outputs).map((name) => [name, Infinity]));
      const first = firstFailures(written, isolated.conditions, meaning, live);
      expect(first).toEqual(expected);
    };
    fc.assert(fc.property(seeds, fc.constantFrom(...MEANINGS), check), { numRuns: 25 });
  });
});

describe('verification', () => {
  it('finds a deep counterexample, proves an unreachable one, and says how far it got otherwise', () => {
    expect(run(counter(10, 900)).y.exact).toMatchObject({ verdict: 'fail', frame: 901, sources: ['x'] });
    expect(run(counter(10, 900, 800)).y.exact).toEqual({ verdict: 'pass' });
    expect(run(counter(6, 45), { depth: 20 }).y.exact).toEqual({ verdict: 'explored', frame: 20 });
  });

  it('reports a false alarm, and sources that only act together', () => {
    const { y } = run(bench('OUTPUT(y);na = NOT(a);nb = NOT(b);y = AND(a, na, b, nb)'));
    expect(isFalseAlarm(y)).toBe(true);
    expect([...y.ternary.sources].sort()).toEqual(['a', 'b']);
  });

  it('runs the set-up first, with scan flip-flops as plain ones', () => {
    const netlist = bench('INPUT(run);OUTPUT(q);d = AND(run, s);s = DFF(d);q = DFF(s)');
    const given = (frames) => run(netlist, { scan: [0], setUp: patterns(netlist, frames)[0] }).q.exact;
    expect(given('0')).toMatchObject({ verdict: 'fail', frame: 2, sources: ['s'] });
    expect(given('0;0').verdict).toBe('pass');
  });

  it('lets named unknowns cancel under the exact meaning', () => {
    const netlist = bench('OUTPUT(y);p = DFF(q);q = DFF(p);y = XOR(p, q)');
    const [setUp] = patterns(netlist, 'init a ~a;-');
    expect(isFalseAlarm(run(netlist, { setUp: { ...setUp, frames: [] } }).y)).toBe(true);
  });

  it('lists sources by kind, a memory and a bus once each', () => {
    const netlist = bench(
      'INPUT(a);INPUT(e);OUTPUT(y);b = TRI(a, e);b = TRI(e, a);m = RAM(addr=a, data=e, write=e, name=mem);k = BLACKBOX(a);q = DFF(a);y = XOR(b, m, k, q, u)',
    );
    const { sources, points } = finish(verify(netlist, {}));
    const kinds = { b: 'floating', mem: 'memory', k: 'black-box', q: 'state', u: 'undriven' };
    expect(Object.fromEntries(sources.map(({ name, kind }) => [name, kind]))).toEqual(kinds);
    expect([...points[0].exact.sources].sort()).toEqual(Object.keys(kinds).sort());
    const isolated = isolate(netlist, {}, finish(suggest(netlist, {})));
    expect(verdicts(bench(writeBench(isolated.netlist)), isolated.conditions)).toEqual(['pass']);
  });

  it.each([
    [{ constraints: [{ name: 'rest', value: 0 }] }, /no such net. Did you mean "reset"/],
    [{ constraints: [{ name: 'y', value: 0 }] }, /neither an input nor a flip-flop/],
    [{ constraints: [0, 1].map((value) => ({ name: 'reset', value })) }, /another constraint ties it to 0/],
    [{ waived: ['y'] }, /no X source "y"/],
  ])('refuses %j', (options, message) => {
    expect(() => run(bench('INPUT(reset);OUTPUT(y);y = AND(reset, u)'), options)).toThrow(message);
  });

  it('streams chunks that add up to the result', () => {
    const { netlist, conditions } = randomCase(7);
    let sofar: unknown;
    const result = finish(verify(netlist, conditions), (chunk) => {
      sofar = withChunk(sofar, chunk);
    });
    expect(sofar).toEqual(result);
  });
});

describe('isolation', () => {
  it('keeps the function outside test mode', () => {
    const netlist = bench('INPUT(a);OUTPUT(u);OUTPUT(y);u = X;y = AND(a, u)');
    const isolated = isolate(netlist, {}, [{ source: 'u', by: 'mux', value: 1 }]);
    expect(isolated.conditions.constraints).toEqual([{ name: 'test_mode', value: 1 }]);
    const written = bench(writeBench(isolated.netlist));
    expect(namesOf(written, written.outputs)).toEqual(['u', 'y']);
    const outputs = patterns(written, '10;11;01').map((test) => {
      const [values] = simulate(written, bindTest(written, test));
      return Array.from(written.outputs, (net) => values[net]).join('');
    });
    expect(outputs).toEqual(['22', '11', '10']);
  });

  it('suggests one source where its constant masks the others', () => {
    expect(finish(suggest(bench('OUTPUT(y);y = OR(a, b, c)'), {}))).toMatchObject([{ by: 'mux', value: 1 }]);
    expect(finish(suggest(bench('INPUT(a);OUTPUT(a);y = NOT(u)'), {}))).toEqual([]);
  });
});
