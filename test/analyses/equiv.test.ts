import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { behaviourOf, canonical } from '../../src/analyses/equiv/behaviour.ts';
import { withLatchesMerged, withSignalsMerged } from '../../src/analyses/equiv/correspondence.ts';
import { compare, equiv } from '../../src/analyses/equiv/equiv.ts';
import { miterOf } from '../../src/analyses/equiv/miter.ts';
import { Random } from '../../src/base/random.ts';
import { checkSafety } from '../../src/solvers/safety/check.ts';
import { bench, patterns, randomBench, seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
import { settle } from '../support/reference.ts';

const rows = (width) =>
  Array.from({ length: 2 ** width }, (_, row) => Array.from({ length: width }, (_, at) => (row >> at) & 1));

/** Each way that one frame can go, as the outputs by name and the next state. */
function steps(netlist, state, vector) {
  return rows(netlist.xSources.length).map((unknowns) => {
    const values = new Uint8Array(netlist.size);
    for (const [at, node] of netlist.inputs.entries()) values[node] = vector[at];
    for (const [at, node] of netlist.flipFlops.state.entries()) values[node] = state[at];
    for (const [at, { node }] of netlist.xSources.entries()) values[node] = unknowns[at];
    settle(netlist, values);
    const outputs = Array.from(netlist.outputs, (net) => `${netlist.names[net]}=${values[net]}`).sort();
    return { outputs, next: Array.from(netlist.flipFlops.next, (node) => values[node]) };
  });
}

/** The first frame after the set-up in which the two can differ, by walking all pairs of states. */
function firstDifference(circuits, inits, setUp) {
  const [starts, others] = inits.map((init) =>
    rows(init.length).filter((row) => init.every((bit, at) => bit > 1 || bit === row[at])),
  );
  let pairs = starts.flatMap((start) => others.map((other) => [start, other]));
  const seen = new Set();
  for (let frame = 0; pairs.length > 0; frame++) {
    const next = new Map();
    const given = setUp[frame];
    for (const [a, b] of pairs)
      for (const vector of rows(circuits[0].inputs.length)) {
        if (given?.some((bit, at) => bit < 2 && bit !== vector[at])) continue;
        for (const one of steps(circuits[0], a, vector))
          for (const two of steps(circuits[1], b, vector)) {
            if (!given && `${one.outputs}` !== `${two.outputs}`) return frame + 1;
            next.set(`${one.next} ${two.next}`, [one.next, two.next]);
          }
      }
    if (!given) for (const [a, b] of pairs) seen.add(`${a} ${b}`);
    pairs = [...next].flatMap(([key, pair]) => (seen.has(key) ? [] : [pair]));
  }
  return undefined;
}

const anyOf = (machine) => ({ ...machine, bad: [machine.aig.orAll(machine.bad)] });

/** The same gates spelt otherwise, with a flip-flop stored inverted, and perhaps one gate changed. */
function rewritten(text, random) {
  const lines = text.split('\n').map((line) => {
    const [, net, type, pins] = /^(\w+) = (\w+)\((.*)\)$/.exec(line) ?? [];
    if (type === 'AND') return `${net} = MUX2(${pins.split(',')[0]}, gnd, ${net}_)\n${net}_ = AND(${pins})`;
    if (type === 'XOR') return `${net} = NOT(${net}_)\n${net}_ = XNOR(${pins})`;
    return net === 'q0' ? `q0 = NOT(inverse)\ninverse = DFF(before)\nbefore = NOT(${pins})` : line;
  });
  const at = random.below(lines.length);
  return lines.with(at, lines[at].replace(/= (N?OR|NAND|XNOR)\(/, '= XOR(')).join('\n');
}

test('the verdict, the earliest frame and the counterexample agree with enumeration', () => {
  const verdicts = { same: 0, differs: 0, late: 0 };
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const shape = { inputs: 2, flipFlops: random.below(5), gates: 14, undriven: Number(random.below(6) === 0) };
      const text = randomBench(seed, shape);
      const circuits = [bench(text), bench(rewritten(text, random))];
      const init = Int32Array.from(circuits[0].flipFlops.names, () => (random.below(6) ? random.below(2) : 2));
      const otherInit = init.map((bit, at) => (at === 0 && bit < 2 ? 1 - bit : bit));
      const frames = Array.from({ length: shape.flipFlops && random.below(3) }, () =>
        Int32Array.of(random.below(3), random.below(2)),
      );
      const found = finish(equiv(circuits[0], { other: circuits[1], otherInit, setUp: { init, frames, names: [] } }));
      const frame = firstDifference(circuits, [init, otherInit], frames);
      expect([found.verdict, found.vectors?.length]).toEqual([frame ? 'differs' : 'same', frame]);
      // On circuits this small, random runs find a difference before signals are merged, so that is tried by itself.
      const { machine } = finish(
        miterOf([behaviourOf(circuits[0], init), behaviourOf(circuits[1], otherInit)], frames),
      );
      const [{ run }] = finish(
        checkSafety(anyOf(finish(withSignalsMerged(machine, 1000))), { budget: 10_000, depth: 100, shortest: true }),
      );
      expect(run && frames.length + run.length).toBe(frame);
      verdicts[found.verdict]++;
      if (frame > frames.length + 1) verdicts.late++;
      if (!frame || shape.undriven) return;
      for (const [side, netlist] of circuits.entries()) {
        let last = { next: Array.from(found.starts[side], Number) };
        for (const vector of found.vectors) [last] = steps(netlist, last.next, Array.from(vector, Number));
        expect(last.outputs).toContain(`${found.output}=${found.values[side]}`);
      }
      expect(found.values[0]).not.toBe(found.values[1]);
    }),
    { numRuns: cases(150, 1000), seed: 26 },
  );
  expect(Math.min(...Object.values(verdicts))).toBeGreaterThan(2);
});

const TOGGLE = 'INPUT(reset);OUTPUT(q);run = NOT(reset);d = NOR(q, reset);q = DFF(d)';
const FOLDED = 'INPUT(reset);OUTPUT(q);run = NOT(reset);flip = OR(q, run);d = XOR(q, flip);q = DFF(d)';

test('unknown starts are independent, unless a reset or a name ties them', () => {
  const [netlist, other] = [bench(TOGGLE), bench(FOLDED)];
  const verdict = (options) => finish(equiv(netlist, { other, ...options })).verdict;
  const [named] = patterns(netlist, 'init a;0');
  expect(verdict({})).toBe('differs');
  expect(verdict({ setUp: patterns(netlist, '1')[0] })).toBe('same');
  expect(verdict({ setUp: { ...named, frames: [] }, otherInit: named.init })).toBe('same');
});

test('ports are matched by name, and a circuit without outputs does not pass', () => {
  const netlist = bench('INPUT(a, b);OUTPUT(y);n = NOT(b);y = AND(a, n)');
  const against = (text, first = netlist) => finish(equiv(first, { other: bench(text) })).verdict;
  expect(against('INPUT(b, idle, a);OUTPUT(y);n = NOT(a);y = NOR(n, b)')).toBe('same');
  expect(() => against('INPUT(a, c);OUTPUT(z);z = AND(a, c)')).toThrow(
    /first circuit has b and y, and only the second circuit has c and z/,
  );
  expect(() => against('INPUT(a)', bench('INPUT(a)'))).toThrow(/no outputs/);
});

test('a difference beyond the budget is undecided, and never the same', () => {
  const bits = Array.from(
    { length: 24 },
    (_, at) => `q${at} = DFF(d${at}, init=0);d${at} = XOR(q${at}, c${at});c${at + 1} = AND(q${at}, c${at})`,
  );
  const counter = bench(`INPUT(c0);OUTPUT(y);${bits.join(';')};y = BUF(c24)`);
  const found = finish(equiv(counter, { other: bench('INPUT(c0);OUTPUT(y);y = gnd'), budget: 50 }));
  expect(found).toMatchObject({ verdict: 'undecided', outputs: ['y'] });
});

test('signals that are equal only in reachable states are merged', () => {
  const early = bench('INPUT(a, b);OUTPUT(y);c = XOR(a, b);y = DFF(c, init=0)');
  const late = bench('INPUT(a, b);OUTPUT(y);p = DFF(a, init=1);q = DFF(b, init=1);y = XOR(p, q)');
  const { machine } = finish(miterOf([behaviourOf(early), behaviourOf(late)], []));
  expect(finish(withLatchesMerged(machine, 100)).bad).not.toEqual([0]);
  expect(finish(withSignalsMerged(machine, 100)).bad).toEqual([0]);
});

test('the canonical form keeps the function, and forgets the gates', () => {
  for (let seed = 0; seed < 20; seed++) {
    const text = randomBench(seed, { inputs: 5 });
    const [own, other] = [text, rewritten(text, { below: () => 0 })].map((one) => behaviourOf(bench(one)));
    expect(finish(compare(own, canonical(own), [], 1000)).verdict).toBe('same');
    expect(canonical(other)).toEqual(canonical(own));
  }
});
