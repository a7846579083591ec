import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NetClass } from '../../src/logic/values/classes.ts';
import { toMarkup } from '../../src/schematic/figure/markup.ts';
import { stripFigure } from '../../src/schematic/frames/figure.ts';
import { stripOf } from '../../src/schematic/frames/strip.ts';
import { scaleIn } from '../../src/schematic/layout/room.ts';
import { bench, randomBench, seeds } from '../support/circuits.ts';
import { draw, runTogether, segmentsOf } from './support.ts';

const unknown = () => ({ netClass: NetClass.Rex });
const range = (count, first = 0) => ({ first, count });
const kindsOf = ({ slots }) => slots.map(({ frame, kind }) => `${frame} ${kind}`);

/** The segments of each state wire that leads into a frame. */
function wiresInto(netlist, strip, frame) {
  const gap = stripFigure(strip, { netlist, painter: unknown }).find(
    (one) => one.attributes['data-into-frame'] === frame,
  );
  return gap.children.map(({ children }) => segmentsOf(children[0].attributes.d));
}

describe('unrolled frames', () => {
  test('the wires between them stay apart, beside an open frame and beside a box', () =>
    fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const netlist = bench(randomBench(seed, { flipFlops: 6, gates: 6 }));
        const drawing = await draw(netlist, { unrolled: true });
        for (const [folds, frame] of [
          [false, 1],
          [true, 1],
          [true, 2],
        ]) {
          const wires = wiresInto(netlist, stripOf(netlist, drawing, { range: range(3), frame: 1, folds }), frame);
          expect(wires).toHaveLength(6);
          for (const [i, one] of wires.entries())
            for (const other of wires.slice(0, i))
              expect(one.some((a) => other.some((b) => runTogether(a, b)))).toBe(false);
        }
      }),
      { numRuns: 3 },
    ));

  test('three stand in a row in any room, with the current one open and the boxes legible', async () => {
    const netlist = bench(randomBench(1, { inputs: 9, flipFlops: 12, gates: 60, outputs: 7 }));
    const drawing = await draw(netlist, { unrolled: true });
    for (const [width, height] of [
      [640, 240],
      [1340, 500],
      [9000, 4000],
    ])
      for (const frame of [0, 5, 9]) {
        const strip = stripOf(netlist, drawing, { range: range(10), frame, room: { width, height }, length: 10 });
        const { slots, zoom, bounds } = strip;
        expect(slots.length).toBeGreaterThanOrEqual(3);
        expect(kindsOf(strip)).toContain(`${frame} open`);
        for (const [i, { x }] of slots.entries())
          if (i > 0) expect(x).toBeGreaterThan(slots[i - 1].x + slots[i - 1].width);
        expect(zoom * (slots.at(-1).x + slots.at(-1).width)).toBeLessThan(bounds.width);
        expect(zoom * drawing.textSize * scaleIn({ width, height }, bounds)).toBeGreaterThan(11);
      }
  });

  test('a short test and a short last page are filled up to three', async () => {
    const netlist = bench('INPUT(a); OUTPUT(q); q = DFF(a)');
    const drawing = await draw(netlist, { unrolled: true });
    const shown = (view) => kindsOf(stripOf(netlist, drawing, { ...view, room: { width: 1300, height: 500 } }));
    expect(shown({ range: range(2), frame: 0, length: 2 })).toEqual(['0 open', '1 open', '2 absent']);
    expect(shown({ range: range(1, 64), frame: 64, length: 65 })).toEqual(['62 folded', '63 folded', '64 open']);
  });

  test("a box shows its ports and counts, and a fault's way through it", async () => {
    const netlist = bench('INPUT(a); OUTPUT(y); q = DFF(n); n = AND(a, q); y = NOT(q)');
    const paints = {
      a: { netClass: NetClass.One },
      q: { netClass: NetClass.Rex, label: '1/X', mark: 'path' },
      n: { netClass: NetClass.Rex, mark: 'focus', tag: 'stuck at 0' },
      y: { netClass: NetClass.Fex0 },
    };
    const strip = stripOf(netlist, await draw(netlist, { unrolled: true }), { range: range(2), frame: 0, folds: true });
    const [, box, , gap] = stripFigure(strip, { netlist, painter: (net) => paints[netlist.names[net]] }).map(toMarkup);
    const words = [...box.matchAll(/>([^<\n]+)</g)].map(([, text]) => text);
    expect(words).toEqual(['Frame 2', 'a', '1', 'y', 'X→0', 'q', '1/X', '2 real', '1 false', 'stuck at 0']);
    expect([box, gap]).toEqual([expect.stringContaining('closed path'), expect.stringContaining('net rex path')]);
  });
});
