import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { Cnf } from '../../src/solvers/aig/cnf.ts';
import { Sat, solvePausing } from '../../src/solvers/sat/sat.ts';
import { tool } from '../support/environment.ts';

const randomClause = (random: Random, variables: number, width: number) =>
  Array.from({ length: width }, () => 2 + random.below(2 * variables));

function pigeons(sat: Sat, holes: number) {
  const sits = Array.from({ length: holes + 1 }, () => Array.from({ length: holes }, () => sat.newLiteral()));
  for (const [i, pigeon] of sits.entries()) {
    sat.addClause(pigeon);
    for (const other of sits.slice(0, i))
      for (let hole = 0; hole < holes; hole++) sat.addClause([pigeon[hole] ^ 1, other[hole] ^ 1]);
  }
}

test('incremental calls agree with enumeration', () => {
  const sat = new Sat();
  const holds = (row: number) => (literal: number) => (((2 * row) >> (literal >> 1)) & 1) !== (literal & 1);
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    sat.reset();
    for (let i = 0; i < 9; i++) sat.newLiteral();
    let rows = Array.from({ length: 512 }, (_, row) => row);
    let assumed: number[] = [];
    for (let step = 0; step < 45; step++) {
      const clause = randomClause(random, 9, random.pick([1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5]));
      sat.addClause(clause);
      rows = rows.filter((row) => clause.some(holds(row)));
      for (let call = 0; call < 2; call++) {
        assumed = [...assumed.slice(0, random.below(3)), ...randomClause(random, 9, random.below(3))];
        const fitting = (literals: number[]) => rows.filter((row) => literals.every(holds(row)));
        const result = sat.solve(assumed);
        let row = 0;
        for (let i = 0; i < 9; i++) row |= sat.value(2 * i + 2) << i;
        if (result === 'sat') expect(fitting(assumed).includes(row)).toBe(true);
        else
          expect(fitting(sat.core).length === 0 && sat.core.every((literal) => assumed.includes(literal))).toBe(true);
      }
    }
  }
});

test('a budget ends in undecided, and the search resumes through clause deletion', () => {
  const sat = new Sat();
  pigeons(sat, 7);
  expect(sat.solve([], 10)).toBe('undecided');
  expect(sat.conflicts).toBeLessThan(20);
  expect(finish(solvePausing((budget) => sat.solve([], budget), 1e6))).toBe('unsat');
  expect(sat.conflicts).toBeGreaterThan(2000);
});

test('a set phase shows in the model', () => {
  const sat = new Sat();
  const [a, b] = [sat.newLiteral(), sat.newLiteral()];
  sat.setPhase(a);
  sat.solve();
  expect([sat.value(a), sat.value(b)]).toEqual([1, 0]);
});

test.skipIf(!tool('cadical'))('hard random formulas agree with CaDiCaL', () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = new Random(seed);
    const [sat, cnf] = [new Sat(), new Cnf()];
    for (let i = 0; i < 170; i++) for (const sink of [sat, cnf]) sink.newLiteral();
    for (let i = 0; i < 725; i++) cnf.addClause(randomClause(random, 170, 3));
    for (const clause of cnf.clauses) sat.addClause(clause);
    const { status } = spawnSync('cadical', ['-q'], { input: cnf.toDimacs() });
    expect(sat.solve()).toBe({ 10: 'sat', 20: 'unsat' }[status]);
    if (status === 10) expect(cnf.clauses.every((clause) => clause.some((literal) => sat.value(literal)))).toBe(true);
  }
});
