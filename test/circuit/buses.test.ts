import { expect, test } from 'vitest';
import { busesOf, groupedNames, isAmong, listedColumns } from '../../src/circuit/buses.ts';
import { readBench } from '../../src/formats/bench/read.ts';

test.each([
  ['a[0] b a[1] a[2]', 'a[2:0] b'],
  ['a[7] a[6] a[1] a', 'a[7:6] a[1] a'],
  ['r[5][0] r[5][1] r[6][1] r[6][0] r[8][0]', 'r[6:5][1:0] r[8][0]'],
])('%s is written %s', (names, grouped) => expect(groupedNames(names.split(' ')).join(' ')).toBe(grouped));

test('names show a bus, gaps and all, unless they lie too far apart', () => {
  const text = ['d[0]', 'd[3]', 'd[1]', 'far[0]', 'far[900]', 'one[4]'].map((name) => `INPUT(${name})`).join('\n');
  const netlist = readBench({ name: 'a.bench', text });
  const buses = busesOf(netlist).map(({ nets, ...bus }) => ({ ...bus, nets: nets.map((net) => netlist.names[net]) }));
  expect(buses).toEqual([{ name: 'd', left: 3, right: 0, scope: 0, nets: ['d[3]', undefined, 'd[1]', 'd[0]'] }]);
});

test('columns keep their order, and a range knows its members', () => {
  expect(listedColumns(['a[0]', 'a[1]', 'x', 'a[3]', 'a[2]', 'b[1]'])).toBe('a[0:1], x, a[3:2] and b[1]');
  const names = ['m[1][0]', 'm[2][7]', 'm[3][0]', 'm[1]', 'n[1][0]'];
  expect(names.filter((name) => isAmong(name, 'm[2:1][7:0]'))).toEqual(['m[1][0]', 'm[2][7]']);
});
