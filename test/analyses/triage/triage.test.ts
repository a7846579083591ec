import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { excerpt } from '../../../src/analyses/triage/share/excerpt.ts';
import { triage } from '../../../src/analyses/triage/triage.ts';
import { endOfReset, watchesOf } from '../../../src/analyses/triage/watch.ts';
import { Random } from '../../../src/base/random.ts';
import { findNet, namesOf } from '../../../src/circuit/lookup.ts';
import { runOf } from '../../../src/circuit/run.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { testsOf } from '../../../src/document/stimulus.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { enumerate, simulate, trueClasses } from '../../support/reference.ts';

const reportOf = (netlist, tests, options = {}) =>
  finish(
    triage(netlist, {
      recording: { run: runOf(netlist.inputs.length, tests) },
      watches: watchesOf(netlist, options.watch ?? []),
      from: 0,
      ...options,
    }),
  );

/** A circuit whose flip-flops mostly start unknown, with at most nine unknowns in all. */
function randomCase(seed) {
  const random = new Random(seed);
  const undriven = Number(seed % 7 === 0);
  const flipFlops = 2 + random.below(4);
  const text = randomBench(seed, { inputs: 3, flipFlops, gates: 10 + random.below(14), outputs: 3, undriven });
  // An enable makes the multiplexer of a flip-flop, which is more pessimistic than a MUX.
  const netlist = bench(text.replace(/^(q0 = DFF\(\w+)\)/m, seed % 2 ? '$1, enable=n3)' : '$&'));
  const frames = undriven ? 3 : 3 + random.below(10);
  const made = () => {
    const one = randomTest(netlist, random.below(1e9), { frames, unknowns: 2, named: seed % 5 === 0 });
    if (seed % 3 > 0) for (const row of one.frames) row.set(row.map((entry) => (entry === 2 ? 0 : entry)));
    return { ...one, init: one.init.map((entry) => (entry < 2 && random.below(4) ? 2 : entry)) };
  };
  const tests = seed % 11 === 0 ? [made(), made()] : [made()];
  const watches = [...new Set(netlist.outputs)].map((net) => ({
    net,
    when: random.below(3) ? [] : [{ net: random.pick(netlist.nets), value: random.below(2) }],
  }));
  fc.pre(tests.every((one) => bindTest(netlist, one).unknowns.length <= 9));
  return { netlist, tests, watches, from: random.below(3) };
}

const zeroed = (netlist, tests, names) =>
  tests.map((one) => ({
    ...one,
    init: one.init.map((entry, i) => (entry > 1 && names.includes(netlist.flipFlops.names[i]) ? 0 : entry)),
  }));

const ternaryClasses = (netlist, bound) =>
  simulate(netlist, bound).map((values) => Array.from(values, (value) => ['0', '1', 'pex'][value]));

/** By watch, its class in each frame, or `off` where it is not watched. */
function watchedClasses({ netlist, tests, watches, from }, classesOf = trueClasses) {
  const frames = tests.flatMap((one) => classesOf(netlist, bindTest(netlist, one)));
  const fails = (classes, { net, value }) => classes[net].endsWith(`${1 - value}`);
  return watches.map(({ net, when }) =>
    frames.map((classes, frame) => (frame < from || when.some((part) => fails(classes, part)) ? 'off' : classes[net])),
  );
}

function verdictOf(classes) {
  const first = (start) => classes.findIndex((name) => name.startsWith(start)) + 1;
  if (first('rex')) return { verdict: 'real', frame: first('rex') };
  if (first('pex')) return { verdict: 'undecided', frame: first('pex') };
  return first('fex') ? { verdict: 'false', frame: first('fex') } : { verdict: 'clean' };
}

function expectIrredundant(given, resets, bad, classesOf, besides = []) {
  const { netlist, tests } = given;
  const suffices = (names) =>
    !watchedClasses({ ...given, tests: zeroed(netlist, tests, [...besides, ...names]) }, classesOf)
      .flat()
      .includes(bad);
  expect(resets !== undefined).toBe(suffices(netlist.flipFlops.names));
  if (!resets) return;
  expect(suffices(resets)).toBe(true);
  for (const name of resets) expect(suffices(resets.filter((other) => other !== name))).toBe(false);
}

const check = (numRuns, holds) =>
  fc.assert(
    fc.property(seeds, (seed) => holds(randomCase(seed))),
    { numRuns: numRuns * (Number(process.env.XLENS_MORE_RUNS) || 1) },
  );

describe('against enumeration', () => {
  test('the verdicts, and the resets for the hardware and for the simulator', () =>
    check(120, (given) => {
      const { netlist, tests, watches } = given;
      const report = reportOf(netlist, tests, given);
      const classes = watchedClasses(given);
      expect(watches.map(({ net }) => report.watched[netlist.names[net]])).toEqual(classes.map(verdictOf));
      const count = (start) => classes.flat().filter((name) => name.startsWith(start)).length;
      expect(report.summary).toEqual({ real: count('rex'), false: count('fex'), undecided: 0 });
      expectIrredundant(given, report.resets, 'rex', trueClasses);
      if (report.resets) expectIrredundant(given, report.simulatorResets, 'pex', ternaryClasses, report.resets);
    }));

  test('the three-valued engine', () =>
    check(100, (given) => {
      const report = reportOf(given.netlist, given.tests, { ...given, engine: 'ternary' });
      const verdicts = given.watches.map(({ net }) => report.watched[given.netlist.names[net]]);
      expect(verdicts).toEqual(watchedClasses(given, ternaryClasses).map(verdictOf));
      expectIrredundant(given, report.resets, 'pex', ternaryClasses);
    }));

  test('a state that is cut as often as can be gives no wrong verdict', () =>
    check(120, (given) => {
      const report = reportOf(given.netlist, given.tests, { ...given, mostNodes: 0 });
      for (const [i, classes] of watchedClasses(given).entries()) {
        const { verdict, frame, undecidedFrom } = report.watched[given.netlist.names[given.watches[i].net]];
        if (verdict === 'undecided' || undecidedFrom)
          expect(classes[frame - 1]).toMatch(verdict === 'real' ? /rex/ : /ex|off/);
        else expect({ verdict, frame }).toEqual(verdictOf(classes));
      }
      if (!report.resetsUndecided) expectIrredundant(given, report.resets, 'rex', trueClasses);
    }));

  test.each([false, true])('without spare work each verdict is still exact, with overview %s', (overview) =>
    check(60, (given) => {
      const { netlist, tests, watches } = given;
      const { watched, summary } = reportOf(netlist, tests, { ...given, spareWork: -1e9, overview });
      const classes = watchedClasses(given);
      expect(watches.map(({ net }) => watched[netlist.names[net]])).toEqual(classes.map(verdictOf));
      const count = (start) => classes.flat().filter((name) => name.startsWith(start)).length;
      expect(summary.real).toBeLessThanOrEqual(count('rex'));
      expect(summary.false).toBeLessThanOrEqual(count('fex'));
      expect(summary.real + summary.false + summary.undecided).toBeGreaterThanOrEqual(count('rex') + count('fex'));
    }),
  );

  test("out of budget, X's stay undecided unless true runs differ, and the report says from where", () => {
    const netlist = bench('INPUT(a);OUTPUT(y);q = DFF(y);y = XOR(q, a)');
    const report = (overview) => reportOf(netlist, patterns(netlist, '0;1;0;1'), { spareWork: -1e9, overview });
    expect(report(false)).toMatchObject({ summary: { real: 1, false: 0, undecided: 3 }, skimmedFrom: 2 });
    expect(report(true)).toMatchObject({ summary: { real: 4, false: 0, undecided: 0 }, skimmedFrom: undefined });
  });

  test('each real net has a cause, and each cause changes its net', () =>
    check(100, (given) => {
      const { netlist, tests } = given;
      fc.pre(tests.length === 1 && tests[0].names.length === 0);
      const report = reportOf(netlist, tests, given);
      const bound = bindTest(netlist, tests[0]);
      const runs = enumerate(netlist, bound);
      const real = report.causes.filter(({ verdict }) => verdict === 'real');
      for (const { name, net, frame } of real) {
        const valueIn = (assignment) => runs[assignment][frame - 1][findNet(netlist, net)];
        const own = [...bound.unknowns.keys()].filter((k) => netlist.names[bound.unknowns[k].node] === name);
        expect(own.some((k) => runs.some((_, a) => valueIn(a) !== valueIn(a ^ (1 << k))))).toBe(true);
      }
      for (const [name, { verdict }] of Object.entries(report.watched))
        expect(real.some(({ nets }) => nets.includes(name))).toBe(verdict === 'real');
    }));

  test('a cause that is cut out keeps its verdict', () =>
    check(60, (given) => {
      const { netlist, tests } = given;
      const run = runOf(netlist.inputs.length, tests);
      for (const cause of reportOf(netlist, tests, given).causes.slice(0, 2)) {
        const [net, frame] = [findNet(netlist, cause.net), cause.frame - 1];
        const { document, window } = finish(excerpt(netlist, { run, net, frame, cause }));
        const cut = bench(document.circuit.text);
        const wanted = cause.verdict === 'real' ? /rex/ : /fex/;
        const lastClass = (circuit, one, name) => {
          const bound = bindTest(circuit, one);
          fc.pre(bound.unknowns.length <= 10);
          return trueClasses(circuit, bound).at(-1)[findNet(circuit, name)];
        };
        expect(lastClass(cut, testsOf(cut, document.stimulus).at(-1), document.view.selected)).toMatch(wanted);
        expect(lastClass(netlist, window.test, cause.net)).toMatch(wanted);
      }
    }));
});

describe('causes', () => {
  const design = bench(`
    BUS stale[3:0]; BUS data[3:0]; BUS pipe[3:0]; BUS out[3:0]
    INPUT(rst, go, data, valid); OUTPUT(out, tied, busy, parity)
    ${[0, 1, 2, 3].map((i) => `pipe[${i}] = DFF(data[${i}]); out[${i}] = DFF(pipe[${i}]); stale[${i}] = DFF(stale[${i}])`).join(';')}
    tied = BUF(nowhere)
    mode = DFF(mode); start = AND(go, mode); run = NOT(rst)
    either = OR(start, busy); next = AND(run, either); busy = DFF(next)
    flip = XOR(busy, phase); kept = AND(run, flip); phase = DFF(kept)
    s = DFF(s); ns = NOT(s); both = OR(s, ns); parity = DFF(both)`);
  const rows = (count, row) => Array(count).fill(row).join(';');
  const tests = patterns(design, `${rows(2, '10XXXX0')};${rows(5, '00XXXX0')};01XXXX0;${rows(40, '00XXXX0')}`);

  test("one that stays in the state ranks above X's by design", () => {
    const { sentence, causes, aside, from, resets } = reportOf(design, tests, { from: undefined });
    expect(sentence).toBe("busy is really unknown from frame 9, because mode is not reset. 46 other X's are false.");
    expect(causes.map(({ name, kind }) => `${name} ${kind}`)).toEqual([
      'mode flip-flop',
      'data input',
      'nowhere undriven',
      'both gate',
    ]);
    expect(causes.at(-1)).toMatchObject({ register: 'parity', count: 46 });
    expect(aside.flipFlops).toEqual(['stale[3:0]', 'phase']);
    expect([from, resets]).toEqual([3, undefined]);
  });

  test('a condition and a reset leave what the simulator alone needs', () => {
    const watch = ['b*', 'parity', 'out[3:1] if valid'];
    expect(reportOf(design, tests, { watch, from: 2 })).toMatchObject({ resets: ['mode'], simulatorResets: ['s'] });
    const resets = ['mode', 's'].map((name) => design.flipFlops.names.indexOf(name));
    expect(reportOf(design, tests, { watch, from: 2, resets }).sentence).toBe('No watched net is X from frame 3 on.');
  });

  test('a value that only one assignment in billions shows is real, however late', () => {
    const bits = Array.from({ length: 32 }, (_, i) => i);
    const netlist =
      bench(`INPUT(read); OUTPUT(hit); ${bits.map((i) => `r[${i}] = DFF(r[${i}]); m${i} = ${i % 3 ? 'BUF' : 'NOT'}(r[${i}])`).join(';')}
      hit = AND(read, ${bits.map((i) => `m${i}`).join(', ')})`);
    const late = patterns(netlist, `${rows(3000, '0')};1;0`);
    const { watched, causes, resets } = reportOf(netlist, late);
    expect([watched.hit, causes[0].sources, resets.length]).toEqual([{ verdict: 'real', frame: 3001 }, ['r[31:0]'], 1]);
    const { document } = finish(
      excerpt(netlist, { run: runOf(1, late), net: netlist.outputs[0], frame: 3000, cause: causes[0] }),
    );
    expect(document.stimulus.sequences[0].frames).toHaveLength(1);
  });
});

test('names, buses, ranges and wildcards are watched', () => {
  const netlist = bench('BUS d[3:0]; INPUT(d, ok); OUTPUT(y, ok); y = AND(d)');
  const names = (items, ignored) =>
    namesOf(
      netlist,
      watchesOf(netlist, items, ignored).map(({ net }) => net),
    );
  expect(names(['d'])).toEqual(['d[3]', 'd[2]', 'd[1]', 'd[0]']);
  expect(names(['d[2:1]', '?k'])).toEqual(['d[2]', 'd[1]', 'ok']);
  expect(names(['*'], ['d'])).toEqual(['ok', 'y']);
  expect(watchesOf(netlist, ['outputs', 'y if ok & !d[0]'])[0].when.map(({ value }) => value)).toEqual([1, 0]);
  expect(() => names(['dd'])).toThrow('No net or bus is called "dd". Did you mean "d"?');
});

test.each([
  ['rst', '1100', 2],
  ['resetn', 'X0011', 3],
  ['sys_rst_n', '110011', 4],
  ['wb_rst_i', '10010', 1],
  ['HRESETn', '011', 1],
  ['reset', '01111', 1],
  ['first', '1100', 0],
  ['rst', '0000', 0],
])('%s, given %s, ends its reset in frame %i', (name, values, frame) => {
  const netlist = bench(`INPUT(${name}); OUTPUT(q); q = DFF(${name})`);
  expect(endOfReset(netlist, runOf(1, patterns(netlist, [...values].join(';')))).frame).toBe(frame);
});
