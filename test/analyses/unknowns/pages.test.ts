import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { ladder } from '../../../src/analyses/unknowns/ladder.ts';
import { page } from '../../../src/analyses/unknowns/pages.ts';
import { runOf } from '../../../src/circuit/run.ts';
import { ENGINES } from '../../../src/logic/values/classes.ts';
import { bench, randomBench, randomTest, seeds } from '../../support/circuits.ts';

function chunksOf(analysis) {
  const chunks = [];
  finish(analysis, (chunk) => chunks.push(chunk));
  return chunks;
}

test.each(ENGINES)('a page from a bookmark is the page from the start, under %s', (engine) => {
  const agrees = (seed) => {
    const netlist = bench(randomBench(seed, { flipFlops: 5, gates: 30, undriven: seed % 2 }));
    const one = randomTest(netlist, seed, { frames: 20, unknowns: 12, named: true });
    const options = { run: runOf(netlist.inputs.length, [one]), test: 0, engine, nodeLimit: 50, spacing: 4 };
    const from = chunksOf(page(netlist, { ...options, first: 20, end: 20 }))[2];
    expect(from.checkpoint.frame).toBe(12);
    const shown = (chunks) =>
      chunks
        .filter((chunk) => chunk.engine === engine && chunk.done && chunk.frame >= 14)
        .map(({ classes }) => classes.join(''));
    const resumed = shown(chunksOf(page(netlist, { ...options, from: structuredClone(from), first: 14, end: 20 })));
    expect(resumed).toHaveLength(6);
    expect(resumed).toEqual(shown(chunksOf(ladder(netlist, { test: one, engines: [engine], nodeLimit: 50 }))));
  };
  fc.assert(fc.property(seeds, agrees), { numRuns: 25 });
});
