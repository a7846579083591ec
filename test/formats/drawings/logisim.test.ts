import { describe, expect, test } from 'vitest';
import { loadNetlist } from '../../../src/formats/read.ts';
import { circ, circuit, comp, valuesOf, wire } from './support.ts';

const pin = (label, x, y, width = 1) => comp('Pin', x, y, { label, width });
const out = (label, x, y, width = 1) => comp('Pin', x, y, { label, width, output: true, facing: 'west' });
const source = (version, ...circuits) => ({ name: 'a.circ', text: circ(version, ...circuits), clocks: 'edges' });
const column = async (from, name, frames, start) => (await valuesOf(from, frames, start)).map((at) => at(name));

/** `y` is `a` and not `b`. */
const INHIBIT = [
  pin('a', 50, 80),
  pin('b', 40, 120),
  comp('AND Gate', 100, 100, { inputs: 2, size: 50, negate1: true }),
  out('y', 100, 100),
];
const ROWS = [{ a: 1 }, { b: 1 }, { a: 1, b: 1 }];

describe('a sub-circuit', () => {
  const drawn = (anchor, ...ports) => `<appear>${ports.join('')}${anchor}</appear>`;
  const named = { appearance: 'logisim_evolution' };
  test.each([
    ['classic', '2.7.1', [], {}, [-30, 0], [-30, 10]],
    ['classic, facing north', '2.7.1', [], { facing: 'north' }, [0, 30], [10, 30]],
    ["Evolution's of fixed size", '3.8.0', [{ ...named, circuitnamedboxfixedsize: true }], {}, [-220, 0], [-220, 20]],
    ["Evolution's as wide as its labels", '3.8.0', [named], { facing: 'west' }, [70, 0], [70, -20]],
    ['as wide as the wires say', '3.1.0-HC', [], {}, [-130, 0], [-130, 10]],
    [
      'drawn, with marks that have a size',
      '2.15.0',
      [
        drawn(
          '<circ-anchor facing="north" x="97" y="47" width="6" height="6"/>',
          '<circ-port pin="50,80" x="76" y="86" width="8" height="8"/><circ-port pin="40,120" x="116" y="86" width="8" height="8"/>',
          '<circ-port pin="100,100" x="95" y="45" width="10" height="10"/>',
        ),
      ],
      { facing: 'east' },
      [-40, -20],
      [-40, 20],
    ],
    [
      'drawn, with marks that are points',
      '3.9.0',
      [
        { appearance: 'custom' },
        drawn(
          '<circ-anchor facing="east" x="90" y="60"/>',
          '<circ-port pin="50,80" x="60" y="80"/><circ-port pin="40,120" x="60" y="50"/><circ-port pin="100,100" x="90" y="60"/>',
        ),
      ],
      {},
      [-30, 20],
      [-30, -10],
    ],
  ])('has its pins in a look that is %s', async (_, version, look, settings, a, b) => {
    const main = circuit('main', comp('sub', 0, 0, settings, true), pin('a', ...a), pin('b', ...b), out('y', 0, 0));
    expect(await column(source(version, main, circuit('sub', ...look, ...INHIBIT)), 'y', ROWS)).toEqual([
      '1',
      '0',
      '0',
    ]);
  });

  test('may be in another file, and is a black box without it', async () => {
    const main = circuit('main', comp('sub', 0, 0, {}, 9), pin('a', -30, 0), pin('b', -30, 10), out('y', 0, 0));
    const top = source('2.7.1', '<lib desc="file#parts/b.circ" name="9"/>', main);
    const libraries = [{ name: 'b.circ', text: circ('2.7.1', circuit('sub', ...INHIBIT)) }];
    expect(await column({ ...top, libraries }, 'y', ROWS)).toEqual(['1', '0', '0']);
    expect(await column(top, 'y', ROWS)).toEqual(['X', 'X', 'X']);
    expect((await loadNetlist(top)).drawing.missing).toEqual(['b.circ']);
  });

  test('keeps a short circuit on its input to itself', async () => {
    const shorted = circuit('sub', pin('a', 0, 0), comp('Ground', 0, 0), out('y', 0, 0));
    const main = circuit('main', comp('sub', 0, 0, {}, true), pin('a', -30, 0), out('same', -30, 0), out('y', 0, 0));
    const [values] = await valuesOf(source('2.7.1', main, shorted), [{ a: 1 }]);
    expect([values('same'), values('y')]).toEqual(['1', 'X']);
  });

  test('can be the top one', async () => {
    const both = source('2.7.1', circuit('main'), circuit('sub', ...INHIBIT));
    expect(await loadNetlist({ ...both, top: 'sub' })).toMatchObject({ name: 'sub', tops: ['main', 'sub'] });
    await expect(loadNetlist({ ...both, top: 'sob' })).rejects.toThrow('Did you mean "sub"?');
  });
});

describe("Evolution's shapes", () => {
  const evolution = (...parts) => source('3.8.0', circuit('main', ...parts));
  const look = { appearance: 'logisim_evolution' };

  test('a register', async () => {
    const register = evolution(
      comp('Register', 0, 0, { ...look, width: 2 }),
      pin('d', 0, 30, 2),
      pin('c', 0, 70),
      out('q', 60, 30, 2),
    );
    expect(await column(register, 'q', [{ d: 2 }, { d: 2, c: 1 }])).toEqual(['XX', '10']);
  });

  test('a flip-flop, whose look the file need not state', async () => {
    const toggle = evolution(
      comp('J-K Flip-Flop', 0, 0),
      pin('j', -10, 10),
      pin('k', -10, 30),
      pin('c', -10, 50),
      out('n', 50, 50),
    );
    expect(await column(toggle, 'n', [{ j: 1 }, { c: 1 }, { k: 1 }, { c: 1 }])).toEqual(['X', '0', '0', '1']);
  });

  test('a counter that counts down', async () => {
    const counter = evolution(
      comp('Counter', 0, 0, { ...look, width: 3, max: '0x5' }),
      pin('up', 0, 50),
      pin('c', 0, 80),
      out('q', 180, 110, 3),
    );
    expect(await column(counter, 'q', [{}, { c: 1 }, {}, { c: 1 }], 0)).toEqual(['000', '101', '101', '100']);
  });

  test.each([
    [true, ['00', '11', '00']],
    [false, ['00', '11', '11']],
  ])('a RAM that reads at once: %s', async (asyncread, words) => {
    const pins = [pin('a', 0, 10, 2), pin('we', 0, 50), pin('c', 0, 70), pin('d', 0, 90, 2), out('q', 240, 90, 2)];
    const ram = evolution(comp('RAM', 0, 0, { ...look, addrWidth: 2, dataWidth: 2, asyncread }), ...pins);
    expect(await column(ram, 'q', [{ a: 1, d: 3, we: 1 }, { a: 1, c: 1 }, { a: 2 }], 0)).toEqual(words);
  });

  test('a RAM with an enable for each byte', async () => {
    const settings = { ...look, addrWidth: 2, dataWidth: 12, asyncread: true, byteenables: 'byteEnables' };
    const pins = [pin('a', 0, 10, 2), pin('we', 0, 50), pin('high', 0, 70), pin('low', 0, 80), pin('c', 0, 90)];
    const ram = evolution(comp('RAM', 0, 0, settings), ...pins, pin('d', 0, 110, 12), out('q', 240, 110, 12));
    expect((await column(ram, 'q', [{ we: 1, high: 1, d: 0xaff }, { c: 1 }]))[1]).toBe('1010XXXXXXXX');
  });

  test('a chip of gates, fed by a DIP switch', async () => {
    const chip = evolution(comp('7402', 0, 0), comp('DipSwitch', 20, 30, { number: 3, label: 's' }), out('y', 10, 30));
    expect(await column(chip, 'y', [{}, { s_1: 1 }, { s_2: 1 }, { s_3: 1 }])).toEqual(['1', '0', '1', '0']);
  });

  test('a ROM, and a wide gate of four inputs', async () => {
    const contents = 'addr/data: 16 4\n2*f 7\n';
    const rom = evolution(
      comp('ROM', 0, 0, { addrWidth: 16, dataWidth: 4, contents }),
      pin('a', 0, 10, 16),
      out('q', 240, 60, 4),
    );
    expect(await column(rom, 'q', [{ a: 1 }, { a: 2 }, { a: 0x1002 }])).toEqual(['1111', '0111', '0000']);
    const gate = evolution(
      comp('OR Gate', 0, 0, { size: 70, inputs: 4 }),
      pin('a', -70, -30),
      pin('b', -70, 30),
      out('y', 0, 0),
    );
    expect(await column(gate, 'y', [{}, { b: 1 }])).toEqual(['0', '1']);
  });
});

test('a wire connects to what ends on it, and not to what it crosses', async () => {
  const wires = [wire(0, 0, 100, 0), wire(50, 0, 50, 50), wire(20, -20, 20, 20)];
  const main = circuit('main', pin('a', 0, 0), out('y', 50, 50), pin('b', 20, -20), out('z', 20, 20), ...wires);
  const [values] = await valuesOf(source('2.7.1', main), [{ a: 1 }]);
  expect([values('y'), values('z')]).toEqual(['1', '0']);
});

test("a flip-flop whose data is on its clock's wire takes the value after the edge", async () => {
  const main = circuit('main', comp('D Flip-Flop', 0, 0), wire(-40, 0, -40, 20), pin('c', -40, 0), out('q', 0, 0));
  expect(await column(source('2.7.1', main), 'q', [{}, { c: 1 }, {}], 0)).toEqual(['0', '1', '1']);
});

const largeRam = (addrWidth, ...more) => ({
  ...source(
    '2.7.1',
    circuit(
      'main',
      comp('RAM', 0, 0, { addrWidth, dataWidth: 32, bus: 'separate' }),
      pin('a', -140, 0, addrWidth),
      pin('d', -140, 20, 32),
      pin('w', -110, 40),
      pin('c', -70, 40),
      out('q', 0, 0, 32),
      ...more,
    ),
  ),
  clocks: 'cycle',
});

test('a large RAM has all its words, and its clear reaches each of them', async () => {
  const top = 2 ** 24 - 1;
  const write = (a) => ({ a, d: 1, w: 1 });
  expect(await column(largeRam(24), 'q[0]', [write(top), { a: top }, { a: 5 }])).toEqual(['X', '1', 'X']);
  const frames = [
    write(top),
    write(5),
    { a: top },
    { a: 5 },
    { a: top, clear: 1 },
    { a: top },
    { a: 5 },
    { a: 133 },
    { a: 'X' },
  ];
  const cleared = largeRam(24, pin('clear', -30, 40));
  expect((await column(cleared, 'q[0]', frames)).join('')).toBe('XX1100000');
  const pulse = [write(top), { a: top, clear: 'X' }, { a: top }, write(top), { a: top }];
  expect((await column(cleared, 'q[0]', pulse)).join('')).toBe('XXXX1');
  // Stored lists of faults name the pins of the first words by their positions.
  const { cells } = await loadNetlist({ ...largeRam(12), sparse: true });
  const pins = cells.find(({ type }) => type === 'RAM').inputs.map(({ name }) => name);
  expect([pins[0], pins[42], pins[43]]).toEqual(['A9', 'WE', 'R9']);
  await expect(loadNetlist(cleared)).rejects.toThrow('limit of 1,048,576 bits');
});
