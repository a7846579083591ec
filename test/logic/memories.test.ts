import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { triage } from '../../src/analyses/triage/triage.ts';
import { watchesOf } from '../../src/analyses/triage/watch.ts';
import { classify } from '../../src/analyses/unknowns/classify.ts';
import { loadDoubting } from '../../src/analyses/unknowns/engines/large-memories.ts';
import { page } from '../../src/analyses/unknowns/pages.ts';
import { loadVerilogEngine } from '../../src/analyses/unknowns/verilog/load.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { runOf } from '../../src/circuit/run.ts';
import { readPatternFile } from '../../src/formats/patterns/patterns.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { refusalOf } from '../../src/jobs/memories.ts';
import { fitterFor } from '../../src/logic/memories/fit.ts';
import { CLASS_NAMES } from '../../src/logic/values/classes.ts';
import { seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
import { randomAccesses, randomMemory } from '../support/memories.ts';

const FRAMES = 7;

/** One design as flip-flops and as a stub, each with the same random test. */
async function bothWays(seed) {
  const source = { name: 'ram.v', text: randomMemory(seed), clocks: seed % 3 ? 'cycle' : 'edges' };
  const [whole, stub] = await Promise.all([false, 'all'].map((sparse) => loadNetlist({ ...source, sparse })));
  await Promise.all([loadDoubting(stub), loadVerilogEngine(stub)]);
  const inputs = namesOf(whole, whole.inputs);
  const testsOf = (netlist, from = seed) =>
    readPatternFile({ name: 'test.pat', text: randomAccesses(from, inputs, FRAMES) }, netlist);
  const fittedTo = (from, options) => fitterFor(stub, runOf(inputs.length, testsOf(stub, from)), options)(stub);
  return { whole, stub, testsOf, fittedTo };
}

function classesOf(netlist, tests, engine) {
  const frames = [];
  finish(classify(netlist, { tests, engine }), ({ classes }) =>
    frames.push(Object.fromEntries(Array.from(netlist.nets, (net) => [netlist.names[net], CLASS_NAMES[classes[net]]]))),
  );
  return frames;
}

const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(seeds, check), { numRuns });

test('a memory of its touched words gives the classes of the same memory made of flip-flops', async () => {
  let exact = 0;
  await forSeeds(cases(12, 80), async (seed) => {
    const { whole, stub, testsOf, fittedTo } = await bothWays(seed);
    const fitted = fittedTo(seed);
    const isExact = fitted.memories.fit === 'exact';
    exact += Number(isExact && fitted.memories.list[0].kept.some(({ frame }) => frame !== undefined));
    for (const engine of ['ternary', 'verilog', ...(isExact ? ['exact'] : [])])
      expect(classesOf(fitted, testsOf(stub), engine), engine).toEqual(classesOf(whole, testsOf(whole), engine));
  });
  expect(exact).toBeGreaterThan(cases(3, 25));
});

test('with too few words, or with those of another test, an X may stay undecided but no class is wrong', async () => {
  const seen = { pex: 0, rex: 0 };
  await forSeeds(cases(5, 25), async (seed) => {
    const { whole, stub, testsOf, fittedTo } = await bothWays(seed);
    const truth = classesOf(whole, testsOf(whole), 'exact');
    const value = (name) => name.replace('fex', '');
    for (const fitted of [fittedTo(seed, { mostTagged: seed % 4 }), fittedTo(seed + 1)])
      for (const engine of ['exact', 'rss'])
        for (const [frame, found] of classesOf(fitted, testsOf(stub), engine).entries())
          for (const [net, name] of Object.entries(found)) {
            seen[name]++;
            if (name !== 'pex') expect(value(name), `${net} in frame ${frame + 1}`).toBe(value(truth[frame][net]));
          }
  });
  expect(Math.min(seen.pex, seen.rex)).toBeGreaterThan(0);
});

test('triage gives the verdicts of flip-flops, and with too few words none that is wrong', () =>
  forSeeds(cases(5, 20), async (seed) => {
    const { whole, stub, testsOf, fittedTo } = await bothWays(seed);
    const report = (netlist, tests) => {
      const recording = { run: runOf(netlist.inputs.length, tests) };
      return finish(triage(netlist, { recording, watches: watchesOf(netlist, [], []), from: seed % FRAMES }));
    };
    const truth = report(whole, testsOf(whole));
    const fitted = fittedTo(seed);
    if (fitted.memories.fit === 'exact') {
      const found = report(fitted, testsOf(stub));
      expect(found.watched).toEqual(truth.watched);
      if (!found.resetsUndecided && !truth.resetsUndecided) expect(Boolean(found.resets)).toBe(Boolean(truth.resets));
    }
    const short = report(fittedTo(seed, { mostTagged: 0 }), testsOf(stub));
    for (const [net, { verdict }] of Object.entries(short.watched))
      if (verdict !== 'undecided') expect(verdict, net).toBe(truth.watched[net].verdict);
    expect(short.summary.real).toBeLessThanOrEqual(truth.summary.real + truth.summary.undecided);
  }));

test('a run goes on from a bookmark as it would have without one', () =>
  forSeeds(cases(2, 10), async (seed) => {
    const { stub, testsOf, fittedTo } = await bothWays(seed);
    const fitted = fittedTo(seed, { mostTagged: 1 });
    const run = runOf(stub.inputs.length, testsOf(stub));
    for (const engine of ['exact', 'verilog']) {
      const chunksFrom = (from) => {
        const chunks = [];
        finish(
          page(fitted, { run, test: 0, engine, nodeLimit: 50, from, first: 4, end: FRAMES, spacing: 4 }),
          (chunk) => chunks.push(chunk),
        );
        return chunks;
      };
      const [bookmark, ...frames] = chunksFrom();
      expect(chunksFrom(bookmark)).toEqual(frames);
    }
  }));

test('the jobs that follow a run take the touched words, and the others refuse them', async () => {
  const fitted = (await bothWays(1)).fittedTo(1);
  for (const job of ['ladder.ladder', 'unknowns.classify', 'pages.page', 'why.explain', 'check.check', 'triage.triage'])
    expect(await refusalOf(job, fitted), job).toBeUndefined();
  for (const job of ['faults.simulateFaults', 'states.follow', 'methods.proof'])
    expect(await refusalOf(job, fitted), job).toContain('every bit');
});
