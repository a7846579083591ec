import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { countModels } from '../../src/solvers/count/counter.ts';
import { Formula } from '../../src/solvers/count/formula.ts';
import { seeds } from '../support/circuits.ts';

const VARIABLES = 8;
const ALL = (1n << (1n << BigInt(VARIABLES))) - 1n;
const ones = (table) => table.toString(2).replaceAll('0', '').length;

/** Literals of a formula beside their truth tables, which are big integers. */
function tabled() {
  const formula = new Formula();
  const variables = Array.from({ length: VARIABLES }, (_, index) => {
    const bits = Array.from({ length: 2 ** VARIABLES }, (_, row) => (row >> index) & 1);
    return [formula.variable(index), BigInt(`0b${bits.join('')}`)];
  });
  const not = ([literal, table]) => [literal ^ 1, table ^ ALL];
  const and = (a, b) => [formula.and(a[0], b[0]), a[1] & b[1]];
  const or = (a, b) => [formula.or(a[0], b[0]), a[1] | b[1]];
  const xor = (a, b) => [formula.xor(a[0], b[0]), a[1] ^ b[1]];
  return { formula, variables, not, and, or, xor };
}

function expectCount(formula, [root, table]) {
  for (const options of [{ tableVariables: 0 }, { tableVariables: 0, cacheNodes: 1 }, { tableVariables: 3 }, {}]) {
    const { models, variables } = finish(countModels(formula, root, { decisions: 1e4, ...options }));
    expect(models << BigInt(VARIABLES - variables)).toBe(BigInt(ones(table)));
  }
}

const count = (formula, root, decisions) => finish(countModels(formula, root, { decisions, tableVariables: 0 }));

/** Whether one number of `width` bits is below another. */
function lessThan(formula, width, first = 0) {
  let less = 0;
  for (let bit = 0; bit < width; bit++) {
    const [a, b] = [formula.variable(first + bit), formula.variable(first + width + bit)];
    less = formula.or(formula.and(a ^ 1, b), formula.and(formula.xor(a, b) ^ 1, less));
  }
  return less;
}

describe('the model counter', () => {
  it('agrees with truth tables on random circuits', () => {
    const property = fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const { formula, variables: pool, not, and, or, xor } = tabled();
      const operand = () => random.pick([not, (x) => x])(random.pick(random.below(2) ? pool : pool.slice(-5)));
      for (let gates = 1 + random.below(50); gates > 0; gates--)
        pool.push(random.pick([and, or, xor])(operand(), operand()));
      expectCount(formula, pool.at(-1));
    });
    fc.assert(property, { numRuns: 600 });
  });

  it('agrees with truth tables on random clauses', () => {
    const property = fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const { formula, variables, not, and, or } = tabled();
      const literals = [...variables, ...variables.map(not)];
      const clause = () => random.sample(literals, 1 + random.below(2) + random.below(3)).reduce(or);
      expectCount(formula, Array.from({ length: 1 + random.below(16) }, clause).reduce(and));
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('counts a 200-bit comparator exactly, with decisions linear in its width', () => {
    const formula = new Formula();
    expect(count(formula, lessThan(formula, 200), 1000)).toEqual({
      models: (4n ** 200n - 2n ** 200n) / 2n,
      variables: 400,
    });
  });

  it('splits conjunctions, disjunctions and parities of independent parts without a decision', () => {
    const formula = new Formula();
    const pairs = Array.from({ length: 3000 }, (_, i) =>
      formula.and(formula.variable(2 * i), formula.variable(2 * i + 1)),
    );
    const joined = (gate) =>
      count(
        formula,
        pairs.reduce((a, b) => formula[gate](a, b)),
        0,
      ).models;
    expect(joined('and')).toBe(1n);
    expect(joined('or')).toBe(4n ** 3000n - 3n ** 3000n);
    expect(joined('xor')).toBe((4n ** 3000n - 2n ** 3000n) / 2n);
  });

  it('gives no count when the decisions run out, and pauses on the way', () => {
    const formula = new Formula();
    const root = lessThan(formula, 300);
    expect(count(formula, root, 20)).toBeUndefined();
    expect([...countModels(formula, root, { decisions: 1e4 })].length).toBeGreaterThan(2);
  });
});
