import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { stateDiagram } from '../../src/analyses/states/diagram.ts';
import { followStates } from '../../src/analyses/states/follow.ts';
import { listedSets } from '../../src/analyses/states/listing.ts';
import { stateNames } from '../../src/analyses/states/names.ts';
import { registerOf } from '../../src/analyses/states/register.ts';
import { deepen } from '../../src/analyses/states/synchronise/deepen.ts';
import { mergePairs } from '../../src/analyses/states/synchronise/pairs.ts';
import { searchSubsets } from '../../src/analyses/states/synchronise/subsets.ts';
import { synchronise } from '../../src/analyses/states/synchronise/synchronise.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { loadNetlist } from '../../src/formats/read.ts';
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
      { numRuns: cases(60, 300) },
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

  test('an asynchronous reset shows in the frame in which it is active, as it does on Q', async () => {
    const text =
      'module m(input clk, r, output reg q); always @(posedge clk or posedge r) if (r) q <= 0; else q <= ~q; endmodule';
    const netlist = await loadNetlist({ name: 'm.v', text });
    const frames = finish(followStates(netlist, { test: patterns(netlist, '0;1;0')[0] }));
    expect(frames.map(({ states }) => states)).toEqual([['0', '1'], ['0'], ['0'], ['1']]);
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
      { numRuns: cases(40, 250) },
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

describe('state diagrams', () => {
  test('the reset and the arcs allow exactly the steps that the circuit can take', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const [netlist, bits] = [machine(seed), chosenBits(seed)];
        const { arcs, reset } = finish(stateDiagram(netlist, { bits, seeds: [] }));
        const nodes = [...netlist.flipFlops.state, ...netlist.inputs];
        for (const word of words(6)) {
          const [state, vector] = [word.slice(0, 4), word.slice(4)];
          const holds = ({ node, value }) => word[nodes.indexOf(node)] === String(value);
          const taken = arcs.filter(
            ({ from, when }) => from === pick(state, bits) && when.some((all) => all.every(holds)),
          );
          const truth = words(netlist.xSources.length).map((given) => pick(step(netlist, state, vector, given), bits));
          expect(new Set(reset && holds(reset) ? [reset.to] : taken.map(({ to }) => to))).toEqual(new Set(truth));
        }
      }),
      { numRuns: cases(25, 300) },
    );
  });

  test.each([
    [readFileSync('samples/twisted-ring.bench', 'utf8'), ['010', '101'], ['010', '101']],
    ['OUTPUT(a); a = DFF(n); b = DFF(m); n = OR(a, b); m = OR(a, a, n)', ['00', '01', '10'], ['00', '11']],
    ['OUTPUT(a); a = DFF(n); b = DFF(a); n = NOT(b)', [], []],
  ])('marks the unreachable states and the traps of machine %#', (text, unreachable, traps) => {
    const netlist = bench(text);
    const { states } = finish(stateDiagram(netlist, { bits: [...netlist.flipFlops.names.keys()], seeds: [] }));
    const having = (mark) => states.flatMap((state) => (state[mark] ? state.bits : [])).sort();
    expect([having('isUnreachable'), having('isTrap')]).toEqual([unreachable, traps]);
  });

  test.each([
    'typedef enum logic [1:0] {IDLE, RUN, DONE} t; t s; always_ff @(posedge clk) if (go) s <= s.next();',
    `localparam IDLE = 0, RUN = 1, DONE = 2, WIDTH = 3; reg [1:0] s, n; always @(posedge clk) s <= n;
     always @* case (s) IDLE: n = go ? RUN : IDLE; default: n = DONE; endcase`,
  ])('states take their names from the file (%#)', async (body) => {
    const text = `module m(input clk, go, output y); ${body} assign y = ^s; endmodule`;
    const netlist = await loadNetlist({ name: 'm.sv', text });
    const bits = ['s[0]', 's[1]'].map((name) => netlist.flipFlops.names.indexOf(name));
    expect(Object.fromEntries(stateNames(netlist, bits))).toEqual({ '00': 'IDLE', 10: 'RUN', '01': 'DONE' });
  });
});
