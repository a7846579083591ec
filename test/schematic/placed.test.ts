import { readdirSync, readFileSync } from 'node:fs';
import ELK from 'elkjs/lib/elk.bundled.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBench } from '../../src/formats/bench/read.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { PAGE } from '../../src/schematic/layout/room.ts';
import { handParts } from '../../src/schematic/placed/parts.ts';
import { completed, piecesOf } from '../../src/schematic/placed/places.ts';
import { layOutByHand, layOutPlaced } from '../../src/schematic/placed/view.ts';
import { dig, HALF_ADDER, ins, outs, part } from '../formats/drawings/support.ts';
import { hasShared, root, shared } from '../support/environment.ts';
import { MUX, overlap, runTogether, segmentsOf } from './support.ts';

const elk = new ELK({ algorithms: ['layered'] });
const engine = (graph) => elk.layout(graph);
const read = (text) => readBench({ name: 'test.bench', text: text.replaceAll('; ', '\n') });
const sample = (name) => read(readFileSync(`${root}/samples/${name}.bench`, 'utf8'));

const corners = ({ x, y, width, height }) => [
  { x, y },
  { x: x + width, y: y + height },
];
const isOn = (point, segment) => overlap([point, point], segment).every((length) => length >= 0);
const isStraight = ([a, b]) => a.x === b.x || a.y === b.y;

/** All that would make a reader see another circuit than the one that was drawn. */
function faultsOf({ nets, parts }) {
  const faults = [];
  for (const [i, one] of parts.entries())
    for (const other of parts.slice(0, i))
      if (
        [one, other].every(({ part }) => part.symbol !== 'x-undriven') &&
        overlap(corners(one), corners(other)).every((length) => length > 0)
      )
        faults.push(`${one.part.id} lies on ${other.part.id}`);
  const wires = nets.map((net) => ({ net, segments: segmentsOf(net.wire.path) }));
  for (const [i, { net, segments }] of wires.entries()) {
    const straight = segments.filter(isStraight);
    for (const placed of parts) {
      const isOwn = placed === net.driver || net.readers.includes(placed);
      const body = corners({ ...placed, y: placed.y + 5, height: placed.height - 10 });
      const passes = straight.some((segment) => overlap(segment, body).every((length) => length >= 0));
      if (passes && !isOwn) faults.push(`${net.name} runs through ${placed.part.id}`);
      for (const [pin, { net: name }] of placed.part.inputs.entries())
        if ((name === net.name) !== straight.some((segment) => isOn(placed.pins[pin], segment)))
          faults.push(`${net.name} is wrong at pin ${pin} of ${placed.part.id}`);
    }
    for (const other of wires.slice(0, i))
      for (const theirs of other.segments.filter(isStraight))
        if (
          straight.some(
            (ours) =>
              runTogether(ours, theirs) ||
              ours.some((end) => isOn(end, theirs)) ||
              theirs.some((end) => isOn(end, ours)),
          )
        )
          faults.push(`${net.name} touches ${other.net.name}`);
    // A tree has one end more than it has readers, and a dot at each fork.
    const forks = net.wire.junctions.length;
    if (forks > Math.max(0, net.readers.length - 1) || (net.readers.length > 1 && forks === 0))
      faults.push(`${net.name} has ${forks} dots`);
  }
  return faults;
}

describe('parts at given places', () => {
  test.each(['xor-from-nands', 'ripple-counter', 'tri-state-bus', 'master-slave'])(
    'are wired truly wherever they stand: %s',
    async (name) => {
      const netlist = sample(name);
      const pieces = piecesOf(handParts(netlist));
      const place = fc.record({ x: fc.integer({ min: -20, max: 30 }), y: fc.integer({ min: -10, max: 20 }) });
      const lists = fc.array(place, { minLength: pieces.length, maxLength: pieces.length });
      let unmoved = 0;
      for (const points of fc.sample(lists, { seed: 17, numRuns: 25 })) {
        const given = pieces.map(({ key }, i) => [key, { x: 24 * points[i].x, y: 24 * points[i].y }]);
        const places = completed(pieces, Object.fromEntries(given));
        const drawing = await layOutPlaced(netlist, places, {}, undefined, { room: PAGE });
        expect(faultsOf(drawing)).toEqual([]);
        unmoved += Number(pieces.every(({ key }) => drawing.places[key].x === places[key].x));
      }
      // Only a heap that walls a pin in is drawn further apart.
      expect(unmoved).toBeGreaterThan(22);
    },
  );

  test.each(['multiplexer', 'sr-latch', 'folded-reset', 'multiplier', 'small-ram'])(
    'start from the automatic layout: %s',
    async (name) => {
      const drawing = await layOutByHand(sample(name), undefined, engine, { room: PAGE });
      expect(faultsOf(drawing)).toEqual([]);
      const again = await layOutPlaced(sample(name), drawing.places, {}, undefined, { room: PAGE });
      expect(again.nets.map(({ wire }) => wire.path)).toEqual(drawing.nets.map(({ wire }) => wire.path));
      expect(
        faultsOf(await layOutPlaced(sample(name), drawing.places, {}, undefined, { room: PAGE, large: true })),
      ).toEqual([]);
    },
  );

  test('stay where they are when the text gains parts and wires', async () => {
    const { places } = await layOutByHand(read(MUX), undefined, engine, { room: PAGE });
    const grown = read(`INPUT(first); ${MUX.replace('AND(b, s)', 'AND(y, first)')}; z = XOR(p, ?1); OUTPUT(z)`);
    const drawing = await layOutByHand(grown, places, undefined, { room: PAGE });
    expect(drawing.places).toMatchObject(places);
    expect(faultsOf(drawing)).toEqual([]);
  });

  test('keep their width when a net that only an output read gets its label', async () => {
    const text = 'INPUT(a); OUTPUT(y); y = NOT(a)';
    const before = await layOutByHand(read(text), undefined, engine, { room: PAGE });
    const after = await layOutByHand(read(`${text}; z = NOT(y)`), before.places, undefined, { room: PAGE });
    const width = ({ parts }) => parts.find(({ part }) => part.id === 'net y').width;
    expect(width(after)).toBe(width(before));
  });

  test('make a latch with crossed wires', async () => {
    const { nets } = await layOutByHand(sample('sr-latch'), undefined, engine, { room: PAGE });
    const crossed = nets.filter(({ wire }) => !segmentsOf(wire.path).every(isStraight));
    expect(crossed.map(({ name }) => name).sort()).toEqual(['q', 'q_n']);
  });

  test('are left to ELK if the places are those of another circuit, or absurdly far apart', async () => {
    const { places } = await layOutByHand(read(MUX), undefined, engine, { room: PAGE });
    for (const stored of [{ 'net other': { x: 0, y: 0 } }, { ...places, 'net a': { x: -90_000, y: 90_000 } }])
      expect((await layOutPlaced(read(MUX), stored, {}, engine, { room: PAGE })).paper).toBeUndefined();
  });
});

describe("an author's placing", () => {
  const open = async (text, settings = { room: PAGE }) =>
    layOutPlaced(await loadNetlist({ name: 'top.dig', text }), undefined, {}, engine, settings);
  const at = ({ parts }, id) => parts.find((placed) => placed.part.id === id);

  test('is kept, even where an automatic layout would never choose it', async () => {
    // The second input stands to the right of the first output.
    const pair = (name, x, y) => [ins(name, x, y), part('Not', x, y), outs(`not_${name}`, x + 40, y)];
    const drawing = await open(dig([pair('a', 0, 200), pair('b', 400, 0)]));
    expect(at(drawing, 'net b').x).toBeGreaterThan(at(drawing, 'out not_a').x);
    expect(at(drawing, 'net b').y).toBeLessThan(at(drawing, 'net a').y - 100);
    expect(faultsOf(drawing)).toEqual([]);
    expect(faultsOf(await open(HALF_ADDER))).toEqual([]);
  });

  test('gives way to ELK where it would be illegible', async () => {
    const drawing = await open(dig([ins('a', 0, 0), part('Not', 9000, 0), outs('y', 9040, 0)], [[0, 0, 9000, 0]]));
    expect(drawing.width).toBeLessThan(400);
  });

  test.skipIf(!hasShared())("is wired truly in Digital's sequential examples", async () => {
    const folder = shared('drawings/sequential');
    const files = readdirSync(folder).map((name) => ({ name, text: readFileSync(`${folder}/${name}`, 'utf8') }));
    const room = { width: 4000, height: 3000 };
    // The flip-flops that are built of gates, and the counters.
    for (const file of files.filter(({ name }) => /^(D(?!-Transmission)|RS|JK|T|Counter)/.test(name))) {
      const drawing = await layOutPlaced(await loadNetlist({ ...file, libraries: files }), undefined, {}, engine, {
        room,
      });
      expect([file.name, drawing.paper && faultsOf(drawing)]).toEqual([file.name, []]);
    }
  });
});
