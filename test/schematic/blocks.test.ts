import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bitsOfValue } from '../../src/base/bits.ts';
import { Random } from '../../src/base/random.ts';
import { times } from '../../src/base/times.ts';
import { groupedValues } from '../../src/circuit/buses.ts';
import { shortType } from '../../src/circuit/cells/short-type.ts';
import { namesOf, netsByName } from '../../src/circuit/lookup.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { NetClass } from '../../src/logic/values/classes.ts';
import { layOutFolded } from '../../src/schematic/blocks/first-view.ts';
import { foldedParts } from '../../src/schematic/blocks/fold.ts';
import { holdingsOf } from '../../src/schematic/blocks/holdings.ts';
import { signpostsOf } from '../../src/schematic/blocks/signposts.ts';
import { blocksOf, netsWithin } from '../../src/schematic/blocks/tree.ts';
import { windowAround } from '../../src/schematic/cone.ts';
import { valueText } from '../../src/schematic/figure/bus-value.ts';
import { openBlocks } from '../../src/schematic/layout/drawing.ts';
import { wrapped } from '../../src/schematic/layout/wrap.ts';
import { partsToDraw } from '../../src/schematic/parts.ts';
import { bench, randomBench, seeds } from '../support/circuits.ts';
import { draw, engine, noEngine, overlap, runTogether, segmentsOf } from './support.ts';

const sample = (name) => loadNetlist({ name, text: readFileSync(`samples/${name}`, 'utf8') });

/** Gates and flip-flops on buses, in nested groups and in uses of a block with awkward ports. */
function randomDesign(seed) {
  const random = new Random(seed);
  const nets = ['i[0]', 'i[1]', 'i[2]', 'i[3]', 'j'];
  const any = () => random.sample(nets, 1)[0];
  const lines = [
    'BLOCK b; BUS v[2:0]; BUS w[1:0]; INPUT(v, unread); OUTPUT(w, v[0]); w[1] = OR(v[2], v[1]); w[0] = DFF(w[1]); END',
    'INPUT(i[3], i[2], i[1], i[0], j)',
  ];
  let depth = 0;
  for (let n = 0; n < 18; ) {
    const name = () => `${'xyz'[Math.floor(n / 7)]}[${n++ % 7}]`;
    const [choice] = random.sample([0, 1, 2, 3, 4, 5, 6], 1);
    if (choice === 0) lines.push(`GROUP g${lines.length}${'d'.repeat(++depth)}`);
    else if (choice === 1 && depth > 0) lines.push('END') && depth--;
    else {
      const outputs = choice === 2 ? [name(), name(), name()] : [name()];
      const call =
        choice === 2
          ? `b(${[any(), any(), any(), any()]})`
          : choice === 3
            ? `DFF(${any()})`
            : `AND(${any()}, ${any()})`;
      lines.push(`${outputs} = ${call}`);
      nets.push(...outputs);
    }
  }
  const netlist = bench([...lines, ...Array(depth).fill('END'), `OUTPUT(${random.sample(nets, 8)})`].join(';'));
  const paths = [...blocksOf(netlist).byPath.keys()];
  return {
    netlist,
    folding: { open: random.sample(paths, paths.length >> (seed & 1)), split: random.sample([...'ixyz'], seed % 3) },
  };
}

const bitsOf = (pins) => pins.flatMap(({ net, bundle }) => bundle?.bits ?? net);

/** Checks that each pin is fed by one wire with the very same bits, and gives the nets whose drivers the parts stand for. */
function drivenBy(netlist, parts, unrolled) {
  const outputs = parts.flatMap((part) => part.outputs);
  expect(new Set(outputs.map(({ net }) => net)).size).toBe(outputs.length);
  return parts.flatMap((part) => {
    for (const pin of part.inputs) expect(bitsOf(outputs.filter(({ net }) => net === pin.net))).toEqual(bitsOf([pin]));
    if (/tap|join/.test(part.symbol)) expect(bitsOf(part.inputs)).toEqual(expect.arrayContaining(bitsOf(part.outputs)));
    if (part.block?.inside) return drivenBy(netlist, part.block.inside, unrolled);
    if (part.block) return namesOf(netlist, netsWithin(blocksOf(netlist, unrolled).byPath.get(part.block.path)));
    return /tap|join|port/.test(part.symbol) ? [] : bitsOf(part.outputs);
  });
}

/** Wires that are broken, askew or that run along another. */
function flawsOf({ nets }) {
  const wires = nets.map((net) => ({ name: net.name, segments: segmentsOf(net.wire.path) }));
  return wires.flatMap(({ name, segments }, i) => {
    const reached = new Set(segments.slice(0, 1));
    for (const one of reached)
      for (const other of segments) if (Math.min(...overlap(one, other)) >= 0) reached.add(other);
    const along = wires
      .slice(0, i)
      .filter((wire) => segments.some((a) => wire.segments.some((b) => runTogether(a, b))));
    return [
      ...(reached.size < segments.length ? [`${name} is broken`] : []),
      ...(segments.some(([a, b]) => a.x !== b.x && a.y !== b.y) ? [`${name} is askew`] : []),
      ...along.map((wire) => `${name} runs along ${wire.name}`),
    ];
  });
}

describe('folding', () => {
  test('shows each net of a random design once, and wires each pin to its own nets', () =>
    fc.assert(
      fc.property(seeds, fc.boolean(), (seed, unrolled) => {
        const { netlist, folding } = randomDesign(seed);
        const driven = drivenBy(netlist, foldedParts(netlist, folding, unrolled), unrolled);
        expect(driven.sort()).toEqual(namesOf(netlist, netlist.nets).sort());
        for (const inside of blocksOf(netlist).byPath.keys())
          drivenBy(netlist, foldedParts(netlist, { ...folding, inside }));
      }),
      { numRuns: 60 },
    ));

  test.each([2, 3])('draws random design %i with whole, separate wires', async (seed) => {
    const { netlist, folding } = randomDesign(seed);
    expect(flawsOf(await layOutFolded(netlist, folding, engine, { room: { width: 9000, height: 9000 } }))).toEqual([]);
  });

  test.each([1, 2, 3])('opens large block %i cleanly, without ELK', async (seed) => {
    const lines = randomBench(seed, { gates: 50, flipFlops: 2 * seed, outputs: 4 }).split('\n');
    const gates = lines.filter((line) => line.includes('='));
    const ports = lines.filter((line) => !line.includes('='));
    const netlist = bench([...ports, 'GROUP g', ...gates.slice(0, 44), 'END', ...gates.slice(44)].join(';'));
    const drawing = await layOutFolded(netlist, { open: ['g'] }, noEngine, { room: { width: 9000, height: 9000 } });
    expect([openBlocks(drawing), flawsOf(drawing)]).toEqual([['g'], []]);
  });

  test('the first view opens what the room allows', async () => {
    const adder = await sample('unprotected-adder.bench');
    const openIn = async (width) =>
      openBlocks(await layOutFolded(adder, {}, engine, { room: { width, height: 700 } })).sort();
    expect([await openIn(900), await openIn(2400)]).toEqual([[], ['bit0', 'bit1', 'bit2', 'bit3']]);
  });

  test('a flattened netlist gets blocks from the names of its registers', () => {
    const bits = Array.from(
      { length: 16 },
      (_, i) =>
        `u.a[${i}] = DFF(m${i}); m${i} = XOR(k${i}, d); u.b[${i}] = DFF(n${i}); n${i} = NOT(k${i}); k${i} = AND(u.a[${i}], u.b[${i}])`,
    );
    const netlist = bench(`INPUT(d); ${bits.join(';')}`);
    const pathOf = (name) => blocksOf(netlist).blockOf(netsByName(netlist).get(name)).path;
    expect(['u.a[3]', 'm3', 'n3', 'k3'].map(pathOf)).toEqual(['u', 'u.next a', 'u.next b', 'u.shared']);
  });
});

test('a closed block says where an X is born and where it cancels', () => {
  const netlist = bench(
    'GROUP source; s = X; END; GROUP meet; n = NOT(s); y = OR(s, n); END; GROUP after; z = OR(y, s); END',
  );
  const painter = (net) => ({ netClass: /[yz]/.test(netlist.names[net]) ? NetClass.Fex1 : NetClass.Rex });
  expect(['source', 'meet', 'after'].map((path) => holdingsOf(netlist, path, painter, 0))).toMatchObject([
    { real: 1, false: 0, born: true, cancels: false },
    { real: 1, false: 1, born: false, cancels: true },
    { real: 0, false: 1, born: false, cancels: false },
  ]);
});

describe('a register file, and the logic that reads it', () => {
  const bits = times(64, (i) => `regs[${i >> 3}][${i & 7}]`);
  const cells = bits.map((bit, i) => `${bit} = DFF(d[${i & 7}]); core.n${i} = NOT(${bit})`);
  const netlist = bench(
    `BUS d[7:0]; INPUT(d); OUTPUT(y); ${cells.join(';')}; y = AND(${bits.map((_, i) => `core.n${i}`)})`,
  );
  const drawn = () => layOutFolded(netlist, { open: [] }, engine, { room: { width: 900, height: 500 } });

  test('have one wire between them, and pins named after their wires', async () => {
    const { nets, parts } = await drawn();
    expect(nets.map(({ bundle }) => bundle?.label)).toContain('regs[7:0][7:0]');
    const { glyph } = parts.find(({ part }) => part.id === 'block regs');
    expect(glyph.captions.map(({ text }) => text)).toEqual(['regs', 'd']);
  });

  test('get signposts from afar, which never cover each other', async () => {
    const drawing = await drawn();
    expect(signpostsOf(drawing, 1)).toEqual([]);
    expect(
      signpostsOf(drawing, 0.4)
        .map(({ title }) => title)
        .sort(),
    ).toEqual(['core', 'regs']);
    for (const scale of [0.4, 0.3, 0.2]) {
      const [one, other] = signpostsOf(drawing, scale).map(({ x, y, width, height }) => [
        { x, y },
        { x: x + width, y: y + height },
      ]);
      expect(Math.min(...overlap(one, other))).toBeLessThan(0);
    }
  });

  test('leave a wide gate out of a cone until it is asked for', () => {
    const wide = bench(`BUS d[39:0]; INPUT(d); OUTPUT(y); all = AND(${times(40, (i) => `d[${i}]`)}); y = NOT(all)`);
    const [y, all] = ['y', 'all'].map((name) => netsByName(wide).get(name));
    expect([windowAround(wide, [y]).has(all), windowAround(wide, [y, all]).has(all)]).toEqual([false, true]);
  });
});

test('the values of a run of bits are given together', () => {
  const values = new Map(Object.entries({ a: 1, 'd[0]': 0, 'd[1]': 1, 'd[2]': 1, 'd[10]': 0 }));
  expect(groupedValues(values)).toEqual([
    ['a', '1'],
    ['d[10]', '0'],
    ['d[2:0]', '110'],
  ]);
});

describe('room', () => {
  test('a long drawing wraps into rows, with its wires whole', async () => {
    const stages = Array.from({ length: 12 }, (_, i) => `n${i + 1} = XOR(n${i}, ${i % 2 ? 'a' : 'q'})`);
    const band = await draw(bench(`INPUT(n0, a); OUTPUT(q); ${stages.join(';')}; q = DFF(n12)`));
    const rows = wrapped(band, 3);
    expect(rows.width).toBeLessThan(0.5 * band.width);
    expect(flawsOf(rows)).toEqual([]);
  });

  test.each([
    ["a == 8'd5", '== 5'],
    ["8'd200 - a", '200 -'],
    ["a + 8'd1", '+ 1'],
    ["$signed(a) < -8'sd3", '< 0xFD'],
    ['a == b', '=='],
  ])('the block of %s is headed %s', async (expression, heading) => {
    const text = `module m(input [7:0] a, b, output [7:0] y); assign y = ${expression}; endmodule`;
    const parts = foldedParts(await loadNetlist({ name: 'm.v', text }), {});
    expect(parts.flatMap(({ block }) => block?.type ?? [])).toEqual([heading]);
  });

  test('library cells get short names and their usual symbols', async () => {
    const cells = [
      'nor2b_1 u1(.A(a), .B_N(b), .Y(p))',
      'nand2b_2 u2(.A_N(a), .B(b), .Y(q))',
      'mux2_1 u3(.A0(a), .A1(b), .S(p), .X(r))',
      'a21oi_4 u4(.A1(a), .A2(b), .B1(p), .Y(s))',
    ];
    const text = `module m(input a, b, output p, q, r, s); ${cells.map((cell) => `sky130_fd_sc_hd__${cell};`).join(' ')} endmodule`;
    const netlist = await loadNetlist({ name: 'm.v', text });
    expect(flawsOf(await draw(netlist))).toEqual([]);
    const parts = partsToDraw(netlist).filter(({ title }) => title);
    expect(
      parts.map(
        ({ title, symbol, inputs }) =>
          `${title} ${symbol} ${inputs.map(({ net, inverted }) => (inverted ? `~${net}` : net))}`,
      ),
    ).toEqual(['nor2b nor a,~b', 'nand2b nand ~a,b', 'mux2 mux p,a,b', 'a21oi box a,b,p']);
    expect(['AOI21_X1', 'NAND2X4TS', 'MUX2', 'MX2X1', '$_ANDNOT_'].map(shortType)).toEqual([
      'AOI21',
      'NAND2',
      'MUX2',
      'MX2',
      'ANDNOT',
    ]);
  });
});

describe('values of buses', () => {
  const classesOf = (bits) => [...bits].map((bit) => ({ 0: NetClass.Zero, 1: NetClass.One, X: NetClass.Rex })[bit]);

  test.each([
    ['12', 4, '1100'],
    ['-4', 4, '1100'],
    ['10', 2, '10'],
    ['10', 4, '1010'],
    ['0X10', 4, '0X10'],
    ['0x1X', 9, '00001XXXX'],
    ['0xX1', 6, 'XX0001'],
    ['x', 3, 'XXX'],
  ])('%s on %i bits is %s', (typed, width, bits) => expect(bitsOfValue(typed, width)).toBe(bits));

  test.each(['16', '-9', '0x1F', '', 'ten'])('refuses "%s" on 4 bits', (typed) =>
    expect(() => bitsOfValue(typed, 4)).toThrow(/does not fit|Expected a value/),
  );

  test('what is shown can be typed again', () =>
    fc.assert(
      fc.property(
        fc.stringMatching(/^[01]{2,70}$/),
        fc.constantFrom('binary', 'hexadecimal', 'decimal', 'signed'),
        (bits, radix) => {
          expect(bitsOfValue(valueText(classesOf(bits), radix), bits.length)).toBe(bits);
        },
      ),
    ));
});

test('a row of gates that reads a repeated bus is one gate', async () => {
  const text = 'module m(input [1:0] a, input [5:0] b, output [5:0] y); assign y = b & {3{a}}; endmodule';
  const parts = foldedParts(await loadNetlist({ name: 'm.v', text }), { open: [] });
  expect(parts.map(({ symbol }) => symbol).sort()).toEqual(['and', 'input', 'input', 'join', 'output']);
});
