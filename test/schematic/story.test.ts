import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sentenceOf } from '../../src/analyses/unknowns/story/story.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { textWidth } from '../../src/schematic/geometry.ts';
import { cardsOf } from '../../src/schematic/story/cards.ts';
import { layOutStory } from '../../src/schematic/story/layout.ts';
import { Page } from '../../src/schematic/story/page.ts';
import { storyToSvg } from '../../src/schematic/story/svg.ts';
import { bench, patterns, randomTest, seeds } from '../support/circuits.ts';
import { root } from '../support/environment.ts';
import { storyBench, storyOf } from '../support/stories.ts';

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

const segmentsOf = ({ runs }) =>
  runs.flatMap((run) =>
    run.slice(1).map((to, i) => {
      const from = run[i];
      const [x, y] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
      return { x: x - 0.1, y: y - 0.1, width: Math.abs(from.x - to.x) + 0.2, height: Math.abs(from.y - to.y) + 0.2 };
    }),
  );

/** What is wrong with the drawing of a story. */
function flawsOf(netlist, story, room) {
  const { cards, width, height } = layOutStory(cardsOf(netlist, story, true), room);
  const flaws = [];
  const wires = cards.map(({ wire }) => segmentsOf(wire));
  for (const [index, card] of cards.entries()) {
    const { box, at, glyph, sockets, step } = card;
    const flaw = (what) => flaws.push(`step ${index + 1} of ${cards.at(-1).name}: ${what}`);
    if (!(box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height)) flaw('outside');
    if (cards.slice(0, index).some((other) => overlap(box, other.box))) flaw('overlaps');
    // A race or an oscillation is drawn as its symbol, which has no pins.
    if (sockets.flatMap(({ inputs }) => inputs).length !== (step.event ? 0 : step.inputs.length))
      flaw('loses an input');
    if (wires[index].some((one) => Math.min(one.width, one.height) > 1)) flaw('slanted wire');
    if (wires.slice(0, index).some((other) => other.some((a) => wires[index].some((b) => overlap(a, b)))))
      flaw('wires cross');
    for (const [pin, { step: from }] of sockets.entries()) {
      const end = glyph.leads[pin].at(-1);
      const spot = { x: at.x + end.x - 0.1, y: at.y + end.y - 0.1, width: 0.2, height: 0.2 };
      if (from !== undefined && !wires[from].some((segment) => overlap(segment, spot))) flaw('open pin');
    }
    if (/undefined|-1\b|NaN/.test(sentenceOf(step))) flaw(sentenceOf(step));
  }
  return flaws;
}

test('at any width, steps keep apart, wires reach their pins, and no two cross', () => {
  fc.assert(
    fc.property(seeds, fc.integer({ min: 300, max: 1200 }), (seed, room) => {
      const netlist = bench(storyBench(seed));
      const test = randomTest(netlist, seed, { frames: 3, unknowns: 4, named: seed % 3 === 0 });
      expect([...netlist.nets].flatMap((net) => flawsOf(netlist, storyOf(netlist, test, net, 2), room))).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test('every net of every sample has a story that can be drawn', () => {
  const read = (name) => readFileSync(join(root, 'samples', name), 'utf8');
  for (const name of readdirSync(join(root, 'samples')).filter((file) => file.endsWith('.bench'))) {
    const netlist = bench(read(name).replaceAll(';', ','));
    const test = patterns(netlist, read(name.replace('.bench', '.pat')).replaceAll(';', ',')).at(-1);
    const stories = Array.from(netlist.nets, (net) => storyOf(netlist, test, net, test.frames.length - 1));
    expect(
      stories.flatMap((story) => flawsOf(netlist, story, 900)),
      name,
    ).toEqual([]);
  }
});

test('a loop of gates is one part, and a bus that clashes shows its drivers', () => {
  const latch = bench('INPUT(sn);INPUT(rn);OUTPUT(y);q=NAND(sn,qn);qn=NAND(rn,q);y=XOR(q,qn)');
  for (const rows of ['11;11', '01;11;11', '00;11;11', 'X1;11']) {
    const [test] = patterns(latch, rows);
    for (const net of latch.nets)
      expect(flawsOf(latch, storyOf(latch, test, net, test.frames.length - 1), 900)).toEqual([]);
  }
  const set = storyOf(latch, patterns(latch, '01')[0], findNet(latch, 'q'), 0);
  expect(sentenceOf(set.steps.at(-1))).toContain('the loop of gates');

  const bus = bench('INPUT(a);INPUT(b);INPUT(e);OUTPUT(y);y=TRI(a,e);y=TRI(b,e)');
  const [source] = storyOf(bus, patterns(bus, '011')[0], findNet(bus, 'y'), 0).steps;
  expect(source.inputs.map(({ net }) => bus.names[net])).toEqual(['a', 'e', 'b', 'e']);
});

test('a library cell keeps the bubble on its inverted pin when the path takes another', async () => {
  const text = 'module m(input a, b, output y); sky130_fd_sc_hd__nor2b_1 u(.A(a), .B_N(b), .Y(y)); endmodule';
  const netlist = await loadNetlist({ name: 'm.v', text });
  const story = storyOf(netlist, patterns(netlist, '0X')[0], findNet(netlist, 'y'), 0);
  expect(sentenceOf(story.steps[1])).toBe('a is 0, so the X gets through the nor2b cell to y.');
  const { glyph, sockets } = cardsOf(netlist, story, false)[1];
  const bubbles = [...glyph.body.matchAll(/M\S+ (\S+)a4 4/g)].map(([, y]) => Number(y));
  expect(sockets.filter((_, pin) => bubbles.includes(glyph.leads[pin][0].y)).map(({ name }) => name)).toEqual(['b']);
});

test('the side inputs of a wide gate are grouped by bus, and names stay text in the file', () => {
  const bits = Array.from({ length: 12 }, (_, bit) => `d[${bit}]`);
  const netlist = bench(
    `${['a<b>&', ...bits].map((name) => `INPUT(${name})`).join(';')};OUTPUT(y);y=AND(a<b>&,${bits})`,
  );
  const story = storyOf(netlist, patterns(netlist, `X${'1'.repeat(12)}`)[0], findNet(netlist, 'y'), 0);
  expect(cardsOf(netlist, story, false)[1].sockets.map(({ name }) => name)).toEqual(['a<b>&', 'd[11:0]']);
  const { text } = storyToSvg({ netlist, story, sentence: 'Why', timed: false });
  expect(text).toContain('The X comes from input a&#60;b&#62;&#38;.');
  expect(text).not.toMatch(/<b>|var\(/);
});

test('an exported heading ends within its picture', () => {
  const page = new Page(680);
  page.paragraph('answer', 'In frame 4, MAIN_MEMORY_OK is a false X, whose paths meet again and cancel. '.repeat(4));
  const lines = [...page.toFile('', 'figure', '').text.matchAll(/class="answer"[^>]*>([^<]*)/g)];
  expect(lines.length).toBeGreaterThan(3);
  expect(lines.filter(([, line]) => textWidth(line, 16) > page.room)).toEqual([]);
});
