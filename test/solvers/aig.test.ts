import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { Aig, wordOf } from '../../src/solvers/aig/aig.ts';
import { cnfOf } from '../../src/solvers/aig/cnf.ts';
import { AigSolver } from '../../src/solvers/aig/solver.ts';
import { Sat } from '../../src/solvers/sat/sat.ts';
import { ALL, bit, ROWS, randomFunctions, VARIABLES } from './support.ts';

function randomAig(seed: number, aig = new Aig()) {
  const inputs = Array.from({ length: VARIABLES }, () => aig.input());
  return { aig, inputs, ...randomFunctions(aig, inputs, new Random(seed), 60) };
}

test('literals simulate to their truth tables', () => {
  for (let seed = 0; seed < 200; seed++) {
    const { aig, made } = randomAig(seed);
    const words = new Int32Array(aig.size);
    for (const shift of [0n, 32n]) {
      const word = (table: bigint) => Number(BigInt.asIntN(32, table >> shift));
      for (const { value, table } of made.slice(1, 1 + VARIABLES)) words[value >> 1] = word(table);
      aig.simulate(words);
      expect(made.map(({ value }) => wordOf(words, value))).toEqual(made.map(({ table }) => word(table)));
    }
  }
});

test('equal structures share nodes, also after a rollback', () => {
  const { aig, inputs } = randomAig(1);
  const [a, b] = inputs;
  const xor = aig.xor(a, b);
  const size = aig.size;
  const first = randomAig(2, aig).made;
  aig.rollback(size);
  expect([aig.xor(b ^ 1, a), aig.size, aig.inputs.length]).toEqual([xor ^ 1, size, VARIABLES]);
  expect(randomAig(2, aig).made).toEqual(first);
});

test('a deep cone needs no stack', () => {
  const aig = new Aig();
  let chain = aig.input();
  for (let i = 0; i < 30_000; i++) chain = aig.and(chain ^ 1, aig.input());
  expect(aig.cone([chain]).length).toBe(aig.size - 1);
  expect(new AigSolver(aig).solve([chain])).toBe('sat');
});

test.each(['solve', 'solveCone'] as const)('%s agrees with truth tables, with models and cores', (method) => {
  const aig = new Aig();
  const solver = new AigSolver(aig);
  for (let seed = 0; seed < 100; seed++) {
    aig.reset();
    solver.reset();
    const { inputs, made, pick } = randomAig(seed, aig);
    let allowed = ALL;
    for (let call = 0; call < 12; call++) {
      if (method === 'solve' && call % 4 === 3) {
        const [a, b] = [pick(), pick()];
        solver.addClause([a.value, b.value]);
        allowed &= a.table | b.table;
      }
      const assumed = [pick(), pick(), pick()];
      const meet = (items: typeof assumed) => items.reduce((all, { table }) => all & table, allowed);
      const result = solver[method](assumed.map(({ value }) => value));
      expect(result).toBe(meet(assumed) ? 'sat' : 'unsat');
      if (result === 'unsat') expect(meet(assumed.filter(({ value }) => solver.core().includes(value)))).toBe(0n);
      else {
        const row = inputs.reduce((sum, input, i) => sum + (solver.value(input) << i), 0);
        expect(bit(meet(assumed), row)).toBe(1);
        expect(made.map(({ value }) => solver.value(value))).toEqual(made.map(({ table }) => bit(table, row)));
      }
    }
  }
});

test('plain clauses have one model for each satisfying assignment of the inputs', () => {
  for (let seed = 0; seed < 60; seed++) {
    const { aig, inputs, pick } = randomAig(seed);
    const { value, table } = pick();
    const { cnf, encoder } = cnfOf(aig, [value]);
    const sat = new Sat();
    const literals = Array.from({ length: cnf.variables }, () => sat.newLiteral());
    for (const clause of cnf.clauses) sat.addClause(clause);
    let models = 0;
    for (; sat.solve() === 'sat'; models++) sat.addClause(literals.map((literal) => literal ^ sat.value(literal)));
    const free = inputs.filter((input) => encoder.lookUp(input) < 0).length;
    expect(models * 2 ** free).toBe(Array.from({ length: ROWS }, (_, row) => bit(table, row)).filter(Boolean).length);
  }
});
