import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { explain } from '../../../src/analyses/unknowns/why/explain.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { faninOf } from '../../../src/circuit/netlist.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { CLASS_NAMES } from '../../../src/logic/values/classes.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { enumerate, trueClasses } from '../../support/reference.ts';

function why(text, pattern, name, frame = 0, engine = 'exact') {
  const netlist = bench(text);
  const [test] = patterns(netlist, pattern);
  const found = finish(explain(netlist, { test, net: findNet(netlist, name), frame, engine, nodeLimit: 50 }));
  const paths = found.paths.map((path) => path.map(({ net, frame }) => netlist.names[net] + (frame + 1)).join(' '));
  return { ...found, paths };
}

const MUX = 'INPUT(a);INPUT(b);INPUT(s);OUTPUT(y);n=NOT(s);p=AND(a,n);q=AND(b,s);y=OR(p,q)';

test('a false X names its stem, its gate and the rung that settles it', () => {
  const found = why(MUX, '11X', 'y', 0, 'ternary');
  expect(found.sentence).toBe(
    'y is a false X: it is always 1. The X on s splits, and its paths meet again and cancel at gate y. ' +
      'Three-valued simulation cannot tell; the first rung that can is the refined rules.',
  );
  expect(found.paths.toSorted()).toEqual(['s1 n1 p1 y1', 's1 q1 y1']);
  expect(found.truthTable).toEqual([1, 1]);
});

test('a real X names its source, and a known value its controlling input', () => {
  expect(why(MUX, '10X', 'y').sentence).toBe(
    'y is a real X: it depends on input s. It is 1 when s = 0, and 0 when s = 1.',
  );
  expect(why(MUX, '10X', 'q').sentence).toMatch(/^q is 0 because b is 0, which decides this AND gate/);
});

test('an open pin goes by its part, and the frames of one source are folded', () => {
  const found = why('INPUT(a);OUTPUT(q);q=DFF(d);d=XOR(q,a,?1)', 'X;0;X;X;X;0', 'd', 5);
  expect(found.sentence).toContain('input a in frames 1 and 3 to 5');
  expect(found.sentence).toContain('the open input 3 of d in frames 1 to 6');
  expect(found.sources.map(({ name }) => name)).toContain('d.in3₂');
  expect(JSON.stringify(found.story)).toContain('The X comes from the open input 3 of d in frame 6.');
  expect(JSON.stringify(found.story)).not.toContain('?1');
});

test('explanations cross frames and follow named unknowns', () => {
  const toggle = 'INPUT(r);OUTPUT(q);q=DFF(d);m=AND(q,r);d=XOR(q,m)';
  expect(why(toggle, '1;0', 'q', 1).sentence).toMatch(
    /always 0\. The X on q splits.* at gate d in frame 1\. That decides q in frame 2\./,
  );
  expect(why(toggle, '0;0', 'q', 1).paths).toEqual(['q1 d1 q2']);
  expect(why(toggle, '0;0', 'q', 1).sources[0].description).toBe('the initial value of flip-flop q');
  expect(why('INPUT(a);INPUT(b);OUTPUT(y);y=OR(a,b)', 'k ~k', 'y').paths.toSorted()).toEqual(['a1 y1', 'b1 y1']);
});

test('a latch that holds what it is given needs no reconvergence', () => {
  const found = why('INPUT(d);INPUT(en);OUTPUT(q);q=LATCH(d,en,init=1)', '1X', 'q');
  expect(found.sentence).toMatch(/always 1\. At latch q the choice is unknown/);
});

test('all evidence holds under enumeration', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { flipFlops: 2, gates: 14 }));
      const test = randomTest(netlist, seed, { frames: 2, unknowns: 5, named: seed % 3 === 0 });
      const bound = bindTest(netlist, test);
      const [runs, truth] = [enumerate(netlist, bound), trueClasses(netlist, bound)];
      for (const net of netlist.nets) {
        const found = finish(explain(netlist, { test, net, frame: 1, engine: 'exact', nodeLimit: 50 }));
        const { sources, paths, assignments, truthTable, bdd, cancelsAt } = found;
        const valueAt = (bits) => runs[bits.reduce((row, bit, i) => row | (bit << sources[i].unknown), 0)][1][net];
        expect(CLASS_NAMES[found.trueClass]).toBe(truth[1][net]);
        for (const [row, value] of (truthTable ?? []).entries()) {
          const bits = sources.map((_, i) => (row >> (sources.length - 1 - i)) & 1);
          let id = bdd.root;
          while (id > 1) id = bdd.nodes[id - 2][bits[bdd.nodes[id - 2].source] ? 'high' : 'low'];
          if (value !== valueAt(bits) || id !== value) expect.fail(`row ${row} of ${netlist.names[net]}`);
        }
        const joined = (from, to) => from.frame < to.frame || faninOf(netlist, to.net).includes(from.net);
        expect(paths.every((path) => path.slice(1).every((to, i) => joined(path[i], to)))).toBe(true);
        if (truth[1][net] === 'rex') {
          const flips = (unknown, { net, frame }, row) =>
            runs[row][frame][net] !== runs[row ^ (1 << unknown)][frame][net];
          const matter = [...bound.unknowns.keys()].filter((k) => runs.some((_, row) => flips(k, found, row)));
          expect(sources.map(({ unknown }) => unknown)).toEqual(matter);
          expect(assignments.map(({ values }) => valueAt(values))).toEqual(assignments.map(({ result }) => result));
          expect(matter.every((k, i) => runs.some((_, row) => paths[i].every((at) => flips(k, at, row))))).toBe(true);
        } else if (truth[1][net].startsWith('fex')) {
          expect(truth[cancelsAt.frame][cancelsAt.net]).toMatch(/fex/);
          expect(paths.length).toBeGreaterThan(1);
          expect(paths.map((path) => path.at(-1))).toEqual(paths.map(() => cancelsAt));
        }
      }
    }),
    { numRuns: 60 },
  );
});

test('buses and memories are explained in their own terms', () => {
  const parts = `INPUT(a);INPUT(d);INPUT(e);INPUT(f);OUTPUT(z);y=RAM(addr=a,data=d,write=e,name=m,init=1 X)
    bus=TRI(d,e);bus=TRI(y,f);z=NOT(bus)`;
  expect(why(parts, '0000', 'y').sentence).toBe('y is 1 because m[0][0] is 1 and a is 0.');
  expect(why(parts, '1000', 'y').sources.map(({ record }) => record.kind)).toEqual(['memory']);
  expect(why(parts, '0000', 'bus').sentence).toMatch(/the bus floats/);
  expect(why(parts, '0011', 'z').sentence).toMatch(/contention on bus bus\. It is 1 when clash\(bus\) = 0/);
});
