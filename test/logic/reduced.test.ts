import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { splitIntoCases } from '../../src/logic/reduced/cases.ts';
import { ReducedGraph } from '../../src/logic/reduced/graph.ts';
import { Aig } from '../../src/solvers/aig/aig.ts';
import { UNDECIDED, VARIES } from '../../src/solvers/aig/constants.ts';
import { AigProver } from '../../src/solvers/aig/prover.ts';
import { seeds } from '../support/circuits.ts';
import { tablesOfUnknowns } from '../support/truth-tables.ts';

const { all, columns } = tablesOfUnknowns(12);
const verdictOf = (table) => (table === 0n ? 0 : table === all ? 1 : VARIES);

/** Adds random functions, many of them rare or constant, to pairs of a literal and its truth table. */
function grow(graph, functions, random, count) {
  const pick = () => {
    const [literal, table] = random.pick(random.below(2) ? functions : functions.slice(-10));
    return random.below(4) ? [literal, table] : [literal ^ 1, table ^ all];
  };
  for (let i = 0; i < count; i++) {
    const [[a, p], [b, q], [c, r]] = [pick(), pick(), pick()];
    const kind = random.below(5);
    if (kind === 0) functions.push([graph.xor(a, b), p ^ q]);
    else functions.push(kind === 1 ? [graph.mux(a, b, c), (p & r) | (~p & q)] : [graph.and(a, b), p & q]);
  }
}

function verdicts(graph, functions) {
  finish(graph.settle(functions.map(([literal]) => literal)));
  return functions.map(([literal]) => graph.verdict(literal));
}

test.each([20_000, 0])('verdicts hold through rollbacks, collections and splits, with %i conflicts', (budget) => {
  const graph = new ReducedGraph({ sampleBlocks: 2, conflicts: budget });
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      graph.reset();
      let functions = columns.map((column, i) => [
        i < seed % 3 ? graph.kernel.split(6 - i, 0, 1) : graph.input(),
        column,
      ]);
      for (let round = 0; round < 6; round++) {
        const { size } = graph;
        const kept = functions.length;
        grow(graph, functions, random, 250);
        const found = verdicts(graph, functions);
        const truth = functions.map(([, table], i) =>
          budget === 0 && found[i] === UNDECIDED ? UNDECIDED : verdictOf(table),
        );
        expect(found).toEqual(truth);
        if (round % 2 === 0) {
          graph.rollback(size);
          functions.length = kept;
        } else {
          functions = functions.filter((_, i) => i < columns.length || random.below(3) === 0);
          const roots = finish(
            splitIntoCases(graph, graph.collect(Int32Array.from(functions, ([literal]) => literal))),
          );
          functions = functions.map(([, table], i) => [roots[i], table]);
        }
      }
    }),
    { numRuns: 40 },
  );
});

test('a graph with a multiplexer on every wire is split on their select, and keeps its functions', () => {
  const graph = new ReducedGraph({ sampleBlocks: 2 });
  graph.reset();
  const [phase, ...inputs] = columns.map(() => graph.input());
  const chain = (select) =>
    inputs.reduce((sum, input, i) =>
      graph.mux(select ^ (i & 1), graph.xor(sum, input), graph.and(input, inputs[(i + 3) % 11])),
    );
  const roots = graph.collect(Int32Array.of(chain(phase), phase, ...inputs));
  const before = graph.size;
  const [sum, splitPhase, ...moved] = finish(splitIntoCases(graph, roots));
  expect(graph.size).toBeLessThan(before);
  inputs.splice(0, inputs.length, ...moved);
  expect(verdicts(graph, [[graph.xor(sum, chain(splitPhase))], [sum]])).toEqual([0, VARIES]);
});

test('verdicts hold where a search assigns hundreds of nodes between its conflicts', () => {
  const graph = new ReducedGraph({ sampleBlocks: 2 });
  const met = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      graph.reset();
      const state = columns.map((column) => [graph.input(), column]);
      for (let step = 0; step < 150; step++) {
        const [[a, p], [b, q], [c, r]] = [0, 1, 2].map(() => random.pick(state));
        state[step % state.length] = [graph.xor(a, graph.and(b, c ^ 1)), p ^ (q & ~r)];
        state.push([graph.xor(a, b), p ^ q]);
      }
      const rare = Array.from({ length: 30 }, () =>
        random.sample(state, 11).reduce(([a, p], [b, q]) => [graph.and(a, b ^ 1), p & ~q]),
      );
      const truth = rare.map(([, table]) => verdictOf(table));
      expect(verdicts(graph, rare)).toEqual(truth);
      for (const verdict of truth) met.add(verdict);
    }),
    { numRuns: 10 },
  );
  expect([...met].sort()).toEqual([0, VARIES]);
});

test('BDDs that are doubted still get their full share before a question is given up', () => {
  const aig = new Aig();
  const inputs = Array.from({ length: 60 }, () => aig.input());
  const parity = (order) => order.reduce((sum, input) => aig.xor(sum, input));
  const differ = aig.xor(parity(inputs), parity(inputs.map((_, i) => inputs[(23 * i) % 60])));
  const prover = new AigProver(aig);
  expect(finish(prover.satisfy(differ, 1500, true))).toBe('unsat');
  expect(prover.answeredByBdd).toBe(true);
});
