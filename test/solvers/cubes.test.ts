import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { attempt, CubeBudget } from '../../src/solvers/cubes/budget.ts';
import { complement, completeSum, isTautology } from '../../src/solvers/cubes/cofactor.ts';
import { covers, cubeText, intersects, parseCube, universe } from '../../src/solvers/cubes/cube.ts';
import { algorithm1, algorithm2 } from '../../src/solvers/cubes/implication.ts';
import { minimise } from '../../src/solvers/cubes/minimise.ts';
import { setCover } from '../../src/solvers/cubes/set-cover.ts';
import { seeds } from '../support/circuits.ts';

const budget = () => new CubeBudget(10_000);
const texts = (cover, width) => cover.map((cube) => cubeText(cube, width));

// The naive model works on rows of text and lists every point.
const allRows = (width, symbols) =>
  width === 0 ? [''] : allRows(width - 1, symbols).flatMap((row) => [...symbols].map((symbol) => row + symbol));
const holds = (row, point) => [...row].every((symbol, i) => symbol === '-' || symbol === point[i]);
const onSet = (rows, width) => allRows(width, '01').filter((point) => rows.some((row) => holds(row, point)));

function exactValues(rows, width) {
  const on = new Set(onSet(rows, width));
  const values = new Map();
  // Rows with a dash come after both their halves.
  for (const row of allRows(width, '01-')) {
    const [low, high] = ['0', '1'].map((bit) => values.get(row.replace('-', bit)));
    values.set(row, row.includes('-') ? (low === high ? low : 2) : Number(on.has(row)));
  }
  return values;
}

function primesOf(rows, width) {
  const values = exactValues(rows, width);
  const grows = (row) =>
    [...row].some((s, i) => s !== '-' && values.get(`${row.slice(0, i)}-${row.slice(i + 1)}`) === 1);
  return [...values.keys()].filter((row) => values.get(row) === 1 && !grows(row));
}

function randomFunction(seed, widest = 6) {
  const random = new Random(seed);
  const width = random.below(widest + 1);
  const symbols = random.pick(['01', '01-', '01--', '1--', '0011-']);
  const row = () => Array.from({ length: width }, () => random.pick(symbols)).join('');
  const rows = Array.from({ length: random.below(3 * width + 2) }, row);
  return { width, rows, cover: rows.map(parseCube) };
}

const forAll = (check, widest?) =>
  fc.assert(
    fc.property(seeds, (seed) => check(randomFunction(seed, widest))),
    { numRuns: 150 },
  );

describe('cubes', () => {
  it('cover and intersect coordinate by coordinate, across word boundaries', () => {
    for (const place of [0, 14, 15, 16, 44])
      for (const [a, b] of allRows(2, '01-')) {
        const [left, right] = [a, b].map((symbol) => parseCube(symbol.padStart(place + 1, '1').padEnd(45, '-')));
        expect(cubeText(left, 45)[place]).toBe(a);
        expect(covers(left, right)).toBe(a === '-' || a === b);
        expect(intersects(left, right)).toBe(a === '-' || b === '-' || a === b);
      }
  });
});

describe('against enumeration', () => {
  it('the complement holds exactly where the cover does not', () =>
    forAll(({ width, rows, cover }) => {
      const off = onSet(texts(complement(cover, universe(width), budget()), width), width);
      expect([...onSet(rows, width), ...off].sort()).toEqual(allRows(width, '01'));
      expect(isTautology(cover, budget())).toBe(off.length === 0);
    }));

  it('the complete sum is every prime, once', () =>
    forAll(({ width, rows, cover }) => {
      expect(texts(completeSum(cover, budget()), width).sort()).toEqual(primesOf(rows, width).sort());
    }));

  it('Algorithm 2 and Algorithm 1 on primes are exact, and Algorithm 1 is never wrong, in both forms', () =>
    forAll(({ width, rows, cover }) => {
      const [off, primes] = [complement(cover, universe(width), budget()), completeSum(cover, budget())];
      const wrong = [...exactValues(rows, width)].filter(([row, exact]) => {
        const input = parseCube(row);
        const on = { cubes: cover, value: 1 } as const;
        const dual = { cubes: off, value: 0 } as const;
        const sure = [algorithm2(on, off, input), algorithm2(dual, cover, input)];
        sure.push(algorithm1({ cubes: primes, value: 1 }, input));
        const cautious = [algorithm1(on, input), algorithm1(dual, input)];
        return sure.some((value) => value !== exact) || cautious.some((value) => value !== exact && value !== 2);
      });
      expect(wrong).toEqual([]);
    }, 5));

  it('minimising keeps the function and leaves no spare cube, with or without the primes and the complement', () =>
    forAll(({ width, rows, cover }) => {
      const [opposite, primes] = [complement(cover, universe(width), budget()), completeSum(cover, budget())];
      const on = onSet(rows, width);
      for (const known of [{ primes, opposite }, { primes }, { opposite }, {}]) {
        const small = texts(minimise(cover, { maxCubes: 1000, ...known }).cubes, width);
        expect(onSet(small, width)).toEqual(on);
        for (const row of small) expect(on.some((p) => small.every((r) => holds(r, p) === (r === row)))).toBe(true);
      }
    }, 5));

  it('finds the fewest primes', () =>
    forAll(({ width, rows, cover }) => {
      const primes = primesOf(rows, width);
      const fewest = (points) =>
        points.length === 0
          ? 0
          : 1 +
            Math.min(
              ...primes.filter((p) => holds(p, points[0])).map((p) => fewest(points.filter((q) => !holds(p, q)))),
            );
      const { cubes } = minimise(cover, { maxCubes: 1000, primes: primes.map(parseCube) });
      expect(cubes.length).toBe(fewest(onSet(rows, width)));
    }, 4));
});

it('claims a minimum only with a proof', () => {
  const ring = (size) => Array.from({ length: size }, (_, i) => [i, (i + 1) % size]);
  expect(setCover(ring(6), 6)).toMatchObject({ columns: { length: 3 }, minimum: true });
  expect(setCover(ring(5), 5)).toMatchObject({ columns: { length: 3 }, minimum: false });
});

describe('budgets', () => {
  const products = (count) =>
    Array.from({ length: count }, (_, i) => parseCube(`${'-'.repeat(3 * i)}111`.padEnd(3 * count, '-')));

  it('stop a complement of 3^40 cubes, and leave the 40 primes within reach', () => {
    expect(attempt(1000, (own) => complement(products(40), universe(120), own))).toBeUndefined();
    expect(attempt(1000, (own) => completeSum(products(40), own))).toHaveLength(40);
  });

  it('admit a cover of just the stated size', () => {
    expect(attempt(81, (own) => complement(products(4), universe(12), own))).toHaveLength(81);
    expect(attempt(80, (own) => complement(products(4), universe(12), own))).toBeUndefined();
  });
});
