import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { measure } from '../../src/analyses/cubes/analyse.ts';
import { readBlif } from '../../src/formats/blif/read.ts';
import { Evaluator } from '../../src/logic/values/evaluator.ts';
import { ternary } from '../../src/logic/values/ternary.ts';

const alu = readBlif({ name: 'alu', text: readFileSync('samples/alu-74181.blif', 'utf8') });

/** The function table, by S: the logic function, and the arithmetic one without a carry, where 15 is minus 1. */
const table = (a, b, notA = 15 - a, notB = 15 - b) => [
  [notA, a],
  [~(a | b), a | b],
  [notA & b, a | notB],
  [0, 15],
  [~(a & b), a + (a & notB)],
  [notB, (a | b) + (a & notB)],
  [a ^ b, a - b + 15],
  [a & notB, (a & notB) + 15],
  [notA | b, a + (a & b)],
  [~(a ^ b), a + b],
  [b, (a | notB) + (a & b)],
  [a & b, (a & b) + 15],
  [15, a + a],
  [a | notB, (a | b) + a],
  [a | b, (a | notB) + a],
  [a, a + 15],
];

it('the 74181 sample has the function table of the part', () => {
  const evaluator = new Evaluator(alu, ternary);
  const values = new Int32Array(alu.size);
  const wrong = [];
  for (let point = 0; point < 2 ** 14; point++) {
    for (const [bit, input] of alu.inputs.entries()) values[input] = (point >> bit) & 1;
    evaluator.settle(values);
    const [logic, sum] = table(point & 15, (point >> 4) & 15)[(point >> 8) & 15];
    const total = sum + 1 - (point >> 13);
    const f = ((point >> 12) & 1 ? logic : total) & 15;
    const expected = f | (Number(f === 15) << 4) | (Number(total < 16) << 5);
    if ([...alu.outputs].slice(0, 6).some((output, bit) => values[output] !== ((expected >> bit) & 1)))
      wrong.push(point);
  }
  expect(wrong).toEqual([]);
});

it("its outputs need as few cubes as the paper's 24 to 376", () => {
  const sizes = [];
  finish(measure(alu, { nets: [...alu.outputs] }), (one) => sizes.push(one));
  const totals = sizes.map(({ onTerms, offTerms }) => onTerms + offTerms);
  expect([Math.min(...totals), Math.max(...totals) <= 376]).toEqual([24, true]);
  expect(sizes.map(({ primes }) => primes)).toEqual([27, 75, 175, 381, 267, 100, 12, 59]);
});
