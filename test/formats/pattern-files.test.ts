import { describe, expect, test } from 'vitest';
import { bindTest } from '../../src/circuit/test.ts';
import { writeRow } from '../../src/formats/patterns/patterns.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { bench } from '../support/circuits.ts';
import { hasShared } from '../support/environment.ts';
import { simulate } from '../support/reference.ts';
import { load, SCAN_CIRCUIT, STIL, sharedFile } from './support.ts';

const gates = bench('INPUT(a, d[1], d[0]);OUTPUT(y);y = AND(a, d[1], d[0])');
const counter = bench('INPUT(a, b);OUTPUT(y);p = DFF(a);q = DFF(b, init=1);y = AND(p, q)');

/** Each test as `init: frame frame`. */
const spelled = (tests) =>
  tests.map(
    ({ init, frames, names }) =>
      `${init ? `${writeRow(init, names)}: ` : ''}${frames.map((frame) => writeRow(frame, names)).join('|')}`,
  );
const read = (text, netlist = gates, name = 't.txt') => spelled(readTests({ name, text }, netlist));

describe('rows', () => {
  test('bare, with any line ends, comments and spaces', () => {
    expect(read('\ufeff* made by hand\r\n01x // first\r\r1\u00a00\u00a0X\nEND\n')).toEqual(['01X', '10X']);
  });

  test('numbered, in the order of the header', () => {
    expect(read('* Primary inputs :\n d[0]\n d[1] a\n* Primary outputs:\n y\n\n 1: 001 0\n 2: x10 0')).toEqual([
      '100',
      '01X',
    ]);
  });

  test('numbered, with spaces and wrapped lines', () => {
    expect(read('* c\n1: 0 1 1\n2: 1\n  x0 0\n3: 0 0\n1\n1 * a note')).toEqual(['011', '1X0', '001']);
    expect(read('1: 01 10 000\n2: 1 x 0 0', counter)).toEqual(['10: 01', '00: 1X']);
    expect(read('1: 0 1 1\n2: 1x 0', counter)).toEqual(['01|1X']);
    expect(() => read('1: 0 1 1 0 1')).toThrow(/t\.txt:1: The pattern has 5 values/);
  });

  test('numbered rows are frames of one test, or full-scan tests', () => {
    expect(read('1: 01\n2: 1x', counter)).toEqual(['01|1X']);
    expect(read('1: 0110 000\n2: 1x00 000', counter)).toEqual(['10: 01', '00: 1X']);
  });
});

describe('CSV', () => {
  test.each([
    ['commas', 'd[0],a,d[1]\n1,0,x\n0,1,1'],
    ['semicolons, a title and empty rows', 'My tests;;\n;;\n"A";"d[1]";"d[0]"\n0;X;1,0\n;;\n1;1;0\n'],
    [
      'tabs and other columns',
      'row\ta\td[1]\td[0]\ty\tcomment\n1\tFALSE\tX\t1\t0\tfirst, and hard\n2\tTRUE\t1\t0\t0\t',
    ],
    ['a bus', 'sep=;\na;d\n0;X1\n1;0x2'],
    ['no header', '0,X,1\n1,1,0'],
  ])('with %s', (_, text) => expect(read(text)).toEqual(['0X1', '110']));

  test('with tests, initial states and named unknowns', () => {
    expect(read('test,p,a,b\nfirst,0,1,u\n,,~u,0\nsecond,,0,0', counter)).toEqual(['01: 1 u|~u 0', '00']);
  });

  test.each([
    ['a,d[1],e\n0,0,0', /t\.txt:1: Column "e" is no input/],
    ['a,d[1]\n0,0', /t\.txt:1: The list of inputs leaves out d\[0\]/],
    ['a,d\n0,00\n\n,01', /t\.txt:4: Column "a" is empty/],
    ['a,d\n#DIV/0!,00', /t\.txt:2: Column "a" needs 1 bit, but has "#DIV\/0!"/],
    ['a,d\n0,3', /t\.txt:2: Column "d" needs 2 bits, but has "3"/],
  ])('names what is wrong with %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('CSV columns', () => {
  const bus = bench('INPUT(d[3], d[2], d[1], d[0]);OUTPUT(y);y = AND(d[3], d[2], d[1], d[0])');
  const column = (cells, netlist = bus) => read(`d\n${cells.replaceAll(' ', '\n')}`, netlist, 't.csv').join(' ');
  const warnings = (text, netlist) => {
    const said = [];
    readTests({ name: 't.csv', text }, netlist, ({ line, reason }) => said.push(`${line}: ${reason}`));
    return said.join('\n');
  };

  test.each([
    ['0x00 0x01 0x02', '0000 0001 0010'],
    ['0x01 0xF', '0001 1111'],
    ['0x01 1010', '0X01 1010'],
    ['0x01 0x10', '0X01 0X10'],
    ['0X01 1', '0X01 0001'],
    ["0b0x01 4'h1 4'd12 4'bx1 4'hz Z 1zuH", '0X01 0001 1100 XXX1 XXXX XXXX 1XX1'],
  ])('%s is %s', (cells, rows) => expect(column(cells)).toBe(rows));

  test.each([
    ['0x00 0x01', /t\.csv:2: .*"0x00" could be a hexadecimal number or 4 bits/],
    ['0x02 1010 0x01', /t\.csv:4: .*could be/],
    ['0x02 0x10', /t\.csv:3: Column "d" needs 4 bits/],
    ['12', /For a decimal number, write 4'd12/],
    ['0b12', /needs 4 bits/],
  ])('%s is refused', (cells, message) => expect(() => column(cells)).toThrow(message));

  test('a bus runs as it is declared, and keeps the place of a bit that is no input', () => {
    const declared = (left, right, netlist) => ({
      ...netlist,
      buses: [{ name: 'd', left, right, nets: Array(4).fill(-1), scope: 0 }],
    });
    expect(column('1000 0x3', declared(0, 3, bus))).toBe('0001 1100');
    expect(read('d[3:0]\n1000', declared(0, 3, bus), 't.csv')).toEqual(['1000']);
    const clocked = { ...bench('INPUT(d[3], d[2], d[1]);OUTPUT(y);y = AND(d[3], d[2], d[1])'), clocks: ['d[0]'] };
    expect(column('0x2 1001', clocked)).toBe('001 100');
  });

  test('letters are levels, and other words are said to be names', () => {
    expect(read('a,b\nZ,z\nU,u\nH,l\nTRUE,false', counter)).toEqual(['XX|XX|10|10']);
    expect(read('Z,H\nL,U', counter)).toEqual(['X1|0X']);
    expect(warnings('a,b\nZ,H', counter)).toBe('');
    expect(warnings('a,b\n0,1\nhigh,~s', counter)).toMatch(/^3: "high" and "s" were taken as the names of unknowns/);
  });

  test('a remark may start with # or be a time, and a header may be a comment', () => {
    expect(read('comment,a,b\n#1 first,1,0\n# only a comment\n# so, is this one, too\nlast,0,0', counter)).toEqual([
      '10|00',
    ]);
    expect(read('a,b\n1,0\n#1,1\n0,0', counter)).toEqual(['10|00']);
    expect(read('# b,a\n1,0\n1,1', counter)).toEqual(['01|11']);
    expect(read('# first a, then "b\n1,0', counter)).toEqual(['10']);
    for (const comma of [',', ';', '\t'])
      expect(read('time,a,b\n00:01,1,0\n10:01,1,1'.replaceAll(',', comma), counter)).toEqual(['10|11']);
  });

  test('a flip-flop that is also an output gets its initial value, or the reader says that it does not', () => {
    const shown = bench('INPUT(a);OUTPUT(q);q = DFF(a)');
    expect(read('a,q\n0,1\n1,', shown)).toEqual(['1: 0|1']);
    expect(read('a,init q,q\n0,1,1\n1,,0', shown)).toEqual(['1: 0|1']);
    expect(read('a,q\n0,1\n1,0', shown)).toEqual(['0|1']);
    expect(warnings('a,q\n0,1\n1,0', shown)).toMatch(/^1: Column "q" is taken as an output.*"init q"/);
  });
});

describe('STIL', () => {
  test('loads chains through their inversions, and a pulse ends a frame', async () => {
    expect(read(STIL, await load('t.v', SCAN_CIRCUIT))).toEqual(['00: 001', 'X1: 000|00X']);
  });

  test('an unknown procedure is an error at its line', async () => {
    const netlist = await load('t.v', SCAN_CIRCUIT);
    expect(() => read(STIL.replace('Call "capture"', 'Call "other"'), netlist)).toThrow(
      /t\.txt:\d+: There is no procedure or macro "other"/,
    );
  });
});

describe.skipIf(!hasShared())('real files give the responses that they state', () => {
  async function responses(circuit, patterns) {
    const netlist = await loadNetlist(sharedFile(circuit));
    const frames = readTests(sharedFile(patterns), netlist).flatMap((one) => simulate(netlist, bindTest(netlist, one)));
    const at = (nodes) => frames.map((values) => Array.from(nodes, (node) => '01X'[values[node]]).join(''));
    return { outputs: at(netlist.outputs), captured: at(netlist.flipFlops.next) };
  }

  test('Atalanta', async () => {
    const stated = [...sharedFile('generated/atalanta_c432.test').text.matchAll(/: [01]+ ([01]+)/g)].map(
      (match) => match[1],
    );
    expect((await responses('iscas85/c432.bench', 'generated/atalanta_c432.test')).outputs).toEqual(stated);
  });

  test('HOPE and bare rows', async () => {
    expect((await responses('iscas89/s298.bench', 'generated/hope_s298.test')).outputs).toHaveLength(200);
    expect((await responses('iscas85/c17.bench', 'wild/c17_with_x.vec')).outputs).toHaveLength(3);
  });

  test.each(['wild/nangate45_scan_s27.v', 'iscas89/s27.bench'])('STIL on %s', async (circuit) => {
    const { text } = sharedFile('wild/fan_s27.stil');
    const stated = (pattern) =>
      [...text.matchAll(pattern)].map((match) =>
        [...match[1]]
          .reverse()
          .map((level) => 'LH'.indexOf(level))
          .join(''),
      );
    const { outputs, captured } = await responses(circuit, 'wild/fan_s27.stil');
    expect(captured).toEqual(stated(/"test_so"=([LH]+)/g));
    expect(outputs.map((row) => row[0])).toEqual(stated(/"_po"=[LH]([LH])/g));
  });
});

test('a bus stands for its bits on the inputs line, and spaces may part groups of bits', () => {
  expect(read('inputs d a\n1X 0\nX1 s 0')).toEqual(['01X', '0 X1 s']);
});

test("a table takes Verilog's numbers without a size, dashes, and the remarks that scripts add", () => {
  expect(read("id,time_ns,a,d\n1,0,'b1,'H2\n// next\n2,5,-,'bx\n3,9,0,1-")).toEqual(['110', 'XXX', '01X']);
  expect(() => read("a,d\n0,1'h3")).toThrow(/needs 2 bits/);
});
