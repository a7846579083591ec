import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bindTest } from '../../src/circuit/test.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { writeBench } from '../../src/formats/bench/write.ts';
import { bench, patterns, randomBench, seeds } from '../support/circuits.ts';
import { simulate } from '../support/reference.ts';
import { behaviour, EVERY_SOURCE, sourcesOf, trace } from './support.ts';

describe('dialects', () => {
  test('an empty text is an empty circuit', () => {
    expect(bench('').size).toBe(0);
    expect(writeBench(bench('# nothing yet'))).toBe('');
  });

  test('letter case, spaces, line ends and repeated outputs make no difference', () => {
    const text = 'input( a )\r\nInput(b) # two\routput(y)\nOUTPUT(y)\n\u00a0n\u00a0=\tbuff(a);\ny = Nand(n,\n  b)';
    expect(trace(readBench({ name: 't', text }), '11;10')).toBe('0 1');
  });

  test("ABC's constants and flip-flops", () => {
    const netlist = bench('INPUT(a);OUTPUT(q, k, p);q = DFFRSE( a, gnd, gnd, gnd, gnd );k = vdd;p = DFF1(gnd)');
    expect(trace(netlist, '1;0')).toBe('X11 110');
    expect(netlist.warnings).toEqual([]);
  });

  test('a look-up table gives X only where its value depends on the X inputs', () => {
    fc.assert(
      fc.property(fc.nat(0xffff), fc.array(fc.nat(2), { minLength: 4, maxLength: 4 }), (table, cells) => {
        const netlist = bench(`INPUT(a, b, c, d);OUTPUT(y);y = LUT 0x${table.toString(16)} (a, b, c, d)`);
        const rows = [...Array(16).keys()].filter((row) => cells.every((x, i) => x === 2 || x === ((row >> i) & 1)));
        const values = new Set(rows.map((row) => (table >> row) & 1));
        expect(trace(netlist, cells.map((cell) => '01X'[cell]).join(''))).toBe(
          values.size > 1 ? 'X' : `${[...values]}`,
        );
      }),
      { numRuns: 300 },
    );
  });

  test('a chain of 200,000 gates overflows no stack', () => {
    const chain = Array.from({ length: 200_000 }, (_, i) => `n${i} = NOT(n${i + 1})`);
    expect(trace(bench(`INPUT(n200000);OUTPUT(n0);${chain.join('\n')}`), '1')).toBe('1');
  });
});

describe('X sources', () => {
  test('an asynchronous reset shows at once, and an enable holds', () => {
    const netlist = bench('INPUT(d, e, r, s);OUTPUT(q);q = DFF(d, enable=e, reset=r, set=s)');
    expect(trace(netlist, '1000;1110;1000;1100;0000;0100;0001;0011;0000')).toBe('X 0 0 0 1 1 1 0 0');
  });

  test('a latch is transparent, holds, and gives X for an unknown enable', () => {
    expect(trace(bench('INPUT(d, e);OUTPUT(q);q = LATCH(d, e)'), '10;11;00;01;0X')).toBe('X 1 1 0 X');
  });

  test('a loop through latches is no combinational loop', () => {
    const toggle = bench('INPUT(p, q);OUTPUT(s, n);m = LATCH(n, p);s = LATCH(m, q, init=0);n = NOT(s)');
    expect(trace(toggle, '10;01;10;01;00')).toBe('01 10 10 01 01');
  });

  test('a counter may reset itself', () => {
    const text =
      'OUTPUT(b, a);a = DFF(na, init=0, reset=r);b = DFF(x, init=0, reset=r);na = NOT(a);x = XOR(a, b);r = AND(a, b)';
    expect(trace(bench(text), '-;-;-;-;-')).toBe('00 01 10 00 01');
  });

  test('a bus is unknown when it floats or its drivers disagree', () => {
    const netlist = bench('INPUT(a, e, b, f);OUTPUT(y);y = TRI(a, e);y = TRI(b, f)');
    expect(trace(netlist, '1100;0100;0011;1010;1111;1101;111X;1X1X')).toBe('1 0 1 X 1 X 1 X');
    expect(sourcesOf(netlist)).toEqual(['y contention', 'y floating']);
    expect(trace(bench('INPUT(a, e);OUTPUT(y, w);y = TRI(a, e, pull=1);w = WIRE(a, e)'), '00;01;11;1X')).toBe(
      '10 0X 11 1X',
    );
  });

  test('a RAM writes at the end of the frame, and an unknown address spoils the words that it may name', () => {
    const netlist = bench('INPUT(a1, a0, d, we);OUTPUT(y);y = RAM(addr=a1 a0, data=d, write=we, init=0)');
    expect(netlist.flipFlops.names).toEqual(['mem[0][0]', 'mem[1][0]', 'mem[2][0]', 'mem[3][0]']);
    expect(trace(netlist, '0111;0100;1X11;0000;0100;1000;1100')).toBe('0 1 X 0 1 X X');
  });

  test('under each assignment, reading a ROM with an unknown address is exact', () => {
    const netlist = bench('INPUT(a1, a0);OUTPUT(y1, y0);y1, y0 = ROM(addr=a1 a0, init=10 11 00 01)');
    const bound = bindTest(netlist, patterns(netlist, '0X')[0]);
    const read = (assignment) =>
      Array.from(netlist.outputs, (net) => simulate(netlist, bound, assignment)[0][net]).join('');
    expect([read(0), read(1), read()]).toEqual(['10', '11', '22']);
  });
});

describe('errors name the line and the cause', () => {
  test.each([
    ['INPUT(a);y = NAN(a, a)', /:2: Unknown gate "NAN"\. Did you mean "NAND"/],
    ['INPUT(a);y = AND(a, a;z = NOT(y)', /:2: Expected "," or "\)"/],
    ['INPUT(a);y = NOT(a, a)', /:2: NOT takes 1 input, not 2/],
    ['INPUT(a);y = a', /:2: .*write BUF\(a\)/],
    ['q = DFF(d, rest=r)', /:1: DFF has no option "rest"\. Did you mean "reset"/],
    ['y = NOT(a);y = TRI(a, e)', /:2: Net "y" is driven twice/],
    ['y = ROM(addr=a, init=0 1 1)', /:1: Option "init" has 3 words, but the memory has 2/],
    [`y = RAM(addr=${'a '.repeat(40)}, data=d, write=w)`, /:1: The memory is larger than the limit/],
  ])('%s', (text, message) => expect(() => bench(text)).toThrow(message));
});

describe('writing', () => {
  test('keeps function, names and X sources', () => {
    const [netlist, again] = [bench(EVERY_SOURCE), bench(writeBench(bench(EVERY_SOURCE)))];
    expect(behaviour(again)).toEqual(behaviour(netlist));
    expect(sourcesOf(again)).toEqual(sourcesOf(netlist));
    expect(again.flipFlops).toMatchObject({
      initial: netlist.flipFlops.initial,
      scannable: netlist.flipFlops.scannable,
    });
    expect(again.nets.length).toBe(netlist.nets.length);
  });

  test('keeps random circuits', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const netlist = bench(randomBench(seed, { flipFlops: 2, undriven: 1 }));
        expect(behaviour(bench(writeBench(netlist)))).toEqual(behaviour(netlist));
      }),
      { numRuns: 20 },
    );
  });
});

test('MUX gets one warning about ABC, and MUX2 none', () => {
  const warned = (gate) =>
    readBench({ name: 'm.bench', text: `INPUT(s, a)\ny = ${gate}(s, a, s)\nz = ${gate}(s, y, a)` }).warnings;
  expect(warned('MUX')).toMatchObject([{ line: 2, reason: expect.stringMatching(/^ABC reads MUX/) }]);
  expect(warned('MUX2')).toEqual([]);
});
