import { readdirSync, readFileSync } from 'node:fs';
import ELK from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { times } from '../../../src/base/times.ts';
import { loadNetlist } from '../../../src/formats/read.ts';
import { check, readCircuit } from '../../../src/index.ts';
import { foldedParts } from '../../../src/schematic/blocks/fold.ts';
import { layOut } from '../../../src/schematic/layout/layout.ts';
import { hasShared, shared } from '../../support/environment.ts';
import { COUNTER, dig, FULL_ADDER, HALF_ADDER, ins, outs, PULSED, part, testcase, valuesOf } from './support.ts';

const read = (text, libraries = []) => loadNetlist({ name: 'top.dig', text, libraries });
const checked = async (text, options = {}, sources = {}) =>
  check(await readCircuit(text, { name: 'top.dig', sources }), options);
const passes = (rows) => ({ rows, passed: rows, failed: 0, unknown: 0 });

/** A part in a box at the origin, with a terminal on each pin. Pins are `name` or `name:width`. */
function boxed(name, attributes, inputs, outputs, script) {
  const [left, right] = [inputs, outputs].map((pins) => pins.split(' ').map((pin) => pin.split(':')));
  const middle = right.length === 1 ? Math.floor(left.length / 2) : 0;
  const gap = (row) => (right.length === 1 && left.length % 2 === 0 && row >= middle ? 1 : 0);
  return dig([
    part(name, 0, 0, attributes),
    left.map(([label, bits = 1], row) => ins(label, 0, 20 * (row + gap(row)), Number(bits))),
    right.map(([label, bits = 1], row) => outs(label, 60, 20 * (middle + row), Number(bits))),
    testcase(`${[...left, ...right].map(([label]) => label).join(' ')}\n${script}`),
  ]);
}

const pairs = (row) => `loop(a,8)\nloop(b,8)\nlet p = signExt(3,a); let q = signExt(3,b);\n${row}\nend loop\nend loop`;

describe('parts', () => {
  test.each([
    ['Add', { Bits: 3 }, 'a:3 b:3 c', 's:3 co', pairs('(a) (b) 1 (a+b+1) (a+b+1 > 7)')],
    ['Sub', { Bits: 3 }, 'a:3 b:3 c', 's:3 co', pairs('(a) (b) 1 (a-b-1) (a-b-1 < 0)')],
    ['Mul', { Bits: 3, Signed: true }, 'a:3 b:3', 'y:6', pairs('(a) (b) (p*q)')],
    ['Div', { Bits: 3 }, 'a:3 b:3', 'q:3 r:3', pairs('(a) (b) (a / ite(b,b,1)) (a % ite(b,b,1))')],
    [
      'Div',
      { Bits: 3, Signed: true },
      'a:3 b:3',
      'q:3 r:3',
      pairs('let d = ite(q,q,1); let m = ite(d<0,-d,d); let r = (p % m + m) % m;\n(a) (b) ((p-r)/d) (r)'),
    ],
    ['Comparator', { Bits: 3, Signed: true }, 'a:3 b:3', 'g e l', pairs('(a) (b) (p>q) (p=q) (p<q)')],
    ['BarrelShifter', { Bits: 3, direction: 'right' }, 'a:3 b:2', 'y:3', pairs('(a) (b) (a >> (b & 3))')],
    ['BitCount', { Bits: 3 }, 'a:3', 'y:2', 'repeat(8) (n) (n % 2 + n / 2 % 2 + n / 4)'],
    ['BitExtender', { inputBits: 2, outputBits: 4 }, 'a:2', 'y:4', '1 1\n2 0xe'],
    ['LookUpTable', { Data: '<data>0,1,0,0</data>' }, 'a b', 'y', '1 0 1\n0 1 0'],
    [
      'ROM',
      { Bits: 4, AddrBits: 8, Data: '<data>a,4*3,c</data>' },
      'a:8 s',
      'y:4',
      '0 1 10\n4 1 3\n5 1 12\n200 1 0\n0 0 Z',
    ],
    ['JK_FF', {}, 'J C K', 'Q N', '1 C 0 1 0\n1 C 1 0 1\n1 C 1 1 0\n0 C 0 1 0\n0 C 1 0 1'],
    ['RS_FF', {}, 'S C R', 'Q N', '1 C 0 1 0\n0 C 0 1 0\n0 C 1 0 1'],
    ['RS_FF_AS', {}, 'S R', 'Q N', '1 0 1 0\n0 0 1 0\n1 1 0 0\n0 1 0 1'],
    ['T_FF', { Default: 1 }, 'T C', 'Q N', '0 C 1 0\n1 C 0 1\n1 C 1 0'],
    ['D_FF_AS', { Bits: 2 }, 'S D:2 C R', 'Q:2 N:2', '1 0 0 1 3 0\n0 2 C 0 2 1\n0 2 0 1 0 3'],
    ['D_FF', {}, 'D C', 'Q N', '1 1 1 0\n0 0 1 0\n0 1 0 1'],
    ['Register', { Bits: 3 }, 'D:3 C E', 'Q:3', '5 C 1 5\n2 C 0 5'],
    [
      'CounterPreset',
      { Bits: 3, maxValue: 5 },
      'en C dir in:3 ld clr',
      'Q:3 ovf',
      '1 C 0 4 1 0 4 0\n1 C 0 0 0 0 5 1\n1 C 0 0 0 0 0 0\n1 C 1 0 0 0 5 0\n1 C 1 3 1 1 0 1',
    ],
    [
      'RAMDualPort',
      { Bits: 4, Label: 'm' },
      'A:2 D:4 st C ld',
      'Q:4',
      'memory m(3) = 7;\n1 9 1 C 0 Z\n1 0 0 0 1 9\n3 0 0 0 1 7',
    ],
  ])('%s', async (name, ...rest) => {
    const { summary, rows } = await checked(boxed(name, ...rest));
    expect(rows).toEqual([]);
    expect(summary.rows).toBeGreaterThan(1);
  });

  test.each(times(8, (way) => [way % 4, way > 3]))('a gate turned %i times, mirrored: %s', async (rotation, mirror) => {
    const [cos, sin] = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ][rotation];
    const at = (x, down, y = mirror ? -down : down) => [x * cos + y * sin, y * cos - x * sin];
    const text = dig([
      part('NAnd', 0, 0, { rotation, mirror, Inputs: 4, wideShape: true, inverterConfig: ['In_3'] }),
      [ins('a', ...at(0, 0)), ins('b', ...at(0, 20)), ins('c', ...at(-20, 60)), ins('d', ...at(0, 80))],
      [outs('y', ...at(100, 40)), testcase('a b c d y\nrepeat(16) bits(4,n) (n != 0b1101)')],
    ]);
    expect((await checked(text)).summary).toEqual(passes(16));
  });

  test('splitters, tunnels, drivers and pulls carry bits and Z', async () => {
    const text = dig([
      [ins('a', 0, 0, 4), part('Splitter', 0, 0, { 'Input Splitting': '4', 'Output Splitting': '2-3,0-0' })],
      [part('Driver', 40, 0, { Bits: 2, flipSelPos: true }), part('Tunnel', 20, 20, { NetName: 'on' })],
      [part('Tunnel', 40, 20, { NetName: 'on' }), outs('y', 60, 0, 2)],
      [part('DriverInvSel', 40, 200), part('Tunnel', 40, 180, { NetName: 'on' }), part('Ground', 20, 200)],
      [part('PullUp', 60, 200), outs('p', 60, 200), testcase('a y p\n0b1001 2 1\n0b1000 Z 0')],
    ]);
    expect((await checked(text)).summary).toEqual(passes(2));
  });

  test('a relay with two throws rests on the second, whatever else the file says', async () => {
    const text = dig([
      [part('RelayDT', 0, 0, { relayNormallyClosed: true }), ins('on', 0, -40), part('Ground', 40, -40)],
      [part('VDD', 0, 0), outs('b', 40, 0), outs('c', 40, 20), testcase('on b c\n0 Z 1\n1 1 Z')],
    ]);
    expect((await checked(text)).summary).toEqual(passes(2));
  });

  test('an EEPROM takes the address that comes with its write pulse', async () => {
    const script = '1 1 1 0 5 x\n1 1 0 0 5 x\n2 1 1 0 6 x\n2 1 0 0 6 x\n1 1 0 1 Z 5\n2 1 0 1 Z 6';
    const inputs = ['A', 'CS', 'WE', 'OE'].map((name, row) => ins(name, 0, 20 * (row + (row >> 1)), row ? 1 : 2));
    const text = dig([
      part('EEPROM', 0, 0, { Bits: 4 }),
      inputs,
      ins('D', 60, 40, 4),
      testcase(`A CS WE OE D D_out\n${script}`),
    ]);
    expect((await checked(text)).summary).toEqual(passes(6));
  });

  test('an input that can float shares its wire with a driver', async () => {
    const text = dig([
      [ins('bus', 60, 0), part('Driver', 40, 0), ins('d', 20, 0), ins('en', 40, -20)],
      testcase('bus d en bus_out\n1 0 0 1\nZ 0 1 0\nZ 1 0 Z'),
    ]);
    expect((await checked(text)).summary).toEqual(passes(3));
  });
});

describe('sub-circuits', () => {
  const half = { name: 'parts/half.dig', text: HALF_ADDER };

  test('become blocks with ports, and every part keeps its place', async () => {
    const { scopes, names, drawing } = await read(FULL_ADDER, [half]);
    expect(scopes.map(({ name, type }) => `${name}:${type}`)).toEqual([':', 'half1:half', 'half2:half']);
    expect(scopes[2].ports.map(({ nets }) => names[nets[0]])).toEqual(['half1.s', 'ci', 's', 'half2.c']);
    const top = drawing.places.filter(({ scope, kind }) => scope === 0 && ['block', 'gate'].includes(kind));
    expect(top.map(({ kind, x, y }) => [kind, x, y])).toEqual([
      ['block', 30, 10],
      ['block', 150, 10],
      ['gate', 270, 40],
    ]);
    expect((await checked(FULL_ADDER, {}, { 'half.dig': HALF_ADDER })).summary).toEqual(passes(8));
  });

  const inverter = (attributes, a = {}, y = {}) =>
    dig([ins('a', 0, 0, 1, a), part('Not', 0, 0), outs('y', 40, 0, 1, y)], [], attributes);
  const point = (name, x, y) => `<entry><string>${name}</string><pin><pos x="${x}" y="${y}"/></pin></entry>`;
  const customShape = `<shape><pins>${point('a', -20, 40)}${point('y', 100, 60)}</pins></shape>`;
  test.each([
    ['a wide box', inverter({ Width: 5 }), [0, 0], [100, 0]],
    ['a chip', inverter({ shapeType: 'DIL', pinCount: 8 }, { pinNumber: '2' }, { pinNumber: '5' }), [0, 40], [80, 120]],
    ['a layout', inverter({ shapeType: 'LAYOUT', Width: 4 }, {}, { rotation: 1 }), [0, 20], [40, 0]],
    ['a drawn shape', inverter({ shapeType: 'CUSTOM', customShape }), [-20, 40], [100, 60]],
  ])('have their pins on %s', async (_, inner, a, y) => {
    const text = dig([part('not.dig', 0, 0), ins('a', ...a), outs('y', ...y), testcase('a y\n0 1\n1 0')]);
    expect((await checked(text, {}, { 'not.dig': inner })).summary).toEqual(passes(2));
  });

  test('are named black boxes while their file is missing', async () => {
    const { warnings, cells, drawing } = await read(FULL_ADDER);
    expect(warnings[0].reason).toMatch(/^half \(2\) is a black box.*file is missing/);
    expect(cells.map(({ name, symbol }) => `${name} ${symbol}`)).toEqual(['half1 black-box', 'half2 black-box']);
    expect(drawing.missing).toEqual(['half.dig']);
    expect((await checked(FULL_ADDER)).summary).toMatchObject({ passed: 0, failed: 0 });
  });
});

describe('the test language', () => {
  const wire = (script) =>
    dig([
      ins('a', 0, 0, 8),
      outs('y', 0, 0, 8),
      ins('k', 0, 40, 1, { InDefault: 1 }),
      outs('j', 0, 40),
      testcase(script),
    ]);

  test.each([
    ['a y\n010 8\n0x1F 0b11111 # a comment', 2],
    ['a y\n(1 + 2 * 3 << 1) 14\n(6 & 3 | 8 ^ 1) 11\n(-1) (~0)\n(!5) (2 >= 3)', 4],
    ['a y\nlet i = 3;\nwhile(i)\nlet i = i - 1;\n(i) (i)\nend while', 3],
    ['a y\nloop(i, 5)\nlet r = random(256);\n(r) (r)\nend loop', 5],
    ['a j\n0 1', 1],
    ['a k y\nx X x', 4],
  ])('runs %j', async (script, rows) => expect((await checked(wire(script))).summary).toEqual(passes(rows)));

  test.each([
    ['a yy\n0 0', 0, /names "yy".*Did you mean "y"/],
    ['a y\n0 0\n1', 2, /1 value, but the test has 2 columns/],
    ['a y\n\n(1 +) 0', 2, /Expected a name, but found "\)"/],
    ['a y\nloop(i,2)\n0 0', 2, /"end loop"/],
    ['a y\n(1/0) 0', 1, /divides by zero/],
    ['a y\n(y) 0', 1, /value of "y"/],
  ])('refuses %j at its line', async (script, below, reason) => {
    const { problem } = await checked(wire(script)).catch((error) => error);
    expect(problem).toEqual({ file: 'top.dig', line: 8 + below, reason: expect.stringMatching(reason) });
  });
});

test('state starts unknown, and init 0 gives Digital’s view', async () => {
  const { summary, rows } = await checked(COUNTER);
  expect(summary).toEqual({ rows: 5, passed: 2, failed: 0, unknown: 3 });
  expect(rows[2].message).toBe('Row 3 passes only if count happens to start at 0.');
  expect((await checked(COUNTER, { init: '0' })).summary).toEqual(passes(5));
});

test('init 0 leaves a flip-flop the start that its author gave it', async () => {
  const text = dig([part('D_FF', 0, 0, { Default: 1 }), ins('D', 0, 0), ins('C', 0, 20), outs('Q', 60, 0)]);
  expect((await checked(text, { init: '0', pattern: '0 | 1' })).summary).toEqual(passes(1));
});

test("the schematic keeps the author's order from top to bottom", async () => {
  const rows = { a: 80, b: 0, c: 40 };
  const parts = Object.entries(rows).map(([name, y]) => [ins(name, 0, y), part('Not', 0, y), outs(`${name}n`, 40, y)]);
  const elk = new ELK({ algorithms: ['layered'] });
  const drawing = await layOut(foldedParts(await read(dig(parts)), {}), (graph) => elk.layout(graph));
  const gates = drawing.parts.filter(({ part }) => part.symbol === 'not').sort((one, other) => one.y - other.y);
  expect(gates.map(({ part }) => part.outputs[0].net)).toEqual(['bn', 'cn', 'an']);
});

test('a circuit that stores by a pulse is told so, and a hazard that stores nothing is not', async () => {
  expect((await read(PULSED)).drawing.delayNotice).toMatch(/works only by gate delays.*And1/);
  expect((await read(PULSED.replace('D_FF', 'Text'))).drawing.delayNotice).toBeUndefined();
});

test('a wire between pins of different widths is X', async () => {
  const source = { name: 'a.dig', text: dig([ins('a', 0, 0, 2), outs('y', 0, 0)]) };
  expect((await loadNetlist(source)).warnings[0].reason).toMatch(/1 bit meets one of 2/);
  expect((await valuesOf(source, [{ a: 3 }]))[0]('y')).toBe('X');
});

test.each([
  [HALF_ADDER.slice(0, 500), /top\.dig:\d+: This drawing is cut off/],
  [HALF_ADDER.replace('x="100"', 'x="far"'), /top\.dig:6: The x here is "far"/],
  [dig([ins('a', 0, 0, 65)]), /top\.dig:4: The setting "Bits".*from 1 to 64/],
  [dig([part('top.dig', 0, 0)]), /"top.dig" contains itself/],
])('a damaged drawing is refused with its line (%#)', (text, message) => expect(read(text)).rejects.toThrow(message));

describe.skipIf(!hasShared())("Digital's examples", () => {
  const BY_DELAYS = ['D-T.dig', 'JK-T.dig', 'RS-T.dig', 'multip_D_working_T.dig'];
  /** These have tens of thousands of rows. The benchmark runs them. */
  const LONG = ['Adder8bit.dig', 'DaddaMultiplier.dig'];
  const OTHER_GATE = { And: 'Or', Or: 'And', NAnd: 'NOr', NOr: 'NAnd', XOr: 'And', XNOr: 'NAnd' };

  test.each(['combinatorial', 'sequential'])('in %s pass, and not with a changed gate', async (folder) => {
    const names = readdirSync(shared('drawings', folder));
    const files = Object.fromEntries(
      names.map((name) => [name, readFileSync(shared('drawings', folder, name), 'utf8')]),
    );
    for (const name of names.filter((name) => files[name].includes('<testData>') && !LONG.includes(name))) {
      const { summary } = await checked(files[name], { init: '0' }, files);
      const { drawing } = await read(
        files[name],
        Object.entries(files).map(([name, text]) => ({ name, text })),
      );
      expect([name, drawing.delayNotice !== undefined]).toEqual([name, BY_DELAYS.includes(name)]);
      expect([name, summary.passed]).toEqual([name, BY_DELAYS.includes(name) ? 0 : summary.rows]);
      if (BY_DELAYS.includes(name)) continue;
      const gates = [...files[name].matchAll(/(?<=<elementName>)(N?And|X?N?Or)(?=<)/g)];
      let isNoticed = gates.length === 0;
      for (const { 0: gate, index } of gates) {
        const changed = files[name].slice(0, index) + OTHER_GATE[gate] + files[name].slice(index + gate.length);
        isNoticed ||= (await checked(changed, { init: '0' }, files)).rows.length > 0;
      }
      expect([name, isNoticed]).toEqual([name, true]);
    }
  });
});

test('a ROM that is reloaded takes its words from its file, and is a black box without that', async () => {
  const rom = part('ROM', 0, 0, {
    AddrBits: 2,
    Bits: 4,
    Data: '<data>f,f,f,f</data>',
    autoReload: true,
    lastDataFile: '<file>C:\\lab\\rom.hex</file>',
  });
  const source = { name: 'a.dig', text: dig([rom, ins('a', 0, 0, 2), part('Const', 0, 40), outs('y', 60, 20, 4)]) };
  const column = async (libraries) =>
    (await valuesOf({ ...source, libraries }, [{ a: 0 }, { a: 2 }, { a: 3 }])).map((at) => at('y'));
  expect(await column([{ name: 'rom.hex', text: 'v2.0 raw\n# a comment\n2*5 0xa\n' }])).toEqual([
    '0101',
    '1010',
    '0000',
  ]);
  expect(await column([])).toEqual(['XXXX', 'XXXX', 'XXXX']);
  expect((await loadNetlist(source)).drawing.missing).toEqual(['rom.hex']);
});
