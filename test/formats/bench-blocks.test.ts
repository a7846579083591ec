import { expect, test } from 'vitest';
import { namesOf, netsByName } from '../../src/circuit/lookup.ts';
import { addPart, connect, rename } from '../../src/formats/bench/edit.ts';
import { writeBench } from '../../src/formats/bench/write.ts';
import { bench } from '../support/circuits.ts';

const HALF = 'BLOCK half; INPUT(a, b); OUTPUT(s, c); n = NAND(a, b); s = XOR(a, b); c = NOT(n); END';
const flat = (text) => writeBench(bench(text)).split('\n').filter(Boolean);
const scopeOf = (netlist, net) => netlist.scopes[netlist.scopeOf[netsByName(netlist).get(net)]].name;

test('each use of a block has its own inner nets, which an option can name', () => {
  const text = `${HALF}; INPUT(x, y); OUTPUT(t); s, c = half(x, y); t, d = HALF(s, c, name=top, n=mine)`;
  expect(flat(text).slice(3)).toEqual([
    'half1.n = NAND(x, y)',
    's = XOR(x, y)',
    'c = NOT(half1.n)',
    'mine = NAND(s, c)',
    't = XOR(s, c)',
    'd = NOT(mine)',
  ]);
  const netlist = bench(text);
  expect(['x', 'half1.n', 'mine', 't'].map((net) => scopeOf(netlist, net))).toEqual(['', 'half1', 'top', 'top']);
});

test('blocks nest, with state, constants and an input that is passed on', () => {
  const text = `BLOCK bit; INPUT(d, r); OUTPUT(q, r); k = AND(d, vdd); q = DFF(k, reset=r); END
    BLOCK two; INPUT(d, r); OUTPUT(q); m, e = bit(d, r); q, f = bit(m, e); END; INPUT(i, j); o = two(i, j, name=u)`;
  expect(flat(text)).toEqual(
    expect.arrayContaining(['u.e = BUFF(j)', 'u.bit2.k = AND(u.m, vdd)', 'o = DFF(u.bit2.k, reset=u.e)']),
  );
  expect(bench(text).scopes.map(({ parent }) => parent)).toEqual([-1, 0, 1, 1]);
});

test("a bus's name stands for its nets, and makes one port", () => {
  const netlist = bench(`BLOCK any; BUS v[1:0]; INPUT(v); OUTPUT(y); y = OR(v); END
    BUS a(p, q); INPUT(a); GROUP g; z = any(a); w = NOT(z); END`);
  expect(namesOf(netlist, netlist.inputs)).toEqual(['p', 'q']);
  expect(netlist.buses.map(({ name, nets }) => `${name} ${namesOf(netlist, nets)}`)).toEqual(['a p,q', 'any1.v p,q']);
  expect(netlist.scopes[2].ports.map(({ name, nets }) => `${name} ${nets.length}`)).toEqual(['v 2', 'y 1']);
  expect([scopeOf(netlist, 'w'), netlist.scopes[2].parent]).toEqual(['g', 1]);
});

test('the keywords are still free as names of nets', () => {
  expect(flat('INPUT(BUS); END = NOT(BUS); BLOCK = NOT(END)')).toHaveLength(3);
});

const doubling = Array.from(
  { length: 40 },
  (_, i) => `BLOCK b${i + 1}; INPUT(a); OUTPUT(y); m = b${i}(a); y = b${i}(m); END`,
);

test.each([
  ['BLOCK h; OUTPUT(y); y = X', /"h" has no END/],
  ['GROUP g; y = X', /group has no END/],
  ['END', /no BLOCK or GROUP/],
  [`${HALF}; s = half(a, b)`, /has 2 outputs, not 1/],
  [`${HALF}; s, c = half(a)`, /takes 2 inputs, not 1/],
  [`${HALF}; s, c = half(a, b, m=k)`, /no inner net "m"/],
  [`${HALF}; s, c = half(a, b, name=u); t, d = half(a, b, name=u)`, /block called "u" already/],
  [`s, c = half(a, b); ${HALF}`, /before it is used/],
  ['BLOCK r; INPUT(a); OUTPUT(y); y = r(a); END; z = r(x)', /contains itself|before it is used/],
  ['BLOCK and; END', /called "and" already/],
  ['BUS a[3:0](x, y)', /needs 4 nets/],
  ['INPUT(a, b); BUS a(b)', /a bus and of a net/],
  [`BLOCK b0; INPUT(a); OUTPUT(y); y = NOT(a); END; ${doubling.join(';')}`, /larger than the limit/],
])('refuses %.60s', (text, message) => expect(() => bench(text)).toThrow(message));

test('an edit leaves the definitions alone, and can single out a bit of a bus', () => {
  const text = `${HALF}; BUS v(a, b); INPUT(v); s, c = half(v, n=g1)`.replaceAll('; ', '\n');
  expect(rename(text, 'a', 'z').text).toContain('c = NOT(n)\nEND\nBUS v(z, b)\nINPUT(z, b)\ns, c = half(z, b, n=g1)');
  expect(flat(connect(text, { net: 'b', reader: 's' }, 'a').text)).toContain('s = XOR(a, a)');
  expect(addPart(text, 'AND').net).toBe('g2');
});
