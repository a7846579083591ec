import { expect, test } from 'vitest';
import { bench } from '../support/circuits.ts';
import { draw, segmentsOf } from './support.ts';

const LATCH = 'INPUT(s, r, clear);OUTPUT(q, qn);q = NOR(qn, r, clear);qn = NOR(s, q)';

test('two gates that read each other stand one above the other, and their feedback wires cross between them', async () => {
  const { parts, nets } = await draw(bench(LATCH));
  const [upper, lower] = ['q', 'qn'].map((name) => parts.find(({ part }) => part.id === `net ${name}`));
  expect(lower.x).toBe(upper.x);
  expect([upper.part.inputs.at(-1).net, lower.part.inputs[0].net]).toEqual(['qn', 'q']);
  for (const net of nets) {
    const segments = segmentsOf(net.wire.path);
    const diagonals = segments.filter(([a, b]) => a.x !== b.x && a.y !== b.y).flat();
    expect(diagonals).toHaveLength(net.name.startsWith('q') ? 2 : 0);
    for (const { y } of diagonals) expect(y > upper.y + upper.height && y < lower.y).toBe(true);
    for (const reader of net.readers) {
      const pin = reader.pins[reader.part.inputs.findIndex((input) => input.net === net.name)];
      expect(segments.some(([a, b]) => a.y === pin.y && b.y === pin.y && (a.x - pin.x) * (b.x - pin.x) <= 0)).toBe(
        true,
      );
    }
  }
});

test('a clock pin goes to the wedge, with a bubble for the falling edge', async () => {
  const { parts } = await draw(bench('CLOCK(c);INPUT(d, r);OUTPUT(q);q = DFF(d, clock=c, edge=falling, reset=r)'));
  const { part, pins } = parts.find((placed) => placed.part.id === 'net q');
  expect(part.inputs[1]).toMatchObject({ net: 'c', clock: true, inverted: true });
  expect(pins[1].y).toBe(Math.max(...pins.map(({ y }) => y)));
});
