import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { Bdd } from '../../src/solvers/bdd/bdd.ts';
import { exists, modelCount, rename, satisfyingPath, support } from '../../src/solvers/bdd/operations.ts';
import { bit, randomFunctions, tableOf, VARIABLES } from './support.ts';

const variables = Array.from({ length: VARIABLES }, (_, i) => i);

const randomBdds = (bdd: Bdd, seed: number) =>
  randomFunctions(
    bdd,
    variables.map((i) => bdd.variable(i)),
    new Random(seed),
    80,
  ).made;

const tableOfEdge = (bdd: Bdd, root: number) =>
  tableOf((row) => {
    let edge = root;
    while (edge > 1) edge = (row >> bdd.variableOf(edge)) & 1 ? bdd.high(edge) : bdd.low(edge);
    return edge;
  });

test('edges are right and canonical, across resets and collections', () => {
  const bdd = new Bdd();
  for (let seed = 0; seed < 40; seed++) {
    bdd.reset();
    const kept = randomBdds(bdd, seed).slice(-10);
    const before = bdd.nodes;
    bdd.collect(kept.map(({ value }) => value));
    expect(bdd.nodes).toBeLessThan(before);
    const made = [...kept, ...randomBdds(bdd, seed + 1), ...randomBdds(bdd, seed)];
    expect(made.map(({ value }) => tableOfEdge(bdd, value))).toEqual(made.map(({ table }) => table));
    expect(new Set(made.map(({ value }) => value)).size).toBe(new Set(made.map(({ table }) => table)).size);
  }
});

test('operations agree with truth tables', () => {
  const bdd = new Bdd();
  for (const { value, table } of [1, 2, 3].flatMap((seed) => randomBdds(bdd, seed))) {
    const fixed = (variable: number, to: number) =>
      tableOf((row) => bit(table, (row & ~(1 << variable)) | (to << variable)));
    expect(support(bdd, value)).toEqual(variables.filter((i) => fixed(i, 0) !== fixed(i, 1)));
    expect(
      tableOfEdge(
        bdd,
        exists(bdd, value, (i) => i === 3),
      ),
    ).toBe(fixed(3, 0) | fixed(3, 1));
    const rotated = tableOf((row) => bit(table, (row >> 1) | ((row & 1) << 5)));
    expect(
      tableOfEdge(
        bdd,
        rename(bdd, value, (i) => (i + 1) % VARIABLES),
      ),
    ).toBe(rotated);
    expect(modelCount(bdd, value, VARIABLES)).toBe(BigInt(table.toString(2).replaceAll('0', '').length));
    const path = satisfyingPath(bdd, value);
    const cube = path?.reduce((edge, [variable, to]) => bdd.and(edge, bdd.variable(variable) ^ to ^ 1), 1) ?? 0;
    expect([cube !== 0, bdd.and(cube, value ^ 1)]).toEqual([Boolean(table), 0]);
  }
});

test('a spent budget fails cleanly', () => {
  const bdd = new Bdd(40);
  const kept = bdd.and(bdd.variable(0), bdd.variable(1));
  expect(bdd.attempt(() => randomBdds(bdd, 1))).toBeUndefined();
  expect(bdd.nodes).toBe(40);
  bdd.collect([kept]);
  expect(bdd.attempt(() => bdd.and(bdd.variable(1), bdd.variable(0)))).toBe(kept);
});

test('tens of thousands of variables need no stack', () => {
  const bdd = new Bdd();
  const count = 20_000;
  let all = 1;
  let parity = 0;
  for (let i = count - 1; i >= 0; i--) {
    all = bdd.and(bdd.variable(i), all);
    parity = bdd.xor(bdd.variable(i), parity);
  }
  expect(bdd.size(parity)).toBe(count);
  expect(modelCount(bdd, bdd.and(all, parity ^ 1), count)).toBe(1n);
});
