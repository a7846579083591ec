import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { check } from '../../../src/analyses/self-check/check.ts';
import { grade } from '../../../src/analyses/self-check/grade.ts';
import { faultName } from '../../../src/circuit/faults.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { ACCEPTS, model } from './reference.ts';

/** Check bits over the nets x, y, z (the data) or over X, Y, Z (the same from a copy of the logic). */
const ENCODERS = {
  'even-parity': ['x y z p', 'p = XOR(X, Y, Z)'],
  'odd-parity': ['x y z p', 'p = XNOR(X, Y, Z)'],
  'two-rail': ['x p y q', 'p = NOT(X); q = NOT(Y)'],
  '2-of-4': ['x y p q', 'p = NOT(X); q = NOT(Y)'],
  berger: ['x y z p q', 'u = AND(X, Y); v = OR(X, Y); w = AND(v, Z); p = NOR(u, w); q = XNOR(X, Y, Z)'],
  'even-parity:x,p;y,z,q': ['x p y z q', 'p = BUF(X); q = XOR(Y, Z)'],
  'checker:e': ['x y e', 'p = XOR(X, Y); e = XOR(x, y, p)'],
  'checker:e,f': ['x y e f', 'e = XOR(x, y); f = XNOR(X, Y)'],
};
const OWN = {
  'even-parity:x,p;y,z,q': [([x, p, y, z, q]) => x === p && (y ^ z) === q],
  'checker:e': [([, , e]) => e === 0, (bits) => bits.slice(0, 2)],
  'checker:e,f': [([, , e, f]) => e !== f, (bits) => bits.slice(0, 2)],
};

/** A random circuit that keeps to `code`. Its prediction shares the first few gates with its logic. */
function coded(seed, code, gates) {
  const lines = randomBench(seed, { gates }).split('\n');
  const logic = lines.filter((line) => line.includes('='));
  const shared = seed % 2 ? 0 : (seed >> 1) % gates;
  const copy = (text) => text.replace(/\bn(\d+)/g, (net, i) => (i < shared ? net : `m${i}`));
  const taps = [...'xyz'].map((net, i) => `${net} = BUF(n${gates - 1 - i})`);
  const [outputs, encoder] = ENCODERS[code];
  const predicted = encoder.replace(/\b[XYZ]\b/g, (net) => copy(`n${gates - 1 - 'XYZ'.indexOf(net)}`));
  const ports = [
    ...lines.filter((line) => line.startsWith('INPUT')),
    ...outputs.split(' ').map((net) => `OUTPUT(${net})`),
  ];
  const netlist = bench([...ports, ...logic, ...logic.slice(shared).map(copy), ...taps, predicted].join(';'));
  const inputCode = [undefined, 'two-rail', '2-of-4', 'odd-parity'][(seed >> 4) % 4];
  const [accepts, data] = OWN[code] ?? [ACCEPTS[code]];
  return {
    netlist,
    options: { code, inputCode },
    truth: model(netlist, accepts, { allows: ACCEPTS[inputCode], data }),
  };
}

test.for(Object.keys(ENCODERS))('verdicts and witnesses under %s agree with enumeration', (code) => {
  const seen = new Set();
  const property = fc.property(seeds, (seed) => {
    const { netlist, options, truth } = coded(seed, code, 7);
    const result = finish(check(netlist, { ...options, uncollapsed: true }));
    expect(result.keepsCode).toBe(true);
    for (const { fault, secure, selfTesting, corruption, alarm } of result.faults) {
      expect({ secure, selfTesting }, faultName(netlist, fault)).toEqual(truth.judge([fault]));
      if (!secure) expect(truth.effect(corruption.input, [fault])).toBe('corruption');
      if (selfTesting) expect(truth.effect(alarm.input, [fault])).toBe('alarm');
      seen.add(`${secure}/${selfTesting}`);
    }
  });
  fc.assert(property, { numRuns: 8 });
  expect(seen.size).toBeGreaterThanOrEqual(3);
});

const wide = Array.from({ length: 24 }, (_, i) => `i${i}`);
const WIDE = `${wide.map((name) => `INPUT(${name})`).join(';')}; OUTPUT(y); OUTPUT(z); all = AND(${wide})`;

test('inputs that random simulation misses are found, and no budget means undecided', () => {
  const leaves = finish(check(bench(`${WIDE}; y = BUF(all); z = gnd`), { code: 'even-parity' }));
  expect(leaves).toMatchObject({ keepsCode: false, violation: '1'.repeat(24), faultSecure: false, faults: [] });
  const netlist = bench(`${WIDE}; y = BUF(all); z = BUF(all)`);
  const verdict = (budget) =>
    finish(check(netlist, { code: 'even-parity', budget })).faults.find(
      ({ fault }) => faultName(netlist, fault) === 'all/0',
    );
  expect(verdict(1000)).toMatchObject({ secure: false, corruption: { input: '1'.repeat(24), wrong: [0, 1] } });
  expect(verdict(0).secure).toBeNull();
});

test('a circuit that leaves its code is reported with an input that does it', () => {
  const property = fc.property(seeds, (seed) => {
    const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 1, gates: 8 }));
    const { inputs, respond } = model(netlist, ACCEPTS['even-parity']);
    const leaving = inputs.filter((input) => !ACCEPTS['even-parity'](respond(input)));
    const { keepsCode, violation } = finish(check(netlist, { code: 'even-parity' }));
    expect(keepsCode).toBe(leaving.length === 0);
    if (!keepsCode) expect(leaving).toContain(violation);
  });
  fc.assert(property, { numRuns: 30 });
});

test.for([
  ['hamming', 'There is no code "hamming"'],
  ['two-rail', '3 outputs cannot form pairs'],
  ['berger', 'no number of data bits'],
  ['2-of-4', 'it needs 4 outputs, not 3'],
  ['4-of-3', 'cannot hold 4 ones'],
  ['even-parity:x,w', 'There is no output "w"'],
  ['even-parity:x,x', 'has "x" twice'],
  ['checker', 'name its outputs'],
  ['checker:x,y,z', 'not 3 outputs'],
  ['checker:x,y;z', 'no output is left'],
])('the code %s is a clear error on three outputs', ([code, message]) => {
  const netlist = bench('INPUT(a); OUTPUT(x); OUTPUT(y); OUTPUT(z); x = NOT(a); y = NOT(a); z = NOT(a)');
  expect(() => finish(check(netlist, { code }))).toThrow(message);
});

/** Definition 4, to a depth: the fewest faults that corrupt after `present`, and whether any is still latent then. */
function follow(judge, faults, present, depth) {
  const { secure, selfTesting } = judge(present);
  if (!secure) return { critical: present.length };
  if (selfTesting || present.length === depth) return { critical: Infinity, open: !selfTesting };
  const free = faults.filter((fault) => !present.some(({ node, pin }) => node === fault.node && pin === fault.pin));
  const later = free.map((fault) => follow(judge, faults, [...present, fault], depth));
  return { critical: Math.min(...later.map(({ critical }) => critical)), open: later.some(({ open }) => open) };
}

test('grades up to triple faults agree with enumeration, and the bounds close in', () => {
  const seen = new Set();
  const property = fc.property(
    seeds,
    fc.constantFrom('even-parity', '2-of-4', 'checker:e', 'checker:e,f'),
    (seed, code) => {
      const { netlist, options, truth } = coded(seed, code, 3);
      // A part of the fault list keeps the enumeration quick.
      const singles = finish(check(netlist, options)).faults.filter((_, i) => (i + seed) % 3 === 0);
      const faults = singles.map(({ fault }) => fault);
      const known = new Map();
      const judge = (present) => {
        const key = `${present.map((fault) => faults.indexOf(fault)).sort()}`;
        return known.get(key) ?? known.set(key, truth.judge(present)).get(key);
      };
      const grading = finish(grade(netlist, { ...options, singles, multiplicity: 3 }));
      for (const [i, { grade: found, sequence, corruption }] of grading.faults.entries()) {
        const { critical, open } = follow(judge, faults, [faults[i]], 3);
        expect(sequence?.length ?? Infinity).toBe(critical);
        expect(found).toBe(critical < Infinity ? 'insecure' : open ? 'unknown' : 'secure');
        if (sequence) expect(truth.effect(corruption.input, sequence)).toBe('corruption');
        seen.add(sequence?.length ?? found);
      }
      const bounds = grading.iterations.map((each) => each.pessimistic);
      bounds.push(...grading.iterations.map((each) => each.optimistic).reverse());
      expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    },
  );
  // The example has a fault of critical multiplicity 3, which is rare.
  fc.assert(property, { numRuns: 30, examples: [[1979041463, 'checker:e']] });
  expect([...seen].sort()).toEqual([1, 2, 3, 'secure', 'unknown']);
});

test('faults that the limit leaves untried stay unknown', () => {
  const netlist = bench('INPUT(a); OUTPUT(x); OUTPUT(e); x = NOT(a); p = NOT(a); e = XOR(x, p)');
  const singles = finish(check(netlist, { code: 'checker:e' })).faults;
  const graded = (limit) => finish(grade(netlist, { code: 'checker:e', singles, multiplicity: 3, limit }));
  expect(graded(0)).toMatchObject({ stronglyFaultSecure: null, cutShort: true });
  expect(graded(100)).toMatchObject({ stronglyFaultSecure: false, cutShort: false });
});
