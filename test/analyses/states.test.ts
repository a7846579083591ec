import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { followStates } from '../../src/analyses/states/follow.ts';
import { listedSets } from '../../src/analyses/states/listing.ts';
import { registerOf } from '../../src/analyses/states/register.ts';
import { deepen } from '../../src/analyses/states/synchronise/deepen.ts';
import { mergePairs } from '../../src/analyses/states/synchronise/pairs.ts';
import { searchSubsets } from '../../src/analyses/states/synchronise/subsets.ts';
import { synchronise } from '../../src/analyses/states/synchronise/synchronise.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
import { enumerate, settle, simulate } from '../support/reference.ts';

const words = (width) =>
  Array.from({ length: 2 ** width }, (_, word) => (width ? word.toString(2).padStart(width, '0') : ''));
const pick = (state, bits) => bits.map((bit) => state[bit]).join('');
const machine = (seed) => bench(randomBench(seed, { inputs: 2, flipFlops: 4, gates: 14, undriven: seed % 4 ? 0 : 1 }));
const chosenBits = (seed) => (seed % 3 ? [0, 1, 2, 3] : [2, 0]);

/** The state after one frame. `2` is X. */
function step(netlist, state, vector, sources) {
  const values = new Uint8Array(netlist.size);
  for (const [i, node] of netlist.flipFlops.state.entries()) values[node] = state[i];
  for (const [i, node] of netlist.inputs.entries()) values[node] = vector[i];
  for (const [i, { node }] of netlist.xSources.entries()) values[node] = sources[i];
  settle(netlist, values);
  return Array.from(netlist.flipFlops.next, (node) => values[node]).join('');
}

/** A plain breadth-first search. What is known is a list of states: under `ternary` one, with X's in it. */
function model(netlist, engine, bits) {
  const sources = engine === 'exact' ? words(netlist.xSources.length) : ['2'];
  const start = engine === 'exact' ? words(4) : ['2222'];
  const steps = new Map();
  const stepped = (...key) => steps.get(`${key}`) ?? steps.set(`${key}`, step(netlist, ...key)).get(`${key}`);
  const after = (set, vector) =>
    [...new Set(set.flatMap((state) => sources.map((given) => stepped(state, vector, given))))].sort();
  const ends = (set) => [...new Set(set.map((state) => pick(state, bits)))];
  const depths = new Map([[start.join(), 0]]);
  let shortest = Infinity;
  for (const [key, depth] of depths) {
    const set = key.split(',');
    if (/^[01]+$/.test(ends(set).join())) shortest = Math.min(shortest, depth);
    else
      for (const next of words(2).map((vector) => after(set, vector).join()))
        depths.set(next, depths.get(next) ?? depth + 1);
  }
  return { shortest, endsOf: (vectors) => ends(vectors.reduce(after, start)) };
}

describe('possible states', () => {
  test('BDDs and SAT both give the sets that enumeration gives', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const [netlist, bits] = [machine(seed), chosenBits(seed)];
        const given = randomTest(netlist, seed, { frames: 3, unknowns: 4, named: true });
        const bound = bindTest(netlist, given);
        const { state, next } = netlist.flipFlops;
        const spell = (run) =>
          [...run.map((values) => state.map((node) => values[node])), next.map((node) => run.at(-1)[node])].map((all) =>
            pick(all, bits),
          );
        const runs = enumerate(netlist, bound).map(spell);
        const sets = runs[0].map((_, frame) => [...new Set(runs.map((run) => run[frame]))].sort());
        const expected = sets.map((states) => ({ count: states.length, states }));
        const shown = spell(simulate(netlist, bound)).map((text) => text.replaceAll('2', 'X'));
        expect(finish(followStates(netlist, { test: given, bits }))).toEqual(
          expected.map((set, frame) => ({ ...set, ternary: shown[frame] })),
        );
        expect([...listedSets(netlist, registerOf(netlist, bits), bound, 0, 1000)].filter(Boolean)).toEqual(expected);
        for (const [frame, set] of finish(followStates(netlist, { test: given, bits, budget: seed % 8 })).entries())
          if (set.count) expect(set.states).toEqual(sets[frame]);
          else expect(set.atLeast).toBeLessThanOrEqual(sets[frame].length);
      }),
      { numRuns: cases(60, 600) },
    );
  });

  test('a large set is counted exactly, and not listed', () => {
    const stages = Array.from({ length: 70 }, (_, i) => `q${i + 1} = DFF(q${i})`);
    const netlist = bench(`INPUT(q0);OUTPUT(q70);${stages.join(';')}`);
    const frames = finish(followStates(netlist, { test: patterns(netlist, '1;'.repeat(62))[0] }));
    expect(frames[0]).toMatchObject({ count: 2 ** 70, digits: String(2n ** 70n) });
    expect(frames.slice(-2).map(({ count, states }) => [count, states?.length])).toEqual([
      [512, undefined],
      [256, 256],
    ]);
    expect(finish(synchronise(netlist, {}))).toMatchObject({ verdict: 'found', frames: 70 });
  });

  test('a circuit without state has no answer', () => {
    expect(() => finish(synchronise(bench('INPUT(a);OUTPUT(y);y = NOT(a)'), {}))).toThrow(/no flip-flop/);
  });
});

describe('synchronising sequences', () => {
  test.each(['exact', 'ternary'])('%s: they work and are shortest, and none is missed', (engine) => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const [netlist, bits] = [machine(seed), chosenBits(seed)];
        const { shortest, endsOf } = model(netlist, engine, bits);
        const found = finish(synchronise(netlist, { engine, bits }));
        if (shortest === Infinity) return void expect(found).toEqual({ verdict: 'none' });
        expect(found).toMatchObject({ verdict: 'found', frames: shortest });
        expect(endsOf(found.vectors)).toEqual([found.state]);
      }),
      { numRuns: cases(40, 500) },
    );
  });

  test.each([deepen, searchSubsets, mergePairs])('%o alone gives only true bounds', (method) => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const [netlist, bits] = [machine(seed), chosenBits(seed)];
        const { shortest, endsOf } = model(netlist, 'exact', bits);
        const search = { netlist, register: registerOf(netlist, bits), budget: 1000, atLeast: 1 };
        let turns = 0;
        for (const _ of method(search)) if (++turns > 60) break;
        expect(search.atLeast).toBeLessThanOrEqual(shortest);
        if (search.best) expect(endsOf(search.best.map((vector) => vector.join('')))).toHaveLength(1);
      }),
      { numRuns: cases(15, 200) },
    );
  });
});
