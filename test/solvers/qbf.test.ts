import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { Aig, wordOf } from '../../src/solvers/aig/aig.ts';
import { writeDimacs } from '../../src/solvers/qbf/dimacs.ts';
import { QbfSolver } from '../../src/solvers/qbf/qbf.ts';
import { seeds } from '../support/circuits.ts';
import { tool } from '../support/environment.ts';

const AMPLE = { conflicts: 1e6, nodes: 1e7 };

function randomFormula(seed) {
  const random = new Random(seed);
  const aig = new Aig();
  const outer = Array.from({ length: random.below(5) }, () => aig.input());
  const inner = Array.from({ length: 1 + random.below(7) }, () => aig.input());
  const pool = [...outer, ...inner];
  const any = () => random.pick(pool.slice(-12)) ^ random.below(2);
  for (let i = 0; i < 14; i++)
    pool.push(random.below(4) ? aig.or(any(), random.pick(pool) ^ 1) : aig.xor(any(), any()));
  const matrix = aig.or(any(), any());
  const formula = { matrix, hint: aig.or(matrix, any()), isUniversal: (node) => inner.includes(2 * node) };
  const holdsFor = (choice) =>
    Array.from({ length: 2 ** inner.length }).every((_, assignment) => {
      const words = new Int32Array(aig.size);
      for (const [i, input] of outer.entries()) words[input >> 1] = (choice >> i) & 1;
      for (const [i, input] of inner.entries()) words[input >> 1] = (assignment >> i) & 1;
      aig.simulate(words);
      return wordOf(words, matrix) & 1;
    });
  const isTrue = Array.from({ length: 2 ** outer.length }).some((_, choice) => holdsFor(choice));
  return { aig, outer, formula, holdsFor, isTrue };
}

/** "Some t differs from every x": false, and each counterexample rules out a single t. */
function inequality(bits) {
  const aig = new Aig();
  const matrix = aig.orAll(Array.from({ length: bits }, () => aig.xor(aig.input(), aig.input())));
  return { aig, formula: { matrix, isUniversal: (node) => aig.inputIndex(node) % 2 === 1 } };
}

describe('2QBF', () => {
  it('agrees with enumeration, and its witness holds', () => {
    const answers = new Set();
    fc.assert(
      fc.property(seeds, (seed) => {
        const { aig, outer, formula, holdsFor, isTrue } = randomFormula(seed);
        const solver = new QbfSolver(aig);
        expect(finish(solver.solve(formula, AMPLE))).toBe(isTrue ? 'sat' : 'unsat');
        if (isTrue) expect(holdsFor(outer.reduce((bits, input, i) => bits | (solver.value(input) << i), 0))).toBe(true);
        answers.add(isTrue);
      }),
      { numRuns: 300 },
    );
    expect(answers.size).toBe(2);
  });

  it('finds counterexamples too rare for simulation', () => {
    const { aig, formula } = inequality(8);
    expect(finish(new QbfSolver(aig).solve(formula, AMPLE))).toBe('unsat');
  });

  it('is undecided when the copies outgrow the budget', () => {
    const { aig, formula } = inequality(24);
    expect(finish(new QbfSolver(aig).solve(formula, { ...AMPLE, nodes: 2000 }))).toBe('undecided');
  });

  it.skipIf(!tool('depqbf'))('writes QDIMACS on which DepQBF agrees', () => {
    for (let seed = 0; seed < 40; seed++) {
      const { aig, formula, isTrue } = randomFormula(seed);
      const input = writeDimacs(aig, formula, () => undefined, true);
      expect(spawnSync('depqbf', { input }).status, input).toBe(isTrue ? 10 : 20);
    }
  });
});
