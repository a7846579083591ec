import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { splitIntoCases } from '../../src/logic/reduced/cases.ts';
import { ReducedGraph } from '../../src/logic/reduced/graph.ts';
import { UNDECIDED, VARIES } from '../../src/solvers/aig/constants.ts';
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
  const graph = new ReducedGraph(2, budget);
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
  const graph = new ReducedGraph(2);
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
