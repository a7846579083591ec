import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explain } from '../../src/analyses/unknowns/why/explain.ts';
import { cardsOf } from '../../src/schematic/story/cards.ts';
import { layOutStory } from '../../src/schematic/story/layout.ts';
import { bench, patterns } from '../support/circuits.ts';
import { root } from '../support/environment.ts';

function storyOf(netlist, options) {
  const analysis = explain(netlist, { ...options, engine: 'exact' });
  for (;;) {
    const { done, value } = analysis.next();
    if (done) return value.story;
  }
}

test.for(['sr-latch', 'master-slave', 'ring-oscillator', 'ripple-counter', 'divided-clock'])(
  'every value of the sample %s has a story that can be drawn',
  (name) => {
    const [text, rows] = ['bench', 'pat'].map((suffix) =>
      readFileSync(join(root, 'samples', `${name}.${suffix}`), 'utf8'),
    );
    const netlist = bench(text.replace(/#.*/g, ''));
    const [one] = patterns(netlist, rows);
    for (const frame of one.frames.keys())
      for (const net of netlist.nets) {
        const cards = cardsOf(netlist, storyOf(netlist, { test: one, net, frame }), true);
        const place = `${netlist.names[net]} in frame ${frame + 1}`;
        expect(cards.at(-1).name, place).toBe(netlist.names[net]);
        for (const { glyph, sockets } of cards) expect(glyph.leads.length, place).toBe(sockets.length);
        expect(layOutStory(cards, 800).width).toBeGreaterThan(0);
      }
  },
);
