import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findNet, namesOf } from '../../src/circuit/lookup.ts';
import { foldedParts } from '../../src/schematic/blocks/fold.ts';
import { growWindow, isLarge, windowAround } from '../../src/schematic/cone.ts';
import { EAST, WEST } from '../../src/schematic/layered/graph.ts';
import { assignTracks } from '../../src/schematic/layered/tracks.ts';
import { layOut } from '../../src/schematic/layout/layout.ts';
import { mergeRoutes } from '../../src/schematic/layout/wires.ts';
import { partsToDraw } from '../../src/schematic/parts.ts';
import { EVERY_SOURCE } from '../formats/support.ts';
import { bench, randomBench, seeds } from '../support/circuits.ts';
import { draw, MUX, noEngine, overlap, runTogether, segmentsOf } from './support.ts';

const corners = ({ x, y, width, height }) => [
  { x, y },
  { x: x + width, y: y + height },
];

const placeOf = (drawing, id) => drawing.parts.find(({ part }) => part.id === id);

/** What would make a reader of the figure see another circuit than the netlist. */
function flawsOf(drawing) {
  const flaws = [];
  const wires = drawing.nets.map((net) => ({ net, segments: segmentsOf(net.wire.path) }));
  for (const [i, { net, segments }] of wires.entries()) {
    if (segments.some(([a, b]) => a.x !== b.x && a.y !== b.y)) flaws.push(`${net.name} is askew`);
    if (segments.some(([a, b]) => a.y !== b.y && Math.abs(a.y - b.y) < 12)) flaws.push(`${net.name} has a kink`);
    for (const other of wires.slice(0, i))
      if (segments.some((one) => other.segments.some((two) => runTogether(one, two))))
        flaws.push(`${net.name} runs along ${other.net.name}`);
    for (const placed of drawing.parts) {
      const pins = placed.pins.filter((_, k) => placed.part.inputs[k].net === net.name);
      if (pins.some((pin) => !segments.some((segment) => Math.min(...overlap(segment, [pin, pin])) === 0)))
        flaws.push(`${net.name} misses ${placed.part.id}`);
      if (pins.length > 0 || placed === net.driver) continue;
      if (segments.some((segment) => Math.min(...overlap(segment, corners(placed))) >= 0))
        flaws.push(`${net.name} crosses ${placed.part.id}`);
    }
  }
  for (const [i, placed] of drawing.parts.entries())
    for (const other of drawing.parts.slice(0, i))
      if (Math.min(...overlap(corners(placed), corners(other))) > 0)
        flaws.push(`${placed.part.id} hides ${other.part.id}`);
  return flaws;
}

const randomCircuit = (seed) => bench(randomBench(seed, { flipFlops: seed % 4, gates: 12, undriven: seed % 2 }));

describe('layout', () => {
  test('draws each net of a random circuit once, with clean wires', () =>
    fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const netlist = randomCircuit(seed);
        const drawing = await draw(netlist);
        expect(drawing.nets.map(({ name }) => name).sort()).toEqual(namesOf(netlist, netlist.nets).sort());
        expect(flawsOf(drawing)).toEqual([]);
      }),
      { numRuns: 3 },
    ));

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('draws larger circuit %i cleanly, without ELK', async (seed) => {
    const netlist = bench(randomBench(seed, { flipFlops: (seed % 4) * 7, gates: 50, undriven: seed % 2 }));
    const parts = partsToDraw(netlist, { unrolled: seed > 6 });
    const drawing = await layOut(parts, noEngine, { large: seed % 3 === 0 });
    expect(drawing.nets.map(({ name }) => name).sort()).toEqual(namesOf(netlist, netlist.nets).sort());
    expect(flawsOf(drawing)).toEqual([]);
  });

  test('keeps nets apart that swap heights between two columns', () => {
    const item = { y: 0 };
    const crossover = (from, to) => [[{ item, side: EAST, offset: from }], [{ item, side: WEST, offset: to }]];
    const risers = assignTracks([crossover(0, 48), crossover(48, 0)]);
    const trackAt = (side, offset) =>
      risers.find(({ ports }) => ports.some((port) => port.side === side && port.offset === offset)).track;
    for (const y of [0, 48]) expect(trackAt(EAST, y)).toBeLessThan(trackAt(WEST, y));
  });

  test('draws a long chain as one straight line', async () => {
    const gates = Array.from({ length: 100 }, (_, i) => `n${i + 1} = NOT(n${i})`);
    const { nets } = await layOut(partsToDraw(bench(`INPUT(n0); OUTPUT(n100); ${gates.join(';')}`), {}), noEngine);
    expect(new Set(nets.flatMap(({ wire }) => wire.runs.flat().map(({ y }) => y))).size).toBe(1);
  });

  test('draws every kind of cell, loops and buses cleanly without ELK', async () => {
    const bits = Array.from(
      { length: 16 },
      (_, i) => `ws[${i}] = XOR(wa[${i}], wc${i}); wc${i + 1} = AND(wa[${i}], wc${i})`,
    );
    const loops = 'wself = DFF(wself); wq = NOR(wc3, wp); wp = NOR(wc5, wq); wsame = AND(wq, wq, wq)';
    const netlist = bench(`${EVERY_SOURCE}; INPUT(wa[15:0], wc0); OUTPUT(ws[15:0]); ${bits.join(';')}; ${loops}`);
    const flaws = flawsOf(await layOut(foldedParts(netlist, { open: [] }), noEngine));
    // The two wires of a latch cross at a slant.
    expect(flaws.filter((flaw) => !/^w[pq] /.test(flaw))).toEqual([]);
  });

  test.each([{}, { unrolled: true }, { large: true }])(
    'draws every kind of cell and X source with %j',
    async (options) => {
      const netlist = bench(EVERY_SOURCE);
      const drawing = await draw(netlist, options);
      expect(drawing.nets).toHaveLength(netlist.nets.length);
      expect(flawsOf(drawing)).toEqual([]);
    },
  );

  test.each([
    '',
    'INPUT(a); OUTPUT(a)',
    'OUTPUT(q); q = DFF(q)',
    'INPUT(a); y = AND(a, a, a, a)',
    'y = BLACKBOX(z); z = NOT(y)',
  ])('draws the odd circuit "%s"', async (text) => {
    const netlist = bench(text);
    const drawing = await draw(netlist);
    expect(drawing.nets).toHaveLength(netlist.nets.length);
    expect(flawsOf(drawing)).toEqual([]);
  });

  test('puts inputs left and outputs right, with a dot where a net splits', async () => {
    const { parts, nets } = await draw(bench(MUX));
    const symbols = parts.toSorted((a, b) => a.x - b.x).map(({ part }) => part.symbol);
    expect(symbols.join(' ')).toBe('input input input not and and or output');
    expect(nets.filter(({ wire }) => wire.junctions.length > 0).map(({ name }) => name)).toEqual(['s']);
  });

  test('strings a shift register out, and feeds back only from its end', async () => {
    const drawing = await draw(bench('r = DFF(q); q = DFF(p); p = DFF(f); f = XOR(q, r)'));
    const xs = ['f', 'p', 'q', 'r'].map((net) => placeOf(drawing, `net ${net}`).x);
    expect(xs).toEqual([...new Set(xs)].sort((a, b) => a - b));
  });

  test('keeps parts in their order through an edit', async () => {
    const before = await draw(bench(MUX));
    const after = await draw(
      bench('INPUT(c, s, b, a); OUTPUT(y); ns = NOT(s); q = AND(s, b); p = AND(ns, a); y = OR(q, p)'),
      { before },
    );
    const order = (drawing) =>
      ['a', 'b', 's'].sort((m, n) => placeOf(drawing, `net ${m}`).y - placeOf(drawing, `net ${n}`).y);
    expect(order(after)).toEqual(order(before));
    expect(placeOf(after, 'net c').y).toBeGreaterThan(placeOf(after, `net ${order(after)[2]}`).y);
  });
});

test('routes that share a stem merge, and cover it once', () => {
  const route = (...points) => points.map(([x, y]) => ({ x, y }));
  const { path, junctions } = mergeRoutes([route([0, 0], [30, 0]), route([0, 0], [10, 0], [10, 20], [30, 20])]);
  expect(path).toBe('M0 0L30 0M10 0L10 20L30 20');
  expect(junctions).toEqual([{ x: 10, y: 0 }]);
  const twoWays = [route([0, 0], [10, 0], [10, 20], [30, 20]), route([0, 0], [20, 0], [20, 20], [30, 20])];
  expect(mergeRoutes(twoWays).junctions).toEqual([]);
});

describe('cones', () => {
  const chain = bench(
    `INPUT(n0); OUTPUT(n1200); ${Array.from({ length: 1200 }, (_, i) => `n${i + 1} = NOT(n${i})`).join(';')}`,
  );

  test('a large circuit shows the cone of its first output, and grows at a stub', async () => {
    const stubsOf = async (roots) => {
      const { parts } = await draw(chain, { window: windowAround(chain, roots) });
      return parts.filter(({ part }) => part.symbol === 'stub').map(({ part }) => part.outputs[0].net);
    };
    expect([isLarge(chain), isLarge(bench(MUX))]).toEqual([true, false]);
    expect(await stubsOf([])).toEqual(['n1176']);
    expect(await stubsOf([chain.outputs[0], findNet(chain, 'n1176')])).toEqual(['n1168']);
  });

  test('a gate too wide to draw is refused at once', async () => {
    const wide = bench(`y = AND(${Array.from({ length: 6000 }, (_, i) => `n${i}`).join()})`);
    await expect(draw(wide)).rejects.toThrow(/too many to draw/);
  });

  test('a cone crosses flip-flops only on request', () => {
    const netlist = bench('INPUT(a); d = NOT(a); q = DFF(d); y = NOT(q)');
    const namesIn = (crosses) => {
      const shown = new Set();
      growWindow(netlist, shown, findNet(netlist, 'y'), 10, crosses);
      return namesOf(netlist, [...shown]);
    };
    expect([namesIn(false), namesIn(true)]).toEqual([['y'], ['y', 'q', 'd', 'a']]);
  });
});
