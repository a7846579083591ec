import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { Aig } from '../../src/solvers/aig/aig.ts';
import { ConstantFinder, UNDECIDED, VARIES } from '../../src/solvers/aig/constants.ts';
import { Bdd } from '../../src/solvers/bdd/bdd.ts';

function product(aig: Aig, a: number[], b: number[]) {
  const sum = a.map(() => 0);
  for (const [shift, bit] of b.entries())
    for (let i = shift, carry = 0; i < a.length; i++) {
      const term = aig.and(a[i - shift], bit);
      const half = aig.xor(sum[i], term);
      [sum[i], carry] = [aig.xor(half, carry), aig.mux(half, term, carry)];
    }
  return sum;
}

test('verdicts agree with BDDs on rare and constant functions, as the graph grows and shrinks', () => {
  const aig = new Aig();
  const finder = new ConstantFinder(aig);
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const bdd = new Bdd();
    finder.rollback(1);
    const made = Array.from({ length: 5 + (seed % 16) }, (_, i) => [aig.input(), bdd.variable(i)]);
    const pick = () => random.pick(made.slice(random.below(2) ? 0 : -12));
    for (let round = 0; round < 4; round++) {
      const [size, count] = [aig.size, made.length];
      for (let i = 0; i < 80; i++) {
        const [a, b, flip, op] = [pick(), pick(), +!random.below(4), random.below(6) ? 'and' : 'xor'] as const;
        const pair = [aig[op](a[0] ^ flip, b[0]), bdd[op](a[1] ^ flip, b[1])];
        if (pair[0] > 1 && (pair[1] > 1 || !random.below(4))) made.push(pair);
      }
      finish(finder.settle(made.map(([literal]) => literal)));
      expect(made.map(([literal]) => finder.verdict(literal))).toEqual(made.map(([, edge]) => Math.min(edge, VARIES)));
      if (round !== 1) continue;
      finder.rollback(size);
      made.length = count;
    }
  }
});

test.each([
  [8, 0],
  [20, UNDECIDED],
])('that %i-bit multiplication commutes gets the verdict %i from 100 conflicts', (bits, verdict) => {
  const aig = new Aig();
  const [a, b] = [0, 1].map(() => Array.from({ length: bits }, () => aig.input()));
  const differ = aig.xor(product(aig, a, b)[bits - 1], product(aig, b, a)[bits - 1]);
  const finder = new ConstantFinder(aig, 100);
  finish(finder.settle([differ]));
  expect(finder.verdict(differ)).toBe(verdict);
});
